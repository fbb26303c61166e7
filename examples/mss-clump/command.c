/* Picks the kind of run. */
#include "command.h"

#include "arguments/options.h"
#include "support/system.h"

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

outcome run_command(mss_context *context, const command_request *request) {
    if (request->help || request->version)
        return describe(request);
    use_binary_output();
    return request->batch ? run_batch(context, request) : run_single(context, request);
}
