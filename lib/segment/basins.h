/* The basins of the distance transform: the voxels from which the steepest ascent ends at one peak.
 */
#ifndef MSS_SEGMENT_BASINS_H
#define MSS_SEGMENT_BASINS_H

#include "field/distances.h"

typedef struct mss_basins {
    uint32_t *labels; /* Each voxel's basin, from 1, packed with z fastest. Borrowed. */
    uint32_t *peaks;  /* Each basin's squared distance, after an unused entry for the background. */
    size_t count, capacity;
} mss_basins;

/* `labels` must be set, and all zero. Free `peaks` even if this fails. */
mss_status mss_find_basins(mss_context *context, const mss_mask *solid,
                           const mss_distances *distances, mss_basins *basins);

#endif
