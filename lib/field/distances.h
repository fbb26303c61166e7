/* Squared distances at every voxel, in two bytes each, laid out for the transform. */
#ifndef MSS_FIELD_DISTANCES_H
#define MSS_FIELD_DISTANCES_H

#include "field/layout.h"
#include "grid/grid.h"

/* `low` holds each value modulo 2^16. That is all of it unless the grid is over 510 voxels thick.
 * Then `high` holds the first lane's upper bits, from which the others follow: distances differ by
 * less than 8 within a cell and those around it, so their squares by less than 2^14. */
typedef struct mss_distances {
    mss_layout layout;
    uint16_t (*low)[LANES];
    uint8_t *high;
    mss_pages block; /* Empty, unless these own their memory and their layout. */
} mss_distances;

enum {
    MSS_CELLS_IN_CACHE_LINE = 4,
    MSS_HIGH_SHIFT = 13,
    /* The greatest distance whose square, twice over, fits the transform's 21-bit keys. */
    MSS_MAX_DISTANCE = 1020
};

/* No distance in a grid exceeds this, because everything outside is background. */
int mss_distance_bound(const int shape[3]);

void mss_distances_free(mss_distances *distances);

/* The bytes that distances take, in whole cache lines, and the distances in that much memory. */
double mss_distances_bytes(const mss_layout *layout);
mss_distances mss_distances_in(void *memory, const mss_layout *layout);

/* Stores the distances of plane x, times `factor`, packed with z fastest. */
void mss_distances_plane(const mss_distances *distances, int x, double factor, double *values);

static inline size_t mss_cell(const mss_distances *distances, int x, int y, int slab) {
    return mss_line_cell(mss_line_at(&distances->layout, y, slab), x);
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
