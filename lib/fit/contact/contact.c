/* Measures the contact distance of a target and of a clump, and the error between them. */
#include "fit/contact/contact.h"

#include "base/options.h"
#include "base/parallel.h"
#include "base/random.h"
#include "clump/directions.h"
#include "fit/contact/cloud.h"

enum {
    MEASURED_POSES = 3072,
    MEASURED_POINTS = 28000,
    MEASURED_DIRECTIONS = 512,
    POSES_PER_TASK = 64
};

/* In spacings of the points. */
#define GAP 1.5

/* The nearest two points miss each other sideways, and so come this much too near, in squared
 * spacings over the gap. */
#define MEAN_SAG 0.03

typedef struct posing {
    const mss_context *context;
    const mss_cloud *cloud;
    mss_poses *poses;
    uint64_t seed;
} posing;

static void measure_poses(void *shared, size_t task, int worker) {
    (void)worker;
    const posing *job = shared;
    const mss_cloud *cloud = job->cloud;
    const double gap = (job->poses->gap + 2 * cloud->inset) / cloud->spacing;
    uint64_t random = job->seed << 32 | task;
    random = mss_random_bits(&random);
    for (size_t i = task * POSES_PER_TASK;
         i < MSS_MIN((task + 1) * POSES_PER_TASK, job->poses->count); i++) {
        mss_pose *pose = &job->poses->all[i];
        mss_random_axes(&random, pose->turns[0]);
        mss_random_axes(&random, pose->turns[1]);
        mss_cloud_query query = mss_query_of_pose(cloud, pose, gap + MEAN_SAG / gap);
        MSS_DISPATCH(job->context, mss_cloud_approach)(&query);
        pose->distance = query.distance * cloud->spacing;
        pose->touch = mss_cloud_point(cloud, query.points[0]);
    }
}

static double diameter_of(const mss_mass_properties *body) {
    return mss_cube_root(6 * body->volume / MSS_PI);
}

mss_status mss_poses_create(mss_context *context, const mss_target *target, size_t count,
                            double points, uint64_t seed, mss_poses *poses) {
    *poses = (mss_poses){.centroid = vec3_load(target->body.centroid),
                         .diameter = diameter_of(&target->body)};
    MSS_TRY(MSS_ALLOCATE(context, poses->all, count));
    mss_cloud cloud;
    mss_status status = mss_cloud_create(context, target, poses->centroid, points, &cloud);
    poses->count = count, poses->gap = GAP * cloud.spacing;
    if (status == MSS_OK)
        status =
            mss_parallel_phase(context, "posing", (count + POSES_PER_TASK - 1) / POSES_PER_TASK,
                               measure_poses, &(posing){context, &cloud, poses, seed});
    free(cloud.nodes);
    return status;
}

mss_status mss_measure_grain_contact(mss_context *context, const mss_clump *clump,
                                     const mss_target *target, mss_poses *poses,
                                     mss_contact_error *error) {
    if (!poses->all)
        MSS_TRY(mss_poses_create(context, target, MEASURED_POSES, MEASURED_POINTS, 1, poses));
    mss_posable posable;
    mss_status status = mss_posable_create(context, poses, clump, &posable);
    double sum = 0, squares = 0;
    for (size_t i = 0; i < poses->count && status == MSS_OK; i++) {
        const double excess =
            (mss_clump_touch(&posable, i).distance - poses->all[i].distance) / poses->diameter;
        sum += excess, squares += excess * excess;
        status = mss_progress(context, "measuring", (double)i / (double)poses->count);
    }
    free(posable.cloud.nodes);
    error->grain_bias = sum / (double)poses->count;
    error->grain_rms = sqrt(squares / (double)poses->count);
    return status;
}

static double support(const mss_sphere *spheres, size_t count, vec3 direction) {
    double top = -HUGE_VAL;
    for (size_t i = 0; i < count; i++)
        top = MSS_MAX(top, vec3_dot(direction, mss_centre(&spheres[i])) + spheres[i].radius);
    return top;
}

mss_status mss_measure_wall_contact(mss_context *context, const mss_clump *clump,
                                    const mss_target *target, int directions,
                                    mss_contact_error *error) {
    mss_surface_samples samples;
    mss_status status = mss_target_sample(context, target, &samples);
    double sum = 0, squares = 0;
    for (int i = 0; i < directions && status == MSS_OK; i++) {
        const vec3 direction = mss_spiral_direction(i, directions);
        double top = -HUGE_VAL;
        for (size_t v = 0; v < samples.surface.vertex_count; v++)
            top = MSS_MAX(top, vec3_dot(direction, samples.surface.vertices[v]));
        const double excess =
            (support(clump->spheres, clump->count, direction) - (top + samples.inset)) /
            diameter_of(&target->body);
        sum += excess, squares += excess * excess;
        status = mss_progress(context, "measuring", (double)i / directions);
    }
    mss_surface_samples_free(&samples);
    error->wall_bias = sum / directions;
    error->wall_rms = sqrt(squares / directions);
    return status;
}

mss_status mss_measure_contact(mss_context *context, const mss_clump *clump,
                               const mss_target *target, mss_contact_error *error) {
    if (target->space->dimensions < 3)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "contact is measured in three dimensions only");
    mss_poses poses = {.count = 0};
    const mss_status status = mss_measure_grain_contact(context, clump, target, &poses, error);
    free(poses.all);
    MSS_TRY(status);
    return mss_measure_wall_contact(context, clump, target, MEASURED_DIRECTIONS, error);
}

mss_status mss_clump_contact_error(mss_context *context, const mss_clump *clump,
                                   const mss_grid *target, mss_contact_error *error) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, target);
    MSS_REQUIRE(context, error);
    mss_target boundary;
    mss_contact_error found = {.size = sizeof found};
    MSS_TRY(mss_target_for(context, clump, target, MSS_SURFACE_SMOOTH, &boundary));
    MSS_TRY(mss_measure_contact(context, clump, &boundary, &found));
    return mss_struct_write(context, "mss_contact_error", error, &found, sizeof found);
}
