/* Reads headerless volumes, whose size is the only check there is on the caller's description. */
#include "base/number.h"
#include "io/read/inflate.h"
#include "io/read/volume.h"

#include <inttypes.h>

/* The summed difference between values that are `lag` apart, on a sample. Rows of the right length
 * lie on top of rows that are much like them. */
static double roughness(const mss_array *array, size_t lag) {
    enum { MOST_SAMPLES = 1 << 18 };
    const size_t count = (size_t)mss_array_voxels(array), width = mss_type_size(array->type);
    const size_t longest = MSS_MAX(array->shape[0], array->shape[2]);
    const mss_array pair = {.data = array->data,
                            .type = array->type,
                            .strides = {(ptrdiff_t)width, (ptrdiff_t)(lag * width)}};
    double sum = 0;
    for (size_t i = 0; i + longest < count; i += (count / MOST_SAMPLES) | 1) {
        double values[2];
        mss_array_read_row(&pair, (size_t[3]){i}, 1, 2, values);
        sum += fabs(values[0] - values[1]);
    }
    return sum;
}

static mss_status load(mss_source *source, mss_volume *volume) {
    MSS_TRY(mss_volume_load(source, 0, volume->options->raw_big_endian, volume));
    const mss_array stated = volume->array;
    const size_t *shape = stated.shape;
    if (shape[0] > 1 && shape[2] > 1 &&
        2 * roughness(&stated, shape[0]) < roughness(&stated, shape[2]))
        mss_warn(
            source->context,
            "the sides look reversed; the last is the one that varies fastest, so try %zu,%zu,%zu",
            shape[2], shape[1], shape[0]);
    return mss_array_resolve(source->context, &stated, &volume->array);
}

mss_status mss_volume_read_raw(mss_source *source, mss_volume *volume) {
    const mss_options *options = volume->options;
    mss_array *array = &volume->array;
    array->size = sizeof *array;
    array->type = options->raw_type;
    memcpy(array->shape, options->raw_shape, sizeof array->shape);
    const double needed = mss_array_bytes(array);
    if (needed != (double)source->size)
        MSS_TRY(mss_source_unpack(source));
    const double held = (double)source->size;
    if (needed == held)
        return load(source, volume);

    const double width = held / mss_array_voxels(array);
    char remedy[96];
    if (width == 1 || width == 2 || width == 4 || width == 8)
        snprintf(remedy, sizeof remedy, "a type of %d bits would fit", 8 * (int)width);
    else
        snprintf(remedy, sizeof remedy, "check the dimensions and the type, and that the file %s",
                 held < needed ? "is not truncated" : "has no header");
    return MSS_FAIL(source->context, MSS_ERROR_FORMAT,
                    "a raw volume of %zu x %zu x %zu %s voxels takes %s bytes, but the file has "
                    "%" PRIu64 "; %s",
                    array->shape[0], array->shape[1], array->shape[2], mss_type_name(array->type),
                    MSS_EXACT(needed), source->size, remedy);
}
