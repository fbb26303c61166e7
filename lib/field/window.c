/* Transforms the wanted planes with a margin on either side. Beyond that the transform sees
 * background, which does no harm if the true background is nearer. Distances rise by at most 1 from
 * plane to plane, so that needs checking only in the first and the last of the planes. */
#include "field/window.h"

#include "field/edt.h"

enum { FIRST_MARGIN = 16 };

/* The greatest distance in one of the mask's planes, rounded down. */
static int depth_of(const mss_distance_window *window, int x) {
    const mss_distances *distances = &window->distances;
    uint32_t greatest = 0;
    for (int slab = 0; slab < distances->layout.slabs; slab++)
        for (int y = 0; y < distances->layout.shape[1]; y++) {
            const size_t cell = mss_cell(distances, x - window->first_plane, y, slab);
            for (int lane = 0; lane < LANES; lane++)
                greatest = MSS_MAX(greatest, mss_lane_value(distances, cell, lane));
        }
    return (int)sqrt(greatest);
}

/* Stores the margin that the planes need if that is no more than the window's, and else more. */
static mss_status transform(mss_context *context, mss_distance_window *window, mss_stretch planes,
                            int *needed) {
    const int length = window->mask->shape[0];
    const mss_stretch all = mss_stretch_clip(
        (mss_stretch){planes.from - window->margin, planes.to + window->margin}, length);
    mss_mask part = *window->mask;
    part.words = mss_mask_row(window->mask, all.from, 0), part.shape[0] = all.to - all.from;
    mss_distances_free(&window->distances);
    window->distances = (mss_distances){.low = NULL}, window->exact = (mss_stretch){0, 0};
    window->first_plane = all.from;
    MSS_TRY(mss_edt_of_mask(context, &part, MSS_EXTENT_SOLID, &window->distances));
    *needed = MSS_MAX(all.from > 0 ? depth_of(window, planes.from) : 0,
                      all.to < length ? depth_of(window, planes.to - 1) : 0);
    if (*needed <= window->margin)
        window->exact =
            (mss_stretch){all.from > 0 ? planes.from : 0, all.to < length ? planes.to : length};
    return MSS_OK;
}

/* Wide margins come with more planes, so that no plane is transformed many times. */
mss_status mss_window_move(mss_context *context, mss_distance_window *window, mss_stretch planes) {
    if (!window->margin)
        window->margin = FIRST_MARGIN;
    while (planes.from < window->exact.from || planes.to > window->exact.to) {
        const int end = MSS_MAX(planes.to, planes.from + 2 * window->margin);
        int needed;
        MSS_TRY(transform(context, window,
                          mss_stretch_clip((mss_stretch){planes.from, end}, window->mask->shape[0]),
                          &needed));
        window->margin = needed > window->margin ? 2 * window->margin
                                                 : MSS_MAX(needed + needed / 4, FIRST_MARGIN);
    }
    return MSS_OK;
}
