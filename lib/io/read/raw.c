/* Reads headerless volumes, whose size is the only check there is on the caller's description. */
#include "base/number.h"
#include "io/read/volume.h"

#include <inttypes.h>

mss_status mss_read_raw(mss_source *source, const mss_options *options, mss_volume *volume) {
    mss_array *array = &volume->array;
    array->type = options->raw_type;
    memcpy(array->shape, options->raw_shape, sizeof array->shape);
    const double needed = mss_array_bytes(array), held = (double)source->size;
    if (needed == held)
        return mss_volume_load(source, 0, options->raw_big_endian, volume);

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
