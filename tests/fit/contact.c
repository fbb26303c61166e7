/* The contact error. */
#include "fit/contact/contact.h"
#include "base/random.h"
#include "fit/contact/cloud.h"
#include "generate/targets.h"

/* One sphere, or so many inside it that they are posed through the tree. */
START_TEST(a_smaller_ball_touches_sooner_by_its_shortfall) {
    use_vector_path(_i);
    soup shape = {0};
    soup_add_ball(&shape, vec3_of(0, 0, 0), 1, 24);
    mss_grid *target;
    assert_ok(soup_into_grid(test_context, &shape, 10, &target));
    mss_sphere spheres[2 * MSS_FEW_SPHERES] = {{{0, 0, 0}, 0.9}};
    for (int i = 1; i < 2 * MSS_FEW_SPHERES; i++)
        spheres[i] = (mss_sphere){{0.3 * sin(i), 0.3 * cos(3 * i), 0}, 0.4};
    const mss_contact_error error = contact_error_of(
        &(mss_clump){.spheres = spheres, .count = _i % 2 ? 1 : 2 * MSS_FEW_SPHERES}, target);
    ck_assert_double_eq_tol(error.grain_bias, -0.1, 0.002);
    ck_assert_double_eq_tol(error.grain_rms, 0.1, 0.002);
    ck_assert_double_eq_tol(error.wall_bias, -0.05, 0.001);
    mss_grid_free(target);
}

START_TEST(the_contact_error_can_be_the_goal) {
    mss_grid *target = grain_target(2, 24, false);
    mss_clump *clump;
    assert_ok(mss_clump_from_grid(test_context, target,
                                  OPTIONS(.contact_error = 0.02, .match_packing = 1), &clump));
    ck_assert_int_eq(mss_clump_stop_reason(clump), MSS_STOP_CONTACT);
    ck_assert_double_le(contact_error_of(clump, target).grain_rms, 0.02);
    mss_clump_free(clump);
    mss_grid_free(target);
}

static vec3 point_of(const mss_cloud *cloud, size_t point) {
    const mss_cloud_node *leaf = &cloud->nodes[point / LANES];
    return vec3_scale(
        vec3_of(leaf->x[point % LANES], leaf->y[point % LANES], leaf->z[point % LANES]),
        cloud->spacing);
}

/* How far apart the centroids are when one point of each cloud meet, or 0 if they pass. */
static double meeting_of(const mss_cloud_query *query, size_t lower, size_t upper) {
    const size_t points[2] = {lower, upper};
    vec3 arm = vec3_of(0, 0, 0);
    for (int k = 0; k < 6; k++) {
        const float *row = query->turns[k / 3][k % 3];
        arm.at[k % 3] +=
            (k < 3 ? 1 : -1) / query->cloud->spacing *
            vec3_dot(vec3_of(row[0], row[1], row[2]), point_of(query->cloud, points[k / 3]));
    }
    const double square = query->gap * query->gap - arm.x * arm.x - arm.y * arm.y;
    return square > 0 ? arm.z + sqrt(square) : 0;
}

START_TEST(clouds_meet_where_their_first_two_points_do) {
    use_vector_path(_i);
    uint64_t random = (uint64_t)_i;
    mss_grid *grain = grain_target(random, 20, false);
    mss_cloud cloud;
    assert_ok(mss_cloud_create(test_context, TARGET(grain), vec3_of(0, 0, 0), 300, &cloud));
    mss_cloud_query query = {&cloud, .gap = 1.5F};
    for (int k = 0; k < 2; k++) {
        vec3 axes[3];
        mss_random_axes(&random, axes);
        for (int a = 0; a < 9; a++)
            query.turns[k][a / 3][a % 3] = (float)axes[a / 3].at[a % 3];
    }
    MSS_DISPATCH(test_context, mss_cloud_approach)(&query);
    const size_t first = LANES * cloud.first_leaf, end = LANES * (first + 1);
    double wanted = 0;
    for (size_t lower = first; lower < end; lower++)
        for (size_t upper = first; upper < end; upper++)
            wanted = fmax(wanted, meeting_of(&query, lower, upper));
    ck_assert_double_gt(wanted, 1);
    ck_assert_double_eq_tol(query.distance, wanted, 1e-3);
    ck_assert_double_eq_tol(meeting_of(&query, query.points[0], query.points[1]), wanted, 1e-3);
    free(cloud.nodes);
    mss_grid_free(grain);
}

static double touch_of_every_pair(const mss_clump *clump, const mss_pose *pose, double gap) {
    double furthest = 0;
    for (const mss_sphere *a = clump->spheres; a < clump->spheres + clump->count; a++)
        for (const mss_sphere *b = clump->spheres; b < clump->spheres + clump->count; b++) {
            const vec3 arm = vec3_sub(vec3_into_axes(pose->turns[0], mss_centre(a)),
                                      vec3_into_axes(pose->turns[1], mss_centre(b)));
            const double reach = a->radius + b->radius + gap,
                         square = reach * reach - arm.x * arm.x - arm.y * arm.y;
            furthest = square > 0 ? fmax(furthest, arm.z + sqrt(square)) : furthest;
        }
    return furthest;
}

/* As a list and as a tree; and whether the target's own distance is a good guess or far too great.
 */
START_TEST(clumps_touch_where_their_first_two_spheres_do) {
    use_vector_path(_i);
    static const size_t counts[] = {1, 7, 30, MSS_FEW_SPHERES, MSS_FEW_SPHERES + 1, 200};
    uint64_t random = (uint64_t)_i;
    mss_sphere spheres[200];
    const mss_clump clump = {.spheres = spheres, .count = counts[_i / 3]};
    for (size_t i = 0; i < clump.count; i++) {
        vec3_store(spheres[i].centre, mss_random_direction(&random));
        spheres[i].radius = mss_random_between(&random, 0.1, 0.3);
    }
    mss_pose pose;
    const mss_poses poses = {&pose, 1, .gap = 0.02, .diameter = 2};
    mss_posable posable;
    assert_ok(mss_posable_create(test_context, &poses, &clump, &posable));
    for (int turn = 0; turn < 40; turn++) {
        mss_random_axes(&random, pose.turns[0]);
        mss_random_axes(&random, pose.turns[1]);
        const double wanted = touch_of_every_pair(&clump, &pose, poses.gap);
        pose.distance = turn % 2 ? wanted : 9;
        ck_assert_double_eq_tol(mss_clump_touch(&posable, 0).distance, wanted, 1e-5);
    }
    free(posable.cloud.nodes);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, clumps_touch_where_their_first_two_spheres_do, 0, 18);
    tcase_add_loop_test(tests, clouds_meet_where_their_first_two_points_do, 0, 9);
    tcase_add_loop_test(tests, a_smaller_ball_touches_sooner_by_its_shortfall, 0, 6);
    tcase_add_test(tests, the_contact_error_can_be_the_goal);
}
