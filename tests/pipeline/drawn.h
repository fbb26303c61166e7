/* Random shapes and requests, and plain measures of clumps against them that share no code with the
 * library's. */
#ifndef MSS_TESTS_PIPELINE_DRAWN_H
#define MSS_TESTS_PIPELINE_DRAWN_H

#include "base/random.h"
#include "support/harness.h"

typedef enum shape_kind {
    MESH,
    SMOOTH_VOLUME,
    VOXELS,
    OUTLINE,
    IMAGE,
    UNION,
    SHAPE_KINDS
} shape_kind;

enum { MOST_BALLS = 4 };

/* A box with a corner on the origin or, for UNION, a chain of balls. Each is known exactly. */
typedef struct drawn_shape {
    shape_kind kind;
    int dimensions;
    vec3 sides; /* Whole numbers of voxels. */
    mss_sphere balls[MOST_BALLS];
    mss_grid *grid;
} drawn_shape;

static inline bool one_in(uint64_t *random, uint64_t odds) {
    return mss_random_bits(random) % odds == 0;
}

drawn_shape draw_shape(uint64_t *random, shape_kind kind);

/* A count, and two or three other options. They may conflict. */
mss_options draw_options(uint64_t *random);

/* How far inside the shape a point is; for a chain of balls, at least that far. */
double depth_in(const drawn_shape *shape, vec3 point);

typedef struct plain_measures {
    double dice, volume_error, inertia_error, centroid_error;
    bool is_connected, is_in_pieces; /* Neither, if that hangs on a gap as small as rounding. */
} plain_measures;

/* By counting points, so to within a percent or two. */
plain_measures measure_plainly(const drawn_shape *shape, const mss_clump *clump);

#endif
