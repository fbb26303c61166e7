/* Which spheres of a list are near a sphere or a point: a tree of boxes. */
#ifndef MSS_CLUMP_NEIGHBOURS_H
#define MSS_CLUMP_NEIGHBOURS_H

#include "clump/clump.h"

typedef struct mss_neighbours {
    const mss_sphere *spheres; /* Borrowed. They must not change while the tree is in use. */
    size_t count;
    vec3 low, high; /* The box around all spheres. */
    size_t *order;  /* The spheres' indices, leaf after leaf. */
    struct mss_sphere_box *boxes;
} mss_neighbours;

/* Takes at least one sphere, in time n log n; radii may be zero. Fails for lengths whose fifth
 * power, which inertia needs, a double cannot hold. Free the tree even if creating it failed. */
mss_status mss_neighbours_create(mss_context *context, const mss_sphere *spheres, size_t count,
                                 mss_neighbours *neighbours);
void mss_neighbours_free(mss_neighbours *neighbours);

/* Returns whether the search is to go on. */
typedef bool (*mss_sphere_visitor)(void *state, size_t index);

/* Visits each sphere that comes within `reach` of `point`, in an order that depends on the list
 * and the point alone, and tends to put near ones first. Returns false if the visitor ended it. */
bool mss_neighbours_visit(const mss_neighbours *neighbours, vec3 point, double reach,
                          mss_sphere_visitor visit, void *state);

/* The distance from `point` to the nearest sphere or, if it is inside any, minus its depth in the
 * one that it is deepest in. `nearest` holds any index, at best a good guess, and receives that
 * sphere's. The search settles for the first sphere that is no further than `enough`. */
double mss_neighbours_distance(const mss_neighbours *neighbours, vec3 point, double enough,
                               size_t *nearest);

static inline double mss_sphere_distance(const mss_sphere *sphere, vec3 point) {
    return vec3_distance(mss_centre(sphere), point) - sphere->radius;
}

#endif
