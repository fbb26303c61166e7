/* Rotations as unit quaternions: w, x, y, z. */
#ifndef MSS_BASE_QUATERNION_H
#define MSS_BASE_QUATERNION_H

#include "base/random.h"

static inline double mss_quaternion_norm(const double q[4]) {
    return sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
}

static inline void mss_quaternion_normalise(double q[4]) {
    const double factor = 1 / mss_quaternion_norm(q);
    for (int i = 0; i < 4; i++)
        q[i] *= factor;
}

/* Uniform over all rotations, as a point in the unit ball of four dimensions is over directions. */
static inline void mss_random_quaternion(uint64_t *state, double q[4]) {
    do
        for (int i = 0; i < 4; i++)
            q[i] = mss_random_between(state, -1, 1);
    while (mss_quaternion_norm(q) < 0.1 || mss_quaternion_norm(q) > 1);
    mss_quaternion_normalise(q);
}

/* Turns it further about a fixed axis, by a small angle that is the length of `turn`. */
static inline void mss_quaternion_turn(double q[4], vec3 turn) {
    const vec3 half = vec3_scale(turn, 0.5), axis = vec3_load(q + 1);
    vec3_store(q + 1, vec3_add(vec3_along(axis, half, q[0]), vec3_cross(half, axis)));
    q[0] -= vec3_dot(half, axis);
    mss_quaternion_normalise(q);
}

/* At least the furthest that the turn from one to the other takes a point of the unit sphere. */
static inline double mss_quaternion_travel(const double a[4], const double b[4]) {
    return 2 * mss_quaternion_norm((double[]){a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]});
}

/* Where it takes the x, y and z axes, which are the columns of its matrix. */
static inline void mss_quaternion_axes(const double q[4], vec3 axes[3]) {
    const double w = q[0], x = q[1], y = q[2], z = q[3];
    axes[0] = vec3_of(1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y));
    axes[1] = vec3_of(2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x));
    axes[2] = vec3_of(2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y));
}

#endif
