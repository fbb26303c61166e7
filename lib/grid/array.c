/* Checks and reads arrays. */
#include "grid/array.h"

#include "base/number.h"
#include "base/options.h"
#include "base/vector.h"

#include <stdlib.h>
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

/* Converts `count` values, `step` apart from `at` on, into `row`. */
#define CONVERT_VALUES(type, step)                                                                 \
    for (size_t i = 0; i < count; i++) {                                                           \
        type value;                                                                                \
        memcpy(&value, at + (ptrdiff_t)i * (step), sizeof value);                                  \
        row[i] = +value;                                                                           \
    }

/* The case for one type. A packed row has a loop of its own, which compilers vectorise. */
#define CONVERT_ROW(name, type)                                                                    \
    case name:                                                                                     \
        if (stride == sizeof(type))                                                                \
            CONVERT_VALUES(type, (ptrdiff_t)sizeof(type))                                          \
        else                                                                                       \
            CONVERT_VALUES(type, stride)                                                           \
        break;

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
