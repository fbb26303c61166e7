/* The MSS rule and the stepper. */
#include "field/oracle.h"
#include "generate/gain.h"
#include "generate/targets.h"

static size_t voxel_count(const mss_generator *generator) {
    return (size_t)mss_mask_voxels(&generator->cover.covered);
}

static double *values_of(const mss_generator *generator, mss_quantity quantity) {
    double *values = calloc(voxel_count(generator), sizeof *values);
    assert_ok(
        mss_generator_values(test_context, generator, quantity, values, voxel_count(generator)));
    return values;
}

static double residual_at(const int shape[3], const double *target, const double *clump,
                          double weight, int x, int y, int z) {
    if (x < 0 || y < 0 || z < 0 || x >= shape[0] || y >= shape[1] || z >= shape[2])
        return 0;
    const size_t at = ((size_t)x * (size_t)shape[1] + (size_t)y) * (size_t)shape[2] + (size_t)z;
    return target[at] + weight * (target[at] - clump[at]);
}

static bool is_local_maximum(const int shape[3], const double *target, const double *clump,
                             double weight, mss_voxel at) {
    const double own = residual_at(shape, target, clump, weight, at.x, at.y, at.z);
    for (int n = 0; n < 27; n++)
        if (residual_at(shape, target, clump, weight, at.x + n / 9 - 1, at.y + n / 3 % 3 - 1,
                        at.z + n % 3 - 1) > own + 1e-12)
            return false;
    return true;
}

/* A proposal leaves its candidate at the head of the queue, for the next step to take. */
static void assert_proposal_is_maximum(mss_generator *generator, const double *target,
                                       const double *clump, int max_weight) {
    mss_proposal proposal;
    assert_ok(mss_medial_propose(test_context, &generator->medial, 0, &proposal));
    bool found = proposal.stop != MSS_STOP_NONE;
    for (int weight = 1; !found && weight <= max_weight; weight *= 2)
        found = is_local_maximum(generator->cover.covered.shape, target, clump, weight,
                                 generator->medial.queue.heap[0].voxel);
    ck_assert(found);
}

/* Meshes and volumes, on both vector paths, with the plain weight and the default ones. */
START_TEST(each_step_takes_a_local_maximum_and_updates_exactly) {
    use_vector_path(_i);
    const int max_weight = _i & 4 ? 1 : 16;
    mss_generator *generator =
        generator_for(grain_target((uint64_t)_i, 30, _i & 2), OPTIONS(.max_weight = max_weight));
    const mss_sphere sticking_out = {{1.1, 0.9, 0.2}, 0.7};
    if (_i >= 10)
        assert_ok(mss_generator_run(test_context, generator, 3, 0, NULL));
    if (_i >= 8)
        assert_ok(mss_generator_add(test_context, generator, &sticking_out));
    double *target = values_of(generator, MSS_QUANTITY_TARGET_DISTANCE);
    for (mss_stop stop = MSS_STOP_NONE; stop == MSS_STOP_NONE && generator->clump.count < 40;) {
        double *clump = values_of(generator, MSS_QUANTITY_CLUMP_DISTANCE);
        const uint64_t before = generator->cover.shared;
        assert_proposal_is_maximum(generator, target, clump, max_weight);
        assert_ok(mss_generator_step(test_context, generator, &stop));
        if (stop == MSS_STOP_NONE)
            ck_assert_uint_gt(generator->cover.shared, before);
        assert_distances(&generator->medial.level->tracker.clump_distance.result,
                         separable_transform(&generator->cover.covered));
        free(clump);
    }
    ck_assert_uint_ge(generator->clump.count, max_weight > 1 ? 40 : 5);
    free(target);
    mss_generator_free(generator);
}

