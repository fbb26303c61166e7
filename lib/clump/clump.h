/* A list of spheres. */
#ifndef MSS_CLUMP_CLUMP_H
#define MSS_CLUMP_CLUMP_H

#include "base/inertia.h"
#include "grid/grid.h"

struct mss_clump {
    mss_sphere *spheres;
    size_t count, capacity;
    mss_stop stop;
    bool planar;      /* The spheres stand for discs in the plane z = 0. */
    bool fits_voxels; /* A generator placed these spheres, so they are measured against the voxels.
                       */
};

static inline const mss_grid *mss_clump_target(const mss_clump *clump, const mss_grid *grid) {
    return clump->fits_voxels ? grid : mss_grid_target(grid);
}

static inline vec3 mss_centre(const mss_sphere *sphere) {
    return vec3_load(sphere->centre);
}

/* Fails for a clump with no spheres, as a generator's is before its first step. */
mss_status mss_clump_check(mss_context *context, const mss_clump *clump);

/* The same, and fails unless a figure has discs and a solid has spheres. */
mss_status mss_clump_check_target(mss_context *context, const mss_clump *clump,
                                  const mss_grid *target);

/* Fails unless the centre is finite and the radius positive. `index` is for the message. */
mss_status mss_sphere_check(mss_context *context, const mss_sphere *sphere, size_t index);

/* Makes `to` hold the spheres of `from`. */
mss_status mss_copy_spheres(mss_context *context, const mss_clump *from, mss_clump *to);

/* The volume integrals of the union, with overlap counted once. `count` must not be zero. */
mss_status mss_union_moments(mss_context *context, const mss_sphere *spheres, size_t count,
                             mss_moments *moments);

/* The same for spheres or for discs. */
mss_status mss_clump_moments(mss_context *context, const mss_clump *clump, mss_moments *moments);

/* Counts the connected pieces. Unless `piece` is NULL, it receives each sphere's piece, numbered
 * from 0 in order of first appearance. */
mss_status mss_find_pieces(mss_context *context, const mss_sphere *spheres, size_t count,
                           size_t *piece, size_t *piece_count);

/* From the largest down. */
void mss_sort_spheres(mss_clump *clump);

#endif
