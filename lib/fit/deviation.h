/* How far the surfaces of a clump and its target stray from each other. */
#ifndef MSS_FIT_DEVIATION_H
#define MSS_FIT_DEVIATION_H

#include "clump/neighbours.h"
#include "grid/grid.h"

/* The target's surface: its mesh or, for a volume, the centres of the solid voxels that have a
 * face on the background. */
typedef struct mss_outline {
    const mss_grid *target;
    mss_sphere *voxels; /* Of radius 0. */
    size_t voxel_count, voxel_capacity;
} mss_outline;

/* Release it with free(outline->voxels), even if this failed. */
mss_status mss_outline_create(mss_context *context, const mss_grid *target, mss_outline *outline);

/* The greatest distance from a point of the outline to the union. */
double mss_max_gap(const mss_outline *outline, const mss_neighbours *clump);

/* The greatest distance from a point of the union's surface to the target. */
mss_status mss_max_protrusion(mss_context *context, const mss_outline *outline,
                              const mss_neighbours *clump, double *protrusion);

#endif
