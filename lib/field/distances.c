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

/* Lines a large power of two apart would all compete for the same few cache sets. */
static size_t line_cells(const int shape[3]) {
    return (size_t)shape[0] + (shape[0] % 32 == 0 ? MSS_CELLS_IN_CACHE_LINE : 0);
}

static size_t cell_count(const int shape[3]) {
    return line_cells(shape) * (size_t)shape[1] * (size_t)mss_slab_count(shape);
}

double mss_distances_bytes(const int shape[3]) {
    const double line = MSS_CELLS_IN_CACHE_LINE * sizeof(uint16_t[LANES]);
    return line * ceil((double)cell_count(shape) *
                       (double)(sizeof(uint16_t[LANES]) + is_thick(shape)) / line);
}

mss_distances mss_distances_in(void *memory, const int shape[3]) {
    mss_distances distances = {.shape = {shape[0], shape[1], shape[2]},
                               .slabs = mss_slab_count(shape),
                               .line_cells = line_cells(shape),
                               .low = memory};
    if (is_thick(shape))
        distances.high = (uint8_t *)(distances.low + cell_count(shape));
    return distances;
}

void mss_distances_plane(const mss_distances *distances, int x, double factor, double *values) {
    for (int y = 0; y < distances->shape[1]; y++)
        for (int z = 0; z < distances->shape[2]; z++)
            *values++ = factor * sqrt(mss_squared_distance(distances, x, y, z));
}
