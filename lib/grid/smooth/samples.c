/* Separable filters. Along any axis the field is a stack of equal blocks, so one loop over a block
 * serves all three. Past the box's edge, the last value repeats. */
#include "grid/smooth/samples.h"

#include "base/vector.h"

mss_status mss_samples_create(mss_context *context, const size_t shape[3], mss_samples *samples) {
    *samples = (mss_samples){{shape[0], shape[1], shape[2]}, NULL};
    return MSS_ALLOCATE(context, samples->values, mss_sample_count(samples));
}

static void add_weighted(float *restrict sum, const float *a, const float *b, float weight,
                         size_t count) {
    for (size_t i = 0; i < count; i++)
        sum[i] += weight * (a[i] + b[i]);
}

/* Adds the blocks that lie `reach` before and after each one. */
static void add_neighbours(float *sum, const float *stack, size_t blocks, size_t block,
                           size_t reach, float weight) {
    for (size_t i = 0; i < blocks;) {
        const size_t run = i >= reach && i + reach < blocks ? blocks - reach - i : 1;
        add_weighted(sum + i * block, stack + (i > reach ? i - reach : 0) * block,
                     stack + MSS_MIN(i + reach, blocks - 1) * block, weight, run * block);
        i += run;
    }
}

static mss_status filter_along(mss_context *context, const mss_samples *samples, int axis,
                               const float *weights, mss_samples *filtered) {
    const size_t block = mss_sample_step(samples, axis), blocks = samples->shape[axis];
    MSS_TRY(mss_progress(context, "smoothing", axis / 3.0));
    MSS_TRY(mss_samples_create(context, samples->shape, filtered));
    for (size_t first = 0; first < mss_sample_count(samples); first += blocks * block)
        for (size_t reach = 0; reach <= MSS_FILTER_REACH; reach++)
            if (weights[reach] != 0)
                add_neighbours(filtered->values + first, samples->values + first, blocks, block,
                               reach, reach ? weights[reach] : weights[0] / 2);
    return MSS_OK;
}

mss_status mss_samples_filter(mss_context *context, const mss_samples *samples,
                              const float weights[MSS_FILTER_REACH + 1], mss_samples *filtered) {
    mss_status status = filter_along(context, samples, 0, weights, filtered);
    for (int axis = 1; status == MSS_OK && axis < 3; axis++) {
        const mss_samples before = *filtered;
        filtered->values = NULL;
        status = filter_along(context, &before, axis, weights, filtered);
        free(before.values);
    }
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

mss_status mss_samples_subdivide(mss_context *context, mss_samples *samples) {
    for (int axis = 2; axis >= 0; axis--) {
        const size_t block = mss_sample_step(samples, axis), blocks = samples->shape[axis];
        mss_samples finer = *samples;
        finer.shape[axis] = 2 * blocks - 1;
        MSS_TRY(MSS_ALLOCATE(context, finer.values, mss_sample_count(&finer)));
        for (size_t stack = 0; stack < mss_sample_count(samples) / (blocks * block); stack++)
            subdivide_stack(samples->values + stack * blocks * block, blocks, block,
                            finer.values + stack * finer.shape[axis] * block);
        free(samples->values);
        *samples = finer;
    }
    return MSS_OK;
}
