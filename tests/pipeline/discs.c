/* Clumps of discs, on figures whose answers are known. */
#include "base/vector.h"
#include "generate/targets.h"

static mss_grid *figure_of(const double *corners, size_t count) {
    mss_mesh *figure;
    mss_grid *grid;
    assert_ok(mss_mesh_from_outline(test_context, corners, count, NULL, &figure));
    assert_ok(mss_grid_from_mesh(test_context, figure, NULL, &grid));
    mss_mesh_free(figure);
    return grid;
}

/* The right triangle of sides 3, 4 and 5 has an incircle of radius 1. */
START_TEST(the_first_disc_is_the_incircle) {
    mss_grid *triangle = figure_of((double[]){0, 0, 4, 0, 0, 3}, 3);
    mss_clump *clump;
    assert_ok(mss_clump_from_grid(test_context, triangle, OPTIONS(.max_spheres = 1), &clump));
    ck_assert(mss_clump_is_planar(clump));
    ck_assert_double_le(vec3_distance(mss_centre(clump->spheres), vec3_of(1, 1, 0)), 0.01);
    mss_fit fit = {.size = sizeof fit};
    assert_ok(mss_clump_fit(test_context, clump, triangle, &fit));
    ck_assert_double_eq_tol(fit.dice, 2 * MSS_PI / (MSS_PI + 6), 0.005);
    ck_assert_double_eq_tol(fit.max_gap, sqrt(10) - 1, 0.02);
    mss_clump_free(clump);
    mss_grid_free(triangle);
}

START_TEST(two_discs_count_their_lens_once) {
    mss_clump *pair;
    assert_ok(mss_clump_create(test_context, (mss_sphere[]){{{0}, 1}, {{1}, 1}}, 2, &pair));
    assert_ok(mss_clump_set_planar(test_context, pair, 1));
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_clump_mass_properties(test_context, pair, 1, &body));
    ck_assert_double_eq_tol(body.volume, 4 * MSS_PI / 3 + sqrt(3) / 2, 1e-12);
    ck_assert_double_eq_tol(body.centroid[0], 0.5, 1e-12);
    mss_clump_free(pair);
}

START_TEST(every_entry_point_refuses_to_match_a_figures_packing) {
    mss_grid *oblong = figure_of((double[]){0, 0, 4, 0, 4, 2, 0, 2}, 4);
    const mss_options *matching = OPTIONS(.max_spheres = 6, .match_packing = 1);
    mss_clump *clump;
    assert_fails(mss_clump_from_grid(test_context, oblong, matching, &clump), MSS_ERROR_ARGUMENT,
                 "disc");
    assert_ok(mss_clump_from_grid(test_context, oblong, OPTIONS(.max_spheres = 6), &clump));
    assert_fails(mss_clump_refine(test_context, clump, oblong, matching), MSS_ERROR_ARGUMENT,
                 "disc");
    assert_fails(mss_clumps_keep_apart(test_context, &clump, 1, matching), MSS_ERROR_ARGUMENT,
                 "disc");
    mss_clump_free(clump);
    mss_grid_free(oblong);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_first_disc_is_the_incircle);
    tcase_add_test(tests, two_discs_count_their_lens_once);
    tcase_add_test(tests, every_entry_point_refuses_to_match_a_figures_packing);
}
