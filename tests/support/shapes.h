/* Shapes for tests and benchmarks to work on. */
#ifndef MSS_TESTS_SHAPES_H
#define MSS_TESTS_SHAPES_H

#include "base/vector.h"

#include <mss.h>

/* Triangles that face out, three corners each, as mss_mesh_create() takes them with no indices.
 * Start from a zeroed one, add shells, and free `corners`. */
typedef struct soup {
    vec3 *corners;
    size_t count, capacity;
} soup;

void soup_add_triangle(soup *shape, vec3 a, vec3 b, vec3 c);
void soup_add_box(soup *shape, vec3 low, vec3 high);

/* A ball of 12 * detail^2 triangles. */
void soup_add_ball(soup *shape, vec3 centre, double radius, int detail);

/* A lumpy grain of as many, about the origin and roughly 2 to 3 across, different for each seed. */
void soup_add_grain(soup *shape, uint64_t seed, int detail);

/* Turns every corner about the origin, by a rotation that the seed picks. */
void soup_turn(soup *shape, uint64_t seed);

mss_status soup_to_mesh(mss_context *context, const soup *shape, mss_mesh **mesh);

/* Voxelises the soup, with the default grid if `divisions` is 0, and frees its corners. */
mss_status soup_into_grid(mss_context *context, soup *shape, int divisions, mss_grid **grid);

#endif
