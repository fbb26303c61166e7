/* Nodes over the target that are as fine as refinement needs, whatever the voxel size. In a
 * lattice's coordinates its nodes are the whole numbers. */
#ifndef MSS_TARGET_LATTICE_H
#define MSS_TARGET_LATTICE_H

#include "grid/chord.h"
#include "target/target.h"

typedef struct mss_lattice {
    const mss_target *target;
    vec3 origin;    /* Node (0, 0, 0), in the target's voxel coordinates. */
    double spacing; /* In voxels. A volume's nodes are voxel centres. */
    int shape[3];
    int first_axis; /* That has more than one node: 1 for a figure, which lies across axis 0. */
} mss_lattice;

/* Aims at `solid_nodes` inside the target, and keeps to about `most_nodes` in its box. */
mss_lattice mss_lattice_over(const mss_target *target, double solid_nodes, double most_nodes);

/* The two axes across `axis`, and then itself. */
static inline void mss_ray_axes(int axis, int axes[3]) {
    axes[0] = axis == 0, axes[1] = axis == 2 ? 1 : 2, axes[2] = axis;
}

/* Finds what is inside the target on each line of nodes along `axis`. Free the spans even if this
 * fails. */
mss_status mss_lattice_cast(mss_context *context, const mss_lattice *lattice, int axis,
                            mss_spans *inside);

/* The positions within a span, on a line of `nodes` nodes that has `scale` positions to each. */
static inline mss_stretch mss_span_positions(mss_span span, int scale, int nodes) {
    return mss_stretch_clip((mss_stretch){(int)ceil(span.from * scale), (int)ceil(span.to * scale)},
                            nodes * scale);
}

/* The world's length of one spacing. */
static inline double mss_lattice_unit(const mss_lattice *lattice) {
    return lattice->spacing * lattice->target->grid->voxel_size;
}

static inline vec3 mss_lattice_to_voxel(const mss_lattice *lattice, vec3 point) {
    return vec3_along(lattice->origin, point, lattice->spacing);
}

static inline vec3 mss_lattice_from_voxel(const mss_lattice *lattice, vec3 voxel) {
    return vec3_scale(vec3_sub(voxel, lattice->origin), 1 / lattice->spacing);
}

static inline vec3 mss_lattice_from_world(const mss_lattice *lattice, vec3 world) {
    return mss_lattice_from_voxel(lattice, mss_grid_to_voxel(lattice->target->grid, world));
}

/* The nearest point that a centre may have. */
static inline vec3 mss_lattice_project(const mss_lattice *lattice, vec3 point) {
    return vec3_of(lattice->first_axis ? 0 : point.x, point.y, point.z);
}

/* As mss_clump_moments(), for spheres in a lattice's coordinates. */
mss_status mss_lattice_moments(mss_context *context, const mss_clump *clump, mss_moments *moments);

/* Takes a point p of one lattice to scale * p + offset on another. */
typedef struct mss_reframing {
    double scale;
    vec3 offset;
} mss_reframing;

static inline mss_reframing mss_reframing_between(const mss_lattice *from, const mss_lattice *to) {
    return (mss_reframing){from->spacing / to->spacing, mss_lattice_from_voxel(to, from->origin)};
}

static inline mss_ball mss_reframed_ball(mss_reframing reframing, const mss_sphere *sphere) {
    return (mss_ball){vec3_along(reframing.offset, vec3_load(sphere->centre), reframing.scale),
                      sphere->radius * reframing.scale};
}

#endif
