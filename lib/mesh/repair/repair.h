/* The steps from triangles as scanned to a solid. Each warns of what it changes. */
#ifndef MSS_MESH_REPAIR_REPAIR_H
#define MSS_MESH_REPAIR_REPAIR_H

#include "mesh/mesh.h"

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

/* A side with no neighbour to close it. */
typedef struct mss_rim {
    uint32_t from, to, shell;
} mss_rim;

typedef struct mss_mending {
    mss_context *context;
    mss_surface surface;
    uint32_t *rings;    /* As mss_surface_link() gives them. */
    uint32_t *edges;    /* For each side, the lowest in its ring, which stands for the edge. */
    uint32_t *valences; /* For each edge, its number of sides. */
    mss_shell *shells;
    size_t shell_count;
    uint32_t *shell_of; /* For each triangle. */
    size_t shell_of_capacity;
    mss_rim *rims; /* By shell. */
    size_t rim_count, rim_capacity;
    double area; /* Of the shells that are not sheets. */
    mss_tree tree;
    size_t degenerate_count;
    bool is_tangled; /* A shell may well pass through itself. */
    double effort;   /* The steps left to searches that could otherwise take quadratic time. */
} mss_mending;

/* Mends the welded surface, which it takes, and gives the mesh its two trees and their surfaces. */
mss_status mss_mend(mss_context *context, mss_surface surface, bool fill_cavities, mss_mesh *mesh);

/* Removes discarded triangles, and renews `rings`, `edges` and `valences`. */
mss_status mss_mend_relink(mss_mending *work);

/* Joins vertices that nearly coincide, and splits edges at T-junctions. */
mss_status mss_mend_seams(mss_mending *work);

mss_status mss_mend_doubles(mss_mending *work);

/* Removes fins and inner walls that hang from edges with an odd number of triangles. */
mss_status mss_mend_fins(mss_mending *work);

/* Finds `shells`, `shell_of` and `rims`, and winds each shell like most of its area. */
mss_status mss_mend_winding(mss_mending *work);

mss_status mss_mend_holes(mss_mending *work);

/* Decides which shells are cavities, and turns those to face in and the rest out. Needs `tree`. */
mss_status mss_mend_nesting(mss_mending *work, bool fill_cavities);

/* If any of the surface is buried, fills `exposed` with the rest. Shells within `crack` touch. */
mss_status mss_mend_overlaps(mss_mending *work, double crack, mss_surface *exposed);

mss_status mss_mend_fail_tangled(mss_mending *work);

static inline uint32_t mss_half_edge_apex(const mss_surface *surface, uint32_t side) {
    return mss_half_edge_start(surface, side % 3 == 0 ? side + 2 : side - 1);
}

static inline double mss_half_edge_length(const mss_surface *surface, uint32_t side) {
    return vec3_distance(surface->vertices[mss_half_edge_start(surface, side)],
                         surface->vertices[mss_half_edge_end(surface, side)]);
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
