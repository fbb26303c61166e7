/* Lays a lattice over a target, and casts rays along its lines. */
#include "target/lattice.h"

#define ROOM_AROUND 0.12 /* For spheres to stick out into, as a share of the shortest side. */

/* A thin shape needs nodes across its thickness more than it needs few of them. With a million
 * nodes it gets this many across its volume over its area, which is half a plate's thickness. */
#define NODES_PER_THINNESS 8

static double choose_spacing(const mss_target *target, double solid_nodes, double most_nodes) {
    const mss_grid *grid = target->grid;
    double (*root)(double) = target->space->root;
    /* A figure gets as many nodes along a side as a solid would. */
    const double along = mss_cube_root(solid_nodes),
                 finest = root(mss_mask_voxels(&grid->solid) / most_nodes);
    if (!target->kind->is_continuous)
        return fmax(floor(root((double)grid->solid_count) / along), ceil(finest));
    const double volume = target->body.volume, thinness = volume / target->area;
    const double length = fmin(root(volume), thinness * (100.0 / NODES_PER_THINNESS));
    return fmax(length / along / grid->voxel_size, finest);
}

mss_lattice mss_lattice_over(const mss_target *target, double solid_nodes, double most_nodes) {
    const int *sides = target->grid->solid.shape, first = 3 - target->space->dimensions;
    const double spacing = choose_spacing(target, solid_nodes, most_nodes);
    const int shortest = MSS_MIN(sides[first], MSS_MIN(sides[1], sides[2]));
    const int margin = 2 + (int)(ROOM_AROUND * shortest / spacing);
    mss_lattice lattice = {.target = target, .spacing = spacing, .shape = {1}, .first_axis = first};
    for (int a = first; a < 3; a++) {
        lattice.shape[a] = (int)ceil(sides[a] / spacing) + 2 * margin;
        const double start = (sides[a] - 1 - (lattice.shape[a] - 1) * spacing) / 2;
        lattice.origin.at[a] = target->kind->is_continuous ? start : floor(start);
    }
    return lattice;
}

mss_status mss_lattice_cast(mss_context *context, const mss_lattice *lattice, int axis,
                            mss_spans *inside) {
    int axes[3];
    mss_ray_axes(axis, axes);
    *inside = (mss_spans){NULL, NULL};
    return lattice->target->kind->cast(context, lattice, axes, inside);
}

/* The lattice has a figure's plane across its first axis, where the world has it across z. */
mss_status mss_lattice_moments(mss_context *context, const mss_clump *clump, mss_moments *moments) {
    if (!clump->planar)
        return mss_clump_moments(context, clump, moments);
    static const vec3 axes[3] = {{{0, 1, 0}}, {{0, 0, 1}}, {{1, 0, 0}}};
    mss_clump turned = {.count = 0};
    MSS_TRY(mss_copy_spheres(context, clump, &turned));
    for (size_t i = 0; i < clump->count; i++)
        vec3_store(turned.spheres[i].centre, vec3_into_axes(axes, mss_centre(&clump->spheres[i])));
    const mss_status status = mss_clump_moments(context, &turned, moments);
    free(turned.spheres);
    MSS_TRY(status);
    moments->about = vec3_from_axes(axes, moments->about);
    *moments = mss_moments_from_axes(moments, axes);
    return MSS_OK;
}
