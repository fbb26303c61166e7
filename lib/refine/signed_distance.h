/* The target as the spheres' patches feel it: roughly the distance to its surface, positive inside.
 * That is exact near a flat face, so its zeros place the surface far more finely than the nodes. */
#ifndef MSS_REFINE_SIGNED_DISTANCE_H
#define MSS_REFINE_SIGNED_DISTANCE_H

#include "refine/lattice.h"

typedef struct mss_depth {
    mss_lattice lattice;
    float *values; /* At each node, z fastest. */
    void *block;
} mss_depth;

/* Free it even if creating it failed. */
mss_status mss_depth_create(mss_context *context, mss_lattice lattice, mss_depth *depth);
void mss_depth_free(mss_depth *depth);

static inline const float *mss_depth_node(const mss_depth *depth, size_t x, size_t y, size_t z) {
    const int *shape = depth->lattice.shape;
    return depth->values + (x * (size_t)shape[1] + y) * (size_t)shape[2] + z;
}

#endif
