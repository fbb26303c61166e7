/* The fit of a clump to boxes, where it has closed forms, and to grains and volumes. */
#include "base/spiral.h"
#include "clump/samples.h"
#include "fit/dice.h"
#include "support/harness.h"
#include "support/shapes.h"

static mss_grid *box_target(vec3 low, vec3 high) {
    soup shape = {0};
    soup_add_box(&shape, low, high);
    mss_grid *grid;
    assert_ok(soup_into_grid(test_context, &shape, 4, &grid));
    return grid;
}

static mss_grid *cube_target(void) {
    return box_target(vec3_of(-1, -1, -1), vec3_of(1, 1, 1));
}

/* A cube of 20 voxels that fills the same space, across the end of a word of the mask. */
static mss_grid *voxel_target(void) {
    static uint8_t voxels[20][22][80];
    for (int x = 0; x < 20; x++)
        for (int y = 1; y < 21; y++)
            memset(&voxels[x][y][50], 1, 20);
    const mss_array array = {.size = sizeof array, .data = voxels, .shape = {20, 22, 80}};
    const mss_options options = {.size = sizeof options,
                                 .voxel_size = 0.1,
                                 .origin = {-1, -1.1, -6},
                                 .surface = MSS_SURFACE_VOXELS};
    mss_grid *grid;
    assert_ok(mss_grid_create(test_context, &array, &options, &grid));
    return grid;
}

/* Frees the target. */
static mss_fit fit_of(const mss_sphere *spheres, size_t count, mss_grid *target) {
    mss_clump *clump = clump_of(spheres, count);
    mss_fit fit = {.size = sizeof fit};
    double dice;
    assert_ok(mss_clump_fit(test_context, clump, target, &fit));
    assert_ok(mss_clump_dice(test_context, clump, target, &dice));
    ck_assert_double_eq(dice, fit.dice);
    mss_clump_free(clump);
    mss_grid_free(target);
    return fit;
}

START_TEST(a_ball_inscribed_in_a_cube) {
    const mss_fit fit = fit_of(&(mss_sphere){{0, 0, 0}, 1}, 1, cube_target());
    const double filled = MSS_PI / 6;
    ck_assert_double_eq_tol(fit.dice, 2 * filled / (1 + filled), 1e-13);
    ck_assert_double_eq_tol(fit.covered, filled, 1e-13);
    ck_assert_double_eq(fit.outside, 0);
    ck_assert_double_eq(fit.max_protrusion, 0);
    ck_assert_double_eq_tol(fit.max_gap, sqrt(3) - 1, 1e-13);
    ck_assert_double_eq_tol(fit.volume_error, filled - 1, 1e-13);
    ck_assert_double_eq_tol(fit.centroid_error, 0, 1e-13);
    for (int a = 0; a < 3; a++)
        ck_assert_double_eq_tol(fit.moment_errors[a], filled * 0.4 * 1.5 - 1, 1e-13);
    ck_assert_uint_eq(fit.pieces, 1);
}
END_TEST

START_TEST(a_ball_through_all_faces) {
    const double radius = 1.2;
    const double caps = 6 * cap_volume(radius, radius - 1), shared = ball_volume(radius) - caps;
    const mss_fit fit = fit_of(&(mss_sphere){{0, 0, 0}, radius}, 1, cube_target());
    ck_assert_double_eq_tol(fit.dice, 2 * shared / (8 + ball_volume(radius)), 2e-4);
    ck_assert_double_eq_tol(fit.outside, caps / 8, 2e-4);
    ck_assert_double_eq_tol(fit.max_protrusion, radius - 1, 1e-12);
}
END_TEST

START_TEST(clumps_that_engulf_miss_or_vanish) {
    mss_fit fit = fit_of(&(mss_sphere){{0, 0, 0}, 10}, 1, cube_target());
    ck_assert_double_eq_tol(fit.covered, 1, 1e-12);
    ck_assert_double_eq_tol(fit.outside, ball_volume(10) / 8 - 1, 1e-9);
    ck_assert_double_eq_tol(fit.max_protrusion, 9, 1e-12);
    ck_assert_double_eq(fit.max_gap, 0);

    fit = fit_of(&(mss_sphere){{1e12, 0, 0}, 1}, 1, cube_target());
    ck_assert_double_eq(fit.dice, 0);
    ck_assert_double_eq_tol(fit.max_protrusion, 1e12, 1e-2);
    ck_assert_double_eq_tol(fit.centroid_error, 1e12, 1e-2);

    fit = fit_of((mss_sphere[]){{{0.3, 0, 0}, 1e-6}, {{0.5, 0, 0}, 1e-6}}, 2, cube_target());
    ck_assert_double_eq(fit.outside, 0);
    ck_assert_double_gt(fit.dice, 0);
    ck_assert_uint_eq(fit.pieces, 2);
}
END_TEST

