/* The steps from spheres to a finished surface. */
#ifndef MSS_TESSELLATE_UNION_MESH_H
#define MSS_TESSELLATE_UNION_MESH_H

#include "tessellate/tessellate.h"

/* A surface in the making. Start from a zeroed one. */
typedef struct mss_union_mesh {
    mss_surface surface;
    double *spacing; /* For each vertex, that of the finest patch that it is in. */
    double progress; /* Each attempt takes it most of the way that is left to 1. */
} mss_union_mesh;

/* Stitches the spheres' patches into a closed surface, with edges of about `spacing[i]` on sphere
 * i. Where spheres are too near a coincidence to be stitched it sets `degenerate[i]` for some of
 * them, and the surface is of no use. Free both parts of the mesh even if this failed. */
mss_status mss_stitch_patches(mss_context *context, const mss_sphere *spheres,
                              const double *spacing, size_t count, mss_union_mesh *merged,
                              bool *degenerate);

/* Drops the smallest cavities, of at most `allowance` in volume all told, and stores the volume
 * that the surface then encloses. */
mss_status mss_surface_drop_cavities(mss_context *context, mss_surface *surface, double allowance,
                                     double *volume);

/* Collapses edges that are far shorter than their vertices' spacing, where that folds nothing over
 * and keeps the surface manifold, and drops the vertices that no triangle uses. */
mss_status mss_surface_collapse(mss_context *context, mss_surface *surface, const double *spacing);

/* Rounds the vertices to floats, moving apart any that would coincide or flatten a triangle. */
mss_status mss_surface_round(mss_context *context, mss_surface *surface);

#endif
