/* Plain answers about a soup of triangles, to hold the mesh's against. */
#ifndef MSS_TESTS_MESH_ORACLE_H
#define MSS_TESTS_MESH_ORACLE_H

#include "mesh/mesh.h"
#include "support/harness.h"
#include "support/shapes.h"

double oracle_distance(const soup *shape, vec3 point);

/* From the solid angles of the triangles. */
double oracle_winding(const soup *shape, vec3 point);

/* Uniform in the mesh's bounding box, with a margin. */
vec3 point_near(const mss_mesh *mesh, uint64_t *seed);

/* The volume by count * count rays along an axis. */
double volume_by_casting(const mss_mesh *mesh, int axis, int count);

/* The soup's mesh, which must be made. */
mss_mesh *mesh_of(const soup *shape);

/* The tolerance is relative. */
void assert_same_body(const mss_mesh *mesh, const mss_mesh *clean, double tolerance);

/* Both soups must give one solid by every query, and the clean one no warning. Frees them. */
void assert_same_solid(soup *faulty, soup *clean, double tolerance);

/* These take a range of triangles. */
void soup_flip(soup *shape, size_t first, size_t end);
void soup_remove(soup *shape, size_t first, size_t end);

/* Puts a soup where rounding differs. All but the first also turn it. */
enum { AS_MADE, TURNED, MICROSCOPIC, SURVEYED, AS_FLOATS, PLACINGS };
void soup_place(soup *shape, int placing);

#endif
