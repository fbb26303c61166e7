/* Lists of sample points, and which of them a ball holds. */
#ifndef MSS_GENERATE_SIFT_H
#define MSS_GENERATE_SIFT_H

#include "base/lanes.h"

#include <mss.h>

/* Each array has room for LANES more than will be stored. */
typedef struct mss_points {
    float *at[3];
    size_t count;
} mss_points;

MSS_DECLARE_KERNEL(size_t, mss_count_points, const mss_points *points, const mss_sphere *ball);

/* Appends to `inside` the points that the ball holds. */
MSS_DECLARE_KERNEL(void, mss_copy_points, const mss_points *points, const mss_sphere *ball,
                   mss_points *inside);

/* Removes them. */
MSS_DECLARE_KERNEL(void, mss_remove_points, mss_points *points, const mss_sphere *ball);

#endif
