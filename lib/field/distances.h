/* Squared distances at every voxel, in two bytes each, laid out for the transform. */
#ifndef MSS_FIELD_DISTANCES_H
#define MSS_FIELD_DISTANCES_H

#include "base/lanes.h"
#include "grid/grid.h"

/* A cell is eight voxels along z, one to a lane. A slab is all the cells at one z, and within it
 * a line is those at one y. Lines are contiguous.
 *
 * `low` holds each value modulo 2^16. That is all of it unless the grid is over 510 voxels thick.
 * Then `high` holds the first lane's upper bits, from which the others follow: distances differ by
 * less than 8 within a cell and those around it, so their squares by less than 2^14. */
typedef struct mss_distances {
    int shape[3];
    int slabs;
    size_t line_cells;
    uint16_t (*low)[LANES];
    uint8_t *high;
    mss_pages block; /* To free, if these own their memory. */
} mss_distances;

enum {
    MSS_CELLS_IN_CACHE_LINE = 4,
    MSS_HIGH_SHIFT = 13,
    /* The greatest distance whose square, twice over, fits the transform's 21-bit keys. */
    MSS_MAX_DISTANCE = 1020
};

/* No distance in a grid exceeds this, because everything outside is background. */
int mss_distance_bound(const int shape[3]);

static inline int mss_slab_count(const int shape[3]) {
    return (shape[2] + LANES - 1) / LANES;
}

/* The bytes that distances take, in whole cache lines, and their layout in that much memory. */
double mss_distances_bytes(const int shape[3]);
mss_distances mss_distances_in(void *memory, const int shape[3]);

/* Stores the distances of plane x, times `factor`, packed with z fastest. */
void mss_distances_plane(const mss_distances *distances, int x, double factor, double *values);

static inline size_t mss_cell(const mss_distances *distances, int x, int y, int slab) {
    return ((size_t)slab * (size_t)distances->shape[1] + (size_t)y) * distances->line_cells +
           (size_t)x;
}

/* Whether the values of a cell and of those around it fit in `low` alone, as most do. */
static inline bool mss_cell_is_low(const mss_distances *distances, size_t cell) {
    return !distances->high || distances->high[cell] < ((1 << 16) - (1 << 14)) >> MSS_HIGH_SHIFT;
}

/* Every lane of the cell lies in the 2^16 values that start here. */
static inline uint32_t mss_cell_floor(const mss_distances *distances, size_t cell) {
    return ((uint32_t)distances->high[cell] << MSS_HIGH_SHIFT) - (1U << 15);
}

static inline uint32_t mss_lane_value(const mss_distances *distances, size_t cell, int lane) {
    if (!distances->high)
        return distances->low[cell][lane];
    const uint32_t least = mss_cell_floor(distances, cell);
    return least + (uint16_t)(distances->low[cell][lane] - least);
}

static inline uint32_t mss_squared_distance(const mss_distances *distances, int x, int y, int z) {
    return mss_lane_value(distances, mss_cell(distances, x, y, z / LANES), z % LANES);
}

/* Loads a cell by the upper bits of `near`: itself, or one of the eight around it in its slab. */
static inline ulanes mss_cell_load_by(const mss_distances *distances, size_t cell, size_t near) {
    const ulanes low = u_load16(distances->low[cell]);
    if (mss_cell_is_low(distances, near))
        return low;
    const ulanes least = u_all(mss_cell_floor(distances, near));
    return u_add(least, u_and(u_sub(low, least), u_all(0xffff)));
}

static inline ulanes mss_cell_load(const mss_distances *distances, size_t cell) {
    return mss_cell_load_by(distances, cell, cell);
}

/* Returns whether the cell changed. */
static inline bool mss_cell_replace(const mss_distances *distances, size_t cell, ulanes values) {
    bool changed = u_replace16(distances->low[cell], values);
    if (distances->high) {
        const uint8_t high = (uint8_t)(u_first(values) >> MSS_HIGH_SHIFT);
        changed |= distances->high[cell] != high;
        distances->high[cell] = high;
    }
    return changed;
}

#endif