/* The prefilter and the search around changes are shortcuts; a scan of every ridge voxel is not. */
START_TEST(no_tracked_voxel_is_a_maximum_unnoticed) {
    use_vector_path(_i);
    mss_generator *generator = generator_for(grain_target((uint64_t)_i, 36, false), NULL);
    const mss_maxima_tracker *tracker = &generator->medial.level->tracker;
    const mss_distances *target = tracker->residuals.target_distance,
                        *clump = tracker->residuals.clump_distance;
    int tracked = 0;
    for (int step = 0; step < 25; step++) {
        assert_ok(mss_generator_step(test_context, generator, NULL));
        for (size_t i = 0; i < voxel_count(generator); i++) {
            const int row = (int)i / target->layout.shape[2];
            const mss_voxel at = {row / target->layout.shape[1], row % target->layout.shape[1],
                                  (int)i % target->layout.shape[2]};
            const size_t cell = mss_cell(target, at.x, at.y, at.z / LANES);
            const int lane = at.z % LANES;
            if (!(tracker->tracked[cell] >> lane & 1) ||
                mss_lane_value(clump, cell, lane) >= mss_lane_value(target, cell, lane))
                continue;
            tracked++;
            if (mss_is_maximum(&tracker->residuals, at))
                ck_abort_msg("voxel %d %d %d after sphere %d", at.x, at.y, at.z, step);
        }
    }
    ck_assert_int_gt(tracked, 10000);
    mss_generator_free(generator);
}

START_TEST(gain_is_what_a_ball_would_cover) {
    use_vector_path(_i);
    mss_generator *generator = generator_for(box_target(vec3_of(1, 1, 1.1), 90, true), NULL);
    for (int i = 0; i < 6; i++) {
        const mss_ball ball = {vec3_of(44.3 + i, 45.1 - 2 * i, 50.7 + i / 2.0), 9.2 + 5 * i};
        const float gain =
            MSS_DISPATCH(test_context, mss_gain)(&generator->cover.covered, &ball, 1);
        const float sampled =
            MSS_DISPATCH(test_context, mss_gain)(&generator->cover.covered, &ball, 2);
        const uint64_t before = generator->cover.total;
        assert_ok(mss_cover_add(test_context, &generator->cover, ball));
        ck_assert_double_eq_tol(gain / (double)(generator->cover.total - before), 1, 1e-3);
        ck_assert_double_eq_tol(sampled / gain, 1, 0.03);
    }
    mss_generator_free(generator);
}

START_TEST(mesh_spheres_are_inside_and_touch_at_two_distinct_points) {
    mss_generator *generator = generator_for(
        _i ? grain_target((uint64_t)_i, 40, false) : box_target(vec3_of(3, 2, 1), 25, false), NULL);
    assert_ok(mss_generator_run(test_context, generator, 60, 0, NULL));
    ck_assert_uint_eq(generator->clump.count, 60);
    assert_maximal_balls(&generator->clump, mss_generator_grid(generator)->mesh);
    mss_generator_free(generator);
}

START_TEST(residual_is_twice_the_target_less_the_clump) {
    mss_generator *generator =
        generator_for(grain_target(1, 16, false), OPTIONS(.rule = (mss_rule)_i));
    assert_ok(mss_generator_run(test_context, generator, 3, 0, NULL));
    double *values[3], deepest = 0;
    for (int quantity = 0; quantity < 3; quantity++)
        values[quantity] = values_of(generator, (mss_quantity)quantity);
    for (size_t i = 0; i < voxel_count(generator); i++) {
        if (values[2][i] != 2 * values[0][i] - values[1][i])
            ck_abort_msg("voxel %zu", i);
        deepest = fmax(deepest, values[1][i]);
    }
    ck_assert_double_eq_tol(deepest, generator->clump.spheres[0].radius,
                            mss_generator_grid(generator)->voxel_size);
    assert_fails(mss_generator_values(test_context, generator, (mss_quantity)9, values[0],
                                      voxel_count(generator)),
                 MSS_ERROR_ARGUMENT, "quantity");
    for (int quantity = 0; quantity < 3; quantity++)
        free(values[quantity]);
    mss_generator_free(generator);
}

