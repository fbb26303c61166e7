/* The life of a mesh, and its mass properties. */
#include "mesh/mesh.h"

static mss_status build_hierarchy(mss_context *context, mss_bvh *bvh) {
    mss_surface_bound(&bvh->surface);
    const mss_surface surface = bvh->surface;
    return mss_bvh_build(context, &surface, bvh);
}

static mss_status build_hierarchies(mss_context *context, mss_mesh *mesh, double crack) {
    if (!mesh->shells.nodes)
        MSS_TRY(build_hierarchy(context, &mesh->shells));
    mesh->crack = mesh->rounding = mss_surface_rounding(&mesh->shells.surface);
    if (!mesh->boundary.surface.vertices) {
        mesh->boundary = mesh->shells;
        return MSS_OK;
    }
    mesh->crack = crack;
    MSS_TRY(build_hierarchy(context, &mesh->boundary));
    return mss_bvh_add_boxes(context, &mesh->boundary);
}

void mss_mesh_set_moments(mss_mesh *mesh, const mss_moments *moments) {
    mesh->body = mss_moments_properties(moments);
    double farthest = 0;
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        const vec3 arm = vec3_sub(mesh->vertices[v], vec3_load(mesh->body.centroid));
        farthest = MSS_MAX(farthest, vec3_dot(arm, arm));
    }
    mesh->body.bounding_radius = sqrt(farthest);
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
    mss_mesh_set_moments(mesh, &moments);
    return MSS_OK;
}

mss_status mss_mesh_adopt(mss_context *context, mss_solid_surface solid, mss_mesh **mesh) {
    mss_mesh *made;
    if (MSS_ALLOCATE(context, made, 1) != MSS_OK) {
        mss_solid_surface_free(&solid);
        return MSS_ERROR_MEMORY;
    }
    made->path = context->path;
    made->shells = solid.shells;
    made->boundary.surface = solid.exposed;
    mss_status status = build_hierarchies(context, made, solid.crack);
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
    if (mss_mesh_has_overlaps(mesh)) {
        mss_bvh_free(&mesh->boundary);
        mss_surface_free(&mesh->boundary.surface);
    }
    mss_bvh_free(&mesh->shells);
    mss_surface_free(&mesh->shells.surface);
    free(mesh->edges);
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
