/* One small volume with no symmetry, for every volume format to store. */
#ifndef MSS_TESTS_IO_READ_PATTERN_H
#define MSS_TESTS_IO_READ_PATTERN_H

#include "fixture.h"
#include "grid/grid.h"

enum { PATTERN_X = 3, PATTERN_Y = 5, PATTERN_Z = 19 };

static inline bool pattern_at(int x, int y, int z) {
    return (x * 7 + y * y + z * (z + x)) % 5 < 2;
}

/* Reads the file from memory and from disk, and returns its voxel size. */
static inline double assert_reads_pattern(fixture file, const mss_options *options) {
    mss_grid *grids[2];
    assert_ok(mss_grid_read_memory(test_context, file.bytes, file.size, options, &grids[0]));
    assert_ok(mss_grid_read(test_context, save(file, "pattern.stl"), options, &grids[1]));
    const double voxel_size = grids[0]->voxel_size;
    for (int g = 0; g < 2; g++) {
        const mss_mask *solid = &grids[g]->solid;
        assert_same_bytes(solid->shape, ((int[]){PATTERN_X, PATTERN_Y, PATTERN_Z}), sizeof(int[3]));
        for (int i = 0; i < PATTERN_X * PATTERN_Y * PATTERN_Z; i++) {
            const int x = i % PATTERN_X, y = i / PATTERN_X % PATTERN_Y,
                      z = i / PATTERN_X / PATTERN_Y;
            if (mss_mask_get(solid, x, y, z) != pattern_at(x, y, z))
                ck_abort_msg("voxel %d %d %d is wrong", x, y, z);
        }
        mss_grid_free(grids[g]);
    }
    return voxel_size;
}

static inline void assert_every_truncation_fails(fixture file, size_t padding) {
    for (size_t size = 0; size < file.size - padding; size++) {
        mss_grid *grid;
        if (mss_grid_read_memory(test_context, file.bytes, size, NULL, &grid) != MSS_ERROR_FORMAT)
            ck_abort_msg("cut to %zu of %zu bytes: %s", size, file.size, test_context->error);
    }
    free(file.bytes);
}

#endif
