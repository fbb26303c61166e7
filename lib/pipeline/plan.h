/* A request is resolved once: defaults, implications and conflicts, for every way in. */
#ifndef MSS_PIPELINE_PLAN_H
#define MSS_PIPELINE_PLAN_H

#include "base/options.h"
#include "clump/clump.h"

typedef enum mss_purpose { MSS_TO_PLACE, MSS_TO_CUT, MSS_TO_REFINE, MSS_TO_AMEND } mss_purpose;

/* Turns a caller's options into the plan for some work in a space. `earlier` is the plan of the
 * clump to refine, or to amend by keeping it apart or judging it, and otherwise NULL. The plan's
 * only pointer is `start`. */
mss_status mss_plan(mss_context *context, const mss_options *options, mss_purpose purpose,
                    const mss_space *space, const mss_options *earlier, mss_options *plan);

#endif
