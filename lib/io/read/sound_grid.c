/* Checks what the library takes for granted of a grid. */
#include "io/read/sound_grid.h"

#include "base/random.h"
#include "clump/record.h"

#include <string.h>

bool mss_are_lengths(const void *values, size_t size) {
    bool are = true;
    for (size_t i = 0; i < size / sizeof(double); i++)
        are &= fabs(((const double *)values)[i]) < 1e60;
    return are;
}

static uint64_t hash_edge(vec3 from, vec3 to) {
    uint64_t hash = 0;
    for (int k = 0; k < 6; k++) {
        const double value = (k < 3 ? from : to).at[k % 3] + 0.0;
        uint64_t state;
        memcpy(&state, &value, sizeof state);
        state ^= hash;
        hash = mss_random_bits(&state);
    }
    return hash;
}

/* Each edge of a closed surface is cancelled by one that runs the other way. */
static bool is_closed(const mss_surface *surface) {
    uint64_t sum = 0;
    for (size_t k = 0; k < 3 * surface->triangle_count; k++) {
        const vec3 from = surface->vertices[surface->triangles[k / 3][k % 3]],
                   to = surface->vertices[surface->triangles[k / 3][(k + 1) % 3]];
        sum += hash_edge(from, to) - hash_edge(to, from);
    }
    return sum == 0;
}

static bool is_about(const mss_grid *grid, vec3 point, double reach) {
    const int *shape = grid->solid.shape;
    const double size = (4.0 + shape[0] + shape[1] + shape[2]) * grid->voxel_size;
    return vec3_distance(point, grid->origin) + reach < 4 * size;
}

static bool has_sound_voxels(const mss_grid *grid) {
    const mss_mask *solid = &grid->solid;
    bool is_sound = grid->solid_count && mss_are_lengths(&grid->origin, sizeof grid->origin) &&
                    grid->voxel_size > 1e-60 && grid->voxel_size < 1e60;
    for (int k = 0; k < 9; k++)
        is_sound &= fabs(vec3_dot(grid->axes[k / 3], grid->axes[k % 3]) - (k % 4 == 0)) < 1e-6;
    for (size_t i = solid->row_words; i <= mss_mask_word_count(solid); i += solid->row_words)
        is_sound &= solid->words[i - 1] >> (solid->shape[2] - 1) % 64 <= 1;
    return is_sound;
}

static bool has_sound_boundary(mss_context *context, const mss_grid *grid) {
    const mss_mesh *mesh = grid->mesh;
    const mss_clipped_union *exact = &grid->exact;
    if (!mesh)
        return !exact->count;
    bool is_sound = !mesh->edges == !grid->solid.planar && !(mesh->edges && exact->count) &&
                    is_closed(&mesh->shells.surface) &&
                    mss_body_check(context, &mesh->body) == MSS_OK &&
                    is_about(grid, vec3_load(mesh->body.centroid), 0) &&
                    is_about(grid, grid->origin, mss_mask_root(&grid->solid, mesh->body.volume));
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        const vec3 at = mesh->vertices[v];
        is_sound &= is_about(grid, vec3_of(at.x, at.y, mesh->edges ? 0 : at.z), 0);
    }
    for (size_t i = 0; i < exact->count; i++)
        is_sound &= exact->spheres[i].radius > 0;
    for (size_t i = 0; i < exact->plane_count; i++)
        is_sound &= fabs(vec3_length(vec3_load(exact->planes[i].normal)) - 1) < 1e-6;
    return is_sound;
}

bool mss_grid_is_sound(mss_context *context, const mss_grid *grid) {
    return has_sound_voxels(grid) && has_sound_boundary(context, grid) &&
           (!grid->smooth || grid->smooth->solid.planar == grid->solid.planar);
}
