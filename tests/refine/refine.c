/* Refinement of a given clump. */
#include "fit/dice.h"
#include "generate/targets.h"
#include "target/target.h"

static mss_clump *placed(const mss_grid *target, const mss_options *options) {
    mss_clump *clump;
    assert_ok(mss_clump_from_grid(test_context, target, options, &clump));
    return clump;
}

static mss_fit fit_of(const mss_clump *clump, const mss_grid *target) {
    mss_fit fit = {.size = sizeof fit};
    assert_ok(mss_clump_fit(test_context, clump, target, &fit));
    return fit;
}

static void finish(mss_clump *clump, mss_grid *target) {
    mss_clump_free(clump);
    mss_grid_free(target);
}

START_TEST(the_error_falls_and_every_sphere_is_of_use) {
    mss_grid *target = grain_target((uint64_t)_i, 40, _i % 2);
    mss_clump *clump = placed(target, OPTIONS(.max_spheres = 12));
    const double before = clump_dice_of(clump, target);
    assert_ok(mss_clump_refine(test_context, clump, target, NULL));
    const double after = clump_dice_of(clump, target);
    ck_assert_double_lt(1 - after, 0.6 * (1 - before));
    ck_assert_uint_eq(clump->count, 12);
    for (size_t i = 0; i < 12; i++) {
        ck_assert(i == 0 || clump->spheres[i].radius <= clump->spheres[i - 1].radius);
        const mss_sphere left_out = clump->spheres[i];
        clump->spheres[i] = clump->spheres[(i + 1) % 12];
        ck_assert_double_lt(clump_dice_of(clump, target), after);
        clump->spheres[i] = left_out;
    }
    assert_ok(mss_clump_refine(test_context, clump, target, NULL));
    ck_assert_double_ge(clump_dice_of(clump, target), after);
    finish(clump, target);
}

/* One sphere is the answer, so the rest can only be buried or harmful. */
START_TEST(a_ball_is_found_from_a_poor_start) {
    soup shape = {0};
    soup_add_ball(&shape, vec3_of(5e6, 1, 2), 1, 16);
    mss_grid *target;
    mss_clump *clump;
    assert_ok(soup_into_grid(test_context, &shape, 20, &target));
    const mss_sphere poor[] = {{{5e6 + 0.5, 1, 2}, 0.3}, {{5e6 + 40, 1, 2}, 1}};
    assert_ok(mss_clump_create(test_context, poor, _i ? 2 : 1, &clump));
    assert_ok(mss_clump_refine(test_context, clump, target, NULL));
    ck_assert_double_gt(clump_dice_of(clump, target), 0.998);
    assert_ok(mss_clump_transform(
        test_context, clump, &(mss_transform){1, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {30, 0, 0}}));
    assert_fails(mss_clump_refine(test_context, clump, target, NULL), MSS_ERROR_SHAPE,
                 "same units and frame");
    finish(clump, target);
}

START_TEST(a_ball_sheds_its_spheres_and_says_why) {
    soup shape = {0};
    soup_add_ball(&shape, vec3_of(0, 0, 0), 1, 16);
    mss_grid *target;
    assert_ok(soup_into_grid(test_context, &shape, 40, &target));
    mss_clump *clump = placed(target, OPTIONS(.max_spheres = 8, .refine = 1));
    ck_assert_uint_lt(clump->count, 8);
    ck_assert_int_eq(mss_clump_stop_reason(clump), MSS_STOP_EXHAUSTED);
    finish(clump, target);
}

/* Each of its spheres adds a sliver, which a coarse count of the coverage overlooks. */
START_TEST(a_nearly_perfect_fit_keeps_the_spheres_that_it_needs) {
    mss_mesh *mesh;
    mss_grid *target;
    const mss_options *options =
        OPTIONS(.max_spheres = 40, .refine = 1, .symmetry = MSS_SYMMETRY_NONE);
    assert_ok(mss_mesh_from_shape(test_context, "ellipsoid:8,8,12", NULL, 0, options, &mesh));
    assert_ok(mss_grid_from_mesh(test_context, mesh, options, &target));
    mss_mesh_free(mesh);
    mss_clump *clump = placed(target, options);
    ck_assert_double_lt(1 - fit_of(clump, target).dice, 0.0016);
    finish(clump, target);
}

/* So many spheres are sorted into blocks, most of which each one passes over. */
START_TEST(a_long_bar_of_many_spheres_is_refined) {
    mss_grid *target = box_target(vec3_of(1, 1, 40), 12, false);
    mss_clump *clump = placed(target, OPTIONS(.max_spheres = 400));
    const double before = clump_dice_of(clump, target);
    assert_ok(mss_clump_refine(test_context, clump, target, NULL));
    ck_assert_uint_eq(clump->count, 400);
    ck_assert_double_lt(1 - clump_dice_of(clump, target), 0.6 * (1 - before));
    finish(clump, target);
}

