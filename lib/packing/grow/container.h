/* What a specimen's grains are packed into, and where its walls are. */
#ifndef MSS_PACKING_GROW_CONTAINER_H
#define MSS_PACKING_GROW_CONTAINER_H

#include "target/target.h"

typedef struct mss_container {
    enum { MSS_WALLED_BOX, MSS_PERIODIC_BOX, MSS_CYLINDER, MSS_ANY_SHAPE } kind;
    vec3 low, high; /* The box round it. */
    double volume;
    mss_target shape;   /* Of MSS_ANY_SHAPE, */
    double shape_scale; /* whose lengths are multiplied by this. */
} mss_container;

mss_container mss_container_of_box(vec3 sides, bool is_periodic);
mss_container mss_container_of_cylinder(double diameter, double height);

/* It borrows the grid. */
mss_status mss_container_of_shape(mss_context *context, const mss_grid *grid,
                                  mss_container *container);

/* About the origin. */
mss_container mss_container_scaled(mss_container container, double factor);

static inline vec3 mss_container_sides(const mss_container *container) {
    return vec3_sub(container->high, container->low);
}

/* A wall's tangent plane, as seen from a point. */
typedef struct mss_wall {
    vec3 normal;     /* Inwards. */
    double distance; /* Negative if the point is outside. */
} mss_wall;

enum { MSS_MOST_WALLS = 6 };

/* Finds the walls within `reach` of a point, the nearest always among them, and returns how many.
 * The point is known to be at least `depth` deep, which may save a search. */
int mss_container_walls(const mss_container *container, vec3 point, double depth, double reach,
                        mss_wall walls[MSS_MOST_WALLS]);

/* How far a point is from the nearest wall. It is negative outside, and infinite with no walls. */
double mss_container_depth(const mss_container *container, vec3 point);

/* A random point inside. It is at least `depth` deep, unless such points are rare. */
vec3 mss_container_random_point(const mss_container *container, double depth, uint64_t *random);

/* Brings a point into a periodic box. Any other container leaves it where it is. */
void mss_container_wrap(const mss_container *container, double point[3]);

#endif
