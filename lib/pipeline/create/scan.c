/* Makes the scan of a volume, whose grains are labelled already or have to be found. */
#include "base/options.h"
#include "grid/solid.h"
#include "pipeline/create/volume.h"
#include "segment/segment.h"

/* Thresholding leaves specks of noise in the void. Those of fewer voxels are not grains. */
enum { SMALLEST_GRAIN = 8 };

mss_status mss_scan_begin(mss_context *context, const mss_options *options, mss_scan **scan) {
    MSS_TRY(MSS_ALLOCATE(context, *scan, 1));
    (*scan)->options = *options;
    (*scan)->options.start = NULL;
    (*scan)->options.array_name = NULL;
    return MSS_OK;
}

void mss_scan_hold_labels(mss_scan *scan, const mss_mask *shape) {
    scan->array =
        (mss_array){.size = sizeof scan->array, .data = scan->storage[0], .type = MSS_TYPE_UINT32};
    for (size_t a = 3, stride = sizeof(uint32_t); a--; stride *= scan->array.shape[a]) {
        scan->array.shape[a] = (size_t)shape->shape[a];
        scan->array.strides[a] = (ptrdiff_t)stride;
    }
}

/* The labels are 1, 2, 3 and so on, and stay so. */
static mss_status drop_specks(mss_context *context, mss_scan *scan) {
    uint32_t *renumbered, *labels = scan->storage[0], kept = 0;
    MSS_TRY(MSS_ALLOCATE(context, renumbered, scan->count + 1));
    for (size_t i = 0; i < scan->count; i++)
        if (scan->grains[i].voxels >= SMALLEST_GRAIN) {
            scan->grains[kept] = scan->grains[i];
            scan->grains[kept].label = renumbered[i + 1] = kept + 1;
            kept++;
        }
    if (kept && kept < scan->count) {
        for (size_t i = 0, voxels = (size_t)mss_array_voxels(&scan->array); i < voxels; i++)
            labels[i] = renumbered[labels[i]];
        mss_warn(context, "left out %zu specks of under %d voxels, as noise", scan->count - kept,
                 SMALLEST_GRAIN);
        scan->count = kept;
    }
    free(renumbered);
    return MSS_OK;
}

mss_status mss_scan_split(mss_context *context, mss_scan *scan, const mss_mask *solid) {
    uint32_t *labels = NULL;
    const mss_status status =
        scan->options.split == MSS_SPLIT_WATERSHED
            ? mss_label_watershed(context, solid, scan->options.neck_depth, &labels)
            : mss_label_components(context, solid, &labels);
    scan->storage[0] = labels;
    MSS_TRY(status);
    mss_scan_hold_labels(scan, solid);
    MSS_TRY(mss_scan_list_grains(context, scan));
    return scan->grey.data ? drop_specks(context, scan) : MSS_OK;
}

static mss_status find_grains(mss_context *context, mss_scan *scan) {
    const mss_array values = scan->array;
    MSS_TRY(mss_settle_threshold(context, &values, &scan->options));
    if (scan->options.select == MSS_SELECT_THRESHOLD)
        scan->grey = values;
    if (scan->options.split == MSS_SPLIT_WATERSHED && !mss_geometry_is_cubic(&scan->geometry))
        mss_warn(context, "the watershed measures necks in voxels, and these are not cubes; check "
                          "the grains that it found");
    mss_mask solid;
    mss_status status = mss_find_solid(context, &values, &scan->options, &solid);
    if (status == MSS_OK) {
        mss_check_solid(context, &solid, &scan->options);
        status = mss_scan_split(context, scan, &solid);
    }
    mss_pages_free(solid.block);
    return status;
}

static mss_status list_grains(mss_context *context, mss_scan *scan) {
    scan->options.threshold = 0;
    MSS_TRY(mss_scan_list_grains(context, scan));
    if (!scan->count)
        return MSS_FAIL(context, MSS_ERROR_SHAPE, "the scan has no grain, as all voxels are zero");
    if (scan->array.type == MSS_TYPE_UINT64) {
        scan->array.type = MSS_TYPE_INT64;
        if (scan->grains[0].label < 0)
            mss_warn(context, "labels from 2^63 on are given as negative numbers, 2^64 less");
    }
    return MSS_OK;
}

mss_status mss_volume_to_scan(mss_context *context, mss_array array, mss_geometry geometry,
                              const mss_options *options, void *storage, mss_scan **scan) {
    mss_scan *made;
    if (mss_scan_begin(context, options, &made) != MSS_OK) {
        free(storage);
        return MSS_ERROR_MEMORY;
    }
    made->array = array, made->geometry = geometry, made->storage[1] = storage;
    mss_status status = mss_geometry_settle(context, options, &made->array, &made->geometry);
    if (status == MSS_OK)
        status = options->split ? find_grains(context, made) : list_grains(context, made);
    return mss_scan_deliver(status, made, scan);
}

mss_status mss_scan_create(mss_context *context, const mss_array *array, const mss_options *options,
                           mss_scan **scan) {
    MSS_REQUIRE_OUTPUT(context, scan);
    MSS_REQUIRE(context, array);
    mss_array checked;
    mss_options resolved;
    MSS_TRY(mss_array_resolve(context, array, &checked));
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    return mss_volume_to_scan(context, checked, (mss_geometry){.unit = ""}, &resolved, NULL, scan);
}
