/* Resolves a request for a specimen, and refuses at once what cannot be done. */
#ifndef MSS_PIPELINE_SPECIMEN_PLAN_H
#define MSS_PIPELINE_SPECIMEN_PLAN_H

#include "packing/grow/specimen.h"

/* Settles a zeroed specimen's recipe, amount, seed and container, in the caller's unit. `options`
 * have been read, and get their default scale. */
mss_status mss_plan_specimen(mss_context *context, const mss_clump *const *templates, size_t count,
                             mss_specimen_options *options, mss_specimen *specimen);

#endif
