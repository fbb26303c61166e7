/* Removes the needles that near misses between spheres leave in a surface. */
#include "tessellate/union_mesh.h"

#include <string.h>

/* An edge is short below this fraction of the spacing at both of its ends. */
#define SHORT_EDGE 0.04
#define NONE MSS_NO_INDEX

enum { MOST_PASSES = 6 };

/* Corner 3t + k is corner k of triangle t. A removed triangle has NONE for every vertex, and stays
 * in the lists. */
typedef struct fans {
    mss_surface *surface;
    uint32_t *first;     /* For each vertex, one of its corners. */
    uint32_t *following; /* For each corner, another of the same vertex, or NONE. */
    const double *spacing;
} fans;

/* The vertex `steps` further round the corner's triangle. */
static uint32_t *vertex_at(const fans *mesh, uint32_t corner, uint32_t steps) {
    return &mesh->surface->triangles[corner / 3][(corner + steps) % 3];
}

static bool is_short(const fans *mesh, uint32_t a, uint32_t b) {
    const vec3 edge = vec3_sub(mesh->surface->vertices[a], mesh->surface->vertices[b]);
    const double limit = SHORT_EDGE * MSS_MIN(mesh->spacing[a], mesh->spacing[b]);
    return vec3_dot(edge, edge) < limit * limit;
}

static bool are_joined(const fans *mesh, uint32_t a, uint32_t b) {
    for (uint32_t corner = mesh->first[a]; corner != NONE; corner = mesh->following[corner])
        if (*vertex_at(mesh, corner, 1) == b)
            return true;
    return false;
}

/* The two ends may share only the two neighbours beside the edge, must not be half of a
 * tetrahedron, and no triangle that is left may turn far. */
static bool may_collapse(const fans *mesh, uint32_t gone, uint32_t kept) {
    const vec3 *at = mesh->surface->vertices;
    int shared = 0, apart = 0;
    for (uint32_t corner = mesh->first[gone]; corner != NONE; corner = mesh->following[corner]) {
        const uint32_t b = *vertex_at(mesh, corner, 1), c = *vertex_at(mesh, corner, 2);
        if (b == NONE)
            continue;
        shared += are_joined(mesh, kept, b);
        if (b == kept || c == kept)
            continue;
        apart++;
        const vec3 before = mss_triangle_normal((mss_triangle){{at[gone], at[b], at[c]}});
        const vec3 after = mss_triangle_normal((mss_triangle){{at[kept], at[b], at[c]}});
        if (vec3_dot(before, after) <= 0.5 * vec3_length(before) * vec3_length(after))
            return false;
    }
    for (uint32_t corner = mesh->first[kept]; corner != NONE; corner = mesh->following[corner])
        apart += *vertex_at(mesh, corner, 0) != NONE;
    return shared == 2 && apart > 4;
}

static void collapse(const fans *mesh, uint32_t gone, uint32_t kept) {
    for (uint32_t corner = mesh->first[gone], next; corner != NONE; corner = next) {
        next = mesh->following[corner];
        if (*vertex_at(mesh, corner, 1) == kept || *vertex_at(mesh, corner, 2) == kept)
            memset(mesh->surface->triangles[corner / 3], 0xff, sizeof *mesh->surface->triangles);
        if (*vertex_at(mesh, corner, 0) == NONE)
            continue;
        *vertex_at(mesh, corner, 0) = kept;
        mesh->following[corner] = mesh->first[kept];
        mesh->first[kept] = corner;
    }
    mesh->first[gone] = NONE;
}

static bool collapse_short_edges(const fans *mesh) {
    bool any = false;
    for (uint32_t corner = 0; corner < 3 * mesh->surface->triangle_count; corner++) {
        const uint32_t a = *vertex_at(mesh, corner, 0), b = *vertex_at(mesh, corner, 1);
        if (a != NONE && is_short(mesh, a, b) && may_collapse(mesh, a, b)) {
            collapse(mesh, a, b);
            any = true;
        }
    }
    return any;
}

static void link_fans(const fans *mesh) {
    memset(mesh->first, 0xff, mesh->surface->vertex_count * sizeof *mesh->first);
    for (uint32_t corner = 0; corner < 3 * mesh->surface->triangle_count; corner++) {
        const uint32_t vertex = *vertex_at(mesh, corner, 0);
        mesh->following[corner] = mesh->first[vertex];
        mesh->first[vertex] = corner;
    }
}

mss_status mss_surface_collapse(mss_context *context, mss_surface *surface, const double *spacing) {
    fans mesh = {.surface = surface, .spacing = spacing};
    MSS_TRY(MSS_ALLOCATE(context, mesh.first, surface->vertex_count + 3 * surface->triangle_count));
    mesh.following = mesh.first + surface->vertex_count;
    link_fans(&mesh);
    for (int pass = 0; pass < MOST_PASSES; pass++)
        if (!collapse_short_edges(&mesh))
            break;
    free(mesh.first);
    mss_surface_sweep(surface);
    return mss_surface_prune(context, surface);
}
