/* Reads a scan from a file. */
#include "base/memory.h"
#include "base/options.h"
#include "grid/scan.h"
#include "io/read/volume.h"

static mss_status read_scan(mss_source *source, const mss_options *options, mss_scan **scan) {
    mss_volume volume;
    mss_status status = mss_volume_read(source, options, &volume);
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