/* Disjoint balls, one a unit cell, each cut by the faces of a needle, a plate or a block. */
START_TEST(slender_targets_along_the_axes_and_across) {
    static const size_t shapes[][2] = {{200, 1}, {15, 15}, {70, 70}};
    const size_t x = shapes[_i / 2][0], y = shapes[_i / 2][1];
    mss_sphere *spheres = lattice_spheres(x, y, 1, 0.48);
    soup shape = {0};
    soup_add_box(&shape, vec3_of(-0.5, -0.5, -0.35), vec3_of(x - 0.5, y - 0.5, 0.35));
    if (_i % 2) {
        soup_turn(&shape, 7);
        for (size_t i = 0; i < x * y; i++) {
            vec3 centre = mss_centre(&spheres[i]);
            soup_turn(&(soup){&centre, 1, 1}, 7);
            vec3_store(spheres[i].centre, centre);
        }
    }
    mss_grid *target;
    assert_ok(soup_into_grid(test_context, &shape, 0, &target));
    const mss_fit fit = fit_of(spheres, x * y, target);
    const double shared = ball_volume(0.48) - 2 * cap_volume(0.48, 0.13);
    ck_assert_double_eq_tol(fit.dice, 2 * shared / (0.7 + ball_volume(0.48)), 1e-3);
    ck_assert_double_eq_tol(fit.max_protrusion, 0.13, 1e-9);
    ck_assert_double_eq_tol(fit.max_gap, sqrt(0.5 + 0.35 * 0.35) - 0.48, 1e-9);
    free(spheres);
}
END_TEST

START_TEST(the_widest_gap_may_be_inside_a_face) {
    mss_sphere *corners = lattice_spheres(2, 2, 2, 0.3);
    const mss_fit fit = fit_of(corners, 8, box_target(vec3_of(0, 0, 0), vec3_of(1, 1, 1)));
    ck_assert_double_eq_tol(fit.max_gap, sqrt(0.5) - 0.3, 1e-3);
    ck_assert_double_eq_tol(fit.max_protrusion, 0.3, 1e-6);
    ck_assert_double_eq_tol(fit.covered, ball_volume(0.3), 3e-4);
    free(corners);
}
END_TEST

/* The ball bridges a slot, and is furthest from the target on the ridge midway across it. */
START_TEST(the_furthest_protrusion_may_be_over_a_hollow) {
    soup shape = {0};
    soup_add_box(&shape, vec3_of(-4, -3, -3), vec3_of(-0.5, 3, 3));
    soup_add_box(&shape, vec3_of(0.5, -3, -3), vec3_of(4, 3, 3));
    mss_grid *target;
    assert_ok(soup_into_grid(test_context, &shape, 10, &target));
    const mss_fit fit = fit_of(&(mss_sphere){{-0.9, 0, 0}, 1.2}, 1, target);
    ck_assert_double_eq_tol(fit.max_protrusion, 0.5, 1e-3);
}
END_TEST

START_TEST(no_sampled_point_of_a_grain_beats_the_deviations) {
    enum { COUNT = 20, SAMPLES = 500 };
    soup shape = {0};
    soup_add_grain(&shape, (uint64_t)_i, 8);
    mss_grid *target;
    assert_ok(soup_into_grid(test_context, &shape, 10, &target));
    const mss_mesh *mesh = target->mesh;
    mss_sphere *spheres = random_spheres((uint64_t)_i, COUNT, 0.6, 0.3, 0.7);
    double protrusion = 0, gap = 0;
    for (int i = 0; i < COUNT * SAMPLES; i++) {
        const mss_sphere *on = &spheres[i / SAMPLES];
        const vec3 point =
            vec3_along(mss_centre(on), mss_spiral_direction(i % SAMPLES, SAMPLES), on->radius);
        if (plain_distance(spheres, COUNT, point) > -1e-12 && !mss_mesh_contains(mesh, point))
            protrusion = fmax(protrusion, vec3_distance(point, mss_mesh_nearest(mesh, point, 0)));
    }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        gap = fmax(gap, plain_distance(spheres, COUNT, mesh->vertices[i]));
    const mss_fit fit = fit_of(spheres, COUNT, target);
    ck_assert(fit.max_protrusion >= 0.998 * protrusion && fit.max_protrusion < protrusion + 0.03);
    ck_assert(fit.max_gap >= gap && fit.max_gap < gap + 0.05);
    free(spheres);
}
END_TEST

