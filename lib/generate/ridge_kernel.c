/* Finds the ridges of E, the only voxels where a residual field can have a maximum. */
#include "generate/maxima.h"

#include <stdlib.h>

/* Off the medial axis some neighbour lies within 28 degrees of E's gradient, so the slope to it is
 * at least 0.88. Ridges between that and this are the surface's noise, and never win. */
#define STEEPEST_RIDGE 0.8

/* For a row along z: E squared, and its greatest value among the four rows beside this one and the
 * four diagonal to it. Each has a cell of zeros before and after. */
typedef struct row_values {
    uint32_t *own, *beside, *diagonal;
} row_values;

MSS_INLINE ulanes load_neighbour(const mss_distances *e, size_t cell, int x, int y, int dx, int dy,
                                 bool on_border) {
    if (on_border && (x + dx < 0 || x + dx >= e->shape[0] || y + dy < 0 || y + dy >= e->shape[1]))
        return u_all(0);
    return mss_cell_load(e, cell + (size_t)(dx + dy * (ptrdiff_t)e->line_cells));
}

MSS_INLINE void load_row(const mss_distances *e, const row_values *row, int x, int y,
                         int first_slab, int last_slab, bool on_border) {
    for (int slab = first_slab; slab <= last_slab; slab++) {
        const size_t cell = mss_cell(e, x, y, slab);
        ulanes beside = u_all(0), diagonal = u_all(0);
        MSS_UNROLL
        for (int turn = 0, dx = 1, dy = 0; turn < 4; turn++) {
            beside = u_max(beside, load_neighbour(e, cell, x, y, dx, dy, on_border));
            diagonal = u_max(diagonal, load_neighbour(e, cell, x, y, dx - dy, dx + dy, on_border));
            const int turned = -dy;
            dy = dx, dx = turned;
        }
        if (y + 2 < e->shape[1])
            MSS_PREFETCH(e->low + cell + 2 * e->line_cells);
        u_store(row->own + slab * LANES, mss_cell_load(e, cell));
        u_store(row->beside + slab * LANES, beside);
        u_store(row->diagonal + slab * LANES, diagonal);
    }
}

static ulanes above_or_below(const uint32_t *values) {
    return u_max(u_load(values - 1), u_load(values + 1));
}

static unsigned steeper(ulanes neighbour_squared, flanes distance, float rise) {
    const flanes allowed = f_add(distance, f_all(rise));
    return f_less(f_mul(allowed, allowed), f_from_unsigned(neighbour_squared));
}

static void classify_cell(const row_values *row, int z, ulanes ceiling, float slope, uint8_t *ridge,
                          uint8_t *peak) {
    const ulanes own = u_min(u_load(row->own + z), ceiling);
    const ulanes face =
        u_min(u_max(u_load(row->beside + z), above_or_below(row->own + z)), ceiling);
    const ulanes edge =
        u_min(u_max(u_load(row->diagonal + z), above_or_below(row->beside + z)), ceiling);
    const ulanes corner = u_min(above_or_below(row->diagonal + z), ceiling);

    const flanes distance = f_sqrt(f_from_unsigned(own));
    const unsigned off_ridge = u_equal(own, u_all(0)) | steeper(face, distance, slope) |
                               steeper(edge, distance, slope * 1.4142136F) |
                               steeper(corner, distance, slope * 1.7320508F);
    *ridge = (uint8_t)~off_ridge;
    *peak = (uint8_t)(~off_ridge & u_equal(u_max(u_max(own, face), u_max(edge, corner)), own));
}

/* The first and the last slab in which a row has solid voxels. Returns whether it has any. */
static bool solid_slabs(const mss_mask *solid, int x, int y, int *first, int *last) {
    const uint64_t *bits = mss_mask_row(solid, x, y);
    const int z = mss_row_find(bits, solid->shape[2], 0, true);
    if (z >= solid->shape[2])
        return false;
    int word = (int)solid->row_words - 1;
    while (!bits[word])
        word--;
    *first = z / LANES;
    *last = (64 * word + mss_highest_bit(bits[word])) / LANES;
    return true;
}

void MSS_KERNEL(mss_find_ridges)(const mss_residuals *residuals, const mss_mask *solid,
                                 mss_stretch planes, uint8_t *ridges, uint8_t *peaks,
                                 uint32_t *scratch) {
    const mss_distances e = *residuals->target_distance;
    const size_t third = MSS_RIDGE_SCRATCH(e.slabs) / 3;
    const row_values row = {scratch + LANES, scratch + third + LANES, scratch + 2 * third + LANES};
    const double weight = residuals->weights[residuals->weight_count - 1];
    const float slope = (float)MSS_MIN(weight / (1 + weight) + 1e-3, STEEPEST_RIDGE);

    for (int y = 0; y < e.shape[1]; y++)
        for (int x = planes.from, first, last; x < planes.to; x++) {
            if (!solid_slabs(solid, x, y, &first, &last))
                continue;
            /* Where a neighbour one slab further is solid, it can still be the higher one. */
            const int first_loaded = MSS_MAX(first - 1, 0),
                      last_loaded = MSS_MIN(last + 1, e.slabs - 1);
            if (x == 0 || y == 0 || x == e.shape[0] - 1 || y == e.shape[1] - 1)
                load_row(&e, &row, x, y, first_loaded, last_loaded, true);
            else
                load_row(&e, &row, x, y, first_loaded, last_loaded, false);
            for (int slab = first; slab <= last; slab++) {
                const size_t cell = mss_cell(&e, x, y, slab);
                classify_cell(&row, slab * LANES, u_all(residuals->ceiling), slope, &ridges[cell],
                              &peaks[cell]);
            }
        }
}
