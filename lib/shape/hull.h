/* The convex hull of points. */
#ifndef MSS_SHAPE_HULL_H
#define MSS_SHAPE_HULL_H

#include "mesh/surface.h"

/* The hull is closed and faces out, and its vertices are some of the points. It may miss a point by
 * a millionth of their extent along each of `axes`, so give a thin shape's principal axes. Free it
 * even if this fails. */
mss_status mss_convex_hull(mss_context *context, const vec3 *points, size_t count,
                           const vec3 axes[3], mss_surface *hull);

#endif