START_TEST(a_volume_counts_voxel_centres) {
    const mss_sphere ball = {{0.013, 0.027, 0}, _i ? 1.3 : 1.02};
    double total = 0, shared = 0;
    for (int n = 0; n < 30 * 30 * 30; n++) {
        const int place[3] = {n % 30, n / 30 % 30, n / 900};
        const vec3 point =
            vec3_scale(vec3_of(place[0] - 14.5, place[1] - 14.5, place[2] - 14.5), 0.1);
        const bool covered = plain_distance(&ball, 1, point) < 0;
        total += covered;
        shared += covered && fabs(point.x) < 1 && fabs(point.y) < 1 && fabs(point.z) < 1;
    }
    const mss_fit fit = fit_of(&ball, 1, voxel_target());
    ck_assert_double_eq_tol(fit.dice, 2 * shared / (total + 8000), 1e-14);
    ck_assert_double_eq_tol(fit.outside, (total - shared) / 8000, 1e-14);
    ck_assert_double_eq_tol(fit.max_gap, sqrt(3) - ball.radius, 0.1);
    ck_assert_double_eq_tol(fit.max_protrusion, _i ? 0.327 : 0, _i ? 0.05 : 1e-300);
}
END_TEST

START_TEST(the_curve_holds_the_dice_of_each_leading_part) {
    const size_t count = (const size_t[]){1, 25, 41, 300}[_i / 2];
    mss_grid *target = _i % 2 ? voxel_target() : cube_target();
    mss_sphere *spheres = random_spheres(4, count, 0.9, 0.1, 0.3);
    mss_clump clump = {.spheres = spheres, .count = count};
    mss_dice_curve curve;
    assert_ok(mss_leading_dice(test_context, &clump, TARGET(target), &curve));
    ck_assert_uint_eq(curve.count, MSS_MIN(count, MSS_CURVE_POINTS));
    ck_assert_uint_eq(curve.spheres[curve.count - 1], count);
    for (size_t i = 0; i < curve.count; i++) {
        ck_assert(i == 0 ? curve.spheres[0] == 1 : curve.spheres[i] > curve.spheres[i - 1]);
        clump.count = curve.spheres[i];
        double dice;
        assert_ok(mss_clump_dice(test_context, &clump, target, &dice));
        ck_assert_double_eq(curve.dice[i], dice);
    }
    free(spheres);
    mss_grid_free(target);
}
END_TEST

static mss_status measure_all(void *target) {
    mss_sphere spheres[] = {{{0, 0, 0}, 1.1}, {{1, 0, 0}, 0.5}};
    const mss_clump clump = {.spheres = spheres, .count = 2};
    mss_fit fit = {.size = sizeof fit};
    MSS_TRY(mss_clump_fit(test_context, &clump, target, &fit));
    mss_dice_curve curve;
    return mss_leading_dice(test_context, &clump, TARGET(target), &curve);
}

START_TEST(failures_are_reported) {
    mss_grid *target = _i ? voxel_target() : cube_target();
    fail_each_allocation(measure_all, target);
    assert_fails(measure_all(NULL), MSS_ERROR_ARGUMENT, "NULL");
    const mss_clump empty = {0};
    mss_fit fit = {.size = sizeof fit};
    assert_fails(mss_clump_fit(test_context, &empty, target, &fit), MSS_ERROR_ARGUMENT,
                 "no spheres");
    assert_fails(mss_clump_dice(test_context, &empty, target, &fit.dice), MSS_ERROR_ARGUMENT,
                 "no spheres");
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 20000));
    assert_fails(measure_all(target), MSS_ERROR_LIMIT, "memory");
    mss_context_set_progress(test_context, cancel_at_once, NULL);
    assert_fails(measure_all(target), MSS_ERROR_CANCELLED, "measuring");
    mss_grid_free(target);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_ball_inscribed_in_a_cube);
    tcase_add_test(tests, a_ball_through_all_faces);
    tcase_add_test(tests, clumps_that_engulf_miss_or_vanish);
    tcase_add_loop_test(tests, slender_targets_along_the_axes_and_across, 0, 6);
    tcase_add_test(tests, the_widest_gap_may_be_inside_a_face);
    tcase_add_test(tests, the_furthest_protrusion_may_be_over_a_hollow);
    tcase_add_loop_test(tests, no_sampled_point_of_a_grain_beats_the_deviations, 0, 4);
    tcase_add_loop_test(tests, a_volume_counts_voxel_centres, 0, 2);
    tcase_add_loop_test(tests, the_curve_holds_the_dice_of_each_leading_part, 0, 8);
    tcase_add_loop_test(tests, failures_are_reported, 0, 2);
}