START_TEST(radius_bounds_hold) {
    const double least = _i ? 0.5 : 0.45, greatest = _i ? 0.5 : 0.6;
    mss_grid *target = grain_target(3, 30, false);
    mss_clump *clump =
        placed(target, OPTIONS(.max_spheres = 15, .min_radius = least, .max_radius = greatest));
    const double before = clump_dice_of(clump, target);
    assert_ok(mss_clump_refine(test_context, clump, target,
                               OPTIONS(.min_radius = least, .max_radius = greatest)));
    ck_assert_double_gt(clump_dice_of(clump, target), before + 0.01);
    for (size_t i = 0; i < clump->count; i++)
        ck_assert(clump->spheres[i].radius >= least && clump->spheres[i].radius <= greatest);
    finish(clump, target);
}

START_TEST(confined_spheres_stick_out_no_further_than_allowed) {
    const double allowed = _i / 2 ? 0.02 : 0;
    mss_grid *target = grain_target(4, 30, _i % 2);
    mss_clump *clump = placed(target, OPTIONS(.max_spheres = 10));
    const double before = clump_dice_of(clump, target);
    assert_ok(mss_clump_refine(test_context, clump, target,
                               OPTIONS(.confine = 1, .max_protrusion = allowed)));
    ck_assert_double_gt(clump_dice_of(clump, target), before + (allowed > 0 ? 0.02 : 0.002));
    for (size_t i = 0; i < clump->count; i++) {
        const mss_ball ball = mss_grid_ball(target, clump->spheres[i]);
        const double room =
            vec3_distance(ball.centre, mss_target_nearest(TARGET(target), ball.centre, 0));
        ck_assert_double_le((ball.radius - room) * target->voxel_size, allowed + 1e-7);
    }
    ck_assert(allowed > 0 || fit_of(clump, target).outside < 1e-9);
    finish(clump, target);
}

/* The best free fit to a dumbbell leaves its thin neck bare. */
START_TEST(a_connected_clump_stays_connected) {
    soup shape = {0};
    soup_add_box(&shape, vec3_of(-3.2, -1, -1), vec3_of(-1.2, 1, 1));
    soup_add_box(&shape, vec3_of(1.2, -1, -1), vec3_of(3.2, 1, 1));
    soup_add_box(&shape, vec3_of(-2, -0.1, -0.1), vec3_of(2, 0.1, 0.1));
    mss_grid *target;
    mss_clump *clump;
    assert_ok(soup_into_grid(test_context, &shape, 30, &target));
    mss_sphere chain[10] = {{{-2.2, 0, 0}, 1}, {{2.2, 0, 0}, 1}};
    for (int i = 0; i < 8; i++)
        chain[2 + i] = (mss_sphere){{0.3 * i - 1.05, 0, 0}, 0.16};
    assert_ok(mss_clump_create(test_context, chain, 10, &clump));
    const mss_fit before = fit_of(clump, target);
    assert_ok(mss_clump_refine(test_context, clump, target, NULL));
    const mss_fit after = fit_of(clump, target);
    ck_assert(before.pieces == 1 && after.pieces == 1);
    ck_assert_double_gt(after.dice, before.dice + 0.1);
    finish(clump, target);
}

START_TEST(volume_and_centroid_can_be_matched) {
    mss_grid *target = grain_target(5, 30, _i == 1);
    mss_clump *clump =
        placed(target, OPTIONS(.max_spheres = 8, .match_volume = 1, .confine = _i == 2,
                               .max_protrusion = _i == 2 ? 0.15 : 0));
    const mss_fit fit = fit_of(clump, target);
    ck_assert(fabs(fit.volume_error) < 1e-3 && fit.centroid_error < 1e-3 && fit.dice > 0.92);
    ck_assert(!warned_of("match"));
    assert_ok(mss_clump_refine(test_context, clump, target,
                               OPTIONS(.match_volume = 1, .max_radius = 0.3)));
    ck_assert(warned_of("match"));
    finish(clump, target);
}

START_TEST(a_cancelled_refinement_changes_nothing) {
    mss_grid *target = grain_target(6, 20, true);
    mss_clump *clump = placed(target, OPTIONS(.max_spheres = 5)), *copy;
    assert_ok(mss_clump_copy(test_context, clump, &copy));
    int turn = 1 + 4 * _i;
    mss_context_set_progress(test_context, cancel_in_turn, &turn);
    assert_fails(mss_clump_refine(test_context, clump, target, NULL), MSS_ERROR_CANCELLED,
                 "cancelled");
    assert_same_spheres(clump, copy);
    mss_clump_free(copy);
    finish(clump, target);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_error_falls_and_every_sphere_is_of_use, 0, 4);
    tcase_add_loop_test(tests, a_ball_is_found_from_a_poor_start, 0, 2);
    tcase_add_test(tests, a_ball_sheds_its_spheres_and_says_why);
    tcase_add_test(tests, a_nearly_perfect_fit_keeps_the_spheres_that_it_needs);
    tcase_add_test(tests, a_long_bar_of_many_spheres_is_refined);
    tcase_add_loop_test(tests, radius_bounds_hold, 0, 2);
    tcase_add_loop_test(tests, confined_spheres_stick_out_no_further_than_allowed, 0, 4);
    tcase_add_test(tests, a_connected_clump_stays_connected);
    tcase_add_loop_test(tests, volume_and_centroid_can_be_matched, 0, 3);
    tcase_add_loop_test(tests, a_cancelled_refinement_changes_nothing, 0, 3);
}
