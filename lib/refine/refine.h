/* Refinement in the world's terms. */
#ifndef MSS_REFINE_REFINE_H
#define MSS_REFINE_REFINE_H

#include "fit/dice.h"

/* Stores in `result` the best clump of up to `count` spheres that it finds from `given`, which has
 * no more than that, and does the rest of what the finishing options ask. `matched` tells whether a
 * volume that was to be matched is. The options must be resolved. */
mss_status mss_refine(mss_context *context, mss_dice_evaluator *evaluator,
                      const mss_options *options, const mss_clump *given, size_t count,
                      mss_clump *result, bool *matched);

/* Warns of a finished clump's faults. */
mss_status mss_warn_of_faults(mss_context *context, const mss_clump *clump,
                              const mss_options *options, bool matched);

#endif
