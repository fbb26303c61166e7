/* The threshold that maximises the variance between two classes: Otsu, "A threshold selection
 * method from gray-level histograms", IEEE Trans. Syst. Man Cybern. 9 (1979). */
#include "base/number.h"
#include "segment/segment.h"

enum { BINS = 1 << 16, RUN = 1024 };

typedef struct histogram {
    double low, high, width; /* A bin's width is zero until the range is known. */
    double *counts;
} histogram;

static void add_values(histogram *seen, const double *values, size_t count) {
    for (const double *value = values; value < values + count; value++) {
        if (!isfinite(*value))
            continue;
        if (seen->width > 0)
            seen->counts[(int)MSS_MIN((*value - seen->low) / seen->width, BINS - 1)]++;
        else
            seen->low = MSS_MIN(seen->low, *value), seen->high = MSS_MAX(seen->high, *value);
    }
}

static mss_status add_array(mss_context *context, const mss_array *array, histogram *seen) {
    const int along = mss_array_fastest_axis(array), outer = along == 0 ? 2 : 0,
              across = 3 - along - outer;
    size_t voxel[3];
    double values[RUN];
    for (voxel[outer] = 0; voxel[outer] < array->shape[outer]; voxel[outer]++) {
        MSS_TRY(mss_progress(context, "thresholding",
                             (double)voxel[outer] / (double)array->shape[outer]));
        for (voxel[across] = 0; voxel[across] < array->shape[across]; voxel[across]++)
            for (voxel[along] = 0; voxel[along] < array->shape[along]; voxel[along] += RUN) {
                const size_t count = MSS_MIN(array->shape[along] - voxel[along], RUN);
                mss_array_read_row(array, voxel, along, count, values);
                add_values(seen, values, count);
            }
    }
    return MSS_OK;
}

/* The first bin of the upper class. Across empty bins all cuts are as good, and the middle wins. */
static int best_cut(const double *counts) {
    double all = 0, all_sum = 0, below = 0, below_sum = 0, best = 0;
    int first = 0, last = 0;
    for (int bin = 0; bin < BINS; bin++)
        all += counts[bin], all_sum += counts[bin] * bin;
    for (int bin = 0; bin < BINS && below + counts[bin] < all; bin++) {
        below += counts[bin], below_sum += counts[bin] * bin;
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

static mss_status find_threshold(mss_context *context, const mss_array *array, histogram *seen,
                                 double *threshold) {
    if (array->type <= MSS_TYPE_INT16)
        seen->low = INT16_MIN * (array->type == MSS_TYPE_INT8 || array->type == MSS_TYPE_INT16),
        seen->high = seen->low + BINS - 1;
    else
        MSS_TRY(add_array(context, array, seen));
    seen->width = seen->high / (BINS - 1) - seen->low / (BINS - 1);
    if (array->type < MSS_TYPE_FLOAT32)
        seen->width = ceil(seen->width - 1e-9);
    if (seen->width > 0 && isfinite(seen->high - seen->low))
        MSS_TRY(add_array(context, array, seen));
    const int cut = best_cut(seen->counts);
    if (!cut)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "no threshold can be found, as all voxels have the same value");
    *threshold = seen->low + cut * seen->width;
    return MSS_OK;
}

mss_status mss_otsu_threshold(mss_context *context, const mss_array *array, double *threshold) {
    histogram seen = {.low = HUGE_VAL, .high = -HUGE_VAL};
    MSS_TRY(MSS_ALLOCATE(context, seen.counts, BINS));
    const mss_status status = find_threshold(context, array, &seen, threshold);
    free(seen.counts);
    return status;
}
