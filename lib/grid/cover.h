/* The voxels that a growing list of balls covers, and their counts against the target. */
#ifndef MSS_GRID_COVER_H
#define MSS_GRID_COVER_H

#include "base/lanes.h"
#include "grid/chord.h"

/* A ball covers the voxel centres that are inside it by more than this many voxels. One that
 * touches a background centre then does not cover it, even after a trip to world coordinates. */
#define MSS_COVER_MARGIN 1e-6

static inline double mss_covering_radius(mss_ball ball) {
    return MSS_MAX(ball.radius - MSS_COVER_MARGIN, 0);
}

/* What the last ball added to one plane along x. */
typedef struct mss_plane_change {
    mss_stretch rows, depths; /* Along y and z, from the first new voxel to the last. */
    uint64_t added, missed;   /* Voxels, and those of them that are not solid. */
} mss_plane_change;

typedef struct mss_cover {
    const mss_grid *target;
    mss_mask covered;
    uint64_t shared; /* Covered voxels that are solid. */
    uint64_t total;  /* All covered voxels, with those of the same lattice beyond the grid. */
    mss_plane_change *changes;  /* For each plane; up to date in `changed_planes`. */
    mss_stretch changed_planes; /* The last ball's reach along x. */
    int changed_depth;          /* The z nearest to its centre, which is in each of its chords. */
    size_t changed_rows;
    mss_ball *strays; /* The balls that reach beyond the grid. */
    size_t stray_count, stray_capacity;
} mss_cover;

/* Free a cover even if creating it failed. */
mss_status mss_cover_create(mss_context *context, const mss_grid *target, mss_cover *cover);
void mss_cover_free(mss_cover *cover);

/* Fails for a ball so large or so far off that its units must be wrong. */
mss_status mss_cover_check(mss_context *context, const mss_cover *cover, const mss_ball *ball);

/* Checks the ball first. A failure changes nothing. */
mss_status mss_cover_add(mss_context *context, mss_cover *cover, mss_ball ball);

/* Adds a ball with no check and no margin, and counts nothing beyond the grid. */
void mss_cover_paint(const mss_context *context, mss_cover *cover, mss_ball ball);

MSS_DECLARE_KERNEL(mss_plane_change, mss_paint_plane, const mss_cover *cover, mss_ball ball, int x);

static inline double mss_cover_dice(const mss_cover *cover) {
    return 2 * (double)cover->shared / (double)(cover->total + cover->target->solid_count);
}

#endif
