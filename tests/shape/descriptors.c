/* Shape descriptors and the convex hull, against closed forms. */
#include "base/random.h"
#include "mesh/mesh.h"
#include "shape/hull.h"
#include "support/harness.h"
#include "support/shapes.h"

typedef struct known {
    double axes[3], sieve_size, volume, area, hull_volume;
    const char *zingg_class;
} known;

static void assert_described(const mss_descriptors *found, known wanted, double tolerance) {
    for (int a = 0; a < 3; a++)
        ck_assert_double_eq_tol(found->axes[a] / wanted.axes[a], 1, tolerance);
    ck_assert_double_eq_tol(found->elongation, wanted.axes[1] / wanted.axes[0], tolerance);
    ck_assert_double_eq_tol(found->flatness, wanted.axes[2] / wanted.axes[1], tolerance);
    ck_assert_str_eq(found->zingg_class, wanted.zingg_class);
    ck_assert_double_eq_tol(found->sieve_size / wanted.sieve_size, 1, tolerance);
    ck_assert_double_eq_tol(found->sphericity,
                            cbrt(36 * MSS_PI * wanted.volume * wanted.volume) / wanted.area,
                            tolerance);
    ck_assert_double_eq_tol(found->convexity, wanted.volume / wanted.hull_volume, tolerance);
}

/* Frees the soup. */
static mss_descriptors described_in_pose(soup *shape, uint64_t seed) {
    mss_mesh *mesh;
    mss_descriptors found = {.size = sizeof found};
    soup_turn(shape, seed);
    assert_ok(soup_to_mesh(test_context, shape, &mesh));
    assert_ok(mss_mesh_descriptors(test_context, mesh, &found));
    mss_mesh_free(mesh);
    free(shape->corners);
    return found;
}

/* A flat box goes through the square along its diagonal. */
START_TEST(boxes_in_any_pose) {
    const known wanted = (known[]){{{30, 20, 10}, 20, 6000, 2200, 6000, "disc"},
                                   {{40, 20, 2}, 22 / sqrt(2), 1600, 1840, 1600, "blade"},
                                   {{1, 1, 1}, 1, 1, 6, 1, "equant"},
                                   {{500, 1, 1}, 1, 500, 2002, 500, "rod"}}[_i % 4];
    soup box = {0};
    soup_add_box(&box, vec3_of(0, 0, 0), vec3_load(wanted.axes));
    const mss_descriptors found = described_in_pose(&box, (uint64_t)_i);
    assert_described(&found, wanted, 2e-5);
}

START_TEST(a_gap_counts_for_convexity) {
    soup pair = {0};
    soup_add_box(&pair, vec3_of(0, 0, 0), vec3_of(1, 1, 1));
    soup_add_box(&pair, vec3_of(3, 0, 0), vec3_of(4, 1, 1));
    const mss_descriptors found = described_in_pose(&pair, 1);
    assert_described(&found, (known){{4, 1, 1}, 1, 2, 12, 4, "rod"}, 2e-5);
}

/* An ellipse of half axes b and c fits a square of the side sqrt(2 b^2 + 2 c^2). */
START_TEST(curved_shapes) {
    const double pi = MSS_PI, oblate = 8 * pi * (1 + atanh(sqrt(0.75)) / sqrt(0.75) / 4);
    static const char *const names[] = {"sphere:2", "ellipsoid:4,2,4", "tube:8,4,6"};
    const known wanted[] = {{{2, 2, 2}, 2, 4 * pi / 3, 4 * pi, 4 * pi / 3, "equant"},
                            {{4, 4, 2}, sqrt(10), 16 * pi / 3, oblate, 16 * pi / 3, "disc"},
                            {{8, 8, 6}, 8, 72 * pi, 96 * pi, 96 * pi, "equant"}};
    mss_mesh *mesh;
    mss_descriptors found = {.size = sizeof found};
    assert_ok(mss_mesh_from_shape(test_context, names[_i], NULL, 0, NULL, &mesh));
    assert_ok(mss_mesh_descriptors(test_context, mesh, &found));
    assert_described(&found, wanted[_i], 1e-3);
    mss_mesh_free(mesh);
}

