/* Separable filters. Along any axis the field is a stack of equal blocks, so one loop over a block
 * serves all three. Past the box's edge, the last value repeats. */
#include "grid/smooth/samples.h"

#include "base/vector.h"

mss_status mss_samples_create(mss_context *context, const size_t shape[3], mss_samples *samples) {
    *samples = (mss_samples){{shape[0], shape[1], shape[2]}, NULL};
    return MSS_ALLOCATE(context, samples->values, mss_sample_count(samples));
}

static void weigh(float *restrict sum, const float *stack, const size_t before[],
                  const size_t after[], const float *weights, size_t count) {
    _Static_assert(MSS_FILTER_REACH == 3, "one term for each weight");
    const float w0 = weights[0], w1 = weights[1], w2 = weights[2], w3 = weights[3];
    for (size_t i = 0; i < count; i++)
        sum[i] = w0 * stack[before[0] + i] + w1 * (stack[before[1] + i] + stack[after[1] + i]) +
                 w2 * (stack[before[2] + i] + stack[after[2] + i]) +
                 w3 * (stack[before[3] + i] + stack[after[3] + i]);
}

/* The blocks that are out of reach of both ends are done in one run. */
static void filter_stack(float *sum, const float *stack, size_t blocks, size_t block,
                         const float *weights) {
    for (size_t i = 0, run; i < blocks; i += run) {
        size_t before[MSS_FILTER_REACH + 1], after[MSS_FILTER_REACH + 1];
        for (size_t reach = 0; reach <= MSS_FILTER_REACH; reach++) {
            before[reach] = (i > reach ? i - reach : 0) * block;
            after[reach] = MSS_MIN(i + reach, blocks - 1) * block;
        }
        run = i >= MSS_FILTER_REACH && i + MSS_FILTER_REACH < blocks ? blocks - MSS_FILTER_REACH - i
                                                                     : 1;
        weigh(sum + i * block, stack, before, after, weights, run * block);
    }
}

static mss_status filter_along(mss_context *context, const mss_samples *samples, int axis,
                               const float *weights, mss_samples *filtered) {
    const size_t block = mss_sample_step(samples, axis), blocks = samples->shape[axis];
    MSS_TRY(mss_progress(context, "smoothing", axis / 3.0));
    if (!filtered->values)
        MSS_TRY(mss_samples_create(context, samples->shape, filtered));
    for (size_t first = 0; first < mss_sample_count(samples); first += blocks * block)
        filter_stack(filtered->values + first, samples->values + first, blocks, block, weights);
    return MSS_OK;
}

mss_status mss_samples_filter(mss_context *context, const mss_samples *samples,
                              const float weights[MSS_FILTER_REACH + 1], mss_samples *filtered) {
    mss_samples between = {.values = NULL};
    mss_status status = filter_along(context, samples, 0, weights, filtered);
    if (status == MSS_OK)
        status = filter_along(context, filtered, 1, weights, &between);
    if (status == MSS_OK)
        status = filter_along(context, &between, 2, weights, filtered);
    free(between.values);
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
    MSS_TRY(MSS_ALLOCATE(context, finer, stacks * finer_blocks * block));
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
