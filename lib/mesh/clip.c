/* Clips each triangle: Sutherland and Hodgman, "Reentrant polygon clipping", Commun. ACM 17 (1974).
 * The edges that this leaves in the plane form the loops of the caps. */
#include "mesh/clip.h"

#include "base/hash_table.h"

typedef struct clipping {
    mss_context *context;
    const mss_surface *whole;
    mss_surface *part;
    double *heights;         /* Of each vertex above the plane. */
    mss_key_table crossings; /* From an edge to its new vertex. */
    mss_cap_edge *edges;
    size_t edge_count, edge_capacity;
} clipping;

static mss_status cross(clipping *job, uint32_t a, uint32_t b, uint32_t *vertex) {
    const uint32_t from = MSS_MIN(a, b), to = MSS_MAX(a, b);
    mss_key_entry *entry;
    MSS_TRY(mss_key_use(job->context, &job->crossings, (mss_key){{from, to}}, &entry));
    if (entry->uses == 1) {
        const vec3 *at = job->whole->vertices;
        entry->value = (uint32_t)job->part->vertex_count;
        MSS_TRY(mss_surface_add_vertex(
            job->context, job->part,
            vec3_along(at[from], vec3_sub(at[to], at[from]),
                       job->heights[from] / (job->heights[from] - job->heights[to]))));
    }
    *vertex = entry->value;
    return MSS_OK;
}

static mss_status clip_triangle(clipping *job, const uint32_t corners[3]) {
    uint32_t kept[4];
    mss_cap_edge edge = {MSS_NO_INDEX, MSS_NO_INDEX};
    int count = 0;
    for (int k = 0; k < 3; k++) {
        const uint32_t a = corners[k], b = corners[(k + 1) % 3];
        /* What lies in the plane is cut away and capped again, so no part is left without volume.
         */
        const bool is_inside = job->heights[a] < 0;
        if (is_inside)
            kept[count++] = a;
        if (is_inside != (job->heights[b] < 0)) {
            MSS_TRY(cross(job, a, b, &kept[count]));
            *(is_inside ? &edge.to : &edge.from) = kept[count++];
        }
    }
    for (int k = 2; k < count; k++)
        MSS_TRY(mss_surface_add_triangle(job->context, job->part, kept[0], kept[k - 1], kept[k]));
    if (edge.from != MSS_NO_INDEX) {
        MSS_TRY(MSS_RESERVE(job->context, job->edges, job->edge_capacity, job->edge_count + 1));
        job->edges[job->edge_count++] = edge;
    }
    return MSS_OK;
}

static mss_status run(clipping *job, const mss_plane *plane) {
    const mss_surface *whole = job->whole;
    const vec3 normal = vec3_load(plane->normal);
    MSS_TRY(MSS_ALLOCATE(job->context, job->heights, whole->vertex_count));
    for (size_t v = 0; v < whole->vertex_count; v++) {
        const double height = vec3_dot(normal, whole->vertices[v]) - plane->offset;
        job->heights[v] =
            fabs(height) > 4 * DBL_EPSILON * vec3_length(whole->vertices[v]) ? height : 0;
        MSS_TRY(mss_surface_add_vertex(job->context, job->part, whole->vertices[v]));
    }
    for (size_t t = 0; t < whole->triangle_count; t++)
        MSS_TRY(clip_triangle(job, whole->triangles[t]));
    if (job->edge_count)
        MSS_TRY(mss_surface_cap(job->context, job->part, job->edges, job->edge_count, normal));
    return job->part->triangle_count ? mss_surface_prune(job->context, job->part) : MSS_OK;
}

mss_status mss_surface_clip(mss_context *context, const mss_surface *whole, const mss_plane *plane,
                            mss_surface *part) {
    clipping job = {.context = context, .whole = whole, .part = part};
    const mss_status status = run(&job, plane);
    free(job.heights);
    free(job.crossings.slots);
    free(job.edges);
    return status;
}
