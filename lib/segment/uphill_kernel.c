/* Compares the slopes from eight voxels at a time to their neighbours. */
#include "segment/uphill.h"

void MSS_KERNEL(mss_load_band)(const mss_distance_window *window, int x, mss_stretch rows,
                               float *band) {
    const mss_distances *distances = &window->distances;
    const size_t row_size = mss_band_row_size(window);
    for (int y = rows.from - 1; y <= rows.to; y++, band += row_size) {
        const bool has_row = mss_mask_has_row(window->mask, x, y);
        for (int slab = 0; slab < distances->layout.slabs; slab++) {
            const size_t cell = has_row ? mss_cell(distances, x - window->first_plane, y, slab) : 0;
            f_store(band + (size_t)slab * LANES + 1,
                    f_sqrt(f_from_unsigned(mss_cell_load(distances, cell))));
        }
    }
}

/* Of equal slopes the last wins, so that a plateau drains to one end and no ways form a loop. */
MSS_INLINE ulanes steepest_of_cell(const float *const above[3], size_t row_size, size_t z) {
    static const float inverse_lengths[] = {0, 1, 0.70710678F, 0.57735027F};
    const flanes own = f_load(above[1] + row_size + z + 1);
    flanes steepest = f_all(0), best = f_all(0);
    MSS_UNROLL
    for (size_t i = 0; i < 3; i++) {
        MSS_UNROLL
        for (size_t j = 0; j < 3; j++) {
            MSS_UNROLL
            for (size_t k = 0; k < 3; k++) {
                const flanes number = f_all((float)(9 * i + 3 * j + k));
                const flanes slope = f_mul(f_sub(f_load(above[i] + j * row_size + z + k), own),
                                           f_all(inverse_lengths[(i != 1) + (j != 1) + (k != 1)]));
                best = f_max(best, f_sub(number, f_if_less(slope, steepest, number)));
                steepest = f_max(steepest, slope);
            }
        }
    }
    return u_from_float(best);
}

void MSS_KERNEL(mss_find_uphill)(const float *const above[3], size_t row_size,
                                 const uint64_t *solid, uint32_t *ways) {
    for (size_t z = 0; z + 2 < row_size; z += LANES)
        if (solid[z / 64] >> z % 64 & ALL_LANES)
            u_store(ways + z, steepest_of_cell(above, row_size, z));
}
