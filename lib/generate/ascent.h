/* Moves a maximal ball along the medial axis, to where it is larger or gains more. */
#ifndef MSS_GENERATE_ASCENT_H
#define MSS_GENERATE_ASCENT_H

#include "target/target.h"

/* A maximal ball touches the boundary at two points, and may still grow by moving along the medial
 * axis: in a cube, it can be off the middle by half a voxel each way. This returns the largest
 * ball, of radius at most `limit`, that is centred within a few voxels of a maximal one: the local
 * Chebyshev centre. */
mss_ball mss_largest_ball_near(const mss_target *target, mss_ball maximal, double limit);

/* The directions in which a ball's surface is tested for being covered. */
enum { MSS_PROBES = 256 };
typedef struct mss_probes {
    vec3 all[MSS_PROBES];
} mss_probes;

void mss_probes_init(mss_probes *probes);

/* Returns a maximal ball that adds about as much to what is covered as any near `start` does. The
 * radius of `start` is only a guess. */
mss_ball mss_slide_ball(const mss_target *target, const mss_mask *covered, const mss_probes *probes,
                        mss_ball start, double limit);

/* On a plateau, a ball that touches no other gains the same anywhere. This moves such a ball up to
 * the nearest sphere, if it is a maximal one there too. */
mss_ball mss_close_gap(const mss_target *target, const mss_clump *placed, mss_ball ball,
                       double limit);

#endif
