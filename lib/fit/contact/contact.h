/* The contact distance: how far apart the centroids of two copies of a grain are when they first
 * touch, as they come together along the line of their centroids.
 *
 * The target is known as points, which would slip past each other. So the copies stop when a small
 * gap is left between them, and the copies of a clump stop at the same gap. That changes both
 * distances alike, and their difference only in the second order. */
#ifndef MSS_FIT_CONTACT_CONTACT_H
#define MSS_FIT_CONTACT_CONTACT_H

#include "clump/clump.h"

/* Two orientations, and what the target does in them. Points are about its centroid. */
typedef struct mss_pose {
    vec3 turns[2][3]; /* The rows of each copy's rotation. The second copy comes down along z. */
    double distance;  /* Zero if they pass each other. */
    vec3 touch;       /* Where the first copy is touched. */
} mss_pose;

/* Release it with free(poses->all). */
typedef struct mss_poses {
    mss_pose *all;
    size_t count;
    vec3 centroid;
    double gap, diameter; /* The latter is that of the ball with the target's volume. */
} mss_poses;

/* Measures `count` random poses, on about `points` points of the surface. */
mss_status mss_poses_create(mss_context *context, const mss_grid *target, size_t count,
                            double points, mss_poses *poses);

/* Where two copies of a clump touch. */
typedef struct mss_touch {
    double distance; /* Zero if they pass each other. */
    size_t spheres[2];
    vec3 normal; /* From the first copy to the second, in the pose's frame. */
} mss_touch;

/* A sphere in a pose's frame. */
typedef struct mss_posed_sphere {
    vec3 centre;
    double radius;
    size_t index;
} mss_posed_sphere;

/* `scratch` has room for twice the spheres. */
mss_touch mss_clump_touch(const mss_poses *poses, size_t pose, const mss_sphere *spheres,
                          size_t count, mss_posed_sphere *scratch);

/* Measures many clumps against one target. Start from a zeroed `poses`, which this fills once. */
mss_status mss_measure_grain_contact(mss_context *context, const mss_clump *clump,
                                     const mss_grid *target, mss_poses *poses,
                                     mss_contact_error *error);

/* Fills in the figures against a wall, from so many directions. */
mss_status mss_measure_wall_contact(mss_context *context, const mss_clump *clump,
                                    const mss_grid *target, int directions,
                                    mss_contact_error *error);

#endif
