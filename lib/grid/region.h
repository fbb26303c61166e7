/* The part of a volume that counts. */
#ifndef MSS_GRID_REGION_H
#define MSS_GRID_REGION_H

#include "grid/geometry.h"
#include "grid/mask.h"

/* Voxels from `low` up to, and not including, `high`. */
typedef struct mss_voxel_box {
    size_t low[3], high[3];
} mss_voxel_box;

typedef struct mss_region {
    mss_mask inside; /* It has no `words` while the region is the whole volume. */
    mss_voxel_box box;
    uint64_t voxels;
} mss_region;

/* In the world. Its ends are so far along the direction from the point, and may be infinite. */
typedef struct mss_cylinder {
    vec3 point, direction;
    double radius, ends[2];
} mss_cylinder;

/* Release any region with mss_pages_free(region.inside.block). */
mss_region mss_whole_region(const mss_array *array);

/* These keep the voxels whose centres are in a shape, which may be none. */
mss_status mss_region_keep_box(mss_context *context, mss_region *region,
                               const mss_geometry *geometry, vec3 low, vec3 high);
mss_status mss_region_keep_cylinder(mss_context *context, mss_region *region,
                                    const mss_geometry *geometry, const mss_cylinder *cylinder);

/* The same for a box of voxels, and for a mask. */
mss_status mss_region_crop(mss_context *context, mss_region *region, const mss_voxel_box *box);
mss_status mss_region_keep_mask(mss_context *context, mss_region *region, const mss_mask *mask);

/* Reads as mss_array_read_row() does, with NaN outside the region. */
void mss_region_read_row(const mss_region *region, const mss_array *array, const size_t first[3],
                         int axis, size_t count, double *values);

/* Is given `count` values along an axis, from voxel `first` on. */
typedef void mss_run_visitor(void *state, const size_t first[3], int axis, const double *values,
                             size_t count);

/* Reads all of the region's box in that way, in the order of memory. `phase` is for progress. */
mss_status mss_region_visit(mss_context *context, const mss_region *region, const mss_array *array,
                            const char *phase, mss_run_visitor *visit, void *state);

/* The same for one of its slices, counted from 0. */
void mss_region_visit_slice(const mss_region *region, const mss_array *array, size_t slice,
                            mss_run_visitor *visit, void *state);

static inline size_t mss_region_slices(const mss_region *region, const mss_array *array) {
    const int axis = mss_array_slice_axis(array);
    return region->box.high[axis] - MSS_MIN(region->box.low[axis], region->box.high[axis]);
}

/* Makes a packed copy of an array, with zeros outside the region. Release `storage` with free(). */
mss_status mss_region_copy(mss_context *context, const mss_region *region, mss_array *array,
                           void **storage);

static inline bool mss_region_holds(const mss_region *region, const size_t voxel[3]) {
    return !region->inside.words ||
           mss_mask_get(&region->inside, (int)voxel[0], (int)voxel[1], (int)voxel[2]);
}

static inline vec3 mss_voxel_place(const size_t voxel[3]) {
    return vec3_of((double)voxel[0], (double)voxel[1], (double)voxel[2]);
}

static inline size_t mss_box_side(const mss_voxel_box *box, int axis) {
    return box->high[axis] - box->low[axis];
}

#endif
