/* A convex polyhedron cut from a cube by planes, and a sphere's power cell in particular. */
#ifndef MSS_CLUMP_POWER_CELL_H
#define MSS_CLUMP_POWER_CELL_H

#include "clump/neighbours.h"

/* The `source` of the cube's own six planes. */
#define MSS_CUBE_FACE SIZE_MAX

/* The cell lies where dot(normal, p) <= offset. */
typedef struct mss_half_space {
    vec3 normal; /* Of length 1. */
    double offset;
    size_t source; /* What put it there: for a power cell, the neighbour's index. */
} mss_half_space;

/* Exactly three edges meet at a corner; where more would, there are several corners in one place.
 * A cut only relinks this graph, so it stays a closed surface however rounding falls. */
typedef struct mss_corner {
    vec3 at;
    int next[3]; /* The corners at the edges' far ends, anticlockwise as seen from outside. */
    int face[3]; /* The plane to the left of each edge. */
} mss_corner;

/* Start from a zeroed one, which may be used again and again before it is freed. */
typedef struct mss_polyhedron {
    mss_corner *corners; /* None if nothing is left. */
    size_t corner_count, corner_capacity;
    mss_half_space
        *planes; /* Those that cut something off. A later cut may have taken their face. */
    size_t plane_count, plane_capacity;
    int *doomed; /* Scratch: the corners beyond a plane. */
    size_t doomed_capacity;
} mss_polyhedron;

/* These run inside parallel tasks, so they leave no message. They fail only for want of memory. */
mss_status mss_polyhedron_start(mss_polyhedron *cell, double half_side);
mss_status mss_polyhedron_cut(mss_polyhedron *cell, mss_half_space plane);

/* The power cell of a sphere, about its centre: where |p - c|^2 - r^2 is less for it than for any
 * other. Cut down to their own spheres, the cells tile the union. Outside its sphere a cell may be
 * too large, as only the planes that reach the sphere are used. */
mss_status mss_power_cell(const mss_neighbours *neighbours, size_t index, mss_polyhedron *cell);

void mss_polyhedron_free(mss_polyhedron *cell);

/* Which of a corner's edges has that face to its left. */
static inline int mss_corner_edge(const mss_corner *corner, int face) {
    return corner->face[0] == face ? 0 : corner->face[1] == face ? 1 : 2;
}

/* The plane in which two spheres with different centres meet, about the centre of `own`. */
mss_half_space mss_radical_plane(const mss_sphere *own, const mss_sphere *other);

/* Whether the segment from a to b passes through the ball of that radius about the origin, and if
 * so between which fractions of its length. */
static inline bool mss_segment_in_ball(vec3 a, vec3 b, double radius, double *enters,
                                       double *leaves) {
    const vec3 step = vec3_sub(b, a);
    const double square = vec3_dot(step, step), towards = -vec3_dot(a, step);
    const double discriminant = towards * towards - square * (vec3_dot(a, a) - radius * radius);
    *enters = 0, *leaves = 1;
    if (square == 0 || discriminant <= 0)
        return vec3_dot(a, a) < radius * radius;
    const double root = sqrt(discriminant);
    *enters = MSS_MAX((towards - root) / square, 0);
    *leaves = MSS_MIN((towards + root) / square, 1);
    return *enters < *leaves;
}

#endif
