/* The one-call path: goals, determinism and failure. */
#include "generate/targets.h"

static mss_fit run(const mss_grid *target, const mss_options *options, mss_clump **clump) {
    mss_fit fit = {.size = sizeof fit};
    assert_ok(mss_clump_from_grid(test_context, target, options, clump));
    assert_ok(mss_clump_fit(test_context, *clump, target, &fit));
    return fit;
}

/* Placed and refined, for a mesh and a volume. */
START_TEST(output_is_the_same_at_any_thread_count_and_on_any_path) {
    mss_grid *target = grain_target(7, _i & 2 ? 30 : 64, _i % 2);
    const mss_options *options = OPTIONS(.max_spheres = 50, .refine = _i & 2);
    mss_clump *first, *other;
    assert_ok(mss_clump_from_grid(test_context, target, options, &first));
    ck_assert(_i & 2 || target->solid_count > 100000); /* Large enough to measure ahead. */
    static const int thread_counts[] = {2, 5, 1};
    for (int i = 0; i < 3; i++) {
        use_vector_path(i);
        assert_ok(mss_context_set_threads(test_context, thread_counts[i]));
        assert_ok(mss_clump_from_grid(test_context, target, options, &other));
        assert_same_spheres(first, other);
        mss_clump_free(other);
    }
    mss_clump_free(first);
    mss_grid_free(target);
}

START_TEST(a_dice_goal_is_met_with_no_sphere_to_spare) {
    const int refine = _i & 2;
    const double goal = refine ? 0.95 : 0.92;
    mss_grid *target = grain_target(8, 28, _i % 2);
    mss_clump *clump, *fewer;
    ck_assert_double_ge(run(target, OPTIONS(.dice = goal, .refine = refine), &clump).dice, goal);
    ck_assert_int_eq(mss_clump_stop_reason(clump), MSS_STOP_DICE);
    ck_assert_double_lt(
        run(target, OPTIONS(.dice = goal, .refine = refine, .max_spheres = clump->count - 1),
            &fewer)
            .dice,
        goal);
    ck_assert_int_eq(mss_clump_stop_reason(fewer), MSS_STOP_SPHERES);
    mss_clump_free(clump);
    mss_clump_free(fewer);
    mss_grid_free(target);
}

START_TEST(mass_goals_are_met) {
    const double allowed = _i ? 0.015 : 0.2;
    mss_grid *target = grain_target(9, 30, false);
    mss_clump *clump;
    const mss_fit fit = run(
        target, OPTIONS(.volume_error = allowed, .inertia_error = allowed, .refine = _i), &clump);
    ck_assert_int_eq(mss_clump_stop_reason(clump), MSS_STOP_MASS);
    ck_assert_double_le(fabs(fit.volume_error), allowed);
    for (int a = 0; a < 3; a++)
        ck_assert_double_le(fabs(fit.moment_errors[a]), allowed);
    mss_clump_free(clump);
    mss_grid_free(target);
}

START_TEST(a_goal_out_of_reach_is_a_warning) {
    mss_grid *target = grain_target(10, 8, false);
    mss_clump *clump;
    /* Left to itself, refinement would go on to thousands of spheres. */
    const mss_options *options = OPTIONS(.dice = 0.9999, .refine = _i, .min_radius = 0.6 * _i);
    ck_assert_double_gt(run(target, options, &clump).dice, 0.85);
    ck_assert_int_eq(mss_clump_stop_reason(clump), _i ? MSS_STOP_MIN_RADIUS : MSS_STOP_EXHAUSTED);
    ck_assert(warned_of("not reached"));
    mss_clump_free(clump);
    assert_fails(mss_clump_from_grid(test_context, target, OPTIONS(.min_radius = 3), &clump),
                 MSS_ERROR_SHAPE, "minimum radius");
    ck_assert_ptr_null(clump);
    mss_grid_free(target);
}

START_TEST(a_refined_goal_out_of_reach_is_given_up) {
    mss_grid *target = box_target(vec3_of(3, 2, 1), 10, false);
    mss_clump *clump;
    ck_assert_double_gt(run(target, OPTIONS(.dice = 0.999999, .refine = 1), &clump).dice, 0.97);
    ck_assert_int_eq(mss_clump_stop_reason(clump), MSS_STOP_OUT_OF_REACH);
    ck_assert(warned_of("not reached") && clump->count < 2000);
    mss_clump_free(clump);
    mss_grid_free(target);
}