START_TEST(runs_stop_for_a_reason_and_continue) {
    mss_generator *generator = generator_for(grain_target(2, 24, true), NULL);
    mss_generator *straight = generator_for(grain_target(2, 24, true), NULL);
    mss_stop stop;
    assert_ok(mss_generator_run(test_context, generator, 4, 0.99, &stop));
    ck_assert(stop == MSS_STOP_SPHERES && generator->clump.count == 4);
    assert_ok(mss_generator_run(test_context, generator, 0, 0.93, &stop));
    ck_assert(stop == MSS_STOP_DICE && mss_generator_dice(generator) >= 0.93);
    int turn = 3;
    mss_context_set_progress(test_context, cancel_in_turn, &turn);
    assert_fails(mss_generator_run(test_context, generator, 0, 0, &stop), MSS_ERROR_CANCELLED,
                 "placing");
    assert_ok(mss_generator_run(test_context, generator, 0, 0, &stop));
    ck_assert(stop == MSS_STOP_EXHAUSTED && mss_generator_dice(generator) > 0.995);
    ck_assert_uint_eq(generator->cover.total, generator->cover.shared);

    assert_ok(mss_generator_run(test_context, straight, 0, 0, NULL));
    assert_same_spheres(&generator->clump, &straight->clump);
    assert_fails(mss_generator_run(test_context, generator, 0, NAN, NULL), MSS_ERROR_ARGUMENT,
                 "Dice");
    assert_fails(mss_generator_add(test_context, generator, &(mss_sphere){{0, NAN, 0}, 1}),
                 MSS_ERROR_ARGUMENT, "sphere");
    mss_generator_free(generator);
    mss_generator_free(straight);
}

/* Spheres far smaller than the shape must leave the medial axis to fill it. */
START_TEST(radii_keep_their_bounds) {
    mss_generator *generator =
        generator_for(grain_target(3, 30, _i), OPTIONS(.min_radius = 0.25, .max_radius = 0.3));
    mss_stop stop;
    assert_ok(mss_generator_run(test_context, generator, 0, 0, &stop));
    ck_assert_int_eq(stop, MSS_STOP_MIN_RADIUS);
    ck_assert_double_gt(mss_generator_dice(generator), 0.95);
    for (size_t i = 0; i < generator->clump.count; i++)
        ck_assert(generator->clump.spheres[i].radius >= 0.25 &&
                  generator->clump.spheres[i].radius <= 0.3);
    mss_generator_free(generator);
}

/* With an even number of divisions, no voxel is centred in a cube. */
START_TEST(a_cube_holds_the_ball_that_touches_all_its_faces) {
    const double least[] = {0, 0.497, 0.5};
    soup shape = {0};
    soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(1, 1, 1));
    soup_add_box(&shape, vec3_of(2, 0, 0), vec3_of(3, 1, 1));
    mss_grid *grid;
    assert_ok(soup_into_grid(test_context, &shape, 20 + _i / 3, &grid));
    mss_generator *generator = generator_for(grid, OPTIONS(.min_radius = least[_i % 3]));
    assert_ok(mss_generator_run(test_context, generator, 2, 0, NULL));
    ck_assert_uint_eq(generator->clump.count, 2);
    ck_assert_double_eq_tol(generator->clump.spheres[0].radius, 0.5, 1e-12);
    ck_assert_double_ge(generator->clump.spheres[1].radius, least[_i % 3]);
    mss_generator_free(generator);
}

START_TEST(a_ball_gets_one_sphere_and_no_twin) {
    soup shape = {0};
    soup_add_ball(&shape, vec3_of(0, 0, 0), 1, 24);
    mss_grid *grid;
    assert_ok(soup_into_grid(test_context, &shape, 40 + _i, &grid));
    mss_generator *generator = generator_for(grid, NULL);
    assert_ok(mss_generator_run(test_context, generator, 5, 0, NULL));
    const mss_sphere *spheres = generator->clump.spheres;
    ck_assert_double_lt(vec3_length(mss_centre(spheres)), 1e-3);
    ck_assert_uint_eq(generator->clump.count, 1);
    mss_generator_free(generator);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_cube_holds_the_ball_that_touches_all_its_faces, 0, 6);
    tcase_add_loop_test(tests, a_ball_gets_one_sphere_and_no_twin, 0, 2);
    tcase_add_loop_test(tests, each_step_takes_a_local_maximum_and_updates_exactly, 0, 12);
    tcase_add_loop_test(tests, no_tracked_voxel_is_a_maximum_unnoticed, 0, 3);
    tcase_add_loop_test(tests, gain_is_what_a_ball_would_cover, 0, 3);
    tcase_add_loop_test(tests, mesh_spheres_are_inside_and_touch_at_two_distinct_points, 0, 4);
    tcase_add_loop_test(tests, residual_is_twice_the_target_less_the_clump, 0, 2);
    tcase_add_test(tests, runs_stop_for_a_reason_and_continue);
    tcase_add_loop_test(tests, radii_keep_their_bounds, 0, 2);
}
