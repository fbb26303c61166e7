/* Integrals over a sphere's share: the part of it that lies in a convex cell about its centre. Here
 * q is a point's offset from the centre, and g = (|q|^2 - r^2) / 2. */
#ifndef MSS_CLUMP_SHARE_H
#define MSS_CLUMP_SHARE_H

#include "clump/power_cell.h"

/* The integrals of 1, q and g, and the area of the sphere within the cell. */
typedef struct mss_share {
    double volume;
    vec3 first;
    double power, area;
} mss_share;

/* Unless `areas` is NULL, it receives the area within the sphere of each plane's face, and the
 * integral of q q^T is added to `second`. */
mss_share mss_integrate_share(const mss_polyhedron *cell, double radius, double second[3][3],
                              double *areas);

#endif
