/* Refinement in the world's terms. */
#ifndef MSS_REFINE_REFINE_H
#define MSS_REFINE_REFINE_H

#include "fit/contact/bulk.h"
#include "fit/dice.h"
#include "shape/symmetry.h"

/* A volume counts as matched to this share of itself, and a centroid to this share of its root. */
#define MSS_MATCHED_VOLUME 1e-3

/* The same for the centroid of a symmetric clump. */
#define MSS_MATCHED_CENTROID 1e-7

/* What is known of a target, and lasts from one refinement to the next. */
typedef struct mss_target_notes {
    mss_dice_evaluator *evaluator;
    mss_bulk_model *bulk;
    const mss_shape_symmetry *symmetry; /* If the options ask for one. */
} mss_target_notes;

/* Stores in `result` the best spheres, up to `count`, that it finds from `given`, and does the rest
 * of what the finishing options ask. `given` has no more than that, and is in the target's space.
 * Of the record it sets only `is_unmatched`. */
mss_status mss_refine(mss_context *context, mss_target_notes notes, const mss_options *options,
                      const mss_clump *given, size_t count, mss_clump *result);

#endif
