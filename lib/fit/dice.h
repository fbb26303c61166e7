/* The volume that a list of spheres shares with a target. */
#ifndef MSS_FIT_DICE_H
#define MSS_FIT_DICE_H

#include "clump/clump.h"
#include "grid/grid.h"

/* Volumes, in any one unit. */
typedef struct mss_intersection {
    double target, clump, shared;
} mss_intersection;

static inline double mss_intersection_dice(mss_intersection intersection) {
    return 2 * intersection.shared / (intersection.target + intersection.clump);
}

enum { MSS_RAY_DENSITIES = 5 };

/* Measures many lists against one target, which it borrows, casting rays through a mesh only once.
 * Start with `mss_dice_evaluator evaluator = {.target = grid};`. It serves one thread at a time. */
typedef struct mss_dice_evaluator {
    const mss_grid *target;
    mss_rays rays[MSS_RAY_DENSITIES]; /* Longer lists get denser rays, each cast on first use. */
    mss_spans inside[MSS_RAY_DENSITIES];
} mss_dice_evaluator;

void mss_dice_evaluator_free(mss_dice_evaluator *evaluator);

/* Gives the very figures of mss_clump_dice() and mss_clump_fit(). `count` must not be zero.
 * `volume` is the union's from mss_union_moments(), or 0 if the caller does not have it. */
mss_status mss_dice_evaluator_measure(mss_context *context, mss_dice_evaluator *evaluator,
                                      const mss_sphere *spheres, size_t count, double volume,
                                      mss_intersection *intersection);

/* The same for one clump, with an evaluator of its own. */
mss_status mss_measure_intersection(mss_context *context, const mss_clump *clump,
                                    const mss_grid *target, double volume,
                                    mss_intersection *intersection);

/* Says that a clump is not where its target is. */
static inline void mss_warn_of_offset(mss_context *context) {
    mss_warn(context, "the spheres lie away from the shape, as those of a centred template do; "
                      "--align moves them onto it");
}

enum { MSS_CURVE_POINTS = 40 };

/* dice[i] is that of the first spheres[i] spheres. The counts ascend from 1 to the whole list: all
 * of them for a short list, and otherwise spread evenly on a logarithmic scale. */
typedef struct mss_dice_curve {
    size_t count;
    size_t spheres[MSS_CURVE_POINTS];
    double dice[MSS_CURVE_POINTS];
} mss_dice_curve;

mss_status mss_leading_dice(mss_context *context, const mss_clump *clump, const mss_grid *target,
                            mss_dice_curve *curve);

#endif