/* Two balls of radius 1 whose centres are 1.5 apart, and a third that is hidden. */
START_TEST(a_union_of_spheres) {
    const mss_sphere spheres[] = {{{5, 5, 5}, 1}, {{5.5, 6, 6}, 1}, {{5, 5, 5.1}, 0.5}};
    const double pi = MSS_PI, cap = pi * 0.0625 * 2.75 / 3;
    mss_clump *clump;
    mss_descriptors found = {.size = sizeof found};
    assert_ok(mss_clump_create(test_context, spheres, 3, &clump));
    assert_ok(mss_clump_descriptors(test_context, clump, &found));
    assert_described(
        &found, (known){{3.5, 2, 2}, 2, 8 * pi / 3 - 2 * cap, 7 * pi, (1.5 + 4.0 / 3) * pi, "rod"},
        1e-3);
    mss_clump_free(clump);

    assert_ok(mss_clump_create(test_context, &(mss_sphere){{0, 0, 0}, 1}, 1, &clump));
    assert_ok(mss_clump_set_planar(test_context, clump, 1));
    assert_fails(mss_clump_descriptors(test_context, clump, &found), MSS_ERROR_UNSUPPORTED,
                 "discs");
    mss_clump_free(clump);
}

START_TEST(voxels_count_as_cubes) {
    uint8_t solid[12 * 8 * 4];
    const mss_array array = {
        sizeof array, memset(solid, 1, sizeof solid), MSS_TYPE_UINT8, {8, 12, 4}, {0}};
    const mss_options options = {
        .size = sizeof options, .voxel_size = 2.5, .surface = MSS_SURFACE_VOXELS};
    mss_grid *grid;
    mss_descriptors found = {.size = sizeof found};
    assert_ok(mss_grid_create(test_context, &array, &options, &grid));
    assert_ok(mss_grid_descriptors(test_context, grid, &found));
    assert_described(&found, (known){{30, 20, 10}, 20, 6000, 2200, 6000, "disc"}, 1e-9);
    mss_grid_free(grid);
}

/* On a coarse lattice, most points share planes and lines with others. */
START_TEST(the_hull_is_closed_and_holds_every_point) {
    static const vec3 axes[3] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    vec3 points[200];
    uint64_t random = (uint64_t)_i;
    const size_t count = 10 + (size_t)_i * 9;
    for (size_t k = 0; k < 3 * count; k++)
        points[k / 3].at[k % 3] = (double)(mss_random_bits(&random) % (_i % 2 ? 3 : 1000));
    mss_surface hull;
    assert_ok(mss_convex_hull(test_context, points, count, axes, &hull));
    ck_assert_uint_eq(hull.triangle_count, 2 * hull.vertex_count - 4);
    double highest = 0;
    for (size_t k = 0; k < hull.triangle_count * count; k++) {
        const mss_triangle face = mss_surface_triangle(&hull, k / count);
        highest = fmax(highest, vec3_dot(vec3_unit(mss_triangle_normal(face)),
                                         vec3_sub(points[k % count], face.at[0])));
    }
    ck_assert_double_lt(highest, 2e-3);
    mss_surface_free(&hull);
}

static mss_status describe_both(void *mesh) {
    mss_descriptors found = {.size = sizeof found};
    mss_clump *clump;
    MSS_TRY(mss_mesh_descriptors(test_context, mesh, &found));
    MSS_TRY(mss_clump_create(test_context, &(mss_sphere){{0, 0, 0}, 1}, 1, &clump));
    const mss_status status = mss_clump_descriptors(test_context, clump, &found);
    mss_clump_free(clump);
    return status;
}

START_TEST(each_allocation_may_fail) {
    mss_mesh *mesh;
    assert_ok(mss_mesh_from_shape(test_context, "dodecahedron:1", NULL, 0, NULL, &mesh));
    fail_each_allocation(describe_both, mesh);
    mss_mesh_free(mesh);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, boxes_in_any_pose, 0, 16);
    tcase_add_test(tests, a_gap_counts_for_convexity);
    tcase_add_loop_test(tests, curved_shapes, 0, 3);
    tcase_add_test(tests, a_union_of_spheres);
    tcase_add_test(tests, voxels_count_as_cubes);
    tcase_add_loop_test(tests, the_hull_is_closed_and_holds_every_point, 0, 20);
    tcase_add_test(tests, each_allocation_may_fail);
}
