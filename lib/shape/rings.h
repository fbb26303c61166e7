/* Surfaces of rings about the z axis, like a globe's parallels. */
#ifndef MSS_SHAPE_RINGS_H
#define MSS_SHAPE_RINGS_H

#include "mesh/surface.h"

/* The cosine and the sine of `part` in `whole` of a turn, as x and y. They are exact at right
 * angles, and mirror each other exactly. */
vec3 mss_turn(int part, int whole);

/* Makes the triangles of a surface whose vertices are rings of `around` each, which run
 * anticlockwise about z, from the bottom up on the outside. With `has_poles`, the first and last
 * vertices are single ones that close it. Otherwise the last ring joins the first. */
mss_status mss_join_rings(mss_context *context, mss_surface *surface, int around, bool has_poles);

#endif
