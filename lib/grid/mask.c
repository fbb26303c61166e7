/* Allocates and counts bit masks. */
#include "grid/mask.h"

#include "base/memory.h"

/* Keeps every coordinate, and half of one, exact in a float. */
enum { MAX_SIDE = 1 << 22 };

mss_status mss_mask_allocate(mss_context *context, const size_t shape[3], mss_mask *mask) {
    *mask = (mss_mask){.row_words = shape[2] / 64 + (shape[2] % 64 != 0)};
    const double rows = (double)shape[0] * (double)shape[1];
    MSS_TRY(
        mss_check_limit(context, MSS_LIMIT_MEMORY, rows * (double)mask->row_words * 8, "the grid"));
    for (int a = 0; a < 3; a++) {
        if (shape[a] > MAX_SIDE)
            return MSS_FAIL(context, MSS_ERROR_LIMIT,
                            "the grid is %zu voxels long, and the most is %d; use larger voxels",
                            shape[a], MAX_SIDE);
        mask->shape[a] = (int)shape[a];
    }
    mask->words =
        mss_allocate_pages(context, mss_mask_word_count(mask) * sizeof *mask->words, &mask->block);
    return mask->words ? MSS_OK : MSS_ERROR_MEMORY;
}

mss_status mss_mask_allocate_like(mss_context *context, const mss_mask *model, mss_mask *mask) {
    const int *sides = model->shape;
    MSS_TRY(mss_mask_allocate(
        context, (size_t[]){(size_t)sides[0], (size_t)sides[1], (size_t)sides[2]}, mask));
    mask->planar = model->planar;
    return MSS_OK;
}

mss_status mss_mask_create(mss_context *context, const size_t shape[3], mss_mask *mask) {
    const double voxels = (double)shape[0] * (double)shape[1] * (double)shape[2];
    *mask = (mss_mask){.words = NULL};
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_VOXELS, voxels, "the grid"));
    return mss_mask_allocate(context, shape, mask);
}

uint64_t mss_mask_count(const mss_mask *mask) {
    const uint64_t *end = mask->words + mss_mask_word_count(mask);
    uint64_t count = 0;
    for (const uint64_t *word = mask->words; word < end; word++)
        count += (uint64_t)mss_bit_count(*word);
    return count;
}
