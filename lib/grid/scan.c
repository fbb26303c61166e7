/* The life of a scan, and what it says of itself and its grains. */
#include "grid/scan.h"

#include "base/memory.h"
#include "base/options.h"

#include <string.h>

void mss_scan_free(mss_scan *scan) {
    if (!scan || !mss_release(&scan->references))
        return;
    for (size_t i = 0; scan->meshes && i < scan->count; i++)
        mss_mesh_free(scan->meshes[i]);
    free(scan->meshes);
    free(scan->storage[0]);
    free(scan->storage[1]);
    mss_label_runs_free(&scan->runs);
    mss_selection_free(&scan->selection);
    free(scan->grains);
    free(scan);
}

size_t mss_scan_count(const mss_scan *scan) {
    return scan->count;
}

uint64_t mss_scan_solid(const mss_scan *scan) {
    uint64_t voxels = 0;
    for (size_t i = 0; i < scan->count; i++)
        voxels += scan->grains[i].voxels;
    return voxels;
}

void mss_scan_hold_labels(mss_scan *scan, const mss_mask *shape) {
    const int *sides = shape->shape;
    scan->array =
        mss_packed_array(scan->storage[0], MSS_TYPE_UINT32,
                         (size_t[]){(size_t)sides[0], (size_t)sides[1], (size_t)sides[2]});
    if (!scan->selection.region.voxels)
        scan->selection.region = mss_whole_region(&scan->array);
}

void mss_scan_read_labels(const mss_scan *scan, const size_t first[3], int axis, size_t count,
                          int64_t *labels) {
    if (!scan->runs.planes) { /* Listing the grains has shown that all are whole numbers. */
        (void)mss_array_read_labels(NULL, &scan->array, first, axis, count, labels);
        return;
    }
    enum { CHUNK = 1024 };
    int at[3] = {(int)first[0], (int)first[1], (int)first[2]};
    for (size_t done = 0, some; done < count; done += some, at[axis] += (int)some) {
        uint32_t values[CHUNK];
        some = axis == 2 ? MSS_MIN(count - done, CHUNK) : 1;
        memset(values, 0, some * sizeof *values);
        mss_label_runs_expand(&scan->runs, at[0], at[1], (mss_stretch){at[2], at[2] + (int)some},
                              values);
        for (size_t i = 0; i < some; i++)
            labels[done + i] = values[i];
    }
}

mss_status mss_scan_labels_in(mss_context *context, const mss_scan *scan, const mss_voxel_box *box,
                              mss_array *labels, void **storage) {
    const size_t shape[3] = {mss_box_side(box, 0), mss_box_side(box, 1), mss_box_side(box, 2)};
    *storage = NULL;
    if (!scan->runs.planes) {
        *labels = mss_array_crop(scan->array, box->low, shape);
        return MSS_OK;
    }
    *labels = mss_packed_array(NULL, MSS_TYPE_UINT32, shape);
    MSS_TRY(
        mss_check_memory(context, mss_array_bytes(labels), "a grain's labels", "crop the volume"));
    uint32_t *values;
    MSS_TRY(MSS_ALLOCATE(context, values, shape[0] * shape[1] * shape[2]));
    labels->data = *storage = values;
    for (size_t x = box->low[0]; x < box->high[0]; x++)
        for (size_t y = box->low[1]; y < box->high[1]; y++, values += shape[2])
            mss_label_runs_expand(&scan->runs, (int)x, (int)y,
                                  (mss_stretch){(int)box->low[2], (int)box->high[2]}, values);
    return MSS_OK;
}

mss_status mss_scan_check_grains(mss_context *context, const mss_scan *scan, const size_t *grains,
                                 size_t count) {
    for (size_t i = 0; i < count; i++)
        if (mss_listed_grain(grains, i) >= scan->count)
            return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                            "there is no grain of index %zu; the scan's run from 0 to %zu",
                            mss_listed_grain(grains, i), scan->count - 1);
    return MSS_OK;
}

mss_status mss_scan_describe_grain(mss_context *context, const mss_scan *scan, size_t grain,
                                   mss_grain_info *info) {
    MSS_REQUIRE(context, scan);
    MSS_REQUIRE(context, info);
    MSS_TRY(mss_scan_check_grains(context, scan, &grain, 1));
    const mss_grain *found = &scan->grains[grain];
    mss_grain_info ours = {
        .label = found->label, .voxels = found->voxels, .on_border = found->on_border};
    for (int a = 0; a < 3; a++) {
        ours.first[a] = found->low[a];
        ours.shape[a] = found->high[a] - found->low[a];
    }
    return mss_struct_write(context, "mss_grain_info", info, &ours, sizeof ours);
}

size_t mss_scan_find_label(const mss_scan *scan, int64_t label) {
    size_t low = 0, high = scan->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (scan->grains[middle].label < label)
            low = middle + 1;
        else
            high = middle;
    }
    return low < scan->count && scan->grains[low].label == label ? low : scan->count;
}

mss_status mss_scan_describe(mss_context *context, const mss_scan *scan, mss_grid_info *info) {
    MSS_REQUIRE(context, scan);
    MSS_REQUIRE(context, info);
    const mss_geometry *geometry = &scan->geometry;
    mss_grid_info ours = {.voxel_size = mss_geometry_finest(geometry),
                          .threshold = scan->selection.threshold,
                          .solid_voxels = mss_scan_solid(scan),
                          .unit = geometry->unit,
                          .planar = scan->options.planar != 0};
    vec3_store(ours.origin, geometry->origin);
    for (int a = 0; a < 3; a++) {
        ours.shape[a] = scan->array.shape[a];
        ours.spacing[a] = geometry->spacing[a];
        vec3_store(ours.axes[a], geometry->axes[a]);
    }
    for (size_t i = 0; scan->meshes && i < scan->count; i++)
        ours.triangles += scan->meshes[i]->triangle_count;
    return mss_struct_write(context, "mss_grid_info", info, &ours, sizeof ours);
}

mss_status mss_scan_segmentation(mss_context *context, const mss_scan *scan,
                                 mss_segmentation *segmentation) {
    MSS_REQUIRE(context, scan);
    MSS_REQUIRE(context, segmentation);
    mss_segmentation ours = scan->selection.found;
    ours.region_voxels = scan->selection.region.voxels;
    return mss_struct_write(context, "mss_segmentation", segmentation, &ours, sizeof ours);
}
