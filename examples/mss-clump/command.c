/* Picks the kind of run. */
#include "command.h"

#include "arguments/options.h"
#include "arguments/path_conflicts.h"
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
    if (request->options.raw_shape[0] && !request->options.axes)
        complain(
            "warning: the raw file's slowest index was taken as x, which mirrors what ImageJ and "
            "ParaView show; give --axes zyx to agree with them, or --axes xyz to keep this");
    if (request->batch)
        return run_batch(context, request);
    TRY(check_request_paths(request));
    return request->plane_count ? run_cut(context, request) : run_single(context, request);
}
