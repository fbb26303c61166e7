/* Distance transforms straight from the definition. */
#include "field/oracle.h"

#include "support/harness.h"

/* The squared distance from a position to the nearer end of its axis, outside the grid. */
static uint32_t to_outside(int position, int length) {
    const int distance = MSS_MIN(position + 1, length - position);
    return (uint32_t)(distance * distance);
}

static uint32_t nearest_background(const mss_mask *mask, int x, int y, int z) {
    const int *shape = mask->shape;
    uint32_t best = MSS_MIN(to_outside(x, shape[0]), to_outside(y, shape[1]));
    best = MSS_MIN(best, to_outside(z, shape[2]));
    for (int i = 0; i < shape[0]; i++)
        for (int j = 0; j < shape[1]; j++)
            for (int k = 0; k < shape[2]; k++) {
                const uint32_t squared =
                    (uint32_t)((i - x) * (i - x) + (j - y) * (j - y) + (k - z) * (k - z));
                if (squared < best && !mss_mask_get(mask, i, j, k))
                    best = squared;
            }
    return best;
}

static uint32_t *map_voxels(const mss_mask *mask,
                            uint32_t (*value)(const mss_mask *, int, int, int)) {
    uint32_t *values = calloc((size_t)mss_mask_voxels(mask), sizeof *values), *next = values;
    for (int x = 0; x < mask->shape[0]; x++)
        for (int y = 0; y < mask->shape[1]; y++)
            for (int z = 0; z < mask->shape[2]; z++)
                *next++ = mss_mask_get(mask, x, y, z) ? value(mask, x, y, z) : 0;
    return values;
}

uint32_t *brute_force_transform(const mss_mask *mask) {
    return map_voxels(mask, nearest_background);
}

static uint32_t far_away(const mss_mask *mask, int x, int y, int z) {
    (void)mask, (void)x, (void)y, (void)z;
    return UINT32_MAX / 2;
}

static void transform_line(uint32_t *line, size_t step, int length, uint32_t *copy) {
    for (int i = 0; i < length; i++)
        copy[i] = line[(size_t)i * step];
    for (int i = 0; i < length; i++) {
        uint32_t best = MSS_MIN(copy[i], to_outside(i, length));
        for (int d = 1; (uint32_t)(d * d) < best; d++)
            best = MSS_MIN(best, MSS_MIN(copy[i - d], copy[i + d]) + (uint32_t)(d * d));
        line[(size_t)i * step] = best;
    }
}

uint32_t *separable_transform(const mss_mask *mask) {
    uint32_t *values = map_voxels(mask, far_away);
    const size_t count = (size_t)mss_mask_voxels(mask);
    size_t step = 1;
    for (int axis = 2; axis >= 0; axis--) {
        const size_t length = (size_t)mask->shape[axis];
        uint32_t *copy = calloc(length, sizeof *copy);
        for (size_t block = 0; block < count; block += step * length)
            for (size_t first = block; first < block + step; first++)
                transform_line(values + first, step, (int)length, copy);
        free(copy);
        step *= length;
    }
    return values;
}

void assert_distances(const mss_distances *actual, uint32_t *expected) {
    const uint32_t *next = expected;
    for (int x = 0; x < actual->layout.shape[0]; x++)
        for (int y = 0; y < actual->layout.shape[1]; y++)
            for (int z = 0; z < actual->layout.shape[2]; z++, next++)
                if (mss_squared_distance(actual, x, y, z) != *next)
                    ck_abort_msg("voxel %d %d %d is %u, not %u", x, y, z,
                                 mss_squared_distance(actual, x, y, z), *next);
    free(expected);
}
