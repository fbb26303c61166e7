/* The masked rule: the next sphere goes at the maximum of the distance transform of what is still
 * uncovered. Each sphere masks all of itself but the outer `overlap` share of its radius. */
#ifndef MSS_GENERATE_MASKED_H
#define MSS_GENERATE_MASKED_H

#include "generate/rule.h"

typedef struct mss_masked_peak {
    float distance;
    mss_voxel voxel;
} mss_masked_peak;

/* One entry of a block's list of the masks that come near it. Entry 0 ends a list. */
typedef struct mss_mask_link {
    size_t mask, next;
} mss_mask_link;

typedef struct mss_masked_rule {
    mss_placement placement;
    double masked_share;

    /* The distance from each voxel to the boundary or a masked ball, z fastest. It counts as no
     * more than the largest radius allowed, which packs equal spheres in scan order. */
    float *distances;
    mss_pages distances_block;

    /* A tournament tree: node n holds the higher of 2n and 2n + 1, and the leaves are blocks of
     * voxels.
     */
    int blocks[3];
    size_t leaf_count;
    mss_masked_peak *peaks;

    mss_ball *masks;
    size_t mask_count, mask_capacity;
    size_t *first_links; /* For each block. */
    mss_mask_link *links;
    size_t link_count, link_capacity;
} mss_masked_rule;

/* Free the rule even if creating it failed. */
mss_status mss_masked_create(mss_context *context, const mss_placement *placement, double overlap,
                             mss_masked_rule *rule);
void mss_masked_free(mss_masked_rule *rule);

mss_status mss_masked_propose(mss_context *context, mss_masked_rule *rule, double fraction,
                              mss_proposal *proposal);

/* Reserving must succeed before each ball is placed. */
mss_status mss_masked_reserve(mss_context *context, mss_masked_rule *rule, mss_ball ball);
void mss_masked_placed(mss_masked_rule *rule, mss_ball ball);

static inline float *mss_masked_row(const mss_masked_rule *rule, int x, int y) {
    const int *shape = rule->placement.field->distances.layout.shape;
    return rule->distances + ((size_t)x * (size_t)shape[1] + (size_t)y) * (size_t)shape[2];
}

#endif
