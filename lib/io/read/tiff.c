/* Reads multi-page TIFF through libtiff. */
#include "io/read/volume.h"

mss_status mss_read_tiff(mss_source *source, const mss_options *options, mss_volume *volume) {
    (void)options, (void)volume;
    return MSS_FAIL(source->context, MSS_ERROR_UNSUPPORTED,
                    "this is a TIFF file, and libmss was built without libtiff; build it with "
                    "-Dtiff=enabled, or convert the file to .npy");
}
