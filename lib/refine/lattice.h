/* The target as refinement sees it: on a lattice of its own, with a spacing of 1, that is as fine
 * as the number of spheres needs whatever the voxel size. */
#ifndef MSS_REFINE_LATTICE_H
#define MSS_REFINE_LATTICE_H

#include "grid/grid.h"

typedef struct mss_lattice {
    const mss_grid *target;
    vec3 origin;    /* Node (0, 0, 0), in the target's voxel coordinates. */
    double spacing; /* In voxels. */
    int shape[3];

    /* At each node, z fastest: roughly the distance to the surface, positive inside. It is exact
     * near a flat face, so its zeros place the surface far more finely than the spacing. */
    float *depth;
    void *depth_block;

    /* What is inside along each row of nodes, with `z_scale` bits to a node. */
    mss_mask solid;
    int z_scale;
    uint64_t solid_count;
} mss_lattice;

/* Free a lattice even if creating it failed. */
mss_status mss_lattice_create(mss_context *context, const mss_grid *target, size_t spheres,
                              mss_lattice *lattice);
void mss_lattice_free(mss_lattice *lattice);

/* The world's length of one spacing. */
static inline double mss_lattice_unit(const mss_lattice *lattice) {
    return lattice->spacing * lattice->target->voxel_size;
}

static inline vec3 mss_lattice_to_voxel(const mss_lattice *lattice, vec3 point) {
    return vec3_along(lattice->origin, point, lattice->spacing);
}

static inline vec3 mss_lattice_from_voxel(const mss_lattice *lattice, vec3 voxel) {
    return vec3_scale(vec3_sub(voxel, lattice->origin), 1 / lattice->spacing);
}

static inline float *mss_lattice_node(const mss_lattice *lattice, size_t x, size_t y, size_t z) {
    return lattice->depth + (x * (size_t)lattice->shape[1] + y) * (size_t)lattice->shape[2] + z;
}

#endif
