/* Editing, linking and measuring indexed triangles. */
#include "mesh/surface.h"

#include <float.h>
#include <string.h>

void mss_surface_free(mss_surface *surface) {
    free(surface->vertices);
    free(surface->triangles);
    *surface = (mss_surface){0};
}

static mss_status fail_to_number(mss_context *context) {
    return MSS_FAIL(context, MSS_ERROR_LIMIT,
                    "the repaired mesh is too large for 32-bit indices; simplify the mesh");
}

mss_status mss_surface_add_vertex(mss_context *context, mss_surface *surface, vec3 vertex) {
    if (surface->vertex_count >= MSS_NO_INDEX - 1)
        return fail_to_number(context);
    MSS_TRY(MSS_RESERVE(context, surface->vertices, surface->vertex_capacity,
                        surface->vertex_count + 1));
    surface->vertices[surface->vertex_count++] = vertex;
    return MSS_OK;
}

mss_status mss_surface_add_triangle(mss_context *context, mss_surface *surface, uint32_t a,
                                    uint32_t b, uint32_t c) {
    if (surface->triangle_count >= MSS_MAX_TRIANGLES)
        return fail_to_number(context);
    MSS_TRY(MSS_RESERVE(context, surface->triangles, surface->triangle_capacity,
                        surface->triangle_count + 1));
    uint32_t *corners = surface->triangles[surface->triangle_count++];
    corners[0] = a, corners[1] = b, corners[2] = c;
    return MSS_OK;
}

void mss_surface_flip(mss_surface *surface, size_t triangle) {
    uint32_t *corners = surface->triangles[triangle];
    const uint32_t second = corners[1];
    corners[1] = corners[2], corners[2] = second;
}

void mss_surface_discard(mss_surface *surface, size_t triangle) {
    surface->triangles[triangle][1] = surface->triangles[triangle][0];
}

size_t mss_surface_sweep(mss_surface *surface) {
    const size_t count = surface->triangle_count;
    size_t kept = 0;
    for (size_t t = 0; t < count; t++) {
        const uint32_t *corners = surface->triangles[t];
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
            memmove(surface->triangles[kept++], corners, sizeof *surface->triangles);
    }
    surface->triangle_count = kept;
    return count - kept;
}

mss_status mss_surface_prune(mss_context *context, mss_surface *surface) {
    uint32_t *numbers, *corners = (uint32_t *)surface->triangles, kept = 0;
    MSS_TRY(MSS_ALLOCATE(context, numbers, surface->vertex_count));
    for (size_t i = 0; i < 3 * surface->triangle_count; i++)
        numbers[corners[i]] = 1;
    for (size_t v = 0; v < surface->vertex_count; v++)
        if (numbers[v]) {
            surface->vertices[kept] = surface->vertices[v];
            numbers[v] = kept++;
        }
    if (kept < surface->vertex_count)
        for (size_t i = 0; i < 3 * surface->triangle_count; i++)
            corners[i] = numbers[corners[i]];
    surface->vertex_count = kept;
    free(numbers);
    mss_surface_bound(surface);
    return MSS_OK;
}

void mss_surface_bound(mss_surface *surface) {
    vec3 low = surface->vertex_count ? surface->vertices[0] : vec3_of(0, 0, 0), high = low;
    for (size_t v = 1; v < surface->vertex_count; v++) {
        low = vec3_min(low, surface->vertices[v]);
        high = vec3_max(high, surface->vertices[v]);
    }
    surface->low = low, surface->high = high;
}

double mss_surface_size(const mss_surface *surface) {
    return vec3_distance(surface->low, surface->high);
}

double mss_surface_rounding(const mss_surface *surface) {
    const vec3 farthest = vec3_max(vec3_scale(surface->low, -1), surface->high);
    return DBL_EPSILON * (2 * vec3_length(farthest) + 16 * mss_surface_size(surface));
}

/* The half-edges whose lower vertex is this one, and the last half-edge seen whose higher vertex
 * is. */
typedef struct meeting {
    uint32_t first, seen, seen_from;
} meeting;

mss_status mss_surface_link(mss_context *context, const mss_surface *surface, uint32_t **radial) {
    free(*radial);
    MSS_TRY(MSS_ALLOCATE(context, *radial, 3 * surface->triangle_count));
    meeting *meetings;
    MSS_TRY(MSS_ALLOCATE(context, meetings, surface->vertex_count));
    memset(meetings, 0xff, surface->vertex_count * sizeof *meetings);

    /* The array first lists the half-edges by their lower vertex, and then each list becomes
     * radial. */
    uint32_t *next = *radial;
    for (uint32_t t = 0; t < surface->triangle_count; t++)
        for (uint32_t k = 0; k < 3; k++) {
            const uint32_t *corners = surface->triangles[t];
            meeting *lower = &meetings[MSS_MIN(corners[k], corners[(k + 1) % 3])];
            next[3 * t + k] = lower->first;
            lower->first = 3 * t + k;
        }
    for (uint32_t v = 0; v < surface->vertex_count; v++)
        for (uint32_t half_edge = meetings[v].first, rest; half_edge != MSS_NO_INDEX;
             half_edge = rest) {
            meeting *higher = &meetings[mss_half_edge_start(surface, half_edge) ^
                                        mss_half_edge_end(surface, half_edge) ^ v];
            const uint32_t is_new = 0 - (uint32_t)(higher->seen_from != v);
            const uint32_t before = (half_edge & is_new) | (higher->seen & ~is_new);
            rest = next[half_edge];
            next[half_edge] = next[before];
            next[before] = half_edge;
            higher->seen = half_edge, higher->seen_from = v;
        }
    free(meetings);
    return MSS_OK;
}

void mss_join_twins(const uint32_t *radial, const bool *apart, size_t count, uint32_t *parents) {
    for (uint32_t half_edge = 0; half_edge < 3 * count; half_edge++) {
        const uint32_t twin = mss_half_edge_twin(radial, half_edge);
        if (twin < half_edge && !(apart && (apart[half_edge / 3] || apart[twin / 3])))
            mss_set_join(parents, half_edge / 3, twin / 3);
    }
    for (size_t t = 0; t < count; t++)
        parents[t] = parents[parents[t]];
}

/* Each triangle makes a signed tetrahedron with the middle of the bounding box. */
mss_moments mss_surface_moments(const mss_surface *surface, double *area) {
    mss_moments moments = {.about = vec3_scale(vec3_add(surface->low, surface->high), 0.5)};
    double total_area = 0;
    for (size_t t = 0; t < surface->triangle_count; t++) {
        const mss_triangle triangle =
            mss_triangle_from(mss_surface_triangle(surface, t), moments.about);
        const vec3 a = triangle.at[0], b = triangle.at[1], c = triangle.at[2];
        const vec3 normal = mss_triangle_normal(triangle), sum = vec3_add(vec3_add(a, b), c);
        const double six_volumes = vec3_dot(a, normal);
        total_area += vec3_length(normal);
        moments.volume += six_volumes;
        moments.first = vec3_along(moments.first, sum, six_volumes);
        for (int i = 0; i < 3; i++)
            for (int j = i; j < 3; j++)
                moments.second[i][j] += six_volumes * (a.at[i] * a.at[j] + b.at[i] * b.at[j] +
                                                       c.at[i] * c.at[j] + sum.at[i] * sum.at[j]);
    }
    *area = total_area / 2;
    moments.volume /= 6;
    moments.first = vec3_scale(moments.first, 1.0 / 24);
    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++)
            moments.second[j][i] = moments.second[i][j] /= 120;
    return moments;
}
