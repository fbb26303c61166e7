/* Evenly spread unit vectors. */
#ifndef MSS_BASE_SPIRAL_H
#define MSS_BASE_SPIRAL_H

#include "base/vector.h"

/* One of `count` points on a Fibonacci spiral from pole to pole. */
static inline vec3 mss_spiral_direction(int index, int count) {
    const double z = 1 - (2 * index + 1.0) / count, across = sqrt(1 - z * z);
    const double angle = index * MSS_PI * (3 - sqrt(5));
    return vec3_of(across * cos(angle), across * sin(angle), z);
}

#endif
