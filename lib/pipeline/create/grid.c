/* Makes the grid of a whole volume, or of one grain of a scan. */
#include "base/options.h"
#include "grid/smooth/smooth.h"
#include "grid/solid.h"
#include "pipeline/create/volume.h"
#include "segment/segment.h"

mss_status mss_settle_threshold(mss_context *context, const mss_array *array,
                                mss_options *options) {
    if (options->select != MSS_SELECT_OTSU)
        return MSS_OK;
    options->select = MSS_SELECT_THRESHOLD;
    return mss_otsu_threshold(context, array, &options->threshold);
}

/* `grain` lacks only its mask, which the options select from `values`. */
static mss_status make_grid(mss_context *context, const mss_array *values,
                            const mss_options *options, mss_voxel_grain grain, mss_grid **grid) {
    mss_mask mask;
    mss_grid *made = NULL;
    grain.mask = &mask;
    mss_status status = mss_find_solid(context, values, options, &mask);
    if (status == MSS_OK)
        status = mss_grid_from_mask(context, &mask, grain.geometry, &made);
    if (status == MSS_OK) {
        made->threshold = grain.threshold;
        if (options->select != MSS_SELECT_LABEL || !grain.labels || grain.labels == values)
            mss_check_solid(context, &mask, options);
        if (options->surface == MSS_SURFACE_SMOOTH)
            status = mss_smooth_volume(context, &grain, made);
    }
    mss_pages_free(mask.block);
    if (status == MSS_OK)
        *grid = made;
    else
        mss_grid_free(made);
    return status;
}

mss_status mss_volume_to_grid(mss_context *context, mss_array array, mss_geometry geometry,
                              mss_options options, mss_grid **grid) {
    MSS_TRY(mss_geometry_settle(context, &options, &array, &geometry));
    MSS_TRY(mss_settle_threshold(context, &array, &options));
    const mss_voxel_grain grain = {
        .geometry = &geometry,
        .labels = options.select == MSS_SELECT_LABEL && !options.invert ? &array : NULL,
        .grey = options.select == MSS_SELECT_THRESHOLD ? &array : NULL,
        .threshold = options.threshold,
        .is_dark = options.invert != 0};
    return make_grid(context, &array, &options, grain, grid);
}

mss_status mss_grid_create(mss_context *context, const mss_array *array, const mss_options *options,
                           mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, array);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    mss_array checked;
    MSS_TRY(mss_array_resolve(context, array, &checked));
    return mss_volume_to_grid(context, checked, (mss_geometry){.unit = ""}, resolved, grid);
}

mss_status mss_grid_from_scan(mss_context *context, const mss_scan *scan, size_t grain,
                              mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, scan);
    MSS_TRY(mss_scan_check_grains(context, scan, &grain, 1));
    if (scan->meshes)
        return mss_grid_from_mesh(context, scan->meshes[grain], &scan->options, grid);
    const mss_grain *found = &scan->grains[grain];
    mss_geometry geometry = scan->geometry;
    mss_voxel_grain source = {.geometry = &geometry,
                              .labels = &scan->array,
                              .grey = scan->grey.data ? &scan->grey : NULL,
                              .threshold = scan->options.threshold,
                              .is_dark = scan->options.invert != 0};
    size_t shape[3];
    vec3 corner;
    for (int a = 0; a < 3; a++) {
        source.first[a] = found->low[a], corner.at[a] = (double)found->low[a];
        shape[a] = found->high[a] - found->low[a];
    }
    geometry.origin = mss_geometry_point(&geometry, corner);
    const mss_array box = mss_array_crop(scan->array, found->low, shape);
    const mss_options options = {.select = MSS_SELECT_LABEL,
                                 .label = found->label,
                                 .fill_cavities = scan->options.fill_cavities,
                                 .surface = scan->options.surface,
                                 .planar = scan->options.planar};
    return make_grid(context, &box, &options, source, grid);
}
