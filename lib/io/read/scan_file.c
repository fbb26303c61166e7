/* Reads a scan from a file, or from its bytes. */
#include "base/memory.h"
#include "base/options.h"
#include "grid/scan.h"
#include "io/read/volume.h"

#include <string.h>

/* A scan outlasts the caller's bytes, which a volume may borrow. */
static mss_status own_values(mss_context *context, mss_volume *volume) {
    const void *borrowed = volume->array.data;
    MSS_TRY(mss_volume_allocate(context, volume));
    memcpy(volume->storage, borrowed, (size_t)mss_array_bytes(&volume->array));
    return MSS_OK;
}

static mss_status read_scan(mss_source *source, const mss_options *options, mss_scan **scan) {
    mss_volume volume;
    mss_status status = mss_volume_read(source, options, &volume);
    if (status == MSS_OK && !volume.storage)
        status = own_values(source->context, &volume);
    if (status == MSS_OK)
        status =
            mss_array_to_scan(source->context, &volume.array, volume.voxel_size, options, scan);
    if (status == MSS_OK)
        (*scan)->storage = volume.storage;
    else
        free(volume.storage);
    return status;
}

mss_status mss_scan_read(mss_context *context, const char *path, const mss_options *options,
                         mss_scan **scan) {
    MSS_REQUIRE_OUTPUT(context, scan);
    MSS_REQUIRE(context, path);
    mss_source source;
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    MSS_TRY(mss_source_open(context, path, &source));
    return mss_source_close(&source, read_scan(&source, &resolved, scan));
}

mss_status mss_scan_read_memory(mss_context *context, const void *data, size_t size,
                                const mss_options *options, mss_scan **scan) {
    MSS_REQUIRE_OUTPUT(context, scan);
    MSS_REQUIRE(context, data);
    mss_source source;
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    MSS_TRY(mss_source_open_memory(context, data, size, &source));
    return mss_source_close(&source, read_scan(&source, &resolved, scan));
}
