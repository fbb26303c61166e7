/* The symmetry that a list of spheres has, up to rounding. */
#ifndef MSS_CLUMP_SYMMETRY_H
#define MSS_CLUMP_SYMMETRY_H

#include "clump/clump.h"
#include "shape/group.h"

typedef struct mss_sphere_symmetry {
    mss_group_name name;
    bool is_round; /* It has every rotation about some axis. */
    bool has_any;
    int centroid_freedom; /* As in mss_centroid_freedom(). */
} mss_sphere_symmetry;

mss_status mss_measure_symmetry(mss_context *context, const mss_clump *clump, vec3 about,
                                mss_sphere_symmetry *symmetry);

#endif
