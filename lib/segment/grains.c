/* From a solid to the list of its grains. */
#include "grid/morphology.h"
#include "grid/solid.h"
#include "segment/segment.h"

/* If this share of the grains are under that radius in voxels, crevices are looked for. */
#define SMALL_RADIUS 4.5
#define MANY_SMALL 0.15

/* The watershed needs about 9 bytes for each of these. */
#define SLAB_VOXELS 48e6

/* Carving out crevices leaves crumbs of fewer voxels. */
enum { SMALLEST_CORE = 4 };

double mss_share_of_small_grains(const mss_scan *scan, double radius) {
    const double voxels = MSS_PI * radius * radius * (scan->options.planar ? 1 : 4 * radius / 3);
    double whole = 0, small = 0;
    for (const mss_grain *grain = scan->grains; grain < scan->grains + scan->count; grain++)
        if (!grain->on_border)
            whole++, small += (double)grain->voxels < voxels;
    return small / fmax(whole, 1);
}

static mss_status list_again(mss_context *context, mss_scan *scan) {
    free(scan->grains);
    scan->grains = NULL, scan->count = 0;
    return mss_scan_list_grains(context, scan);
}

static bool has_grain_of(const mss_scan *scan, uint64_t voxels) {
    for (size_t i = 0; i < scan->count; i++)
        if (scan->grains[i].voxels >= voxels)
            return true;
    return false;
}

/* Drops the grains of fewer voxels, unless that is all. The rest are labelled 1, 2, 3 and so on. */
static mss_status drop_smaller(mss_context *context, mss_scan *scan, uint64_t voxels) {
    voxels = has_grain_of(scan, voxels) ? voxels : 0;
    uint32_t *renumbered, kept = 0;
    const uint32_t last = scan->runs.greatest;
    MSS_TRY(MSS_ALLOCATE(context, renumbered, (size_t)last + 1));
    for (size_t i = 0; i < scan->count; i++)
        if (scan->grains[i].voxels >= voxels) {
            renumbered[scan->grains[i].label] = kept + 1;
            scan->grains[kept] = scan->grains[i];
            scan->grains[kept].label = kept + 1;
            kept++;
        }
    scan->count = kept;
    const mss_status status =
        kept < last ? mss_label_runs_renumber(context, &scan->runs, renumbered, kept) : MSS_OK;
    free(renumbered);
    return status;
}

static mss_status label(mss_context *context, mss_scan *scan, const mss_mask *solid) {
    mss_label_runs_free(&scan->runs);
    MSS_TRY(scan->options.split == MSS_SPLIT_WATERSHED
                ? mss_label_watershed(context, solid, scan->options.neck_depth, SLAB_VOXELS,
                                      &scan->runs)
                : mss_label_components(context, solid, &scan->runs));
    mss_scan_hold_labels(scan, solid);
    return MSS_OK;
}

/* The labels of closed grains are kept only where they are solid. */
static mss_status label_closed(mss_context *context, mss_scan *scan, const mss_mask *solid,
                               mss_mask *closed) {
    MSS_TRY(mss_mask_copy(context, solid, closed));
    MSS_TRY(mss_mask_close(context, closed, mss_pore_ball(&scan->options, &scan->geometry)));
    MSS_TRY(label(context, scan, closed));
    return mss_label_runs_intersect(context, &scan->runs, solid);
}

static mss_status label_carved(mss_context *context, mss_scan *scan, const mss_mask *solid,
                               mss_mask *carved) {
    MSS_TRY(mss_find_crevices(context, &scan->selection, solid, carved));
    mss_mask_invert(carved);
    mss_mask_intersect(carved, solid);
    MSS_TRY(label(context, scan, carved));
    MSS_TRY(list_again(context, scan));
    MSS_TRY(drop_smaller(context, scan, SMALLEST_CORE));
    MSS_TRY(mss_spread_labels(context, solid, &scan->runs));
    MSS_TRY(list_again(context, scan));
    return drop_smaller(context, scan, MSS_SMALLEST_GRAIN);
}

static mss_status split(mss_context *context, mss_scan *scan, const mss_mask *solid,
                        mss_mask *changed) {
    const bool closes = scan->options.close_pores > 0;
    MSS_TRY(closes ? label_closed(context, scan, solid, changed) : label(context, scan, solid));
    MSS_TRY(mss_scan_list_grains(context, scan));
    const size_t found = scan->count;
    MSS_TRY(
        drop_smaller(context, scan, mss_selection_grey(&scan->selection) ? MSS_SMALLEST_GRAIN : 1));
    scan->selection.found.specks = found - scan->count;
    if (scan->options.split == MSS_SPLIT_WATERSHED && !closes && scan->selection.contrast > 0 &&
        (scan->selection.found.filter_passes ||
         mss_share_of_small_grains(scan, SMALL_RADIUS) > MANY_SMALL))
        MSS_TRY(label_carved(context, scan, solid, changed));
    scan->selection.found.speck_voxels = mss_mask_count(solid) - mss_scan_solid(scan);
    return MSS_OK;
}

mss_status mss_scan_split(mss_context *context, mss_scan *scan, const mss_mask *solid) {
    mss_mask changed = {.words = NULL};
    const mss_status status = split(context, scan, solid, &changed);
    mss_pages_free(changed.block);
    return status;
}
