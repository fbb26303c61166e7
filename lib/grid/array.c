/* Checks and reads arrays, and makes grids of them. */
#include "grid/array.h"

#include "base/number.h"
#include "base/options.h"
#include "grid/array_select.h"
#include "grid/grid.h"

#include <inttypes.h>
#include <string.h>

#define FOR_EACH_INTEGER_TYPE(X)                                                                   \
    X(MSS_TYPE_UINT8, uint8_t)                                                                     \
    X(MSS_TYPE_INT8, int8_t)                                                                       \
    X(MSS_TYPE_UINT16, uint16_t)                                                                   \
    X(MSS_TYPE_INT16, int16_t)                                                                     \
    X(MSS_TYPE_UINT32, uint32_t)                                                                   \
    X(MSS_TYPE_INT32, int32_t)                                                                     \
    X(MSS_TYPE_UINT64, uint64_t)                                                                   \
    X(MSS_TYPE_INT64, int64_t)

/* A case that converts `count` values, `stride` apart from `at` on, into `row`. */
#define CONVERT_ROW(name, type)                                                                    \
    case name:                                                                                     \
        for (size_t i = 0; i < count; i++) {                                                       \
            type value;                                                                            \
            memcpy(&value, at + (ptrdiff_t)i * stride, sizeof value);                              \
            row[i] = +value;                                                                       \
        }                                                                                          \
        break;

enum { SURVEY_ROWS = 64, SURVEY_LENGTH = 512 };

size_t mss_type_size(mss_type type) {
    static const uint8_t sizes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    return sizes[type];
}

const char *mss_type_name(mss_type type) {
    static const char *const names[] = {"uint8", "int8",   "uint16", "int16",   "uint32",
                                        "int32", "uint64", "int64",  "float32", "float64"};
    return names[type];
}

mss_status mss_array_resolve(mss_context *context, const mss_array *given, mss_array *array) {
    MSS_TRY(mss_struct_read(context, "mss_array", given, array, sizeof *array));
    if (!array->data)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "the array's `data` is NULL");
    if ((unsigned)array->type > MSS_TYPE_FLOAT64)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "the array's type must be an mss_type, not %d",
                        (int)array->type);
    if (mss_array_voxels(array) == 0)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "the array is empty: it is %zu x %zu x %zu",
                        array->shape[0], array->shape[1], array->shape[2]);
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_VOXELS, mss_array_voxels(array), "the volume"));

    const bool packed = !array->strides[0] && !array->strides[1] && !array->strides[2];
    double span = packed ? mss_array_bytes(array) : 0;
    for (int a = 0; a < 3; a++)
        span += fabs((double)array->strides[a]) * (double)(array->shape[a] - 1);
    if (span >= (double)PTRDIFF_MAX)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the array's shape and strides span more than all memory");
    size_t stride = mss_type_size(array->type);
    for (int a = 2; packed && a >= 0; stride *= array->shape[a--])
        array->strides[a] = (ptrdiff_t)stride;
    return MSS_OK;
}

int mss_array_fastest_axis(const mss_array *array) {
    int fastest = 2;
    for (int a = 1; a >= 0; a--)
        if (array->shape[a] > 1 && (array->shape[fastest] == 1 ||
                                    llabs(array->strides[a]) < llabs(array->strides[fastest])))
            fastest = a;
    return fastest;
}

void mss_array_read_row(const mss_array *array, const size_t first[3], int axis, size_t count,
                        double *values) {
    const uint8_t *at = mss_array_at(array, first);
    const ptrdiff_t stride = array->strides[axis];
    double *row = values;
    switch (array->type) {
        FOR_EACH_INTEGER_TYPE(CONVERT_ROW)
        CONVERT_ROW(MSS_TYPE_FLOAT32, float)
        CONVERT_ROW(MSS_TYPE_FLOAT64, double)
    }
}

static mss_status read_real_labels(mss_context *context, const mss_array *array,
                                   const size_t first[3], int axis, size_t count, int64_t *labels) {
    size_t voxel[3] = {first[0], first[1], first[2]};
    for (size_t i = 0; i < count; i++, voxel[axis]++) {
        double value = 0;
        mss_array_read_row(array, voxel, axis, 1, &value);
        if (isnan(value) || fabs(value) >= 0x1p63 || value != (double)(int64_t)value)
            return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                            "voxel (%zu, %zu, %zu) is %s, and labels must be whole numbers; "
                            "segment the volume first",
                            voxel[0], voxel[1], voxel[2], MSS_NUMBER(value));
        labels[i] = (int64_t)value;
    }
    return MSS_OK;
}

mss_status mss_array_read_labels(mss_context *context, const mss_array *array,
                                 const size_t first[3], int axis, size_t count, int64_t *labels) {
    const uint8_t *at = mss_array_at(array, first);
    const ptrdiff_t stride = array->strides[axis];
    int64_t *row = labels;
    switch (array->type) {
        FOR_EACH_INTEGER_TYPE(CONVERT_ROW)
    default:
        return read_real_labels(context, array, first, axis, count, labels);
    }
    return MSS_OK;
}

