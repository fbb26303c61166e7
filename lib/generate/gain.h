/* A ball's gain: the volume that it would newly cover. */
#ifndef MSS_GENERATE_GAIN_H
#define MSS_GENERATE_GAIN_H

#include "base/lanes.h"
#include "grid/grid.h"

/* Counts the clear voxels in the ball on every `stride`th row each way, and scales up. For one ball
 * and stride it can only fall as the mask fills. */
MSS_DECLARE_KERNEL(float, mss_gain, const mss_mask *covered, const mss_ball *ball, int stride);

#endif
