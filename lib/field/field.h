/* E, the distance transform of the target. */
#ifndef MSS_FIELD_FIELD_H
#define MSS_FIELD_FIELD_H

#include "field/distances.h"

struct mss_field {
    mss_references references;
    mss_grid *grid;
    mss_distances distances;
};

/* mss_field_create(), with a choice of which cells are stored. */
mss_status mss_field_over(mss_context *context, const mss_grid *grid, mss_extent extent,
                          mss_field **field);

/* Fails unless `count` is the grid's number of voxels. */
mss_status mss_field_check_count(mss_context *context, const mss_field *field, size_t count);

#endif
