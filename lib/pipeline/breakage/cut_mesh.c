/* Cuts a mesh into closed meshes, one for each connected fragment. */
#include "mesh/bodies.h"
#include "mesh/clip.h"
#include "pipeline/breakage/fragments.h"
#include "pipeline/mesh_create.h"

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
    mss_mesh *mesh;
    mss_fragment *added;
    MSS_TRY(make_mesh(job, shells, &mesh));
    if (!mesh || mss_fragments_add(job->context, job->fragments, &added) != MSS_OK) {
        const mss_status status = mesh ? MSS_ERROR_MEMORY : MSS_OK;
        mss_mesh_free(mesh);
        return status;
    }
    *added = (mss_fragment){.mesh = mesh, .body = mesh->body};
    const double tolerance = 1e-12 * (vec3_length(job->whole->low) + vec3_length(job->whole->high));
    for (size_t i = 0; i < job->count; i++)
        added->new_area += has_cut[i] ? area_in(mesh, &job->planes[i], tolerance) : 0;
    return MSS_OK;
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

/* The integral of q q^T, for q from the centroid. */
static void spread_of(const mss_mass_properties *body, double spread[3][3]) {
    const double half_trace = (body->inertia[0][0] + body->inertia[1][1] + body->inertia[2][2]) / 2;
    for (int k = 0; k < 9; k++)
        spread[k / 3][k % 3] = (k % 4 == 0 ? half_trace : 0) - body->inertia[k / 3][k % 3];
}

static mss_moments moments_of(const mss_mass_properties *body) {
    mss_moments moments = {.about = vec3_load(body->centroid), .volume = body->volume};
    spread_of(body, moments.second);
    return moments;
}

/* The columns of the Cholesky factor of a body's covariance. */
static void factor(const mss_mass_properties *body, vec3 columns[3]) {
    double rest[3][3];
    spread_of(body, rest);
    for (int a = 0; a < 3; a++) {
        const vec3 column = vec3_scale(vec3_load(rest[a]), 1 / sqrt(rest[a][a]));
        for (int k = 0; k < 9; k++)
            rest[k / 3][k % 3] -= column.at[k / 3] * column.at[k % 3];
        columns[a] = vec3_scale(column, 1 / sqrt(body->volume));
    }
}

/* A smoothed mask weighs as its voxels do, which is very nearly as its mesh does. The fragments'
 * mass is carried along by the affine map that makes up the difference. */
static void share_out(const mss_mass_properties *parent, mss_fragments *fragments) {
    mss_moments sum = {.about = vec3_load(parent->centroid)};
    for (size_t i = 0; i < fragments->count; i++) {
        const mss_moments own = moments_of(&fragments->all[i].body);
        mss_moments_add(&sum, &own);
    }
    const mss_mass_properties found = mss_moments_properties(&sum);
    vec3 from[3], to[3], map[3];
    factor(&found, from), factor(parent, to);
    for (int a = 2; a >= 0; a--) { /* The map takes each column of `from` to that of `to`. */
        map[a] = to[a];
        for (int b = a + 1; b < 3; b++)
            map[a] = vec3_along(map[a], map[b], -from[a].at[b]);
        map[a] = vec3_scale(map[a], 1 / from[a].at[a]);
    }
    for (mss_fragment *fragment = fragments->all; fragment < fragments->all + fragments->count;
         fragment++) {
        mss_moments own = moments_of(&fragment->body);
        own = mss_moments_from_axes(&own, map);
        own.about = vec3_add(vec3_load(parent->centroid),
                             vec3_from_axes(map, vec3_sub(own.about, vec3_load(found.centroid))));
        own.volume *= parent->volume / found.volume;
        for (int k = 0; k < 9; k++)
            own.second[k / 3][k % 3] *= parent->volume / found.volume;
        fragment->body = mss_moments_properties(&own);
        fragment->body.bounding_radius = fragment->mesh->body.bounding_radius;
        fragment->mesh->body = fragment->body;
    }
}

mss_status mss_cut_mesh(mss_context *context, const mss_mesh *mesh, const mss_plane *planes,
                        size_t count, mss_fragments *fragments) {
    bool *has_cut;
    MSS_TRY(MSS_ALLOCATE(context, has_cut, count));
    const mss_status status = cut_from(&(cutting){context, mesh, planes, count, fragments},
                                       &mesh->shells.surface, 0, has_cut);
    free(has_cut);
    if (status == MSS_OK && fragments->count)
        share_out(&mesh->body, fragments);
    return status;
}
