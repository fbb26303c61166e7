/* A labelled volume and the list of its grains. */
#ifndef MSS_GRID_SCAN_H
#define MSS_GRID_SCAN_H

#include "grid/array.h"

typedef struct mss_grain {
    int64_t label;
    uint64_t voxels;
    size_t low[3], high[3]; /* The box; `high` is one past it. */
} mss_grain;

struct mss_scan {
    mss_array array;
    void *storage;       /* For free(). NULL if the array is the caller's. */
    mss_options options; /* Resolved, with the voxel size settled. */
    mss_grain *grains;   /* By ascending label. */
    size_t count;
};

/* mss_scan_create() with a resolved array and options, and a voxel size that stands in for theirs.
 */
mss_status mss_array_to_scan(mss_context *context, const mss_array *array, double voxel_size,
                             const mss_options *options, mss_scan **scan);

/* Fills in `grains` and `count` from the array. */
mss_status mss_scan_list_grains(mss_context *context, mss_scan *scan);

/* Fails unless the scan has a grain of that index. */
mss_status mss_scan_check_grain(mss_context *context, const mss_scan *scan, size_t grain);

#endif
