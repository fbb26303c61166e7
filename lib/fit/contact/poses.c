/* Draws the poses, and measures the target's contact distance in each. */
#include "fit/contact/contact.h"

#include "base/parallel.h"
#include "base/random.h"

enum { POSES_PER_TASK = 2 * MSS_POSES_IN_SLIDE };

/* In spacings of the points. */
#define GAP 1.5

/* The nearest two points miss each other sideways, and so come this much too near, in squared
 * spacings over the gap. */
#define MEAN_SAG 0.03

typedef struct posing {
    const mss_context *context;
    const mss_cloud *cloud;
    mss_poses *poses;
    mss_pose_plan plan;
} posing;

/* Turns both copies about y, which slides the second sideways over the first. */
static void tilt(const mss_pose *before, double sine, mss_pose *after) {
    const double cosine = sqrt(1 - sine * sine);
    for (int copy = 0; copy < 2; copy++) {
        const vec3 *rows = before->turns[copy];
        after->turns[copy][0] = vec3_along(vec3_scale(rows[0], cosine), rows[2], sine);
        after->turns[copy][1] = rows[1];
        after->turns[copy][2] = vec3_along(vec3_scale(rows[2], cosine), rows[0], -sine);
    }
}

static void measure_poses(void *shared, size_t task, int worker) {
    (void)worker;
    const posing *job = shared;
    const mss_cloud *cloud = job->cloud;
    const double gap = (job->poses->gap + 2 * cloud->inset) / cloud->spacing;
    uint64_t random = job->plan.seed << 32 | task;
    random = mss_random_bits(&random);
    for (size_t i = task * POSES_PER_TASK;
         i < MSS_MIN((task + 1) * POSES_PER_TASK, job->poses->count); i++) {
        mss_pose *pose = &job->poses->all[i];
        if (job->plan.tilt > 0 && i % MSS_POSES_IN_SLIDE) {
            tilt(pose - 1, job->plan.tilt, pose);
        } else {
            mss_random_axes(&random, pose->turns[0]);
            mss_random_axes(&random, pose->turns[1]);
        }
        mss_cloud_query query = mss_query_of_pose(cloud, pose, gap + MEAN_SAG / gap);
        MSS_DISPATCH(job->context, mss_cloud_approach)(&query);
        pose->distance = query.distance * cloud->spacing;
    }
}

mss_status mss_poses_of_cloud(mss_context *context, const mss_target *target,
                              const mss_cloud *cloud, mss_pose_plan plan, mss_poses *poses) {
    *poses = (mss_poses){.centroid = vec3_load(target->body.centroid),
                         .gap = GAP * cloud->spacing,
                         .diameter = mss_equivalent_diameter(&target->body)};
    MSS_TRY(MSS_ALLOCATE(context, poses->all, plan.count));
    poses->count = plan.count;
    return mss_parallel_phase(context, "posing", (plan.count + POSES_PER_TASK - 1) / POSES_PER_TASK,
                              measure_poses, &(posing){context, cloud, poses, plan});
}

mss_status mss_poses_create(mss_context *context, const mss_target *target, double points,
                            mss_pose_plan plan, mss_poses *poses) {
    *poses = (mss_poses){.all = NULL};
    mss_cloud cloud;
    mss_status status =
        mss_cloud_create(context, target, vec3_load(target->body.centroid), points, &cloud);
    if (status == MSS_OK)
        status = mss_poses_of_cloud(context, target, &cloud, plan, poses);
    free(cloud.nodes);
    return status;
}
