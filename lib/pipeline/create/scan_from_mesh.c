/* Makes the scan of a mesh of many bodies. Its components keep their own triangles, and the voxels
 * then serve only to show where each is. The watershed has nothing but the voxels. */
#include "base/options.h"
#include "grid/chord.h"
#include "mesh/bodies.h"
#include "mesh/repair/closed_mesh.h"
#include "pipeline/create/volume.h"
#include "segment/segment.h"

#include <string.h>

static void bound_grain(const mss_grid *whole, const mss_mesh *body, mss_grain *grain) {
    vec3 low = mss_grid_to_voxel(whole, body->vertices[0]), high = low;
    for (size_t v = 1; v < body->vertex_count; v++) {
        const vec3 voxel = mss_grid_to_voxel(whole, body->vertices[v]);
        low = vec3_min(low, voxel), high = vec3_max(high, voxel);
    }
    for (int a = 0; a < 3; a++) {
        grain->low[a] = (size_t)MSS_CLAMP(low.at[a] + 0.5, 0, whole->solid.shape[a] - 1);
        grain->high[a] = (size_t)MSS_CLAMP(high.at[a] + 0.5, 0, whole->solid.shape[a] - 1) + 1;
    }
}

static mss_status paint_grain(mss_context *context, const mss_grid *whole, const mss_mesh *body,
                              mss_grain *grain, uint32_t *labels) {
    const int *shape = whole->solid.shape;
    const double size = whole->voxel_size;
    bound_grain(whole, body, grain);
    const size_t planes = grain->high[0] - grain->low[0], rows = grain->high[1] - grain->low[1];
    const mss_rays rays = {.origin = mss_grid_to_world(
                               whole, vec3_of((double)grain->low[0], (double)grain->low[1], 0)),
                           .axes = {whole->axes[0], whole->axes[1], whole->axes[2]},
                           .step = {size, size},
                           .count = {(int)planes, (int)rows}};
    mss_spans inside = {NULL, NULL};
    const mss_status status = mss_mesh_cast(context, body, &rays, &inside);
    for (size_t ray = 0; status == MSS_OK && ray < planes * rows; ray++) {
        const size_t row =
            (grain->low[0] + ray / rows) * (size_t)shape[1] + grain->low[1] + ray % rows;
        for (size_t i = inside.first[ray]; i < inside.first[ray + 1]; i++) {
            const mss_stretch run =
                mss_stretch_clip((mss_stretch){(int)ceil(inside.spans[i].from / size),
                                               (int)ceil(inside.spans[i].to / size)},
                                 shape[2]);
            for (int z = run.from; z < run.to; z++)
                labels[row * (size_t)shape[2] + (size_t)z] = (uint32_t)grain->label;
            grain->voxels += mss_stretch_length(run);
        }
    }
    mss_spans_free(&inside);
    return status;
}

static mss_status take_bodies(mss_context *context, const mss_grid *whole, mss_bodies *bodies,
                              mss_scan *scan) {
    uint32_t *labels;
    const double voxels = mss_mask_voxels(&whole->solid);
    MSS_TRY(mss_check_memory(context, voxels * sizeof *labels, "finding the grains",
                             "use larger voxels"));
    MSS_TRY(MSS_ALLOCATE(context, labels, (size_t)voxels));
    scan->storage[0] = labels;
    mss_scan_hold_labels(scan, &whole->solid);
    MSS_TRY(MSS_ALLOCATE(context, scan->grains, bodies->count));
    scan->meshes = mss_allocate(context, bodies->count, sizeof(mss_mesh *));
    if (!scan->meshes)
        return MSS_ERROR_MEMORY;
    scan->count = bodies->count;
    for (size_t i = 0; i < scan->count; i++) {
        MSS_TRY(mss_progress(context, "splitting", (double)i / (double)scan->count));
        MSS_TRY(mss_mesh_from_shells(context, &bodies->surfaces[i],
                                     mss_mesh_has_overlaps(whole->mesh), &scan->meshes[i]));
        scan->grains[i].label = (int64_t)i + 1;
        MSS_TRY(paint_grain(context, whole, scan->meshes[i], &scan->grains[i], labels));
    }
    return MSS_OK;
}

static mss_status split_mesh(mss_context *context, const mss_grid *whole, mss_scan *scan) {
    const double size = whole->voxel_size;
    scan->geometry = (mss_geometry){.spacing = {size, size, size}, .origin = whole->origin};
    memcpy(scan->geometry.axes, whole->axes, sizeof whole->axes);
    if (scan->options.split == MSS_SPLIT_WATERSHED)
        return mss_scan_split(context, scan, &whole->solid);
    mss_bodies bodies;
    mss_status status = mss_find_bodies(context, whole->mesh, &bodies);
    if (status == MSS_OK)
        status = take_bodies(context, whole, &bodies, scan);
    mss_bodies_free(&bodies);
    return status;
}

mss_status mss_scan_from_mesh(mss_context *context, const mss_mesh *mesh,
                              const mss_options *options, mss_scan **scan) {
    MSS_REQUIRE_OUTPUT(context, scan);
    MSS_REQUIRE(context, mesh);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    if (!resolved.split)
        return MSS_FAIL_ADVISING(context, MSS_ERROR_ARGUMENT, MSS_REMEDY_SPLIT,
                                 "a mesh has no labels; split it into its grains");
    mss_scan *made;
    MSS_TRY(mss_scan_begin(context, &resolved, &made));
    mss_grid *whole;
    mss_status status = mss_grid_from_mesh(context, mesh, &resolved, &whole);
    if (status == MSS_OK)
        status = split_mesh(context, whole, made);
    mss_grid_free(whole);
    return mss_scan_deliver(status, made, scan);
}
