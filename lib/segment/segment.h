/* Finding the solid in grey values, and the grains in the solid. */
#ifndef MSS_SEGMENT_SEGMENT_H
#define MSS_SEGMENT_SEGMENT_H

#include "grid/array.h"
#include "grid/mask.h"

/* The least value of the brighter of the two classes that are best separated. */
mss_status mss_otsu_threshold(mss_context *context, const mss_array *array, double *threshold);

/* These two store a label for each voxel, packed with z fastest, for the caller to free even if
 * they fail. The background is 0, and grains count from 1 in the order of their first voxels. */

/* Voxels are connected through faces, edges and corners. */
mss_status mss_label_components(mss_context *context, const mss_mask *solid, uint32_t **labels);

/* `neck_depth` is as in mss_options. */
mss_status mss_label_watershed(mss_context *context, const mss_mask *solid, double neck_depth,
                               uint32_t **labels);

/* Makes room for such labels, within the limits and beside `more_bytes` for each voxel. */
static inline mss_status mss_labels_allocate(mss_context *context, const mss_mask *solid,
                                             double more_bytes, uint32_t **labels) {
    const double voxels = mss_mask_voxels(solid);
    MSS_TRY(mss_check_memory(context, voxels * (sizeof **labels + more_bytes), "finding the grains",
                             "crop the volume"));
    return MSS_ALLOCATE(context, *labels, (size_t)voxels);
}

#endif
