/* The search from coarse to fine, on grids that are large enough to have several levels. */
#include "field/oracle.h"
#include "generate/targets.h"

static mss_generator *on_large_grain(int seed, bool as_volume, const mss_options *options) {
    mss_generator *generator = generator_for(grain_target((uint64_t)seed, 72, as_volume), options);
    ck_assert_int_gt(generator->medial.level->stride, 1);
    return generator;
}

static void assert_level_is_exact(const mss_generator *generator) {
    const mss_level *level = generator->medial.level;
    const mss_mask *own = &level->cover->covered;
    const int stride = level->stride;
    for (int x = 0; x < own->shape[0]; x++)
        for (int y = 0; y < own->shape[1]; y++)
            for (int z = 0; z < own->shape[2]; z++)
                if (mss_mask_get(own, x, y, z) !=
                    mss_mask_get(&generator->cover.covered, stride * x, stride * y, stride * z))
                    ck_abort_msg("voxel %d %d %d at a stride of %d", x, y, z, stride);
    assert_distances(&level->tracker.clump_distance.result, separable_transform(own));
}

static void assert_caller_reads_exactly(const mss_generator *generator) {
    const size_t count = (size_t)mss_mask_voxels(&generator->cover.covered);
    double *values = calloc(count, sizeof *values);
    uint32_t *wanted = separable_transform(&generator->cover.covered);
    assert_ok(
        mss_generator_values(test_context, generator, MSS_QUANTITY_CLUMP_DISTANCE, values, count));
    const double unit = mss_generator_grid(generator)->voxel_size;
    for (size_t i = 0; i < count; i++)
        if (fabs(values[i] - unit * sqrt(wanted[i])) > 1e-12)
            ck_abort_msg("voxel %zu of %zu spheres", i, generator->clump.count);
    free(values);
    free(wanted);
}

static void step_to_finest_level(mss_generator *generator) {
    for (mss_stop stop = MSS_STOP_NONE; generator->medial.level->stride > 1;) {
        ck_assert_int_eq(stop, MSS_STOP_NONE);
        const uint64_t before = generator->cover.shared;
        assert_ok(mss_generator_step(test_context, generator, &stop));
        ck_assert_uint_gt(generator->cover.shared, before);
    }
}

/* A caller's sphere that sticks out must show in E~ too, before the change of level and after. */
START_TEST(the_clump_distance_is_exact_on_every_level) {
    use_vector_path(_i);
    mss_generator *generator = on_large_grain(_i, _i == 1, NULL);
    assert_ok(mss_generator_run(test_context, generator, 12, 0, NULL));
    assert_level_is_exact(generator);
    if (_i == 2)
        assert_ok(mss_generator_add(test_context, generator, &(mss_sphere){{1.1, 0.9, 0.2}, 0.7}));
    ck_assert_int_gt(generator->medial.level->stride, 1);
    assert_caller_reads_exactly(generator);
    step_to_finest_level(generator);
    assert_ok(mss_generator_run(test_context, generator, generator->clump.count + 5, 0, NULL));
    assert_level_is_exact(generator);
    assert_caller_reads_exactly(generator);
    mss_generator_free(generator);
}

START_TEST(spheres_that_slid_are_maximal_balls) {
    mss_generator *generator = on_large_grain(_i, false, NULL);
    assert_ok(mss_generator_run(test_context, generator, 40, 0, NULL));
    ck_assert_int_gt(generator->medial.level->stride, 1);
    assert_maximal_balls(&generator->clump, mss_generator_grid(generator)->mesh);
    mss_generator_free(generator);
}

/* A point of a box's medial axis is as near to two of its faces. */
START_TEST(spheres_that_slid_among_voxels_are_on_the_axis) {
    mss_generator *generator =
        generator_for(box_target(vec3_of(3, 2, 1), 80, true), OPTIONS(.max_weight = 1));
    const mss_grid *grid = mss_generator_grid(generator);
    mss_stretch box[3];
    mss_mask_bound(&grid->solid, box);
    assert_ok(mss_generator_run(test_context, generator, 120, 0, NULL));
    for (size_t i = 0; i < generator->clump.count; i++) {
        const mss_ball ball = mss_grid_ball(grid, generator->clump.spheres[i]);
        int faces = 0;
        for (int a = 0; a < 3; a++)
            faces += (fabs(ball.centre.at[a] - box[a].from + 1 - ball.radius) < 1e-6) +
                     (fabs(box[a].to - ball.centre.at[a] - ball.radius) < 1e-6);
        ck_assert_int_ge(faces, 2);
    }
    mss_generator_free(generator);
}

