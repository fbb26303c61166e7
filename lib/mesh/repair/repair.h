/* The steps from triangles as scanned to a solid. Each warns of what it changes. */
#ifndef MSS_MESH_REPAIR_REPAIR_H
#define MSS_MESH_REPAIR_REPAIR_H

#include "mesh/solid_surface.h"

/* Triangles that are joined edge to edge and wound alike. */
typedef struct mss_shell {
    vec3 about;    /* A point of it, which volumes are measured from. */
    double volume; /* Negative if most of its area was given facing in. */
    double area;   /* Without caps. */
    double widest_cap, capped_area;
    size_t triangle_count, hole_count;
    bool is_mixed; /* Too much of it faced the other way for the sign of `volume` to be trusted. */
    bool is_cavity, is_dropped;
} mss_shell;

/* A half-edge with no neighbour to close it. */
typedef struct mss_boundary_edge {
    uint32_t from, to, shell;
} mss_boundary_edge;

typedef struct mss_repair {
    mss_context *context;
    mss_surface surface;
    uint32_t *radial; /* As mss_surface_link() gives them. */
    uint32_t
        *edges; /* For each half-edge, the lowest in its radial cycle, which stands for the edge. */
    uint32_t *valences; /* For each edge, its number of half-edges. */
    mss_shell *shells;
    size_t shell_count;
    uint32_t *shell_of; /* For each triangle. */
    size_t shell_of_capacity;
    mss_boundary_edge *boundary_edges; /* By shell. */
    size_t boundary_edge_count, boundary_edge_capacity;
    double area; /* Of the shells that are not sheets. */
    mss_bvh bvh;
    size_t degenerate_count;
    bool may_self_intersect; /* A shell may well pass through itself. */
    double effort; /* The steps left to searches that could otherwise take quadratic time. */
} mss_repair;

/* Fills an empty surface from the arguments of mss_mesh_create(), with equal vertices made one. */
mss_status mss_surface_weld(mss_context *context, const double *vertices, size_t vertex_count,
                            const uint32_t *triangles, size_t triangle_count, double scale,
                            mss_surface *surface);

/* Makes a welded surface, which it takes, into the surface of a solid. Free the result with
 * mss_solid_surface_free() even if this fails. */
mss_status mss_repair_surface(mss_context *context, mss_surface surface, bool fill_cavities,
                              mss_solid_surface *result);

/* Removes discarded triangles, and renews `radial`, `edges` and `valences`. */
mss_status mss_repair_relink(mss_repair *work);

/* Joins vertices that nearly coincide, and splits edges at T-junctions. */
mss_status mss_repair_seams(mss_repair *work);

mss_status mss_repair_duplicates(mss_repair *work);

/* Removes fins and inner walls that hang from edges with an odd number of triangles. */
mss_status mss_repair_fins(mss_repair *work);

/* Finds `shells`, `shell_of` and `boundary_edges`, and winds each shell like most of its area. */
mss_status mss_repair_winding(mss_repair *work);

mss_status mss_repair_holes(mss_repair *work);

/* Decides which shells are cavities, and turns those to face in and the rest out. Needs `bvh`. */
mss_status mss_repair_nesting(mss_repair *work, bool fill_cavities);

/* If any of the surface is buried, fills `exposed` with the rest. Shells within `crack` touch. */
mss_status mss_repair_overlaps(mss_repair *work, double crack, mss_surface *exposed);

mss_status mss_repair_fail_self_intersecting(mss_repair *work);

static inline uint32_t mss_half_edge_apex(const mss_surface *surface, uint32_t half_edge) {
    return mss_half_edge_start(surface, half_edge % 3 == 0 ? half_edge + 2 : half_edge - 1);
}

static inline double mss_half_edge_length(const mss_surface *surface, uint32_t half_edge) {
    return vec3_distance(surface->vertices[mss_half_edge_start(surface, half_edge)],
                         surface->vertices[mss_half_edge_end(surface, half_edge)]);
}

/* Something to put in order, by mss_sort_ranks(): by key, and then by index. */
typedef struct mss_rank {
    double key;
    uint32_t index;
} mss_rank;

void mss_sort_ranks(mss_rank *ranks, size_t count);

/* For "%zu hole%s". */
#define MSS_COUNTED(count) (size_t)(count), (count) == 1 ? "" : "s"

#endif
