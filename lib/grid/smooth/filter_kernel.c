/* Convolves a field one plane at a time, so that all three passes work in the cache. Past the box's
 * edge, the last value repeats. */
#include "grid/smooth/samples.h"

#include "base/vector.h"

enum { REACH = MSS_FILTER_REACH };

/* `middle` is at `place` among `length` stretches that are `step` apart. It may store LANES more
 * than `count`. */
MSS_INLINE void weigh(const float *middle, size_t place, size_t length, size_t step,
                      const float weights[REACH + 1], size_t count, float *sum) {
    const float *before[REACH + 1], *after[REACH + 1];
    flanes spread[REACH + 1];
    MSS_UNROLL
    for (size_t k = 0; k <= REACH; k++) {
        before[k] = middle - MSS_MIN(k, place) * step;
        after[k] = middle + MSS_MIN(k, length - 1 - place) * step;
        spread[k] = f_all(weights[k]);
    }
    for (size_t i = 0; i < count; i += LANES) {
        flanes total = f_mul(spread[0], f_load(middle + i));
        MSS_UNROLL
        for (size_t k = 1; k <= REACH; k++)
            total =
                f_add(total, f_mul(spread[k], f_add(f_load(before[k] + i), f_load(after[k] + i))));
        f_store(sum + i, total);
    }
}

void MSS_KERNEL(mss_filter_plane)(const mss_samples *samples, size_t x,
                                  const float weights[MSS_FILTER_REACH + 1], float *scratch,
                                  float *filtered) {
    const size_t *shape = samples->shape, plane = shape[1] * shape[2];
    float *row = scratch + plane + LANES + REACH;
    weigh(samples->values + x * plane, x, shape[0], plane, weights, plane, scratch);
    for (size_t y = 0; y < shape[1]; y++) {
        weigh(scratch + y * shape[2], y, shape[1], shape[2], weights, shape[2], row);
        for (size_t k = 1; k <= REACH; k++)
            *(row - k) = row[0], row[shape[2] - 1 + k] = row[shape[2] - 1];
        weigh(row, REACH, 2 * REACH + 1, 1, weights, shape[2], filtered + y * shape[2]);
    }
}
