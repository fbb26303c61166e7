/* Turning the values of an array into the bits of a mask. */
#ifndef MSS_GRID_ARRAY_SELECT_H
#define MSS_GRID_ARRAY_SELECT_H

#include "grid/array.h"
#include "grid/mask.h"

typedef struct mss_selected {
    bool any;    /* Whether some voxel is solid. */
    bool varied; /* Whether the solid ones have more than one value. */
    bool nan;    /* Whether some value is NaN, which leaves the mask meaningless. */
} mss_selected;

/* Sets the solid voxels in a clear mask of the array's shape. Fails only if cancelled. */
mss_status mss_select_voxels(mss_context *context, const mss_array *array,
                             const mss_options *options, mss_mask *mask, mss_selected *selected);

#endif
