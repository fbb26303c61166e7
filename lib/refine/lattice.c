/* Lays a lattice over a mesh or a volume, and casts rays along its lines. */
#include "refine/lattice.h"

#define ROOM_AROUND 0.12 /* For spheres to stick out into, as a share of the shortest side. */

/* A thin shape needs nodes across its thickness more than it needs few of them. With a million
 * nodes it gets this many across its volume over its area, which is half a plate's thickness. */
#define NODES_PER_THINNESS 8

static double choose_spacing(const mss_grid *target, double solid_nodes, double most_nodes) {
    const mss_mask *solid = &target->solid;
    /* A figure gets as many nodes along a side as a solid would. */
    const double along = mss_cube_root(solid_nodes),
                 finest = mss_mask_root(solid, mss_mask_voxels(solid) / most_nodes);
    if (!target->mesh)
        return fmax(floor(mss_mask_root(solid, (double)target->solid_count) / along), ceil(finest));
    const double volume = target->mesh->body.volume, thinness = volume / target->mesh->area;
    const double length =
        fmin(mss_mask_root(solid, volume), thinness * (100.0 / NODES_PER_THINNESS));
    return fmax(length / along / target->voxel_size, finest);
}

mss_lattice mss_lattice_over(const mss_grid *target, double solid_nodes, double most_nodes) {
    const int *sides = target->solid.shape;
    const double spacing = choose_spacing(target, solid_nodes, most_nodes);
    const int shortest = MSS_MIN(sides[target->solid.planar], MSS_MIN(sides[1], sides[2]));
    const int margin = 2 + (int)(ROOM_AROUND * shortest / spacing);
    mss_lattice lattice = {.target = target, .spacing = spacing};
    for (int a = 0; a < 3; a++) {
        lattice.shape[a] = (int)ceil(sides[a] / spacing) + 2 * margin;
        const double start = (sides[a] - 1 - (lattice.shape[a] - 1) * spacing) / 2;
        lattice.origin.at[a] = target->mesh ? start : floor(start);
    }
    if (target->solid.planar)
        lattice.shape[0] = 1, lattice.origin.x = 0;
    return lattice;
}

static mss_status cast_mesh(mss_context *context, const mss_lattice *lattice, const int axes[3],
                            mss_spans *inside) {
    const mss_grid *target = lattice->target;
    const double unit = mss_lattice_unit(lattice);
    const mss_rays rays = {
        .origin = mss_grid_to_world(target, lattice->origin),
        .axes = {target->axes[axes[0]], target->axes[axes[1]], target->axes[axes[2]]},
        .step = {unit, unit},
        .count = {lattice->shape[axes[0]], lattice->shape[axes[1]]}};
    MSS_TRY(mss_mesh_cast(context, target->mesh, &rays, inside));
    const size_t count = inside->first[(size_t)rays.count[0] * (size_t)rays.count[1]];
    for (size_t i = 0; i < count; i++)
        inside->spans[i] = (mss_span){inside->spans[i].from / unit, inside->spans[i].to / unit};
    return MSS_OK;
}

static mss_status cast_voxels(mss_context *context, const mss_lattice *lattice, const int axes[3],
                              mss_spans *inside) {
    const mss_mask *solid = &lattice->target->solid;
    const int along = axes[2], across = lattice->shape[axes[1]];
    const size_t rays = (size_t)lattice->shape[axes[0]] * (size_t)across;
    size_t count = 0, capacity = 0;
    MSS_TRY(MSS_ALLOCATE(context, inside->first, rays + 1));
    for (size_t ray = 0; ray < rays; ray++) {
        const size_t node[2] = {ray / (size_t)across, ray % (size_t)across};
        int at[3], length = solid->shape[along];
        for (int a = 0; a < 2; a++) {
            at[axes[a]] = (int)(lattice->origin.at[axes[a]] + (double)node[a] * lattice->spacing);
            if (at[axes[a]] < 0 || at[axes[a]] >= solid->shape[axes[a]])
                length = -1;
        }
        bool was_solid = false;
        for (at[along] = 0; at[along] <= length; at[along]++) {
            if (mss_mask_get(solid, at[0], at[1], at[2]) == was_solid)
                continue;
            const double face = (at[along] - 0.5 - lattice->origin.at[along]) / lattice->spacing;
            MSS_TRY(MSS_RESERVE(context, inside->spans, capacity, count + 1));
            if (was_solid)
                inside->spans[count++].to = face;
            else
                inside->spans[count].from = face;
            was_solid = !was_solid;
        }
        inside->first[ray + 1] = count;
    }
    return MSS_OK;
}

mss_status mss_lattice_cast(mss_context *context, const mss_lattice *lattice, int axis,
                            mss_spans *inside) {
    int axes[3];
    mss_ray_axes(axis, axes);
    *inside = (mss_spans){NULL, NULL};
    return lattice->target->mesh ? cast_mesh(context, lattice, axes, inside)
                                 : cast_voxels(context, lattice, axes, inside);
}
