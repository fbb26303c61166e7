/* Follows the boundary edges round each hole, and caps it with the triangulation of least area:
 * Barequet and Sharir, "Filling gaps in the boundary of a polyhedron", Comput. Aided Geom. Des. 12
 * (1995). */
#include "mesh/repair/repair.h"

/* The longest loop that gets the cap of least area, which takes cubic time to find. */
enum { MAX_FITTED = 64 };

typedef struct holes {
    mss_repair *work;
    uint32_t shell;
    double cap_area;
    /* These hold one more than an index, or 0. */
    uint32_t *first_boundary_edge,
        *place; /* For each vertex: a boundary edge that leaves it; where it is in `path`. */
    uint32_t *next_boundary_edge;
    uint32_t *path;
    /* For the part of a loop from i to j: the least area of a cap, and its corner opposite i-j. */
    double areas[MAX_FITTED][MAX_FITTED];
    uint8_t apexes[MAX_FITTED][MAX_FITTED];
} holes;

/* The corners come in the boundary edge's order, and the cap runs against it. */
static mss_status add_cap(holes *all, uint32_t a, uint32_t b, uint32_t c) {
    mss_repair *work = all->work;
    const size_t index = work->surface.triangle_count;
    MSS_TRY(MSS_RESERVE(work->context, work->shell_of, work->shell_of_capacity, index + 1));
    MSS_TRY(mss_surface_add_triangle(work->context, &work->surface, c, b, a));
    work->shell_of[index] = all->shell;
    mss_shell *shell = &work->shells[all->shell];
    const mss_triangle cap = mss_surface_triangle(&work->surface, index);
    shell->volume += vec3_dot(vec3_sub(cap.at[0], shell->about), mss_triangle_normal(cap)) / 6;
    all->cap_area += mss_triangle_area(cap);
    return MSS_OK;
}

static mss_status add_fitted(holes *all, const uint32_t *loop, int i, int j) {
    if (j - i < 2)
        return MSS_OK;
    const int apex = all->apexes[i][j];
    MSS_TRY(add_cap(all, loop[i], loop[apex], loop[j]));
    MSS_TRY(add_fitted(all, loop, i, apex));
    return add_fitted(all, loop, apex, j);
}

static mss_status cap_with_least_area(holes *all, const uint32_t *loop, int count) {
    const vec3 *at = all->work->surface.vertices;
    for (int j = 2; j < count; j++)
        for (int i = j - 2; i >= 0; i--)
            for (int apex = i + 1; apex < j; apex++) {
                const double area =
                    all->areas[i][apex] + all->areas[apex][j] +
                    mss_triangle_area((mss_triangle){{at[loop[i]], at[loop[apex]], at[loop[j]]}});
                if (apex == i + 1 || area < all->areas[i][j])
                    all->areas[i][j] = area, all->apexes[i][j] = (uint8_t)apex;
            }
    return add_fitted(all, loop, 0, count - 1);
}

/* Where the fan folds over itself its layers cancel, and are later cut away as overlaps. */
static mss_status cap_with_fan(holes *all, const uint32_t *loop, size_t count) {
    mss_surface *surface = &all->work->surface;
    const vec3 start = surface->vertices[loop[0]];
    vec3 sum = {{0}}, normal = {{0}};
    for (size_t i = 0; i < count; i++)
        sum = vec3_add(sum, vec3_sub(surface->vertices[loop[i]], start));
    const uint32_t hub = (uint32_t)surface->vertex_count;
    const size_t first = surface->triangle_count;
    MSS_TRY(mss_surface_add_vertex(all->work->context, surface,
                                   vec3_along(start, sum, 1 / (double)count)));
    for (size_t i = 0; i < count; i++) {
        MSS_TRY(add_cap(all, loop[i], loop[(i + 1) % count], hub));
        normal = vec3_add(normal, mss_triangle_normal(mss_surface_triangle(surface, first + i)));
    }
    for (size_t t = first; t < surface->triangle_count; t++)
        all->work->may_self_intersect |=
            vec3_dot(normal, mss_triangle_normal(mss_surface_triangle(surface, t))) < 0;
    return MSS_OK;
}

static mss_status cap_loop(holes *all, const uint32_t *loop, size_t count) {
    if (count < 3)
        return MSS_OK;
    all->cap_area = 0;
    MSS_TRY(count <= MAX_FITTED ? cap_with_least_area(all, loop, (int)count)
                                : cap_with_fan(all, loop, count));
    mss_shell *shell = &all->work->shells[all->shell];
    shell->hole_count++;
    shell->capped_area += all->cap_area;
    shell->widest_cap = MSS_MAX(shell->widest_cap, all->cap_area);
    return MSS_OK;
}

/* As many of a shell's boundary edges leave a vertex as reach it, so the walk can end only where it
 * began. Each time that it meets its own path it has gone round one hole. */
static mss_status walk_boundary_edges(holes *all, uint32_t vertex) {
    for (uint32_t length = 0;;) {
        if (all->place[vertex]) {
            const uint32_t first = all->place[vertex] - 1;
            MSS_TRY(cap_loop(all, all->path + first, length - first));
            while (length > first)
                all->place[all->path[--length]] = 0;
        }
        if (!all->first_boundary_edge[vertex])
            return MSS_OK;
        const uint32_t boundary_edge = all->first_boundary_edge[vertex] - 1;
        all->first_boundary_edge[vertex] = all->next_boundary_edge[boundary_edge];
        all->path[length++] = vertex;
        all->place[vertex] = length;
        vertex = all->work->boundary_edges[boundary_edge].to;
    }
}

static mss_status cap_holes(holes *all) {
    const mss_repair *work = all->work;
    const mss_boundary_edge *boundary_edges = work->boundary_edges;
    MSS_TRY(MSS_ALLOCATE(work->context, all->first_boundary_edge, work->surface.vertex_count));
    MSS_TRY(MSS_ALLOCATE(work->context, all->place, work->surface.vertex_count));
    MSS_TRY(MSS_ALLOCATE(work->context, all->next_boundary_edge, work->boundary_edge_count));
    MSS_TRY(MSS_ALLOCATE(work->context, all->path, work->boundary_edge_count));
    for (uint32_t first = 0, end = 0; first < work->boundary_edge_count;) {
        all->shell = boundary_edges[first].shell;
        for (; end < work->boundary_edge_count && boundary_edges[end].shell == all->shell; end++) {
            all->next_boundary_edge[end] = all->first_boundary_edge[boundary_edges[end].from];
            all->first_boundary_edge[boundary_edges[end].from] = end + 1;
        }
        for (; first < end; first++)
            MSS_TRY(walk_boundary_edges(all, boundary_edges[first].from));
    }
    return MSS_OK;
}

mss_status mss_repair_holes(mss_repair *work) {
    if (!work->boundary_edge_count)
        return MSS_OK;
    holes *all;
    MSS_TRY(MSS_ALLOCATE(work->context, all, 1));
    all->work = work;
    const mss_status status = cap_holes(all);
    free(all->first_boundary_edge);
    free(all->place);
    free(all->next_boundary_edge);
    free(all->path);
    free(all);
    return status;
}
