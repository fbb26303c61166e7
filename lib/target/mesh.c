/* A closed mesh as a target. */
#include "target/kinds.h"

vec3 mss_nearest_on_mesh(const mss_target *target, vec3 point, double guess) {
    const mss_grid *grid = target->grid;
    const vec3 world = mss_grid_to_world(grid, point);
    return mss_grid_to_voxel(grid, mss_mesh_nearest(grid->mesh, world, guess * grid->voxel_size));
}

/* Rounding takes a point off a figure's plane. */
bool mss_mesh_encloses(const mss_target *target, vec3 point) {
    return mss_mesh_contains(
        target->grid->mesh,
        mss_space_project(target->space, mss_grid_to_world(target->grid, point)));
}

double mss_largest_ball_in_mesh(const mss_target *target, vec3 contact, vec3 inward, double known,
                                double limit, vec3 *touch) {
    const mss_grid *grid = target->grid;
    const double unit = grid->voxel_size;
    vec3 world = mss_grid_to_world(grid, contact);
    const double radius = mss_mesh_largest_ball(
        grid->mesh, world, vec3_from_axes(grid->axes, inward), known * unit, limit * unit, &world);
    *touch = mss_grid_to_voxel(grid, world);
    return radius / unit;
}

mss_status mss_cast_through_mesh(mss_context *context, const mss_lattice *lattice,
                                 const int axes[3], mss_spans *inside) {
    const mss_grid *grid = lattice->target->grid;
    const double unit = mss_lattice_unit(lattice);
    const mss_rays rays = {.origin = mss_grid_to_world(grid, lattice->origin),
                           .axes = {grid->axes[axes[0]], grid->axes[axes[1]], grid->axes[axes[2]]},
                           .step = {unit, unit},
                           .count = {lattice->shape[axes[0]], lattice->shape[axes[1]]}};
    MSS_TRY(mss_mesh_cast(context, grid->mesh, &rays, inside));
    const size_t count = inside->first[(size_t)rays.count[0] * (size_t)rays.count[1]];
    for (size_t i = 0; i < count; i++)
        inside->spans[i] = (mss_span){inside->spans[i].from / unit, inside->spans[i].to / unit};
    return MSS_OK;
}

mss_status mss_sample_mesh(mss_context *context, const mss_target *target,
                           mss_surface_samples *samples) {
    (void)context;
    samples->surface = target->grid->mesh->boundary.surface;
    samples->is_borrowed = true;
    return MSS_OK;
}

void mss_visit_triangles(const mss_target *target, mss_face_visitor *visit, void *state) {
    const mss_surface *surface = &target->grid->mesh->boundary.surface;
    for (size_t i = 0; i < surface->triangle_count; i++)
        visit(state, mss_surface_triangle(surface, i).at, 3);
}

mss_status mss_find_symmetry_of_mesh(mss_context *context, const mss_target *target, double share,
                                     mss_shape_symmetry *symmetry) {
    return mss_find_symmetry(context, target->grid->mesh, share, symmetry);
}

mss_status mss_describe_triangles(mss_context *context, const mss_target *target,
                                  mss_descriptors *descriptors) {
    return mss_describe_surface(context, &target->grid->mesh->boundary.surface, descriptors);
}

const mss_target_kind mss_mesh_kind = {
    .is_continuous = true,
    .nearest = mss_nearest_on_mesh,
    .encloses = mss_mesh_encloses,
    .largest_ball = mss_largest_ball_in_mesh,
    .depth = mss_depth_by_nearest,
    .cast = mss_cast_through_mesh,
    .intersect = mss_intersect_on_rays,
    .sample = mss_sample_mesh,
    .visit_faces = mss_visit_triangles,
    .find_symmetry = mss_find_symmetry_of_mesh,
    .describe = mss_describe_triangles,
    .cut = mss_cut_mesh,
};
