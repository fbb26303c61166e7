/* The exposed part of one sphere, as triangles that fit those of its neighbours. */
#ifndef MSS_CLUMP_PATCH_H
#define MSS_CLUMP_PATCH_H

#include "clump/cell.h"
#include "clump/keys.h"

/* A point of a rim is named by three spheres and a step. At step 0 it is the junction of the three.
 * Otherwise it lies on the crease of the first two, and the third tells their arcs apart. */
static inline uint32_t mss_key_sharers(const mss_key *key) {
    return key->words[3] == 0 ? 3 : 2;
}

typedef struct mss_patch_point {
    vec3 at;         /* About the sphere's centre. */
    mss_key key;     /* On the rim, a name that is the same in each of those patches. */
    size_t next;     /* On the rim, the point that follows with the patch on the left. */
    uint32_t crease; /* On the rim, the other sphere of the edge to `next`. */
} mss_patch_point;

/* Start from a zeroed one, which may be used again and again before it is freed. */
typedef struct mss_patch {
    mss_patch_point *points; /* The rim's come first. */
    size_t point_count, point_capacity, rim_count;
    uint32_t (*triangles)[3];
    size_t triangle_count, triangle_capacity;
    mss_cell cell; /* Scratch. */
    int *marks;    /* Scratch. */
    size_t mark_capacity;
} mss_patch;

/* `spacing` holds the length of edge wanted on each sphere. These run inside parallel tasks, so
 * they leave no message. They yield MSS_ERROR_SHAPE if the spheres are so near a coincidence that
 * rounding hides how they meet. */
mss_status mss_patch_create(const mss_neighbours *neighbours, const double *spacing, size_t index,
                            mss_patch *patch);

/* The first step of that: the points of the rim, from the power cell in `patch->cell`. */
mss_status mss_patch_trace_rim(const mss_sphere *spheres, const double *spacing, size_t index,
                               mss_patch *patch);

mss_status mss_patch_add_point(mss_patch *patch, mss_patch_point point);

/* Makes the first `count` marks zero. */
mss_status mss_patch_clear_marks(mss_patch *patch, size_t count);

void mss_patch_free(mss_patch *patch);

#endif
