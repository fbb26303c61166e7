/* One level of the search for maxima, from coarse to fine.
 *
 * The first spheres are large. They would cost most of the updates of E~, yet a coarse lattice
 * shows their maxima as well as a fine one. So a level takes only every `stride`th voxel of the
 * grid along each axis, and keeps E and E~ for those. Its voxel v is the grid's `stride` v. */
#ifndef MSS_GENERATE_LEVEL_H
#define MSS_GENERATE_LEVEL_H

#include "generate/maxima_tracker.h"
#include "generate/rule.h"

typedef struct mss_level {
    int stride; /* A power of two. */
    mss_field *field;
    const mss_cover *cover; /* At a stride of 1 the placement's, and otherwise that of these two. */
    mss_grid *own_grid;
    mss_cover own_cover;
    mss_maxima_tracker tracker;
} mss_level;

/* The stride at which the search of a grid starts. */
int mss_first_stride(const mss_grid *grid);

/* Finds the maxima that the spheres so far leave. */
mss_status mss_level_create(mss_context *context, const mss_placement *placement, int stride,
                            mss_extent extent, double max_weight, mss_level **level);
void mss_level_free(mss_level *level);

/* Takes in a ball, in the grid's coordinates, that the placement's cover has just taken. */
void mss_level_update(const mss_context *context, mss_level *level, mss_ball ball);

/* E~ at one of the level's voxels, in the grid's. */
static inline double mss_level_clump_distance(const mss_level *level, mss_voxel voxel) {
    return level->stride * sqrt(mss_squared_distance(&level->tracker.clump_distance.result, voxel.x,
                                                     voxel.y, voxel.z));
}

#endif
