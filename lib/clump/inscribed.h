/* Balls that are inscribed in a clipped union of spheres. */
#ifndef MSS_CLUMP_INSCRIBED_H
#define MSS_CLUMP_INSCRIBED_H

#include "clump/clump.h"

/* A ball within the solid that holds `point`, and is close to maximal: the closer the more `steps`
 * are allowed. Its radius is at most `limit`, and is zero if the point is outside. */
mss_sphere mss_inscribed_ball(const mss_clipped_union *solid, vec3 point, double limit, int steps);

/* A radius within which the solid holds all points about `point`: the greatest, or nearly. */
double mss_inscribed_radius(const mss_clipped_union *solid, vec3 point);

#endif
