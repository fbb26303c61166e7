/* Makes a mesh from the caller's triangles, and answers for it as a whole. */
#include "base/options.h"
#include "mesh/repair/repair.h"

/* The peak while a clean mesh is made. */
enum { BYTES_PER_TRIANGLE = 150, BYTES_PER_VERTEX = 4 };

static mss_status check_counts(mss_context *context, size_t vertex_count, bool is_indexed,
                               size_t triangle_count) {
    if (!triangle_count)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the mesh has no triangles, so it encloses nothing");
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_TRIANGLES, (double)triangle_count, "the mesh"));
    if (triangle_count > MSS_MAX_TRIANGLES || vertex_count >= MSS_NO_INDEX)
        return MSS_FAIL(context, MSS_ERROR_LIMIT,
                        "the mesh is too large for 32-bit indices; simplify the mesh");
    if (!is_indexed && vertex_count != 3 * triangle_count)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "%zu triangles without indices need %zu vertices, not %zu", triangle_count,
                        3 * triangle_count, vertex_count);
    return mss_check_memory(context,
                            (double)triangle_count * BYTES_PER_TRIANGLE +
                                (double)vertex_count * BYTES_PER_VERTEX,
                            "the mesh", "simplify the mesh");
}

static mss_status measure(mss_context *context, mss_mesh *mesh) {
    const mss_surface *surface = &mesh->boundary.surface;
    mesh->vertices = surface->vertices, mesh->vertex_count = surface->vertex_count;
    mesh->triangles = surface->triangles, mesh->triangle_count = surface->triangle_count;
    mesh->low = surface->low, mesh->high = surface->high;
    const mss_moments moments = mss_surface_moments(surface, &mesh->area);
    if (moments.volume <= mesh->area * mesh->rounding)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the surface encloses nothing: its shells cancel each other");
    mesh->body = mss_moments_properties(&moments);
    double farthest = 0;
    for (size_t v = 0; v < surface->vertex_count; v++) {
        const vec3 arm = vec3_sub(surface->vertices[v], vec3_load(mesh->body.centroid));
        farthest = MSS_MAX(farthest, vec3_dot(arm, arm));
    }
    mesh->body.bounding_radius = sqrt(farthest);
    return MSS_OK;
}

mss_status mss_mesh_create(mss_context *context, const double *vertices, size_t vertex_count,
                           const uint32_t *triangles, size_t triangle_count,
                           const mss_options *options, mss_mesh **mesh) {
    MSS_REQUIRE_OUTPUT(context, mesh);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    MSS_TRY(check_counts(context, vertex_count, triangles != NULL, triangle_count));
    MSS_REQUIRE(context, vertices);
    mss_mesh *made;
    MSS_TRY(MSS_ALLOCATE(context, made, 1));
    made->avx2 = context->avx2;
    mss_surface surface = {0};
    mss_status status = mss_surface_weld(context, vertices, vertex_count, triangles, triangle_count,
                                         resolved.scale, &surface);
    if (status == MSS_OK)
        status = mss_mend(context, surface, resolved.fill_cavities != 0, made);
    else
        mss_surface_free(&surface);
    if (status == MSS_OK)
        status = measure(context, made);
    if (status == MSS_OK)
        *mesh = made;
    else
        mss_mesh_free(made);
    return status;
}

void mss_mesh_free(mss_mesh *mesh) {
    if (!mesh || !mss_release(&mesh->references))
        return;
    if (mesh->boundary.surface.vertices != mesh->shells.surface.vertices) {
        mss_tree_free(&mesh->boundary);
        mss_surface_free(&mesh->boundary.surface);
    }
    mss_tree_free(&mesh->shells);
    mss_surface_free(&mesh->shells.surface);
    free(mesh);
}

size_t mss_mesh_triangle_count(const mss_mesh *mesh) {
    return mesh->triangle_count;
}

mss_status mss_mesh_mass_properties(mss_context *context, const mss_mesh *mesh, double density,
                                    mss_mass_properties *properties) {
    MSS_REQUIRE(context, mesh);
    MSS_REQUIRE(context, properties);
    return mss_properties_deliver(context, mesh->body, density, properties);
}