START_TEST(pieces_are_warned_of_or_dropped) {
    soup shape = {0};
    soup_add_ball(&shape, vec3_of(0, 0, 0), 1, 6);
    soup_add_ball(&shape, vec3_of(3, 0, 0), 0.7, 6);
    mss_clump *clump;
    assert_ok(mss_clump_from_triangles(
        test_context, (const double *)shape.corners, shape.count, NULL, shape.count / 3,
        OPTIONS(.divisions = 20, .max_spheres = 2, .largest_piece = _i % 2, .refine = _i & 2),
        &clump));
    ck_assert_uint_eq(clump->count, _i % 2 ? 1 : 2);
    ck_assert(warned_of("2 separate pieces") == !(_i % 2));
    ck_assert_double_eq_tol(clump->spheres[0].radius, 1, 0.05);
    mss_clump_free(clump);
    free(shape.corners);
}

START_TEST(a_warm_start_is_kept_and_counted) {
    mss_grid *target = grain_target(11, 24, false);
    mss_clump *start, *clump;
    const mss_sphere own[] = {{{1, 0, 0}, 0.9}, {{-9, 0, 0}, 0.1}};
    assert_ok(mss_clump_create(test_context, own, 2, &start));
    run(target, OPTIONS(.start = start, .max_spheres = _i ? 6 : 1), &clump);
    ck_assert_uint_eq(clump->count, _i ? 6 : 2);
    clump->count = 2;
    assert_same_spheres(clump, start);
    mss_clump_free(start);
    mss_clump_free(clump);
    mss_grid_free(target);
}

typedef struct whole_run {
    char path[1024];
    const mss_options *options;
} whole_run;

static mss_status from_file_to_report(void *state) {
    const whole_run *job = state;
    const mss_write_options report = {.size = sizeof report, .format = MSS_FORMAT_REPORT};
    mss_grid *grid;
    mss_clump *clump = NULL;
    char *text = NULL;
    size_t size;
    mss_status status = mss_grid_read(test_context, job->path, job->options, &grid);
    if (status == MSS_OK)
        status = mss_clump_from_grid(test_context, grid, job->options, &clump);
    if (status == MSS_OK)
        status = mss_clump_write_memory(test_context, clump, grid, &report, &text, &size);
    mss_memory_free(text);
    mss_clump_free(clump);
    mss_grid_free(grid);
    return status;
}

START_TEST(a_whole_run_survives_each_allocation_failing) {
    const mss_options *const cases[] = {
        OPTIONS(.divisions = 8, .dice = 0.6),
        OPTIONS(.divisions = 8, .max_spheres = 3, .rule = MSS_RULE_MASKED, .largest_piece = 1),
        OPTIONS(.raw_shape = {3, 3, 5}, .max_spheres = 2, .match_volume = 1, .fill_cavities = 1)};
    whole_run job = {.options = cases[_i]};
    snprintf(job.path, sizeof job.path, "%s", scratch_path("shape"));
    FILE *file = fopen(job.path, "w");
    fputs(_i < 2 ? "OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n"
                 : "111111111111111111111111111111111111111111111",
          file);
    fclose(file);
    fail_each_allocation(from_file_to_report, &job);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, output_is_the_same_at_any_thread_count_and_on_any_path, 0, 4);
    tcase_add_loop_test(tests, a_dice_goal_is_met_with_no_sphere_to_spare, 0, 4);
    tcase_add_loop_test(tests, mass_goals_are_met, 0, 2);
    tcase_add_loop_test(tests, a_goal_out_of_reach_is_a_warning, 0, 2);
    tcase_add_test(tests, a_refined_goal_out_of_reach_is_given_up);
    tcase_add_loop_test(tests, pieces_are_warned_of_or_dropped, 0, 4);
    tcase_add_loop_test(tests, a_warm_start_is_kept_and_counted, 0, 2);
    tcase_add_loop_test(tests, a_whole_run_survives_each_allocation_failing, 0, 3);
}
