/* The volume that a list of spheres shares with a target. */
#ifndef MSS_FIT_DICE_H
#define MSS_FIT_DICE_H

#include "target/target.h"

static inline double mss_intersection_dice(mss_intersection intersection) {
    return 2 * intersection.shared / (intersection.target + intersection.clump);
}

/* Gives the very figure of mss_clump_dice() and mss_clump_fit(). There must be a sphere. `volume`
 * is the union's, or 0 if the caller does not have it. */
mss_status mss_measure_dice(mss_context *context, mss_dice_evaluator *evaluator,
                            const mss_clump *clump, double volume, double *dice);

/* The volumes behind it, with an evaluator of its own. */
mss_status mss_measure_intersection(mss_context *context, const mss_clump *clump,
                                    const mss_target *target, double volume,
                                    mss_intersection *intersection);

/* The same roughly, from a few hundred points, in microseconds. It is 0 where they are too few to
 * tell. With no target, the clump is taken to lie within a body of that volume, or to cover it. */
double mss_estimate_dice(const mss_clump *clump, const mss_target *target, double body_volume);

/* Says that a clump is not where its target is. */
static inline void mss_warn_of_offset(mss_context *context) {
    mss_advise(context, MSS_REMEDY_ALIGN,
               "the spheres lie away from the shape, as those of a centred template do; align them "
               "with it");
}

enum { MSS_CURVE_POINTS = 40 };

/* dice[i] is that of the first spheres[i] spheres. The counts ascend from 1 to the whole list: all
 * of them for a short list, and otherwise spread evenly on a logarithmic scale. */
typedef struct mss_dice_curve {
    size_t count;
    size_t spheres[MSS_CURVE_POINTS];
    double dice[MSS_CURVE_POINTS];
} mss_dice_curve;

mss_status mss_leading_dice(mss_context *context, const mss_clump *clump, const mss_target *target,
                            mss_dice_curve *curve);

#endif
