/* Lays squared distances out, and reads them out as lengths. */
#include "field/distances.h"

int mss_distance_bound(const int shape[3]) {
    const int within_plane = (MSS_MIN(shape[1], shape[2]) + 1) / 2;
    /* One plane may be a figure, which has no background along x. */
    return shape[0] == 1 ? MSS_MIN(within_plane, MSS_MAX_DISTANCE)
                         : MSS_MIN((shape[0] + 1) / 2, within_plane);
}

static bool is_thick(const int shape[3]) {
    return mss_distance_bound(shape) > UINT8_MAX;
}

double mss_distances_bytes(const mss_layout *layout) {
    const double cache_line = MSS_CELLS_IN_CACHE_LINE * sizeof(uint16_t[LANES]);
    return cache_line *
           ceil((double)layout->cell_count *
                (double)(sizeof(uint16_t[LANES]) + is_thick(layout->shape)) / cache_line);
}

mss_distances mss_distances_in(void *memory, const mss_layout *layout) {
    mss_distances distances = {.layout = *layout, .low = memory};
    if (is_thick(layout->shape))
        distances.high = (uint8_t *)(distances.low + layout->cell_count);
    return distances;
}

void mss_distances_free(mss_distances *distances) {
    if (distances->block.start)
        free(distances->layout.lines);
    mss_pages_free(distances->block);
}

void mss_distances_plane(const mss_distances *distances, int x, double factor, double *values) {
    for (int y = 0; y < distances->layout.shape[1]; y++)
        for (int z = 0; z < distances->layout.shape[2]; z++)
            *values++ = factor * sqrt(mss_squared_distance(distances, x, y, z));
}
