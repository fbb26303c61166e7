/* What a specimen's grains are packed into, and where its walls are. */
#ifndef MSS_PACKING_GROW_CONTAINER_H
#define MSS_PACKING_GROW_CONTAINER_H

#include "target/target.h"

typedef struct mss_container {
    enum { MSS_WALLED_BOX, MSS_PERIODIC_BOX, MSS_CYLINDER, MSS_ANY_SHAPE } kind;
    vec3 low, high;      /* The box round it. */
    double volume, area; /* The area is that of its walls. */
    mss_target shape;    /* Of MSS_ANY_SHAPE, */
    double shape_scale;  /* whose lengths are multiplied by this. */
} mss_container;

mss_container mss_container_of_box(vec3 sides, bool is_periodic);
mss_container mss_container_of_cylinder(double diameter, double height);

/* The box round at least one sphere. */
mss_container mss_container_around(const mss_sphere *spheres, size_t count);

/* It borrows the grid. */
mss_status mss_container_of_shape(mss_context *context, const mss_grid *grid,
                                  mss_container *container);

/* About the origin. */
mss_container mss_container_scaled(mss_container container, double factor);

/* The solid that it would be, at density 1. */
mss_mass_properties mss_container_body(const mss_container *container);

static inline vec3 mss_container_sides(const mss_container *container) {
    return vec3_sub(container->high, container->low);
}

/* A wall's tangent plane, as seen from a point. */
typedef struct mss_wall {
    vec3 normal;     /* Inwards. */
    double distance; /* Negative if the point is outside. */
} mss_wall;

enum { MSS_MOST_WALLS = 6 };

typedef struct mss_wall_query {
    double reach;
    double angle; /* Faces of a shape that meet at less than this are one wall. */
} mss_wall_query;

/* Finds the walls within reach of a point, the nearest always among them, and returns how many.
 * The point is known to be at least `depth` deep. Unless that saves the search, it is made exact.
 */
int mss_container_walls(const mss_container *container, vec3 point, mss_wall_query query,
                        double *depth, mss_wall walls[MSS_MOST_WALLS]);

/* How far a point is from the nearest wall. It is negative outside, and infinite with no walls.
 * Knowing that it `is_inside` saves a search. */
double mss_container_depth(const mss_container *container, vec3 point, bool is_inside);

/* Points that are random among their neighbours, but even over longer distances, so that each part
 * of a container gets its due. They are a Kronecker sequence, with jitter. */
typedef struct mss_point_source {
    uint64_t *random;
    vec3 share;    /* The sequence's last point, in the unit cube. */
    double jitter; /* The most that a coordinate is moved by. */
} mss_point_source;

/* For about `count` points. */
mss_point_source mss_container_points(const mss_container *container, size_t count,
                                      uint64_t *random);

/* A point inside. It is at least `depth` deep, unless such points are rare. */
vec3 mss_container_next_point(const mss_container *container, double depth,
                              mss_point_source *points);

/* Brings a point into a periodic box. Any other container leaves it where it is. */
void mss_container_wrap(const mss_container *container, double point[3]);

#endif
