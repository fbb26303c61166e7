/* The contact distance: how far apart the centroids of two copies of a grain are when they first
 * touch, as they come together along the line of their centroids.
 *
 * The target is known as points, which would slip past each other. So the copies stop when a small
 * gap is left between them, and the copies of a clump stop at the same gap. That changes both
 * distances alike, and their difference only in the second order. */
#ifndef MSS_FIT_CONTACT_CONTACT_H
#define MSS_FIT_CONTACT_CONTACT_H

#include "fit/contact/cloud.h"

/* Two orientations, and what the target does in them. */
typedef struct mss_pose {
    vec3 turns[2][3]; /* The rows of each copy's rotation. The second copy comes down along z. */
    double distance;  /* Zero if they pass each other. */
} mss_pose;

static inline mss_cloud_query mss_query_of_pose(const mss_cloud *cloud, const mss_pose *pose,
                                                double gap) {
    mss_cloud_query query = {.cloud = cloud, .gap = (float)gap};
    for (int row = 0; row < 6; row++)
        for (int a = 0; a < 3; a++)
            query.turns[row / 3][row % 3][a] = (float)pose->turns[row / 3][row % 3].at[a];
    return query;
}

/* Release it with free(poses->all). */
typedef struct mss_poses {
    mss_pose *all;
    size_t count;
    vec3 centroid;
    double gap, diameter; /* The latter is that of the ball with the target's volume. */
} mss_poses;

enum { MSS_POSES_IN_SLIDE = 32 };

typedef struct mss_pose_plan {
    size_t count;
    uint64_t seed; /* Clumps are fitted to the poses of one seed and judged by those of another. */
    /* Unless it is zero, poses come in slides. The first of each is random, and in each of the
     * others the second copy comes from further to the side, by the angle that has this sine. */
    double tilt;
} mss_pose_plan;

/* Takes about so many `points` of the surface. */
mss_status mss_poses_create(mss_context *context, const mss_target *target, double points,
                            mss_pose_plan plan, mss_poses *poses);

/* The same from a cloud of the target about its centroid. */
mss_status mss_poses_of_cloud(mss_context *context, const mss_target *target,
                              const mss_cloud *cloud, mss_pose_plan plan, mss_poses *poses);

/* Where two copies of a clump touch. */
typedef struct mss_touch {
    double distance; /* Zero if they pass each other. */
    size_t spheres[2];
    vec3 normal; /* From the first copy to the second, in the pose's frame. */
} mss_touch;

/* A clump as it is at one moment, ready to be posed. Release it with free(cloud.nodes). */
typedef struct mss_posable {
    const mss_context *context;
    const mss_poses *poses;
    const mss_clump *clump;
    mss_cloud cloud;
} mss_posable;

mss_status mss_posable_create(mss_context *context, const mss_poses *poses, const mss_clump *clump,
                              mss_posable *posable);
mss_touch mss_clump_touch(const mss_posable *posable, size_t index);

/* Measures many clumps against one target. Start from a zeroed `poses`, which this fills once. */
mss_status mss_measure_grain_contact(mss_context *context, const mss_clump *clump,
                                     const mss_target *target, mss_poses *poses,
                                     mss_contact_error *error);

struct mss_bulk_model;

/* As mss_clump_contact_error(). `poses` and `model` start zeroed, and serve many clumps. */
mss_status mss_measure_contact(mss_context *context, const mss_clump *clump,
                               const mss_target *target, mss_poses *poses,
                               struct mss_bulk_model *model, mss_contact_error *error);

/* Fills in the figures against a wall, from so many directions. */
mss_status mss_measure_wall_contact(mss_context *context, const mss_clump *clump,
                                    const mss_target *target, int directions,
                                    mss_contact_error *error);

#endif
