/* The surface of a solid: what repair returns, and what a mesh is made from. */
#ifndef MSS_MESH_SOLID_SURFACE_H
#define MSS_MESH_SOLID_SURFACE_H

#include "mesh/bvh.h"

typedef struct mss_solid_surface {
    /* Closed shells, and the solid is where their winding number is positive. The surface is owned,
     * and the hierarchy over it may be yet to build. */
    mss_bvh shells;
    mss_surface
        exposed;  /* Empty unless shells overlap; then the pieces of them that are not buried. */
    double crack; /* Overlapping shells that are closer than this touch. */
} mss_solid_surface;

static inline void mss_solid_surface_free(mss_solid_surface *solid) {
    mss_bvh_free(&solid->shells);
    mss_surface_free(&solid->shells.surface);
    mss_surface_free(&solid->exposed);
}

/* Whether a few rays find the closed shells' winding number to be other than 0 and 1. */
mss_status mss_probe_overlap(mss_context *context, const mss_surface *shells, bool *found);

#endif
