/* mss-clump turns particles' shapes into clumps of spheres. It uses the public header alone. */
#include "command.h"
#include "support/console.h"

int main(int argc, char **argv) {
    mss_context *context = mss_context_create();
    if (!context)
        return fail("out of memory");
    command_request request;
    outcome result = request_parse(context, argc, argv, &request);
    if (result == DONE) {
        console_watch(context, request.quiet);
        result = run_command(context, &request);
    }
    request_free(&request);
    mss_context_free(context);
    return (int)result;
}
