/* The masked-residual rule. */
#include "generate/targets.h"

static void assert_apart(const mss_clump *clump, double overlap) {
    for (size_t i = 0; i < clump->count; i++)
        for (size_t j = 0; j < i; j++) {
            const mss_sphere *later = &clump->spheres[i], *earlier = &clump->spheres[j];
            const double clear = vec3_distance(mss_centre(later), mss_centre(earlier)) -
                                 later->radius - (1 - overlap) * earlier->radius;
            if (clear < -1e-12)
                ck_abort_msg("spheres %zu and %zu overlap by %g too much", j, i, -clear);
        }
}

/* Checks the field against its definition, and returns its maximum. */
static double check_field(const mss_generator *generator, double overlap) {
    const mss_grid *grid = mss_generator_grid(generator);
    const int *shape = grid->solid.shape;
    const size_t count = (size_t)mss_mask_voxels(&grid->solid);
    double *masked = calloc(2 * count, sizeof *masked), *target = masked + count, greatest = 0;
    assert_ok(
        mss_generator_values(test_context, generator, MSS_QUANTITY_MASKED_RESIDUAL, masked, count));
    assert_ok(mss_field_values(test_context, generator->field, target, count));
    for (int i = 0; i < (int)count; i++) {
        const int row = i / shape[2], x = row / shape[1];
        const vec3 point = mss_grid_to_world(grid, vec3_of(x, row % shape[1], i % shape[2]));
        double expected = target[i];
        for (size_t s = 0; s < generator->clump.count; s++) {
            const mss_sphere *sphere = &generator->clump.spheres[s];
            expected = fmin(expected, vec3_distance(point, mss_centre(sphere)) -
                                          (1 - overlap) * sphere->radius);
        }
        if (fabs(masked[i] - fmax(expected, 0)) > 1e-6)
            ck_abort_msg("voxel %d is %g, not %g", i, masked[i], expected);
        greatest = fmax(greatest, expected);
    }
    free(masked);
    return greatest;
}

START_TEST(each_sphere_is_at_the_maximum_of_what_is_uncovered) {
    const double overlap = 0.3 * _i;
    mss_generator *generator = generator_for(grain_target((uint64_t)_i, 22, true),
                                             OPTIONS(.rule = MSS_RULE_MASKED, .overlap = overlap));
    assert_ok(mss_generator_add(test_context, generator, &(mss_sphere){{1, 1, 0}, 0.8}));
    for (size_t i = 1; i < 25; i++) {
        const double greatest = check_field(generator, overlap);
        assert_ok(mss_generator_step(test_context, generator, NULL));
        ck_assert_double_eq_tol(generator->clump.spheres[i].radius, greatest, 1e-6);
    }
    assert_apart(&generator->clump, overlap);
    mss_generator_free(generator);
}

START_TEST(without_overlap_spheres_stay_apart_and_inside) {
    mss_generator *generator =
        generator_for(grain_target(4, 24, false), OPTIONS(.rule = MSS_RULE_MASKED));
    mss_stop stop;
    assert_ok(mss_generator_run(test_context, generator, 0, 0, &stop));
    ck_assert(stop == MSS_STOP_EXHAUSTED && generator->clump.count > 200);
    assert_apart(&generator->clump, 0);
    for (size_t i = 0; i < generator->clump.count; i++) {
        const vec3 centre = mss_centre(&generator->clump.spheres[i]);
        const vec3 nearest = mss_mesh_nearest(mss_generator_grid(generator)->mesh, centre, 0);
        ck_assert_double_le(generator->clump.spheres[i].radius,
                            vec3_distance(centre, nearest) + 1e-12);
    }
    mss_generator_free(generator);
}

START_TEST(equal_bounds_give_equal_spheres) {
    mss_generator *generator =
        generator_for(grain_target(5, 40, _i),
                      OPTIONS(.rule = MSS_RULE_MASKED, .min_radius = 0.17, .max_radius = 0.17));
    mss_stop stop;
    assert_ok(mss_generator_run(test_context, generator, 0, 0, &stop));
    ck_assert_int_eq(stop, MSS_STOP_MIN_RADIUS);
    for (size_t i = 0; i < generator->clump.count; i++)
        ck_assert(generator->clump.spheres[i].radius == 0.17);
    assert_apart(&generator->clump, 0);
    ck_assert_double_gt(
        (double)generator->cover.shared / (double)mss_generator_grid(generator)->solid_count, 0.38);
    mss_generator_free(generator);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_sphere_is_at_the_maximum_of_what_is_uncovered, 0, 4);
    tcase_add_test(tests, without_overlap_spheres_stay_apart_and_inside);
    tcase_add_loop_test(tests, equal_bounds_give_equal_spheres, 0, 2);
}
