/* How well bonded spheres stand for their true body. */
#ifndef MSS_PACKING_BOND_BODY_H
#define MSS_PACKING_BOND_BODY_H

#include "packing/grow/container.h"

/* As in mss_specimen_info. */
typedef struct mss_bonded_fit {
    size_t pieces;
    double sphere_density;
    double centroid_error, moment_errors[3];
} mss_bonded_fit;

/* The clump has a true body and a density. Each sphere counts whole, as it does in a solver. */
mss_status mss_measure_bonded(mss_context *context, const mss_clump *clump, mss_bonded_fit *fit);

/* The corner of a shape's faces that is furthest from the spheres. */
typedef struct mss_bare_point {
    vec3 at;
    double gap;
} mss_bare_point;

/* The gap is zero for a container that is no shape. */
mss_status mss_find_bare_point(mss_context *context, const mss_container *container,
                               const mss_clump *fill, mss_bare_point *barest);

#endif
