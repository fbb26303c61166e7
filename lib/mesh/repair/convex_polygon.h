/* Small convex polygons in a triangle's own axes, in which its plane is z = 0. */
#ifndef MSS_MESH_REPAIR_CONVEX_POLYGON_H
#define MSS_MESH_REPAIR_CONVEX_POLYGON_H

#include "mesh/surface.h"

#include <float.h>

/* A clip adds one corner, or with the worst rounding half as many again. */
enum { MSS_POLYGON_CLIPPABLE = 8, MSS_POLYGON_CAPACITY = 12 };

typedef struct mss_polygon {
    int count;
    vec3 at[MSS_POLYGON_CAPACITY];
} mss_polygon;

/* The points p with dot(normal, p) == offset. */
typedef struct mss_facet_plane {
    vec3 normal;
    double offset;
} mss_facet_plane;

/* The upright plane through two points that differ in x or y, facing left. */
static inline mss_facet_plane mss_plane_through(vec3 from, vec3 to) {
    const vec3 left = vec3_of(from.y - to.y, to.x - from.x, 0);
    const vec3 normal = vec3_scale(left, 1 / (vec3_length(left) + DBL_MIN));
    return (mss_facet_plane){normal, vec3_dot(normal, from)};
}

/* What lies above a plane, on it and below it. The first and last include the second. */
typedef struct mss_division {
    mss_polygon above, on, below;
} mss_division;

/* Corners within `tolerance` of the plane count as on it. */
void mss_polygon_divide(const mss_polygon *whole, mss_facet_plane plane, double tolerance,
                        mss_division *parts);

vec3 mss_polygon_middle(const mss_polygon *polygon);

/* About its least width, seen along z. */
double mss_polygon_width(const mss_polygon *polygon);

/* Polygons that tile a triangle. */
typedef struct mss_pieces {
    mss_polygon *at;
    size_t count, capacity;
} mss_pieces;

/* Splits each piece that the segment runs through, along its whole line. */
mss_status mss_pieces_cut(mss_context *context, mss_pieces *pieces, vec3 from, vec3 to,
                          double tolerance);

#endif
