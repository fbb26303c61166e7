/* Cuts a mesh into closed meshes, one for each connected fragment. */
#include "mesh/bodies.h"
#include "mesh/clip.h"
#include "mesh/repair/closed_mesh.h"
#include "target/kinds.h"

typedef struct cutting {
    mss_context *context;
    const mss_mesh *whole;
    const mss_plane *planes;
    size_t count;
    mss_fragments *fragments;
} cutting;

/* The area of the mesh's faces that lie in a plane. */
static double area_in(const mss_mesh *mesh, const mss_plane *plane, double tolerance) {
    double area = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const mss_triangle triangle = mss_surface_triangle(&mesh->boundary.surface, t);
        bool is_in = true;
        for (int k = 0; k < 3; k++)
            is_in &= fabs(vec3_dot(vec3_load(plane->normal), triangle.at[k]) - plane->offset) <=
                     tolerance;
        area += is_in ? mss_triangle_area(triangle) : 0;
    }
    return area;
}

/* A sliver that encloses nothing but rounding is no fragment. */
static mss_status make_mesh(const cutting *job, mss_surface *shells, mss_mesh **mesh) {
    *mesh = NULL;
    const mss_status status =
        mss_mesh_from_shells(job->context, shells, mss_mesh_has_overlaps(job->whole), mesh);
    return status == MSS_ERROR_SHAPE ? MSS_OK : status;
}

static mss_status add_body(const cutting *job, mss_surface *shells, const bool *has_cut) {
    mss_fragment made = {.new_area = 0};
    MSS_TRY(make_mesh(job, shells, &made.mesh));
    if (!made.mesh)
        return MSS_OK;
    made.shape = made.mesh->body;
    const double tolerance = 1e-12 * (vec3_length(job->whole->low) + vec3_length(job->whole->high));
    for (size_t i = 0; i < job->count; i++)
        made.new_area += has_cut[i] ? area_in(made.mesh, &job->planes[i], tolerance) : 0;
    const mss_status status = mss_fragments_add(job->context, job->fragments, made);
    if (status != MSS_OK)
        mss_mesh_free(made.mesh);
    return status;
}

static mss_status add_bodies(const cutting *job, mss_surface *shells, const bool *has_cut) {
    mss_mesh *mesh;
    mss_bodies bodies = {.count = 0};
    MSS_TRY(make_mesh(job, shells, &mesh));
    mss_status status = mesh ? mss_find_bodies(job->context, mesh, &bodies) : MSS_OK;
    for (size_t i = 0; i < bodies.count && status == MSS_OK; i++)
        status = add_body(job, &bodies.surfaces[i], has_cut);
    mss_bodies_free(&bodies);
    mss_mesh_free(mesh);
    return status;
}

/* NOLINTNEXTLINE(misc-no-recursion): once for each plane. */
static mss_status cut_from(const cutting *job, const mss_surface *shells, size_t plane,
                           bool *has_cut) {
    mss_surface sides[2] = {{0}, {0}};
    const mss_plane reversed = mss_plane_reversed(job->planes[plane]);
    mss_status status = mss_progress(job->context, "cutting", (double)plane / (double)job->count);
    for (int side = 0; side < 2 && status == MSS_OK; side++)
        status = mss_surface_clip(job->context, shells, side ? &reversed : &job->planes[plane],
                                  &sides[side]);
    has_cut[plane] = sides[0].triangle_count && sides[1].triangle_count;
    for (int side = 0; side < 2; side++) {
        if (status == MSS_OK && sides[side].triangle_count)
            status = plane + 1 < job->count ? cut_from(job, &sides[side], plane + 1, has_cut)
                                            : add_bodies(job, &sides[side], has_cut);
        mss_surface_free(&sides[side]);
    }
    return status;
}

mss_status mss_cut_mesh(mss_context *context, const mss_target *target, const mss_plane *planes,
                        size_t count, mss_fragments *fragments) {
    const mss_mesh *mesh = target->grid->mesh;
    bool *has_cut;
    MSS_TRY(MSS_ALLOCATE(context, has_cut, count));
    const mss_status status = cut_from(&(cutting){context, mesh, planes, count, fragments},
                                       &mesh->shells.surface, 0, has_cut);
    free(has_cut);
    return status;
}
