/* The life of a grid, and its mass properties. */
#include "grid/grid.h"

#include "base/inertia.h"
#include "base/options.h"

mss_status mss_grid_begin(mss_context *context, const size_t shape[3], vec3 origin,
                          double voxel_size, mss_grid **grid) {
    mss_mask solid;
    MSS_TRY(mss_mask_create(context, shape, &solid));
    mss_grid *made;
    const mss_status status = MSS_ALLOCATE(context, made, 1);
    if (status != MSS_OK) {
        free(solid.block);
        return status;
    }
    made->solid = solid;
    made->origin = origin;
    made->voxel_size = voxel_size;
    for (int a = 0; a < 3; a++)
        made->axes[a].at[a] = 1;
    *grid = made;
    return MSS_OK;
}

mss_status mss_grid_finish(mss_context *context, mss_grid *grid) {
    grid->solid_count = mss_mask_count(&grid->solid);
    if (grid->solid_count)
        return MSS_OK;
    return MSS_FAIL(context, MSS_ERROR_SHAPE, "the shape is empty: %s",
                    grid->mesh ? "the mesh is thinner than a voxel everywhere; use smaller voxels"
                               : "no voxel is solid");
}

void mss_grid_free(mss_grid *grid) {
    if (!grid || !mss_release(&grid->references))
        return;
    mss_mesh_free(grid->mesh);
    free(grid->solid.block);
    free(grid);
}

mss_status mss_grid_describe(mss_context *context, const mss_grid *grid, mss_grid_info *info) {
    MSS_REQUIRE(context, grid);
    MSS_REQUIRE(context, info);
    mss_grid_info ours = {.voxel_size = grid->voxel_size,
                          .solid_voxels = grid->solid_count,
                          .triangles = grid->mesh ? mss_mesh_triangle_count(grid->mesh) : 0};
    vec3_store(ours.origin, grid->origin);
    for (int a = 0; a < 3; a++) {
        ours.shape[a] = (size_t)grid->solid.shape[a];
        vec3_store(ours.axes[a], grid->axes[a]);
    }
    return mss_struct_write(context, "mss_grid_info", info, &ours, sizeof ours);
}

/* A run of voxels is a block one voxel wide. */
typedef void (*block_visitor)(void *state, vec3 centre, vec3 sides);

static void for_each_block(const mss_grid *grid, block_visitor visit, void *state) {
    const mss_mask *solid = &grid->solid;
    const double size = grid->voxel_size;
    for (int x = 0; x < solid->shape[0]; x++)
        for (int y = 0; y < solid->shape[1]; y++)
            for (int from, to = 0;
                 mss_row_next_run(mss_mask_row(solid, x, y), solid->shape[2], &from, &to);)
                visit(state, vec3_scale(vec3_of(x + 0.5, y + 0.5, (from + to) / 2.0), size),
                      vec3_of(size, size, (to - from) * size));
}

static void add_block(void *state, vec3 centre, vec3 sides) {
    mss_moments *moments = state;
    const double volume = sides.x * sides.y * sides.z;
    moments->volume += volume;
    moments->first = vec3_along(moments->first, centre, volume);
    for (int a = 0; a < 3; a++) {
        moments->second[a][a] += volume * sides.at[a] * sides.at[a] / 12;
        for (int b = 0; b < 3; b++)
            moments->second[a][b] += volume * centre.at[a] * centre.at[b];
    }
}

static void enclose_block(void *state, vec3 centre, vec3 sides) {
    mss_sphere *bound = state;
    vec3 corner;
    for (int a = 0; a < 3; a++)
        corner.at[a] = fabs(centre.at[a] - bound->centre[a]) + sides.at[a] / 2;
    bound->radius = fmax(bound->radius, vec3_length(corner));
}

mss_mass_properties mss_grid_body(const mss_grid *grid) {
    if (grid->mesh)
        return grid->mesh->body;
    mss_moments moments = {.about = grid->origin};
    for_each_block(grid, add_block, &moments);
    mss_sphere bound = {.radius = 0};
    vec3_store(bound.centre, vec3_scale(moments.first, 1 / moments.volume));
    for_each_block(grid, enclose_block, &bound);

    mss_mass_properties body = mss_moments_properties(&moments);
    body.bounding_radius = bound.radius;
    return body;
}

mss_status mss_grid_mass_properties(mss_context *context, const mss_grid *grid, double density,
                                    mss_mass_properties *properties) {
    MSS_REQUIRE(context, grid);
    MSS_REQUIRE(context, properties);
    return mss_properties_deliver(context, mss_grid_body(grid), density, properties);
}
