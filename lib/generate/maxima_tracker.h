/* Keeps E~, and watches the ridges of E for voxels that become maxima of a residual field. */
#ifndef MSS_GENERATE_MAXIMA_TRACKER_H
#define MSS_GENERATE_MAXIMA_TRACKER_H

#include "field/edt.h"
#include "generate/maxima.h"

typedef struct mss_watch {
    mss_edt clump_distance;
    mss_residuals residuals;

    /* A bit for each voxel, a byte for each cell. A ridge voxel is `watched` until it is found to
     * be a maximum, then `found` until it is handed out, and then neither, unless handed back. */
    uint8_t *watched, *found;
    void *bits_block;
    mss_stretch *found_cells; /* For each line, where to look; */
    mss_stretch *found_lines; /* for each slab; */
    mss_stretch found_slabs;  /* and in all. */

    mss_suspect *suspects; /* Scratch for each worker. */
} mss_watch;

/* Finds the maxima of an empty clump. A watch must not move; free it even if creating it failed. */
mss_status mss_watch_create(mss_context *context, const mss_distances *target_distance,
                            const mss_mask *solid, double max_weight, double max_radius,
                            mss_watch *watch);
void mss_watch_free(mss_watch *watch);

/* Updates E~ for the ball that the cover has just taken, and looks for maxima where it changed. */
void mss_watch_update(const mss_context *context, mss_watch *watch, const mss_cover *cover);

/* Hands out a voxel that was a maximum when it was found. Returns false if there is none. */
bool mss_watch_take(mss_watch *watch, mss_voxel *voxel);

/* Takes back a voxel that is no maximum now, but may be one again. */
void mss_watch_return(mss_watch *watch, mss_voxel voxel);

#endif
