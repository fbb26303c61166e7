/* Picks a volume's reader, and brings its values into memory. */
#include "io/read/volume.h"

#include "base/memory.h"

mss_status mss_volume_check_size(mss_context *context, const mss_volume *volume) {
    const double voxels = mss_array_voxels(&volume->array);
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_VOXELS, voxels, "the volume"));
    /* With a bit a voxel for the grid that is made from it. */
    return mss_check_memory(context, mss_array_bytes(&volume->array) + voxels / 8, "the volume",
                            "crop the volume");
}

mss_status mss_volume_allocate(mss_context *context, mss_volume *volume) {
    MSS_TRY(mss_volume_check_size(context, volume));
    uint8_t *bytes;
    MSS_TRY(MSS_ALLOCATE(context, bytes, (size_t)mss_array_bytes(&volume->array)));
    volume->array.data = volume->storage = bytes;
    return MSS_OK;
}

static inline void reverse_each(uint8_t *bytes, size_t size, size_t width) {
    for (uint8_t *value = bytes; value < bytes + size; value += width)
        for (size_t i = 0; i < width / 2; i++) {
            const uint8_t first = value[i];
            value[i] = value[width - 1 - i];
            value[width - 1 - i] = first;
        }
}

/* A constant width lets the compiler use vectors. */
static void swap_bytes(uint8_t *bytes, size_t size, size_t width) {
    if (width == 2)
        reverse_each(bytes, size, 2);
    else if (width == 4)
        reverse_each(bytes, size, 4);
    else
        reverse_each(bytes, size, 8);
}

mss_status mss_volume_load(mss_source *source, uint64_t offset, bool big_endian,
                           mss_volume *volume) {
    MSS_TRY(mss_volume_check_size(source->context, volume));
    const size_t width = mss_type_size(volume->array.type);
    const size_t size = (size_t)mss_array_bytes(&volume->array);
    const bool swapped = width > 1 && big_endian != mss_host_is_big_endian();
    if (source->file || (swapped && !source->storage)) {
        MSS_TRY(mss_volume_allocate(source->context, volume));
        MSS_TRY(mss_source_read(source, offset, size, volume->storage));
        offset = 0;
    } else {
        const uint8_t *values;
        MSS_TRY(mss_source_view(source, offset, size, &values));
        volume->array.data = values;
        volume->storage = source->storage;
        source->storage = NULL;
    }
    if (swapped)
        swap_bytes((uint8_t *)volume->storage + offset, size, width);
    return MSS_OK;
}

static mss_status read_by_kind(mss_source *source, const mss_options *options, mss_volume *volume) {
    if (options->raw_shape[0])
        return mss_read_raw(source, options, volume);
    mss_kind kind;
    MSS_TRY(mss_kind_detect(source, &kind));
    if (kind == MSS_KIND_NPY)
        return mss_read_npy(source, volume);
    if (kind == MSS_KIND_TIFF)
#ifdef MSS_HAVE_TIFF
        return mss_read_tiff(source, options, volume);
#else
        return MSS_FAIL(source->context, MSS_ERROR_UNSUPPORTED,
                        "this is a TIFF file, and libmss was built without libtiff; build it with "
                        "-Dtiff=enabled, or convert the file to .npy");
#endif
    return MSS_WRONG_KIND(source->context, kind, "a volume (.npy, TIFF, raw)");
}

mss_status mss_volume_read(mss_source *source, const mss_options *options, mss_volume *volume) {
    *volume = (mss_volume){.array.size = sizeof volume->array};
    MSS_TRY(read_by_kind(source, options, volume));
    if (options->voxel_size > 0)
        volume->voxel_size = options->voxel_size;
    const mss_array stated = volume->array;
    return mss_array_resolve(source->context, &stated, &volume->array);
}
