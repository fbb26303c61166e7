/* The life of a scan, and the grids of its grains. */
#include "grid/scan.h"

#include "base/memory.h"
#include "base/options.h"

static mss_status fill_scan(mss_context *context, mss_scan *scan) {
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

mss_status mss_array_to_scan(mss_context *context, const mss_array *array, double voxel_size,
                             const mss_options *options, mss_scan **scan) {
    mss_scan *made;
    MSS_TRY(MSS_ALLOCATE(context, made, 1));
    made->array = *array;
    made->options = *options;
    made->options.voxel_size = voxel_size > 0 ? voxel_size : 1;
    made->options.select = MSS_SELECT_LABEL;
    made->options.start = NULL;
    const mss_status status = fill_scan(context, made);
    if (status == MSS_OK)
        *scan = made;
    else
        mss_scan_free(made);
    return status;
}

mss_status mss_scan_create(mss_context *context, const mss_array *array, const mss_options *options,
                           mss_scan **scan) {
    MSS_REQUIRE_OUTPUT(context, scan);
    MSS_REQUIRE(context, array);
    mss_array checked;
    mss_options resolved;
    MSS_TRY(mss_array_resolve(context, array, &checked));
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    return mss_array_to_scan(context, &checked, resolved.voxel_size, &resolved, scan);
}

void mss_scan_free(mss_scan *scan) {
    if (!scan)
        return;
    free(scan->storage);
    free(scan->grains);
    free(scan);
}

size_t mss_scan_count(const mss_scan *scan) {
    return scan->count;
}

mss_status mss_scan_check_grain(mss_context *context, const mss_scan *scan, size_t grain) {
    if (grain < scan->count)
        return MSS_OK;
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                    "there is no grain of index %zu; the scan's run from 0 to %zu", grain,
                    scan->count - 1);
}

mss_status mss_scan_describe_grain(mss_context *context, const mss_scan *scan, size_t grain,
                                   mss_grain_info *info) {
    MSS_REQUIRE(context, scan);
    MSS_REQUIRE(context, info);
    MSS_TRY(mss_scan_check_grain(context, scan, grain));
    const mss_grain *found = &scan->grains[grain];
    mss_grain_info ours = {.label = found->label, .voxels = found->voxels};
    for (int a = 0; a < 3; a++) {
        ours.first[a] = found->low[a];
        ours.shape[a] = found->high[a] - found->low[a];
        ours.on_border |= found->low[a] == 0 || found->high[a] == scan->array.shape[a];
    }
    return mss_struct_write(context, "mss_grain_info", info, &ours, sizeof ours);
}

mss_status mss_grid_from_scan(mss_context *context, const mss_scan *scan, size_t grain,
                              mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, scan);
    MSS_TRY(mss_scan_check_grain(context, scan, grain));
    const mss_grain *found = &scan->grains[grain];
    mss_array box = scan->array;
    mss_options options = scan->options;
    box.data = mss_array_at(&scan->array, found->low);
    options.label = found->label;
    for (int a = 0; a < 3; a++) {
        box.shape[a] = found->high[a] - found->low[a];
        options.origin[a] += (double)found->low[a] * options.voxel_size;
    }
    return mss_array_to_grid(context, &box, options.voxel_size, &options, grid);
}
