/* The target's signed distance field, positive inside. It is approximate, but exact near a flat
 * face, so its zeros place the surface far more finely than the nodes are spaced. */
#ifndef MSS_REFINE_SIGNED_DISTANCE_H
#define MSS_REFINE_SIGNED_DISTANCE_H

#include "target/lattice.h"

typedef struct mss_signed_distance {
    mss_lattice lattice;
    float *values; /* At each node, z fastest. */
    mss_pages block;
} mss_signed_distance;

/* Free it even if creating it failed. */
mss_status mss_signed_distance_create(mss_context *context, mss_lattice lattice,
                                      mss_signed_distance *distance);
void mss_signed_distance_free(mss_signed_distance *distance);

static inline const float *mss_signed_distance_node(const mss_signed_distance *distance, size_t x,
                                                    size_t y, size_t z) {
    const int *shape = distance->lattice.shape;
    return distance->values + (x * (size_t)shape[1] + y) * (size_t)shape[2] + z;
}

/* Interpolates between the nodes. A point off the lattice gets the value at its border. */
double mss_signed_distance_at(const mss_signed_distance *distance, vec3 point);

#endif
