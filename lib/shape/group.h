/* Point groups: the rotations and reflections that keep one point in place and a shape the same. */
#ifndef MSS_SHAPE_GROUP_H
#define MSS_SHAPE_GROUP_H

#include "base/vector.h"

#include <stdint.h>

/* That of the icosahedron, and of a prism of 30 sides. */
enum { MSS_MOST_ELEMENTS = 120, MSS_MOST_FOLDS = MSS_MOST_ELEMENTS / 4 };

/* A linear map. Those of a group are orthogonal. */
typedef struct mss_matrix {
    vec3 rows[3];
} mss_matrix;

#define MSS_IDENTITY ((mss_matrix){{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}})

static inline vec3 mss_apply(const mss_matrix *map, vec3 vector) {
    return vec3_into_axes(map->rows, vector);
}

/* Applies the transpose. */
static inline vec3 mss_undo(const mss_matrix *map, vec3 vector) {
    return vec3_from_axes(map->rows, vector);
}

static inline double mss_trace(const mss_matrix *map) {
    return map->rows[0].x + map->rows[1].y + map->rows[2].z;
}

static inline bool mss_is_proper(const mss_matrix *map) {
    return vec3_dot(map->rows[0], vec3_cross(map->rows[1], map->rows[2])) > 0;
}

static inline bool mss_is_mirror(const mss_matrix *map) {
    return !mss_is_proper(map) && mss_trace(map) > 1 - 1e-5;
}

/* Does `second` after `first`. */
mss_matrix mss_compose(const mss_matrix *second, const mss_matrix *first);

/* Turns by `part` in `whole` of a turn about a unit vector. If `reflects`, it also reflects in the
 * plane across that. */
mss_matrix mss_rotation(vec3 axis, int part, int whole, bool reflects);

static inline mss_matrix mss_reflection(vec3 normal) {
    return mss_rotation(normal, 0, 1, true);
}

typedef struct mss_group {
    vec3 centre;
    vec3 pole; /* The axis of highest order. */
    /* It has every rotation about the pole too, so only points on that axis have finite orbits. */
    bool is_round;
    int order;
    mss_matrix elements[MSS_MOST_ELEMENTS]; /* The identity is first. */
} mss_group;

/* Makes the group that has only the identity. */
void mss_group_start(mss_group *group, vec3 centre, vec3 pole);

/* Adds a map, and all that it generates with the others. Returns false, with the group spoilt, if
 * there would be too many elements. */
bool mss_group_extend(mss_group *group, mss_matrix generator);

/* The place of a map among the elements, or -1. */
int mss_group_find(const mss_group *group, const mss_matrix *map);

static inline vec3 mss_group_image(const mss_group *group, int element, vec3 point) {
    return vec3_add(group->centre,
                    mss_apply(&group->elements[element], vec3_sub(point, group->centre)));
}

static inline vec3 mss_group_preimage(const mss_group *group, int element, vec3 image) {
    return vec3_add(group->centre,
                    mss_undo(&group->elements[element], vec3_sub(image, group->centre)));
}

/* The distinct images of a point. */
typedef struct mss_orbit {
    int size;
    uint8_t elements[MSS_MOST_ELEMENTS]; /* One for each image; the identity is first. */
    mss_matrix site; /* Projects onto the moves that leave the orbit no larger. */
} mss_orbit;

/* Images that are within `near` of each other count as one. */
mss_orbit mss_orbit_of(const mss_group *group, vec3 point, double near);

static inline vec3 mss_onto_site(const mss_group *group, const mss_matrix *site, vec3 point) {
    return vec3_add(group->centre, mss_apply(site, vec3_sub(point, group->centre)));
}

/* What must be known of a group's elements to classify it. Start from zero. */
typedef struct mss_census {
    int rotations, mirrors, others; /* The identity is a rotation. */
    int folds;                      /* The highest order of a rotation. */
    bool has_inversion;
    double traces;
} mss_census;

void mss_census_add(mss_census *census, const mss_matrix *element);
mss_census mss_group_census(const mss_group *group);

/* In how many directions a group leaves the centroid free. That is the mean of its traces. */
static inline int mss_centroid_freedom(mss_census census, bool is_round) {
    const int order = census.rotations + census.mirrors + census.others;
    return is_round ? !census.mirrors : (int)round(census.traces / order);
}

typedef struct mss_group_name {
    char text[16];
} mss_group_name;

/* In Schoenflies notation. A round group is named by whether it has a mirror across its axis. */
mss_group_name mss_name_group(mss_census census, bool is_round);

#endif
