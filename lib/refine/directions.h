/* Directions spread evenly over a sphere, in groups of eight that lie close together, so that a
 * neighbouring sphere hides whole groups at once. */
#ifndef MSS_REFINE_DIRECTIONS_H
#define MSS_REFINE_DIRECTIONS_H

#include "base/lanes.h"

typedef struct mss_direction_group {
    float x[LANES], y[LANES], z[LANES];
} mss_direction_group;

/* Each level has twice the groups of the one before, and they lie end to end. */
enum {
    MSS_DIRECTION_LEVELS = 7,
    MSS_FEWEST_GROUPS = 8,
    MSS_MOST_GROUPS = MSS_FEWEST_GROUPS << (MSS_DIRECTION_LEVELS - 1),
    MSS_ALL_GROUPS = 2 * MSS_MOST_GROUPS - MSS_FEWEST_GROUPS
};

static inline int mss_level_groups(int level) {
    return MSS_FEWEST_GROUPS << level;
}

static inline int mss_level_start(int level) {
    return mss_level_groups(level) - MSS_FEWEST_GROUPS;
}

typedef struct mss_directions {
    int levels; /* Those that are filled. */
    mss_direction_group groups[MSS_ALL_GROUPS];
    /* A ball round each group. */
    float x[MSS_ALL_GROUPS], y[MSS_ALL_GROUPS], z[MSS_ALL_GROUPS], radius[MSS_ALL_GROUPS];
} mss_directions;

/* Fills the levels that the patches of so many spheres need. For discs, the directions are spread
 * round the circle z = 0. */
void mss_directions_init(mss_directions *directions, int dimensions, size_t spheres);

#endif
