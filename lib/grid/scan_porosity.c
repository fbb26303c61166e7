/* How much of a scan some of its grains stand for. Grains that are left out are still solid, so
 * they take their share of the void with them. */
#include "grid/scan.h"

typedef struct tally {
    double voxels, solid;
} tally;

static mss_status count_solid(mss_context *context, const mss_scan *scan, const mss_region *window,
                              tally *sum) {
    enum { RUN = 1024 };
    const int along = mss_array_fastest_axis(&scan->array),
              outer = mss_array_slice_axis(&scan->array), across = 3 - along - outer;
    const size_t *low = window->box.low, *high = window->box.high;
    size_t at[3];
    int64_t labels[RUN];
    for (at[outer] = low[outer]; at[outer] < high[outer]; at[outer]++) {
        MSS_TRY(mss_progress(context, "measuring", (double)at[outer] / (double)high[outer]));
        for (at[across] = low[across]; at[across] < high[across]; at[across]++)
            for (at[along] = low[along]; at[along] < high[along];) {
                const size_t count = MSS_MIN(high[along] - at[along], RUN);
                mss_scan_read_labels(scan, at, along, count, labels);
                for (size_t i = 0; i < count; i++, at[along]++)
                    if (mss_region_holds(window, at))
                        sum->voxels++, sum->solid += labels[i] != 0;
            }
    }
    return MSS_OK;
}

static void add_to_box(mss_voxel_box *box, const mss_grain *grain) {
    for (int a = 0; a < 3; a++) {
        box->low[a] = MSS_MIN(box->low[a], grain->low[a]);
        box->high[a] = MSS_MAX(box->high[a], grain->high[a]);
    }
}

mss_status mss_scan_share_out(mss_context *context, const mss_scan *scan, const size_t *grains,
                              size_t count, double *porosity, double *volume) {
    mss_region window = scan->selection.region;
    window.box = (mss_voxel_box){.low = {SIZE_MAX, SIZE_MAX, SIZE_MAX}};
    bool keeps_border = false, has_border = false;
    double kept = 0;
    for (size_t i = 0; i < count; i++) {
        const mss_grain *grain = &scan->grains[mss_listed_grain(grains, i)];
        add_to_box(&window.box, grain);
        keeps_border |= grain->on_border, kept += (double)grain->voxels;
    }
    for (size_t i = 0; i < scan->count; i++)
        has_border |= scan->grains[i].on_border;
    tally sum = {.voxels = 0};
    if (count && has_border && !keeps_border)
        MSS_TRY(count_solid(context, scan, &window, &sum));
    else
        sum = (tally){.voxels = (double)window.voxels, .solid = (double)mss_scan_solid(scan)};
    const mss_geometry *geometry = &scan->geometry;
    *porosity = 1 - sum.solid / sum.voxels;
    *volume = sum.voxels * (sum.solid > 0 && kept > 0 ? kept / sum.solid : 1) *
              mss_geometry_voxel_volume(geometry) /
              (scan->options.planar ? geometry->spacing[0] : 1);
    return MSS_OK;
}
