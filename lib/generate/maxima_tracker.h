/* Keeps E~ up to date, and tracks which voxels on the ridges of E are maxima of a residual field.
 */
#ifndef MSS_GENERATE_MAXIMA_TRACKER_H
#define MSS_GENERATE_MAXIMA_TRACKER_H

#include "field/edt.h"
#include "generate/maxima.h"

typedef struct mss_maxima_tracker {
    mss_edt clump_distance;
    mss_residuals residuals;

    /* A bit for each voxel, a byte for each cell. A ridge voxel is `tracked` until it becomes
     * a maximum. Then it is `found` until mss_tracker_take() hands it out. */
    uint8_t *tracked, *found;
    mss_pages bits_block;
    mss_stretch *found_cells; /* For each line, where to look; */
    mss_stretch *found_lines; /* for each slab; */
    mss_stretch found_slabs;  /* and in all. */

    mss_candidate_cell *candidates; /* Scratch for each worker. */
} mss_maxima_tracker;

/* Finds the maxima of an empty clump. A tracker must not move; free it even if creating it failed.
 */
mss_status mss_tracker_create(mss_context *context, const mss_distances *target_distance,
                              const mss_mask *solid, double max_weight, double max_radius,
                              mss_maxima_tracker *tracker);
void mss_tracker_free(mss_maxima_tracker *tracker);

/* Takes in all that was covered before the tracker was made. */
mss_status mss_tracker_catch_up(mss_context *context, mss_maxima_tracker *tracker,
                                const mss_mask *covered);

/* Updates E~ for the ball that the cover has just taken, and looks for maxima where it changed. */
void mss_tracker_update(const mss_context *context, mss_maxima_tracker *tracker,
                        const mss_cover *cover);

/* Hands out a voxel that was a maximum when it was found. Returns false if there is none. */
bool mss_tracker_take(mss_maxima_tracker *tracker, mss_voxel *voxel);

/* Takes back a voxel that is no maximum now, but may be one again. */
void mss_tracker_return(mss_maxima_tracker *tracker, mss_voxel voxel);

#endif