/* What some rows, or all, show of a volume. It is made only to explain a warning or an error. */
typedef struct survey {
    double low, high;
    uint64_t pairs, equal_pairs; /* Of neighbours that are both non-zero. */
} survey;

static mss_status survey_row(mss_context *context, const mss_array *array, size_t voxel[3],
                             int axis, survey *seen) {
    double values[SURVEY_LENGTH];
    for (voxel[axis] = 0; voxel[axis] < array->shape[axis]; voxel[axis] += SURVEY_LENGTH) {
        const size_t count = MSS_MIN(array->shape[axis] - voxel[axis], SURVEY_LENGTH);
        mss_array_read_row(array, voxel, axis, count, values);
        for (size_t i = 0; i < count; i++) {
            if (isnan(values[i])) {
                voxel[axis] += i;
                return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                                "voxel (%zu, %zu, %zu) is NaN; replace such values, as "
                                "numpy.nan_to_num does",
                                voxel[0], voxel[1], voxel[2]);
            }
            seen->low = MSS_MIN(seen->low, values[i]);
            seen->high = MSS_MAX(seen->high, values[i]);
            if (i && values[i] != 0 && values[i - 1] != 0) {
                seen->pairs++;
                seen->equal_pairs += values[i] == values[i - 1];
            }
        }
    }
    return MSS_OK;
}

/* Looks at about `rows` by `rows` rows, and fails at a NaN. */
static mss_status survey_array(mss_context *context, const mss_array *array, size_t rows,
                               survey *seen) {
    *seen = (survey){.low = INFINITY, .high = -INFINITY};
    const int axis = mss_array_fastest_axis(array), a = (axis + 1) % 3, b = (axis + 2) % 3;
    size_t voxel[3];
    for (voxel[a] = 0; voxel[a] < array->shape[a]; voxel[a] += 1 + array->shape[a] / rows)
        for (voxel[b] = 0; voxel[b] < array->shape[b]; voxel[b] += 1 + array->shape[b] / rows)
            MSS_TRY(survey_row(context, array, voxel, axis, seen));
    return MSS_OK;
}

/* Labels come in patches, where grey values change from one voxel to the next. */
static mss_status warn_of_values(mss_context *context, const mss_array *array) {
    survey seen;
    MSS_TRY(survey_array(context, array, SURVEY_ROWS, &seen));
    const bool patchy = 4 * seen.equal_pairs > 3 * seen.pairs;
    mss_warn(context, "the volume looks %s, and every non-zero voxel was taken as solid; give %s",
             patchy ? "labelled" : "grey-valued",
             patchy ? "a label to pick one grain, or a threshold" : "a threshold, or a label");
    return MSS_OK;
}

/* Explains why the selection is unusable: it met a NaN, or it is empty. */
static mss_status fail_selection(mss_context *context, const mss_array *array,
                                 const mss_options *options) {
    survey seen;
    MSS_TRY(survey_array(context, array, SIZE_MAX, &seen));
    if (options->select == MSS_SELECT_NONZERO)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the shape is empty: no voxel is solid, as all are zero");
    char rule[96];
    if (options->select == MSS_SELECT_LABEL)
        snprintf(rule, sizeof rule, "has the label %" PRId64, options->label);
    else
        snprintf(rule, sizeof rule, "reaches the threshold %s", MSS_EXACT(options->threshold));
    return MSS_FAIL(
        context, MSS_ERROR_SHAPE,
        "the shape is empty: no voxel is solid, as none %s; the values run from %s to %s", rule,
        MSS_EXACT(seen.low), MSS_EXACT(seen.high));
}

static mss_status fill_grid(mss_context *context, const mss_array *array,
                            const mss_options *options, mss_grid *grid) {
    mss_selected selected;
    MSS_TRY(mss_select_voxels(context, array, options, &grid->solid, &selected));
    if (selected.nan || !selected.any)
        return fail_selection(context, array, options);
    if (selected.varied && options->select == MSS_SELECT_NONZERO)
        MSS_TRY(warn_of_values(context, array));
    if (options->fill_cavities)
        MSS_TRY(mss_mask_fill_cavities(context, &grid->solid));
    return mss_grid_finish(context, grid);
}

mss_status mss_array_to_grid(mss_context *context, const mss_array *array, double voxel_size,
                             const mss_options *options, mss_grid **grid) {
    mss_grid *made;
    MSS_TRY(mss_grid_begin(context, array->shape,
                           vec3_scale(vec3_load(options->origin), options->scale),
                           (voxel_size > 0 ? voxel_size : 1) * options->scale, &made));
    const mss_status status = fill_grid(context, array, options, made);
    if (status == MSS_OK)
        *grid = made;
    else
        mss_grid_free(made);
    return status;
}

mss_status mss_grid_create(mss_context *context, const mss_array *array, const mss_options *options,
                           mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, array);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    mss_array checked;
    MSS_TRY(mss_array_resolve(context, array, &checked));
    return mss_array_to_grid(context, &checked, resolved.voxel_size, &resolved, grid);
}
