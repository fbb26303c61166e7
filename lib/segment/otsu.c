/* The threshold that maximises the variance between two classes: Otsu, "A threshold selection
 * method from gray-level histograms", IEEE Trans. Syst. Man Cybern. 9 (1979). */
#include "base/parallel.h"
#include "segment/segment.h"

enum { BINS = 1 << 16 };

typedef struct histogram {
    double least, most; /* Values beyond these are left out. */
    double low, high, width;
    uint64_t *counts;
} histogram;

static bool admits(const histogram *seen, double value) {
    return isgreaterequal(value, seen->least) && islessequal(value, seen->most);
}

static void widen_range(void *state, const size_t first[3], int axis, const double *values,
                        size_t count) {
    (void)first, (void)axis;
    histogram seen = *(histogram *)state;
    for (const double *value = values; value < values + count; value++)
        if (admits(&seen, *value))
            seen.low = MSS_MIN(seen.low, *value), seen.high = MSS_MAX(seen.high, *value);
    *(histogram *)state = seen;
}

static void count_values(void *state, const size_t first[3], int axis, const double *values,
                         size_t count) {
    (void)first, (void)axis;
    const histogram seen = *(const histogram *)state;
    for (const double *value = values; value < values + count; value++)
        if (admits(&seen, *value))
            seen.counts[(int)MSS_MIN((*value - seen.low) / seen.width, BINS - 1)]++;
}

typedef struct counting {
    const mss_array *array;
    const mss_region *region;
    const histogram *seen; /* Its counts are followed by each other worker's. */
} counting;

static void count_slice(void *shared, size_t slice, int worker) {
    const counting *job = shared;
    histogram own = *job->seen;
    own.counts += (size_t)worker * BINS;
    mss_region_visit_slice(job->region, job->array, slice, count_values, &own);
}

static mss_status fill(mss_context *context, const mss_array *array, const mss_region *region,
                       const histogram *seen) {
    MSS_TRY(mss_parallel_phase(context, "thresholding", mss_region_slices(region, array),
                               count_slice, &(counting){array, region, seen}));
    for (size_t bin = BINS; bin < (size_t)context->threads * BINS; bin++)
        seen->counts[bin % BINS] += seen->counts[bin];
    return MSS_OK;
}

/* The first bin of the upper class. Across empty bins all cuts are as good, and the middle wins. */
static int best_cut(const uint64_t *counts) {
    double all = 0, all_sum = 0, below = 0, below_sum = 0, best = 0;
    int first = 0, last = 0;
    for (int bin = 0; bin < BINS; bin++)
        all += (double)counts[bin], all_sum += (double)counts[bin] * bin;
    for (int bin = 0; bin < BINS && below + (double)counts[bin] < all; bin++) {
        below += (double)counts[bin], below_sum += (double)counts[bin] * bin;
        const double apart =
            below > 0 ? (all_sum - below_sum) / (all - below) - below_sum / below : 0;
        const double variance = below * (all - below) * apart * apart;
        if (variance > best)
            best = variance, first = bin + 1;
        if (variance == best)
            last = bin + 1;
    }
    return (first + last) / 2;
}

static mss_status find_threshold(mss_context *context, const mss_array *array,
                                 const mss_region *region, histogram *seen, double *threshold) {
    if (array->type <= MSS_TYPE_INT16)
        seen->low = INT16_MIN * (array->type == MSS_TYPE_INT8 || array->type == MSS_TYPE_INT16),
        seen->high = seen->low + BINS - 1;
    else
        MSS_TRY(mss_region_visit(context, region, array, "thresholding", widen_range, seen));
    seen->width = seen->high / (BINS - 1) - seen->low / (BINS - 1);
    if (array->type < MSS_TYPE_FLOAT32)
        seen->width = ceil(seen->width - 1e-9);
    if (seen->width > 0 && isfinite(seen->high - seen->low))
        MSS_TRY(fill(context, array, region, seen));
    const int cut = best_cut(seen->counts);
    *threshold = cut ? seen->low + cut * seen->width : NAN;
    return MSS_OK;
}

mss_status mss_otsu_threshold(mss_context *context, const mss_array *array,
                              const mss_region *region, double low, double high,
                              double *threshold) {
    histogram seen = {fmax(low, -DBL_MAX), fmin(high, DBL_MAX), .low = HUGE_VAL, .high = -HUGE_VAL};
    MSS_TRY(MSS_ALLOCATE(context, seen.counts, (size_t)context->threads * BINS));
    const mss_status status = find_threshold(context, array, region, &seen, threshold);
    free(seen.counts);
    return status;
}