/* The lattice of the level does not divide the plate's thickness, which is each ball's diameter. */
START_TEST(balls_on_a_plateau_touch) {
    mss_generator *generator =
        generator_for(box_target(vec3_of(3.3, 2.1, 1), 57 + _i, false), NULL);
    ck_assert_int_gt(generator->medial.level->stride, 1);
    assert_ok(mss_generator_run(test_context, generator, 4, 0, NULL));
    size_t pieces;
    assert_ok(mss_find_pieces(test_context, generator->clump.spheres, 4, NULL, &pieces));
    ck_assert_uint_eq(pieces, 1);
    assert_maximal_balls(&generator->clump, mss_generator_grid(generator)->mesh);
    mss_generator_free(generator);
}

/* The fin lies between two planes of the coarse level. */
START_TEST(a_part_that_the_coarse_level_misses_is_filled_later) {
    enum { SIDE = 64, LENGTH = 80 };
    static uint8_t values[SIDE][SIDE][LENGTH];
    for (int i = 0; i < SIDE * SIDE * LENGTH; i++) {
        const int x = i / (SIDE * LENGTH), y = i / LENGTH % SIDE, z = i % LENGTH;
        values[x][y][z] = z < SIDE || (x == 30 + _i && y > 20 && y < 30);
    }
    const mss_array array = {sizeof array, values, MSS_TYPE_UINT8, {SIDE, SIDE, LENGTH}, {0}};
    mss_grid *grid;
    assert_ok(mss_grid_create(test_context, &array, NULL, &grid));
    mss_generator *generator = generator_for(grid, NULL);
    ck_assert_int_gt(generator->medial.level->stride, 1);
    assert_ok(mss_generator_run(test_context, generator, 0, 0, NULL));
    size_t in_fin = 0;
    for (size_t i = 0; i < generator->clump.count; i++)
        in_fin += generator->clump.spheres[i].centre[2] > SIDE + 2;
    ck_assert_uint_gt(in_fin, 10);
    mss_generator_free(generator);
}

/* Cancelling and the limit of memory each strike as the level changes. */
START_TEST(a_failed_change_of_level_changes_nothing) {
    mss_generator *straight = on_large_grain(1, true, NULL),
                  *broken = on_large_grain(1, true, NULL);
    step_to_finest_level(straight);
    assert_ok(mss_generator_run(test_context, broken, straight->clump.count - 1, 0, NULL));
    int turn = 1;
    if (_i)
        mss_context_set_progress(test_context, cancel_in_turn, &turn);
    else
        assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 500000));
    assert_fails(mss_generator_step(test_context, broken, NULL),
                 _i ? MSS_ERROR_CANCELLED : MSS_ERROR_LIMIT, _i ? "cancelled" : "placement");
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 0));
    assert_ok(mss_generator_step(test_context, broken, NULL));
    assert_same_spheres(&straight->clump, &broken->clump);
    mss_generator_free(straight);
    mss_generator_free(broken);
}

/* No sphere is large enough, so the search goes through every level at once. */
static mss_status search_all_levels(void *grid) {
    mss_generator *generator;
    MSS_TRY(mss_generator_over(test_context, grid, OPTIONS(.min_radius = 9), &generator));
    const mss_status status = mss_generator_step(test_context, generator, NULL);
    const bool has_stopped_early = status == MSS_OK && generator->medial.level->stride > 1;
    mss_generator_free(generator);
    return has_stopped_early ? MSS_ERROR_SHAPE : status;
}

START_TEST(any_allocation_may_fail) {
    mss_grid *grid = grain_target(1, 72, true);
    fail_each_allocation(search_all_levels, grid);
    mss_grid_free(grid);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_clump_distance_is_exact_on_every_level, 0, 3);
    tcase_add_loop_test(tests, spheres_that_slid_are_maximal_balls, 0, 2);
    tcase_add_test(tests, spheres_that_slid_among_voxels_are_on_the_axis);
    tcase_add_loop_test(tests, balls_on_a_plateau_touch, 0, 3);
    tcase_add_loop_test(tests, a_part_that_the_coarse_level_misses_is_filled_later, 0, 2);
    tcase_add_loop_test(tests, a_failed_change_of_level_changes_nothing, 0, 2);
    tcase_add_test(tests, any_allocation_may_fail);
}
