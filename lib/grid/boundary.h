/* The target's boundary, in voxel coordinates: its mesh's triangles if it has a mesh, and otherwise
 * the centres of the background voxels. */
#ifndef MSS_GRID_BOUNDARY_H
#define MSS_GRID_BOUNDARY_H

#include "grid/grid.h"

/* The boundary's nearest point. `guess` is roughly how far that is, and affects only speed. */
vec3 mss_boundary_nearest(const mss_grid *grid, vec3 point, double guess);

/* Whether a point is inside the mesh or, for a volume, in a solid voxel. */
bool mss_boundary_encloses(const mss_grid *grid, vec3 point);

/* Grows the inscribed ball about `point` to a maximal one: its centre moves away from the nearest
 * boundary point until a second one touches, or its radius reaches `limit`. The result is no
 * smaller, and contains the first ball to within a voxel. */
mss_ball mss_boundary_grow(const mss_grid *grid, vec3 point, double guess, double limit);

#endif
