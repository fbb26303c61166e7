/* Which way the distance transform rises most steeply from each voxel. */
#ifndef MSS_SEGMENT_UPHILL_H
#define MSS_SEGMENT_UPHILL_H

#include "field/window.h"

/* The voxels of a 3 x 3 x 3 block are numbered in the order of memory. */
enum { MSS_NEIGHBOURS = 27, MSS_ITSELF = 13 };

/* The distances in a band of rows of one plane, as floats with a border all round. */
static inline size_t mss_band_row_size(const mss_distance_window *window) {
    return ((size_t)window->mask->shape[2] + LANES - 1) / LANES * LANES + 2;
}

/* Fills a band for plane x, which may be outside the mask. Its first and last columns must be zero
 * already. */
MSS_DECLARE_KERNEL(void, mss_load_band, const mss_distance_window *window, int x, mss_stretch rows,
                   float *band);

/* Stores the steepest neighbour of each solid voxel of a row, and leaves anything at the others.
 * `above` points at the row before it in the bands of the three planes about its own. `ways` has
 * room for whole cells. */
MSS_DECLARE_KERNEL(void, mss_find_uphill, const float *const above[3], size_t row_size,
                   const uint64_t *solid, uint32_t *ways);

#endif
