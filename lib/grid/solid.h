/* Which of a volume's voxels are solid. */
#ifndef MSS_GRID_SOLID_H
#define MSS_GRID_SOLID_H

#include "grid/array.h"
#include "grid/mask.h"

/* Makes the mask that the resolved options select, with any automatic threshold already found.
 * Release `mask->block` even if this fails. */
mss_status mss_find_solid(mss_context *context, const mss_array *array, const mss_options *options,
                          mss_mask *mask);

/* Warns of what suggests that a whole volume's selection is not the one that was meant. */
void mss_check_solid(mss_context *context, const mss_mask *mask, const mss_options *options);

#endif
