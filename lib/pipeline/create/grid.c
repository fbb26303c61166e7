/* Makes the grid of a whole volume, or of one grain of a scan. */
#include "base/number.h"
#include "base/options.h"
#include "grid/morphology.h"
#include "grid/smooth/smooth.h"
#include "grid/solid.h"
#include "pipeline/create/volume.h"
#include "segment/segment.h"

#include <string.h>

/* A larger ball is taken for a mistake of units. */
enum { LARGEST_PORE = 100 };

mss_status mss_settle_volume(mss_context *context, const mss_options *options, mss_array *array,
                             mss_geometry *geometry, mss_selection *selection) {
    MSS_TRY(mss_geometry_settle(context, options, array, geometry));
    const double voxel = mss_geometry_finest(geometry) / options->scale,
                 pore = options->close_pores / voxel;
    if (options->close_pores > 0 && (pore < 1 - 1e-9 || pore > LARGEST_PORE))
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "pores of radius %s cannot be closed; give from 1 to %d voxels, each %s in "
                        "input units",
                        MSS_NUMBER(options->close_pores), LARGEST_PORE, MSS_NUMBER(voxel));
    return mss_select_volume(context, array, geometry, options, selection);
}

/* Stores the share of the closed solid that was pore. */
static mss_status close_pores(mss_context *context, const mss_options *options,
                              const mss_geometry *geometry, mss_mask *mask, double *pore_share) {
    const double solid = (double)mss_mask_count(mask);
    MSS_TRY(mss_mask_close(context, mask, mss_pore_ball(options, geometry)));
    *pore_share = 1 - solid / (double)mss_mask_count(mask);
    return MSS_OK;
}

/* `grain` lacks only its mask, which is the selection's. */
static mss_status make_grid(mss_context *context, const mss_selection *selection,
                            mss_voxel_grain grain, bool is_whole, mss_grid **grid) {
    const mss_options *options = &selection->rule;
    mss_mask mask;
    mss_grid *made = NULL;
    double pore_share = 0;
    grain.mask = &mask;
    mss_status status = mss_find_solid(context, selection, &mask);
    if (status == MSS_OK && options->close_pores > 0)
        status = close_pores(context, options, grain.geometry, &mask, &pore_share);
    if (status == MSS_OK)
        status = mss_grid_from_mask(context, &mask, grain.geometry, &made);
    if (status == MSS_OK) {
        made->threshold = selection->threshold;
        if (is_whole)
            mss_check_solid(context, &mask, options);
        if (options->surface == MSS_SURFACE_SMOOTH)
            status = mss_smooth_volume(context, &grain, made);
        mss_grid_set_pore_share(made, pore_share);
    }
    mss_pages_free(mask.block);
    if (status == MSS_OK)
        *grid = made;
    else
        mss_grid_free(made);
    return status;
}

static mss_voxel_grain grain_in(const mss_selection *selection, const mss_geometry *geometry,
                                const mss_array *labels) {
    return (mss_voxel_grain){.geometry = geometry,
                             .labels = labels,
                             .grey = mss_selection_grey(selection),
                             .threshold = selection->rule.threshold,
                             .is_dark = selection->rule.invert != 0};
}

mss_status mss_volume_to_grid(mss_context *context, mss_array array, mss_geometry geometry,
                              mss_options options, mss_grid **grid) {
    mss_selection selection = {.copy = NULL};
    options.split = MSS_SPLIT_NONE;
    mss_status status = mss_settle_volume(context, &options, &array, &geometry, &selection);
    const bool is_labelled = options.select == MSS_SELECT_LABEL && !options.invert;
    if (status == MSS_OK)
        status =
            make_grid(context, &selection,
                      grain_in(&selection, &geometry, is_labelled ? &array : NULL), true, grid);
    mss_selection_free(&selection);
    return status;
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
    /* Smoothing looks at the labels and grey values in a margin round the grain. */
    mss_voxel_box around;
    size_t shape[3], first[3];
    for (int a = 0; a < 3; a++) {
        first[a] = MSS_MIN(found->low[a], MSS_FIELD_MARGIN);
        shape[a] = found->high[a] - found->low[a];
        around.low[a] = found->low[a] - first[a];
        around.high[a] = MSS_MIN(found->high[a] + MSS_FIELD_MARGIN, scan->array.shape[a]);
    }
    mss_array labels, grey;
    void *storage;
    MSS_TRY(mss_scan_labels_in(context, scan, &around, &labels, &storage));
    mss_geometry geometry = scan->geometry;
    geometry.origin = mss_geometry_point(&geometry, mss_voxel_place(found->low));
    mss_voxel_grain source = grain_in(&scan->selection, &geometry, &labels);
    memcpy(source.first, first, sizeof first);
    if (source.grey) {
        grey = mss_array_crop(*source.grey, around.low, labels.shape);
        source.grey = &grey;
    }
    const mss_selection own = {.values = mss_array_crop(labels, first, shape),
                               .rule = {.select = MSS_SELECT_LABEL,
                                        .label = found->label,
                                        .scale = scan->options.scale,
                                        .fill_cavities = scan->options.fill_cavities,
                                        .close_pores = scan->options.close_pores,
                                        .surface = scan->options.surface,
                                        .planar = scan->options.planar},
                               .threshold = scan->selection.threshold};
    const mss_status status = make_grid(context, &own, source, false, grid);
    free(storage);
    return status;
}
