/* Sums over a sphere's patch, the part of its surface that no other sphere hides.
 *
 * Moving the centre by c and the radius by r moves the surface out by J . (c, r), where J is the
 * normal followed by 1. That gains volume where the patch is inside the target and spills it where
 * outside, so the sum of sign(depth) J is the exact downhill direction of the shape error. */
#ifndef MSS_REFINE_PATCH_H
#define MSS_REFINE_PATCH_H

#include "refine/depth.h"
#include "refine/directions.h"

/* A neighbour hides the directions u with u . toward > limit. */
typedef struct mss_cap {
    float toward[3], limit;
    uint32_t neighbour;
    bool hides; /* Set by the kernel if the cap hid anything that earlier ones had not. */
} mss_cap;

typedef struct mss_patch_query {
    const mss_depth *depth;
    const mss_direction_group *groups;
    int group_count;
    float axes[3][3]; /* Directions and caps are along these axes, which are picked at random. */
    float centre[3], radius;
    float softness; /* Within this depth of the surface, the sign passes gradually. */
    mss_cap *caps;  /* Quickest with the largest first. */
    size_t cap_count;
} mss_patch_query;

typedef struct mss_patch {
    int samples;
    double pull[4];      /* The sum of sign(depth) J. */
    double spread[4][4]; /* The sum of J J^T. */
    double gap;          /* The sum of |depth|. */
} mss_patch;

MSS_DECLARE_KERNEL(void, mss_measure_patch, const mss_patch_query *query, mss_patch *patch);

#endif
