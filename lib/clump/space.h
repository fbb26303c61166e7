/* What differs between spheres in space and discs in a plane. */
#ifndef MSS_CLUMP_SPACE_H
#define MSS_CLUMP_SPACE_H

#include "base/inertia.h"

struct mss_neighbours;

typedef struct mss_space {
    int dimensions;
    const char *ball, *measure; /* "sphere" and "Volume", or "disc" and "Area". */
    double unit_ball;           /* The measure of a ball of radius 1. */
    double (*root)(double measure);

    /* The integrals of a union, with overlap counted once. Unless `shares` is NULL, it receives
     * each ball's share of the measure. Those of discs add up rightly only over whole pieces. */
    mss_status (*integrate)(mss_context *context, const struct mss_neighbours *balls,
                            mss_moments *moments, double *shares);

    /* The rows of a random rotation. In a plane it is about `pole`, which is the last row. */
    void (*random_axes)(uint64_t *random, vec3 pole, vec3 axes[3]);
} mss_space;

const mss_space *mss_space_of(bool planar);

static inline double mss_ball_volume(double radius) {
    return 4 * MSS_PI / 3 * radius * radius * radius;
}

/* A length to the power of the dimensions. */
static inline double mss_space_power(const mss_space *space, double length) {
    return length * length * (space->dimensions == 3 ? length : 1);
}

/* The nearest point of the space to a point of the world. */
static inline vec3 mss_space_project(const mss_space *space, vec3 point) {
    return vec3_of(point.x, point.y, space->dimensions == 3 ? point.z : 0);
}

#endif
