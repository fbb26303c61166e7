/* A volume's smooth surface, on balls whose true shape is known. */
#include "generate/targets.h"

enum { SIDE = 20 };

static const mss_sphere truth = {{10.3, 9.8, 10.1}, 6};
static float values[SIDE][SIDE][SIDE];
static const mss_array array = {sizeof array, values, MSS_TYPE_FLOAT32, {SIDE, SIDE, SIDE}, {0}};

/* Grey values run from 0 to 2 across the surface. */
static void draw_ball(bool is_grey) {
    for (int x = 0; x < SIDE; x++)
        for (int y = 0; y < SIDE; y++)
            for (int z = 0; z < SIDE; z++) {
                const double depth =
                    truth.radius -
                    vec3_distance(vec3_of(x + 0.5, y + 0.5, z + 0.5), mss_centre(&truth));
                values[x][y][z] = (float)(is_grey ? 1 + tanh(depth) : depth > 0);
            }
}

static mss_fit fit_of_truth(const mss_options *options) {
    mss_grid *grid;
    mss_fit fit = {.size = sizeof fit};
    assert_ok(mss_grid_create(test_context, &array, options, &grid));
    assert_ok(mss_clump_fit(test_context, &(mss_clump){.spheres = (mss_sphere *)&truth, .count = 1},
                            grid, &fit));
    mss_grid_free(grid);
    return fit;
}

START_TEST(the_surface_lies_between_the_voxels) {
    draw_ball(false);
    const mss_fit mask = fit_of_truth(NULL);
    ck_assert_double_gt(mask.dice, 0.975);
    ck_assert_double_lt(fmax(mask.max_protrusion, mask.max_gap), 0.45);
    draw_ball(true);
    const mss_fit grey = fit_of_truth(OPTIONS(.select = MSS_SELECT_THRESHOLD, .threshold = 1));
    ck_assert(grey.dice > 0.99 && grey.max_protrusion < 0.1 && grey.max_gap < 0.1);
}

START_TEST(a_refined_clump_does_not_swell_and_reports_truly) {
    draw_ball(false);
    mss_grid *grid;
    mss_clump *clump;
    mss_fit fit = {.size = sizeof fit};
    assert_ok(mss_grid_create(test_context, &array, NULL, &grid));
    assert_ok(mss_clump_from_grid(test_context, grid,
                                  OPTIONS(.max_spheres = 60, .refine = 1, .confine = _i), &clump));
    assert_ok(mss_clump_fit(test_context, clump, grid, &fit));
    ck_assert_double_lt(fabs(fit.volume_error), _i ? 0.06 : 0.02);
    ck_assert_double_eq_tol(fit.covered + fit.outside, 1 + fit.volume_error, 1e-9);
    ck_assert(fit.dice < 1 && (!_i || fit.max_protrusion < 1e-6));
    mss_clump_free(clump);
    mss_grid_free(grid);
}

/* A speck, a line and a sheet, each one voxel thick. */
START_TEST(thin_parts_keep_their_volume) {
    memset(values, 0, sizeof values);
    const int rows = _i > 1 ? 9 : 1, columns = _i > 0 ? 9 : 1;
    for (int k = 0; k < rows * columns; k++)
        values[5][5 + k / columns][5 + k % columns] = 1;
    mss_grid *grid;
    assert_ok(mss_grid_create(test_context, &array, NULL, &grid));
    const mss_mesh *surface = grid->smooth->mesh;
    ck_assert_double_eq_tol(surface->body.volume / (rows * columns), 1, 1e-6);
    for (int y = 5; y < 5 + rows; y++)
        for (int z = 5; z < 5 + columns; z++)
            ck_assert(mss_mesh_contains(surface, vec3_of(5.5, y + 0.5, z + 0.5)));
    mss_grid_free(grid);
}

static mss_status smooth_and_travel(void *unused) {
    (void)unused;
    mss_grid *grid, *copy = NULL;
    char *bytes = NULL;
    size_t size;
    mss_status status =
        mss_grid_create(test_context, &array, OPTIONS(.select = MSS_SELECT_OTSU), &grid);
    if (status == MSS_OK)
        status = mss_grid_serialise(test_context, grid, &bytes, &size);
    if (status == MSS_OK)
        status = mss_grid_deserialise(test_context, bytes, size, &copy);
    mss_memory_free(bytes);
    mss_grid_free(grid);
    mss_grid_free(copy);
    return status;
}

START_TEST(any_allocation_may_fail) {
    draw_ball(true);
    fail_each_allocation(smooth_and_travel, NULL);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_surface_lies_between_the_voxels);
    tcase_add_loop_test(tests, a_refined_clump_does_not_swell_and_reports_truly, 0, 2);
    tcase_add_loop_test(tests, thin_parts_keep_their_volume, 0, 3);
    tcase_add_test(tests, any_allocation_may_fail);
}
