/* A placement rule proposes spheres, and is told of every sphere that is placed. */
#ifndef MSS_GENERATE_RULE_H
#define MSS_GENERATE_RULE_H

#include "field/edt.h"
#include "field/field.h"
#include "generate/maxima.h"
#include "target/target.h"

/* What a rule works from. Radii are in voxels. */
typedef struct mss_placement {
    const mss_target *target;
    const mss_field *field; /* May be NULL for the MSS rule, which makes its own. */
    const mss_cover *cover;
    const mss_clump *placed;
    double min_radius, max_radius;
} mss_placement;

/* The next sphere, unless `stop` gives the reason that there is none. */
typedef struct mss_proposal {
    mss_stop stop;
    mss_ball ball;
} mss_proposal;

/* Finding one sphere can mean trying very many candidates, so a rule reports now and then how far
 * the whole run has got. `attempts` counts the candidates so far. */
static inline mss_status mss_report_trying(mss_context *context, size_t attempts, double fraction) {
    return attempts % 256 == 0 ? mss_progress(context, "placing", fraction) : MSS_OK;
}

/* A sphere under half a voxel says nothing about the shape, and would cut a solver's time step. */
static inline double mss_smallest_radius(const mss_placement *placement) {
    return MSS_MIN(0.499, placement->max_radius);
}

/* A radius that rounding has left just short of the minimum will do. */
static inline bool mss_radius_too_small(const mss_placement *placement, double radius) {
    return radius < placement->min_radius * (1 - 1e-12);
}

#endif
