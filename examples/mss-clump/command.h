/* The kinds of run. */
#ifndef MSS_CLUMP_COMMAND_H
#define MSS_CLUMP_COMMAND_H

#include "arguments/request.h"

/* Does what was asked, in this process. */
outcome run_command(mss_context *context, const command_request *request);

outcome run_single(mss_context *context, const command_request *request);
outcome run_cut(mss_context *context, const command_request *request);
outcome run_batch(mss_context *context, const command_request *request);

#endif
