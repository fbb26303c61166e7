/* Packs grains by growing them from random poses. */
#ifndef MSS_PACKING_GROW_GROW_H
#define MSS_PACKING_GROW_GROW_H

#include "packing/grow/container.h"
#include "packing/grow/population.h"

/* A growth multiplies the size of every grain. */
typedef struct mss_growth_goal {
    double wanted; /* Stop here if the grains have room. It may be infinite. */
    /* The container cannot be resized afterwards, so the grains must end at a growth of 1. A few
     * may be removed for that. */
    bool is_fixed;
    bool is_probe; /* If they jam only well above 1, an estimate of where is enough. */
    bool is_brisk; /* As in mss_amount. */
} mss_growth_goal;

typedef struct mss_grown {
    bool is_clear; /* The grains ended as the goal asks, and nothing overlaps. */
    double growth; /* The greatest at which they were clear; or else about where they jam. */
} mss_grown;

/* Gives at least one grain its pose, and sorts the grains by place. Their scales do not change. */
mss_status mss_grow_grains(mss_context *context, const mss_container *container,
                           const mss_templates *templates, mss_growth_goal goal, uint64_t *random,
                           mss_population *grains, mss_grown *grown);

#endif
