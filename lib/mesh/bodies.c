/* Sorts a mesh's shells into connected bodies, by casting rays from their vertices. */
#include "mesh/bodies.h"

typedef struct grouping {
    const mss_bvh *shells;
    uint32_t *shell_of; /* For each vertex, the lowest of its shell. */
    uint32_t *parents;  /* Sets of vertices, which end as the bodies. */
    uint32_t *places;   /* Each vertex's index in its body, and then each set's body, plus one. */

    /* Of the ray being cast. */
    uint32_t own;
    double reach;
    int winding, *windings; /* Of all the other shells, and of each. */
    double nearest;
    uint32_t around;
} grouping;

static uint32_t shell_of_triangle(const grouping *job, uint32_t triangle) {
    return job->shell_of[job->shells->surface.triangles[triangle][0]];
}

static void add_winding(void *state, uint32_t triangle, double depth, int sign) {
    grouping *job = state;
    const uint32_t shell = shell_of_triangle(job, triangle);
    (void)depth;
    if (shell != job->own)
        job->windings[shell] += sign, job->winding += sign;
}

static void find_innermost(void *state, uint32_t triangle, double depth, int sign) {
    grouping *job = state;
    const uint32_t shell = shell_of_triangle(job, triangle);
    (void)sign;
    if (job->windings[shell] > 0 && depth < job->nearest)
        job->nearest = depth, job->around = shell;
}

static void clear_winding(void *state, uint32_t triangle, double depth, int sign) {
    grouping *job = state;
    (void)depth, (void)sign;
    job->windings[shell_of_triangle(job, triangle)] = 0;
}

/* A shell that lies in the solid, as a cavity does, joins the innermost shell around it. */
static void join_enclosing(grouping *job, uint32_t shell) {
    const vec3 start = job->shells->surface.vertices[shell],
               askew = vec3_unit(vec3_of(0.31, 0.47, 0.83));
    job->own = job->around = shell, job->winding = 0, job->nearest = HUGE_VAL;
    mss_bvh_cast_ray(job->shells, start, askew, add_winding, job);
    mss_bvh_cast_ray(job->shells, start, askew, find_innermost, job);
    mss_bvh_cast_ray(job->shells, start, askew, clear_winding, job);
    if (job->winding > 0)
        mss_set_join(job->parents, shell, job->around);
}

static void join_crossed(void *state, uint32_t triangle, double depth, int sign) {
    const grouping *job = state;
    (void)sign;
    if (depth <= job->reach)
        mss_set_join(job->parents, job->own, shell_of_triangle(job, triangle));
}

static mss_status join_crossing(mss_context *context, grouping *job) {
    const mss_surface *surface = &job->shells->surface;
    for (uint32_t half_edge = 0; half_edge < 3 * surface->triangle_count; half_edge++) {
        const uint32_t from = mss_half_edge_start(surface, half_edge),
                       to = mss_half_edge_end(surface, half_edge);
        if (half_edge % 4096 == 0)
            MSS_TRY(mss_progress(context, "splitting",
                                 half_edge / (3.0 * (double)surface->triangle_count)));
        const vec3 along = vec3_sub(surface->vertices[to], surface->vertices[from]);
        job->own = from, job->reach = vec3_length(along);
        if (from < to && job->reach > 0)
            mss_bvh_cast_ray(job->shells, surface->vertices[from], vec3_unit(along), join_crossed,
                             job);
    }
    return MSS_OK;
}

static mss_status copy_bodies(mss_context *context, const grouping *job, mss_bodies *bodies) {
    const mss_surface *surface = &job->shells->surface;
    uint32_t *body_of = job->places + surface->vertex_count;
    size_t count = 0;
    for (size_t t = 0; t < surface->triangle_count; t++) {
        uint32_t *body = &body_of[mss_set_find(job->parents, surface->triangles[t][0])];
        *body = *body ? *body : (uint32_t)++count;
    }
    MSS_TRY(MSS_ALLOCATE(context, bodies->surfaces, count));
    bodies->count = count;
    for (uint32_t v = 0; v < surface->vertex_count; v++) {
        const uint32_t body = body_of[mss_set_find(job->parents, v)];
        if (!body)
            continue;
        job->places[v] = (uint32_t)bodies->surfaces[body - 1].vertex_count;
        MSS_TRY(mss_surface_add_vertex(context, &bodies->surfaces[body - 1], surface->vertices[v]));
    }
    for (size_t t = 0; t < surface->triangle_count; t++) {
        const uint32_t *corners = surface->triangles[t], *places = job->places;
        mss_surface *body = &bodies->surfaces[body_of[mss_set_find(job->parents, corners[0])] - 1];
        MSS_TRY(mss_surface_add_triangle(context, body, places[corners[0]], places[corners[1]],
                                         places[corners[2]]));
    }
    return MSS_OK;
}

static mss_status group(mss_context *context, const mss_mesh *mesh, grouping *job,
                        mss_bodies *bodies) {
    const mss_surface *surface = &mesh->shells.surface;
    const size_t vertices = surface->vertex_count;
    MSS_TRY(mss_sets_create(context, vertices, &job->parents));
    MSS_TRY(MSS_ALLOCATE(context, job->shell_of, vertices));
    MSS_TRY(MSS_ALLOCATE(context, job->places, 2 * vertices));
    MSS_TRY(MSS_ALLOCATE(context, job->windings, vertices));
    for (uint32_t half_edge = 0; half_edge < 3 * surface->triangle_count; half_edge++)
        mss_set_join(job->parents, mss_half_edge_start(surface, half_edge),
                     mss_half_edge_end(surface, half_edge));
    for (uint32_t v = 0; v < vertices; v++)
        job->shell_of[v] = mss_set_find(job->parents, v);
    for (uint32_t v = 0; v < vertices; v++)
        if (job->shell_of[v] == v)
            join_enclosing(job, v);
    if (mss_mesh_has_overlaps(mesh))
        MSS_TRY(join_crossing(context, job));
    return copy_bodies(context, job, bodies);
}

mss_status mss_find_bodies(mss_context *context, const mss_mesh *mesh, mss_bodies *bodies) {
    *bodies = (mss_bodies){NULL, 0};
    grouping job = {.shells = &mesh->shells};
    const mss_status status = group(context, mesh, &job, bodies);
    free(job.parents);
    free(job.shell_of);
    free(job.places);
    free(job.windings);
    return status;
}

void mss_bodies_free(mss_bodies *bodies) {
    for (size_t i = 0; i < bodies->count; i++)
        mss_surface_free(&bodies->surfaces[i]);
    free(bodies->surfaces);
}
