/* Indexed triangles on their way to being a solid, and how they join. */
#ifndef MSS_MESH_SURFACE_H
#define MSS_MESH_SURFACE_H

#include "base/disjoint_sets.h"
#include "base/inertia.h"
#include "base/memory.h"
#include "base/vector.h"

#define MSS_NO_INDEX UINT32_MAX

/* Half-edge 3t + k runs from corner k of triangle t to the next corner, and is numbered in 32 bits.
 */
enum { MSS_MAX_TRIANGLES = 1 << 30 };

typedef struct mss_surface {
    vec3 *vertices;
    size_t vertex_count, vertex_capacity;
    uint32_t (*triangles)[3];
    size_t triangle_count, triangle_capacity;
    vec3 low, high; /* As of the last mss_surface_bound(). */
} mss_surface;

typedef struct mss_triangle {
    vec3 at[3];
} mss_triangle;

static inline mss_triangle mss_surface_triangle(const mss_surface *surface, size_t index) {
    const uint32_t *corners = surface->triangles[index];
    const vec3 *vertices = surface->vertices;
    return (mss_triangle){{vertices[corners[0]], vertices[corners[1]], vertices[corners[2]]}};
}

/* Its length is twice the area. */
static inline vec3 mss_triangle_normal(mss_triangle triangle) {
    return vec3_cross(vec3_sub(triangle.at[1], triangle.at[0]),
                      vec3_sub(triangle.at[2], triangle.at[0]));
}

static inline double mss_triangle_area(mss_triangle triangle) {
    return vec3_length(mss_triangle_normal(triangle)) / 2;
}

static inline vec3 mss_triangle_centroid(mss_triangle triangle) {
    return vec3_scale(vec3_add(vec3_add(triangle.at[0], triangle.at[1]), triangle.at[2]), 1.0 / 3);
}

static inline void mss_triangle_bound(mss_triangle triangle, vec3 *low, vec3 *high) {
    *low = vec3_min(triangle.at[0], vec3_min(triangle.at[1], triangle.at[2]));
    *high = vec3_max(triangle.at[0], vec3_max(triangle.at[1], triangle.at[2]));
}

/* The triangle as seen from `origin`. */
static inline mss_triangle mss_triangle_from(mss_triangle triangle, vec3 origin) {
    return (mss_triangle){{vec3_sub(triangle.at[0], origin), vec3_sub(triangle.at[1], origin),
                           vec3_sub(triangle.at[2], origin)}};
}

static inline uint32_t mss_half_edge_start(const mss_surface *surface, uint32_t half_edge) {
    return ((const uint32_t *)surface->triangles)[half_edge];
}

static inline uint32_t mss_half_edge_end(const mss_surface *surface, uint32_t half_edge) {
    return mss_half_edge_start(surface, half_edge % 3 == 2 ? half_edge - 2 : half_edge + 1);
}

void mss_surface_free(mss_surface *surface);

mss_status mss_surface_add_vertex(mss_context *context, mss_surface *surface, vec3 vertex);
mss_status mss_surface_add_triangle(mss_context *context, mss_surface *surface, uint32_t a,
                                    uint32_t b, uint32_t c);

/* Reverses a triangle, which exchanges its half-edges 0 and 2. */
void mss_surface_flip(mss_surface *surface, size_t triangle);

/* Marks a triangle for mss_surface_sweep(), which removes all that repeat a vertex and says how
 * many there were. */
void mss_surface_discard(mss_surface *surface, size_t triangle);
size_t mss_surface_sweep(mss_surface *surface);

/* Removes the vertices that no triangle uses. */
mss_status mss_surface_prune(mss_context *context, mss_surface *surface);

void mss_surface_bound(mss_surface *surface);

/* The bounding box's diagonal, and a length that the rounding of coordinates may hide. */
double mss_surface_size(const mss_surface *surface);
double mss_surface_rounding(const mss_surface *surface);

/* Replaces `*radial` with, for each half-edge, the next in the radial cycle of all that lie along
 * its edge. */
mss_status mss_surface_link(mss_context *context, const mss_surface *surface, uint32_t **radial);

/* The other half-edge on an edge that has exactly two, or MSS_NO_INDEX. */
static inline uint32_t mss_half_edge_twin(const uint32_t *radial, uint32_t half_edge) {
    return radial[half_edge] != half_edge && radial[radial[half_edge]] == half_edge
               ? radial[half_edge]
               : MSS_NO_INDEX;
}

/* Joins the sets of triangles across edges of two half-edges, except those flagged in `apart`,
 * which may be NULL. Each triangle's parent is then the lowest of its set. */
void mss_join_twins(const uint32_t *radial, const bool *apart, size_t count, uint32_t *parents);

/* The volume integrals of what the triangles enclose, and their area. */
mss_moments mss_surface_moments(const mss_surface *surface, double *area);

#endif
