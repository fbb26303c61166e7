/* Finds where two copies of a clump touch. */
#include "fit/contact/contact.h"

/* Spheres that would touch this much later than the target does, in diameters, are tried last. */
#define LIKELY_ERROR 0.08

mss_status mss_posable_create(mss_context *context, const mss_poses *poses, const mss_clump *clump,
                              mss_posable *posable) {
    *posable = (mss_posable){.context = context, .poses = poses, .clump = clump};
    return mss_cloud_of_spheres(context, clump, poses->centroid, poses->diameter, &posable->cloud);
}

static void approach(const mss_posable *posable, const mss_pose *pose, mss_cloud_query *query) {
    const size_t count = posable->clump->count, groups = (count + LANES - 1) / LANES;
    if (count > MSS_FEW_SPHERES) {
        MSS_DISPATCH(posable->context, mss_cloud_approach)(query);
        return;
    }
    const float likely =
        (float)MSS_MAX(pose->distance / posable->poses->diameter - LIKELY_ERROR, 0);
    query->distance = likely;
    MSS_DISPATCH(posable->context, mss_list_approach)(query, groups);
    if (query->distance > likely)
        return;
    query->distance = 0;
    MSS_DISPATCH(posable->context, mss_list_approach)(query, groups);
}

/* The two spheres are found in single precision, and then measured in double. */
mss_touch mss_clump_touch(const mss_posable *posable, size_t index) {
    const mss_poses *poses = posable->poses;
    const mss_pose *pose = &poses->all[index];
    mss_cloud_query query = mss_query_of_pose(&posable->cloud, pose, poses->gap / poses->diameter);
    approach(posable, pose, &query);
    mss_touch touch = {.distance = 0};
    if (query.distance <= 0)
        return touch;
    vec3 centres[2];
    double reach = poses->gap;
    for (int copy = 0; copy < 2; copy++) {
        const size_t point = query.points[copy];
        touch.spheres[copy] = posable->cloud.nodes[point / LANES].index[point % LANES];
        const mss_sphere *sphere = &posable->clump->spheres[touch.spheres[copy]];
        centres[copy] =
            vec3_into_axes(pose->turns[copy], vec3_sub(mss_centre(sphere), poses->centroid));
        reach += sphere->radius;
    }
    const vec3 apart = vec3_sub(centres[1], centres[0]);
    const double rise = sqrt(MSS_MAX(reach * reach - apart.x * apart.x - apart.y * apart.y, 0));
    touch.distance = MSS_MAX(rise - apart.z, 0);
    touch.normal = vec3_scale(vec3_of(apart.x, apart.y, rise), 1 / reach);
    return touch;
}
