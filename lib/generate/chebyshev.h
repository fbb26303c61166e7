/* The Chebyshev centre: the centre of the largest inscribed ball. */
#ifndef MSS_GENERATE_CHEBYSHEV_H
#define MSS_GENERATE_CHEBYSHEV_H

#include "target/target.h"

/* A maximal ball touches the boundary at two points, and may still grow by moving along the medial
 * axis: in a cube, it can be off the middle by half a voxel each way. This returns the largest
 * ball, of radius at most `limit`, that is centred within a few voxels of a maximal one. */
mss_ball mss_largest_ball_near(const mss_target *target, mss_ball maximal, double limit);

#endif
