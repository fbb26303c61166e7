/* Volumes in memory, of any type and with any strides. */
#ifndef MSS_GRID_ARRAY_H
#define MSS_GRID_ARRAY_H

#include "base/context.h"

size_t mss_type_size(mss_type type);
const char *mss_type_name(mss_type type); /* As NumPy has it: "uint8". */

/* These are doubles so that the claims of a header cannot wrap. */
static inline double mss_array_voxels(const mss_array *array) {
    return (double)array->shape[0] * (double)array->shape[1] * (double)array->shape[2];
}

static inline double mss_array_bytes(const mss_array *array) {
    return mss_array_voxels(array) * (double)mss_type_size(array->type);
}

/* Reads and checks a caller's array, against the voxel limit too, and fills in its strides. The
 * functions below need an array that has been through this. */
mss_status mss_array_resolve(mss_context *context, const mss_array *given, mss_array *array);

static inline const uint8_t *mss_array_at(const mss_array *array, const size_t voxel[3]) {
    return (const uint8_t *)array->data + (ptrdiff_t)voxel[0] * array->strides[0] +
           (ptrdiff_t)voxel[1] * array->strides[1] + (ptrdiff_t)voxel[2] * array->strides[2];
}

/* The axis along which neighbours are nearest in memory, and rows are quickest to read. */
int mss_array_fastest_axis(const mss_array *array);

/* The axis across the slices that hold such rows. */
static inline int mss_array_slice_axis(const mss_array *array) {
    return mss_array_fastest_axis(array) == 0 ? 2 : 0;
}

/* Reads `count` values along `axis`, from voxel `first` on. NaN is passed on; test with isnan(). */
void mss_array_read_row(const mss_array *array, const size_t first[3], int axis, size_t count,
                        double *values);

/* The same as labels, exactly, but that uint64 wraps. Fails, naming the voxel, at a value that is
 * not a whole number. */
mss_status mss_array_read_labels(mss_context *context, const mss_array *array,
                                 const size_t first[3], int axis, size_t count, int64_t *labels);

/* Values with z fastest. */
static inline mss_array mss_packed_array(const void *data, mss_type type, const size_t shape[3]) {
    const size_t width = mss_type_size(type);
    return (mss_array){sizeof(mss_array),
                       data,
                       type,
                       {shape[0], shape[1], shape[2]},
                       {(ptrdiff_t)(shape[1] * shape[2] * width), (ptrdiff_t)(shape[2] * width),
                        (ptrdiff_t)width}};
}

/* A view of the box of `shape` voxels that starts at `first`. */
static inline mss_array mss_array_crop(mss_array array, const size_t first[3],
                                       const size_t shape[3]) {
    array.data = mss_array_at(&array, first);
    for (int a = 0; a < 3; a++)
        array.shape[a] = shape[a];
    return array;
}

#endif
