/* A volume's continuous boundary. */
#ifndef MSS_GRID_SMOOTH_SMOOTH_H
#define MSS_GRID_SMOOTH_SMOOTH_H

#include "grid/grid.h"
#include "grid/smooth/isosurface.h"

/* One grain's voxels, and what the volume around them holds. */
typedef struct mss_voxel_grain {
    const mss_mask *mask;
    const mss_geometry *geometry; /* The mask's. */
    size_t first[3];              /* Where the mask starts in the two arrays, which may be NULL. */
    const mss_array *labels; /* A voxel that is neither zero nor in the mask is another grain's. */
    const mss_array *grey;
    double threshold;
    bool is_dark; /* The solid is below the threshold. */
} mss_voxel_grain;

/* Gives a volume's grid its `smooth` one. It gets none, with a warning, past the context's limits.
 */
mss_status mss_smooth_volume(mss_context *context, const mss_voxel_grain *grain, mss_grid *grid);

/* ---- fields.c */

/* Fields have this many nodes around the solid's box. */
enum { MSS_FIELD_MARGIN = 3 };

/* Samples the fields at `shape` voxels of the mask, from `low` on, and tells whether grey values
 * place the surface. Free the fields, which must start empty, even if this fails. */
mss_status mss_sample_fields(mss_context *context, const mss_voxel_grain *grain, const int low[3],
                             const size_t shape[3], mss_grain_fields *fields, bool *is_grey);

#endif
