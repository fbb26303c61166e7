/* Unit vectors: evenly spread ones, and perpendicular ones. */
#ifndef MSS_CLUMP_DIRECTIONS_H
#define MSS_CLUMP_DIRECTIONS_H

#include "base/vector.h"

static inline vec3 mss_unit(vec3 a) {
    return vec3_scale(a, 1 / vec3_length(a));
}

/* One of `count` points on a Fibonacci spiral from pole to pole. */
static inline vec3 mss_spiral_direction(int index, int count) {
    const double z = 1 - (2 * index + 1.0) / count, across = sqrt(1 - z * z);
    const double angle = index * MSS_PI * (3 - sqrt(5));
    return vec3_of(across * cos(angle), across * sin(angle), z);
}

/* Completes a right-handed frame whose third axis is the unit vector `pole`. */
static inline void mss_frame_about(vec3 pole, vec3 axes[3]) {
    axes[0] = mss_unit(vec3_cross(pole, fabs(pole.x) < 0.6 ? vec3_of(1, 0, 0) : vec3_of(0, 1, 0)));
    axes[1] = vec3_cross(pole, axes[0]);
    axes[2] = pole;
}

#endif
