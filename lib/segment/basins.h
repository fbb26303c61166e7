/* The basins of the distance transform: the voxels from which the steepest ascent ends at one peak.
 */
#ifndef MSS_SEGMENT_BASINS_H
#define MSS_SEGMENT_BASINS_H

#include "grid/label_runs.h"

/* The greatest squared distance on the border between two basins. */
typedef struct mss_saddle {
    uint32_t basins[2], height;
} mss_saddle;

/* A basin may have several labels, and a pair of basins several saddles, of which the highest is
 * the true one. Release `peaks`, `basin` and `saddles` with free(). */
typedef struct mss_basins {
    uint32_t *basin; /* For each label, the one that stands for its basin. */
    uint32_t *peaks; /* For each of those, the squared distance at its peak. */
    mss_saddle *saddles;
    size_t saddle_count;
    size_t basin_capacity, peak_capacity, saddle_capacity;
} mss_basins;

/* Writes all of `labels`. It works on slabs of about `slab_voxels`, which bounds its memory and has
 * no effect on the basins. They start zeroed; free them even if this fails. */
mss_status mss_find_basins(mss_context *context, const mss_mask *solid, double slab_voxels,
                           mss_label_runs *labels, mss_basins *basins);

#endif
