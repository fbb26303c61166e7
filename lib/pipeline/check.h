/* The last word is a measurement: every clump passes one check after the last stage that moves a
 * sphere. Its bounds then hold, and each goal is met or is named in its record. */
#ifndef MSS_PIPELINE_CHECK_H
#define MSS_PIPELINE_CHECK_H

#include "clump/symmetry.h"
#include "refine/refine.h"

/* An estimate of the Dice coefficient this high shows that a clump can stand for its shape. */
#define MSS_CLEAR_LIKENESS 0.7

/* What `match_packing` promises, as relative errors of the solid fraction and of the volume. */
#define MSS_MATCHED_BULK 0.03
#define MSS_SOUND_VOLUME 0.08

/* Judges any number of clumps against one target, or against their true bodies if that is NULL.
 * Start with `mss_judge judge = {.evaluator.target = target};`. */
typedef struct mss_judge {
    mss_dice_evaluator evaluator;
    mss_poses poses;
    mss_bulk_model bulk;
    mss_shape_symmetry *symmetry; /* The target's, once it has been found, */
    double symmetry_tolerance;    /* and the option that it was found with. */
    bool only_measures;           /* The spheres are not brought within their bounds. */
    bool is_silent;
} mss_judge;

void mss_judge_free(mss_judge *judge);

static inline mss_target_notes mss_notes_of(mss_judge *judge) {
    return (mss_target_notes){&judge->evaluator, &judge->bulk, judge->symmetry};
}

/* The goals that placement can stop at, in the order of their bits. */
enum { MSS_DICE_ERROR, MSS_VOLUME_ERROR, MSS_INERTIA_ERROR, MSS_CONTACT_ERROR, MSS_ERRORS };

typedef struct mss_verdict {
    /* Only those that have a goal are measured. HUGE_VAL is one that could not be. */
    double errors[MSS_ERRORS], allowed[MSS_ERRORS];
    double excess;   /* The worst error over what is allowed: all goals are met if at most 1. */
    bool is_heavy;   /* It misses a goal of volume or inertia by having too much. */
    double mismatch; /* With `match_volume`, how far off its volume or its centroid is. */
    size_t pieces;
    double volume_excess; /* The volume's error with its sign, if it was measured. */
    double bulk_bias;     /* With `match_packing`; HUGE_VAL if it could not be measured. */
    bool has_holes;       /* With `match_packing`. */
    double dice;          /* If it cannot stand for its shape. */
    enum { MSS_SYMMETRIC, MSS_LOPSIDED, MSS_NOT_ROUND } symmetry;
    bool has_large_orbits; /* It is symmetric, and not just a row. */
} mss_verdict;

/* The first half of the check, by which a search can steer: the bounds, and the goals to stop at.
 * It fails if no sphere can keep the bounds. */
mss_status mss_check_goals(mss_context *context, mss_judge *judge, mss_clump *clump,
                           mss_verdict *verdict);

/* The whole check. It sets the clump's `unmet`, corrects its stop reason, and warns. */
mss_status mss_last_check(mss_context *context, mss_judge *judge, mss_clump *clump);

/* The same with a judge of its own. */
static inline mss_status mss_last_check_by(mss_context *context, mss_judge judge,
                                           mss_clump *clump) {
    const mss_status status = mss_last_check(context, &judge, clump);
    mss_judge_free(&judge);
    return status;
}

/* ---- symmetry.c */

/* Makes a plan's symmetry one that the judge's target can give: after this the plan is symmetric
 * only if the clump is to be. */
mss_status mss_settle_symmetry(mss_context *context, mss_judge *judge, mss_options *plan);

/* Compares a clump on the axis with one that was made in the same way but with no symmetry. It sets
 * the first one's `free_dice`, and warns if that is much better. */
mss_status mss_note_cost_of_axis(mss_context *context, mss_judge *judge, const mss_clump *unbound,
                                 mss_clump *clump);

/* Sets the verdict's `symmetry`. */
mss_status mss_check_symmetry(mss_context *context, mss_judge *judge, const mss_clump *clump,
                              mss_verdict *verdict);

/* As mss_clump_symmetry(). */
mss_status mss_describe_symmetry(mss_context *context, mss_judge *judge, const mss_clump *clump,
                                 mss_symmetry_info *info);

/* ---- unmet.c */

mss_status mss_warn_of_unmet(mss_context *context, const mss_target *target, const mss_clump *clump,
                             const mss_verdict *verdict, int goals);

#endif
