/* Finds where two copies of a clump touch. */
#include "fit/contact/contact.h"

/* Spheres that would touch this much later than the target does, in diameters, are tried last. */
#define LIKELY_ERROR 0.08

/* A sphere in a pose's frame. */
typedef struct posed_sphere {
    vec3 centre;
    double radius;
    size_t index;
} posed_sphere;

/* Stores the height of each sphere's centre towards the other copy, and returns the clump's. */
static double face(const mss_poses *poses, vec3 toward, const mss_sphere *spheres, size_t count,
                   posed_sphere *posed) {
    double top = -HUGE_VAL;
    for (size_t i = 0; i < count; i++) {
        posed[i].centre.z = vec3_dot(toward, vec3_sub(mss_centre(&spheres[i]), poses->centroid));
        top = MSS_MAX(top, posed[i].centre.z + spheres[i].radius);
    }
    return top;
}

/* Keeps the spheres that reach above `least`, and returns how many. */
static size_t keep_above(const mss_poses *poses, const vec3 turn[3], double least,
                         const mss_sphere *spheres, size_t count, posed_sphere *posed) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const double height = posed[i].centre.z;
        if (height + spheres[i].radius <= least)
            continue;
        const vec3 centre = vec3_sub(mss_centre(&spheres[i]), poses->centroid);
        posed[kept++] =
            (posed_sphere){vec3_of(vec3_dot(turn[0], centre), vec3_dot(turn[1], centre), height),
                           spheres[i].radius + poses->gap / 2, i};
    }
    return kept;
}

/* Finds the touch if it is further than `least`, and otherwise gives that distance. */
static mss_touch touch_beyond(const mss_poses *poses, const mss_pose *pose, double least,
                              const mss_sphere *spheres, size_t count, posed_sphere *scratch) {
    posed_sphere *below = scratch, *above = scratch + count;
    const double top = face(poses, pose->turns[0][2], spheres, count, below);
    const double bottom = face(poses, vec3_scale(pose->turns[1][2], -1), spheres, count, above);
    const size_t lower =
        keep_above(poses, pose->turns[0], least - bottom - poses->gap, spheres, count, below);
    const size_t upper =
        keep_above(poses, pose->turns[1], least - top - poses->gap, spheres, count, above);
    mss_touch touch = {.distance = least};
    for (const posed_sphere *a = below; a < below + lower; a++)
        for (const posed_sphere *b = above; b < above + upper; b++) {
            const double dx = b->centre.x - a->centre.x, dy = b->centre.y - a->centre.y,
                         reach = a->radius + b->radius;
            const double square = reach * reach - dx * dx - dy * dy,
                         needed = touch.distance - a->centre.z - b->centre.z;
            if (square > MSS_MAX(needed, 0) * needed)
                touch = (mss_touch){a->centre.z + b->centre.z + sqrt(square),
                                    {a->index, b->index},
                                    vec3_scale(vec3_of(dx, dy, sqrt(square)), 1 / reach)};
        }
    return touch;
}

static mss_touch touch_of_few(const mss_poses *poses, const mss_pose *pose,
                              const mss_sphere *spheres, size_t count) {
    posed_sphere scratch[2 * MSS_FEW_SPHERES];
    const double likely = fmax(pose->distance - LIKELY_ERROR * poses->diameter, 0);
    const mss_touch touch = touch_beyond(poses, pose, likely, spheres, count, scratch);
    return touch.distance > likely ? touch : touch_beyond(poses, pose, 0, spheres, count, scratch);
}

mss_status mss_posable_create(mss_context *context, const mss_poses *poses, const mss_clump *clump,
                              mss_posable *posable) {
    *posable = (mss_posable){.context = context, .poses = poses, .clump = clump};
    return clump->count <= MSS_FEW_SPHERES ? MSS_OK
                                           : mss_cloud_of_spheres(context, clump, poses->centroid,
                                                                  poses->diameter, &posable->cloud);
}

/* The tree finds the two spheres, which are then measured in double precision. */
mss_touch mss_clump_touch(const mss_posable *posable, size_t pose) {
    const mss_poses *poses = posable->poses;
    const mss_clump *clump = posable->clump;
    if (!posable->cloud.nodes)
        return touch_of_few(poses, &poses->all[pose], clump->spheres, clump->count);
    mss_cloud_query query =
        mss_query_of_pose(&posable->cloud, &poses->all[pose], poses->gap / poses->diameter);
    MSS_DISPATCH(posable->context, mss_cloud_approach)(&query);
    size_t indices[2];
    for (int copy = 0; copy < 2; copy++)
        indices[copy] =
            posable->cloud.nodes[query.points[copy] / LANES].index[query.points[copy] % LANES];
    const mss_sphere pair[2] = {clump->spheres[indices[0]], clump->spheres[indices[1]]};
    mss_touch touch = touch_of_few(poses, &poses->all[pose], pair, 2);
    touch.spheres[0] = indices[touch.spheres[0]], touch.spheres[1] = indices[touch.spheres[1]];
    return touch;
}
