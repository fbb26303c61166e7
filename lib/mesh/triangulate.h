/* Cutting a polygon into triangles. */
#ifndef MSS_MESH_TRIANGULATE_H
#define MSS_MESH_TRIANGULATE_H

#include "base/context.h"
#include "base/vector.h"

/* Stores the `count` - 2 triangles of a polygon, wound as it is. They do not overlap if it is
 * simple, or is a keyhole that reaches its holes by doubled edges. Whatever its shape, their
 * boundary is the polygon, so a closed surface stays closed. */
mss_status mss_polygon_triangulate(mss_context *context, const vec3 *vertices,
                                   const uint32_t *corners, uint32_t count,
                                   uint32_t (*triangles)[3]);

#endif
