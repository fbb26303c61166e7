/* mss-clump turns particles' shapes into clumps of spheres. It uses the public header alone. */
#include "options.h"
#include "particle.h"
#include "system.h"

#include <errno.h>
#include <string.h>

static outcome describe(const command_request *request) {
    if (request->help)
        print_help();
    else
        printf("mss-clump %s\n", mss_version_string());
    return fflush(stdout) == 0 && !ferror(stdout) ? DONE
                                                  : fail("cannot write: %s", strerror(errno));
}

static outcome run(mss_context *context, const command_request *request) {
    console_watch(context, request->quiet);
    if (request->help || request->version)
        return describe(request);
    use_binary_output();
    return run_single(context, request);
}

int main(int argc, char **argv) {
    mss_context *context = mss_context_create();
    if (!context)
        return fail("out of memory");
    command_request request;
    outcome result = request_parse(context, argc, argv, &request);
    if (result == DONE)
        result = run(context, &request);
    console_clear();
    request_free(&request);
    mss_context_free(context);
    return (int)result;
}
