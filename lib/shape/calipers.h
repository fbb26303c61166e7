/* Turns a convex body between three pairs of parallel planes, to find the pose that fits best. */
#ifndef MSS_SHAPE_CALIPERS_H
#define MSS_SHAPE_CALIPERS_H

#include "base/vector.h"

typedef struct mss_calipers {
    /* The width along a unit vector. It is near the last one that had the same `axis`, 0 to 2. */
    double (*width)(void *body, int axis, vec3 direction);
    void *body;
    vec3 principal_axes[3];
} mss_calipers;

/* Stores the sides of the box of least volume, in descending order. Returns the side of the
 * smallest square that the body passes. */
double mss_measure_with_calipers(const mss_calipers *calipers, double sides[3]);

#endif
