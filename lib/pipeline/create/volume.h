/* From the values of a volume to its grid, or to its scan. The array and options must be resolved,
 * and the geometry is as far as a file states it. */
#ifndef MSS_PIPELINE_CREATE_VOLUME_H
#define MSS_PIPELINE_CREATE_VOLUME_H

#include "grid/scan.h"

mss_status mss_volume_to_grid(mss_context *context, mss_array array, mss_geometry geometry,
                              mss_options options, mss_grid **grid);

/* The scan takes over `storage`, which holds the values or is NULL, even if this fails. */
mss_status mss_volume_to_scan(mss_context *context, mss_array array, mss_geometry geometry,
                              const mss_options *options, void *storage, mss_scan **scan);

/* Finds an automatic threshold, and puts it in the options. */
mss_status mss_settle_threshold(mss_context *context, const mss_array *array, mss_options *options);

/* Makes a scan that has only its options. */
mss_status mss_scan_begin(mss_context *context, const mss_options *options, mss_scan **scan);

/* Gives a scan the grains of a mask, found as its options say. */
mss_status mss_scan_split(mss_context *context, mss_scan *scan, const mss_mask *solid);

/* Makes a scan's labels those in its first `storage`, which are packed. */
void mss_scan_hold_labels(mss_scan *scan, const mss_mask *shape);

/* Passes on `status`, and gives the caller the scan or else frees it. */
static inline mss_status mss_scan_deliver(mss_status status, mss_scan *made, mss_scan **scan) {
    if (status == MSS_OK)
        *scan = made;
    else
        mss_scan_free(made);
    return status;
}

#endif
