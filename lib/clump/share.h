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

mss_share mss_integrate_share(const mss_polyhedron *cell, double radius);

/* Adds the integral of q q^T to `second`, and stores the area that the share has on each of the
 * cell's planes. */
void mss_integrate_share_faces(const mss_polyhedron *cell, double radius, const mss_share *share,
                               double second[3][3], double *areas);

#endif
