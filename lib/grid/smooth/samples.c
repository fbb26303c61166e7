/* Filters and subdivides fields. */
#include "grid/smooth/samples.h"

#include "base/vector.h"

mss_status mss_samples_create(mss_context *context, const size_t shape[3], mss_samples *samples) {
    *samples = (mss_samples){{shape[0], shape[1], shape[2]}, NULL};
    return MSS_ALLOCATE(context, samples->values, mss_sample_count(samples) + LANES);
}

mss_status mss_samples_filter(mss_context *context, const mss_samples *samples,
                              const float weights[MSS_FILTER_REACH + 1], mss_samples *filtered) {
    const size_t *shape = samples->shape, plane = shape[1] * shape[2];
    float *scratch;
    MSS_TRY(filtered->values ? MSS_OK : mss_samples_create(context, shape, filtered));
    MSS_TRY(MSS_ALLOCATE(context, scratch, plane + shape[2] + 3 * (size_t)LANES));
    mss_status status = MSS_OK;
    for (size_t x = 0; x < shape[0] && status == MSS_OK; x++) {
        MSS_DISPATCH(context, mss_filter_plane)
        (samples, x, weights, scratch, filtered->values + x * plane);
        status = mss_progress(context, "smoothing", (double)x / (double)shape[0]);
    }
    free(scratch);
    return status;
}

static void subdivide_stack(const float *stack, size_t blocks, size_t block,
                            float *restrict finer) {
    for (size_t i = 0; i < blocks; i++, finer += 2 * block) {
        const float *own = stack + i * block, *before = i ? own - block : own;
        const float *after = stack + MSS_MIN(i + 2, blocks - 1) * block;
        for (size_t k = 0; k < block; k++)
            finer[k] = own[k];
        for (size_t k = 0; k < block && i + 1 < blocks; k++)
            finer[block + k] = (9 * (own[k] + own[block + k]) - (before[k] + after[k])) / 16;
    }
}

static mss_status subdivide_along(mss_context *context, mss_samples *samples, int axis) {
    const size_t block = mss_sample_step(samples, axis), blocks = samples->shape[axis];
    const size_t stacks = mss_sample_count(samples) / (blocks * block),
                 finer_blocks = 2 * blocks - 1;
    float *finer;
    MSS_TRY(MSS_ALLOCATE(context, finer, stacks * finer_blocks * block + LANES));
    for (size_t stack = 0; stack < stacks; stack++)
        subdivide_stack(samples->values + stack * blocks * block, blocks, block,
                        finer + stack * finer_blocks * block);
    free(samples->values);
    samples->values = finer;
    samples->shape[axis] = finer_blocks;
    return MSS_OK;
}

mss_status mss_samples_subdivide(mss_context *context, mss_samples *samples) {
    for (int axis = 2; axis >= 0; axis--)
        MSS_TRY(subdivide_along(context, samples, axis));
    return MSS_OK;
}
