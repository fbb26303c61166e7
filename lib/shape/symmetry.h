/* The symmetry of a shape, and those that its clump may be given. */
#ifndef MSS_SHAPE_SYMMETRY_H
#define MSS_SHAPE_SYMMETRY_H

#include "mesh/mesh.h"
#include "shape/group.h"

typedef struct mss_shape_symmetry {
    mss_group group; /* About the centroid. */
    vec3 across;     /* A principal axis across the pole. */
    bool is_ball;    /* It is round about every axis. */
    bool is_planar;  /* A figure's elements keep z as it is. */
    double tolerance;
    /* It is flat, has three folds or more, and lies stably with the pole pointing down; and up. */
    bool rests[2];
} mss_shape_symmetry;

/* Finds the largest group whose elements take points of the surface to within a tolerance of it.
 * `share` is the option `symmetry_tolerance`. */
mss_status mss_find_symmetry(mss_context *context, const mss_mesh *mesh, double share,
                             mss_shape_symmetry *symmetry);

static inline bool mss_has_symmetry(const mss_shape_symmetry *symmetry) {
    return symmetry->group.order > 1 || symmetry->group.is_round;
}

mss_group_name mss_name_symmetry(const mss_shape_symmetry *symmetry);

/* ---- subgroups.c */

typedef struct mss_subgroup {
    mss_group group;
    double
        handicap; /* It is chosen over the whole group only if its error is so many times less. */
} mss_subgroup;

typedef struct mss_subgroups {
    mss_subgroup *all;
    size_t count, capacity;
} mss_subgroups;

/* Lists one of each kind of subgroup that could give `spheres` spheres the shape's centroid and
 * principal axes, as far as the whole group does. Free the list even if this fails. */
mss_status mss_list_subgroups(mss_context *context, const mss_shape_symmetry *symmetry,
                              size_t spheres, mss_subgroups *list);

/* Lists only the round group about the axis that the shape is most nearly round about. */
mss_status mss_list_axis(mss_context *context, const mss_shape_symmetry *symmetry,
                         const mss_mass_properties *body, mss_subgroups *list);

#endif
