/* The union's mass properties, against closed forms and slices. */
#include "samples.h"
#include "support/harness.h"

#define assert_close(value, expected, relative)                                                    \
    ck_assert_double_eq_tol(value, expected, fabs(expected) * (relative))

static mss_mass_properties body_of(const mss_sphere *spheres, size_t count, double density) {
    mss_clump *clump = clump_of(spheres, count);
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_clump_mass_properties(test_context, clump, density, &body));
    mss_clump_free(clump);
    return body;
}

/* Spheres on the z axis make a solid of revolution, which thin discs integrate. */
static void assert_matches_discs(const mss_sphere *spheres, size_t count) {
    enum { DISCS = 200000 };
    const double low = -4, step = 8.0 / DISCS;
    double volume = 0, first = 0, axial = 0, polar = 0;
    for (int disc = 0; disc < DISCS; disc++) {
        const double z = low + (disc + 0.5) * step;
        double square = 0;
        for (size_t i = 0; i < count; i++) {
            const double away = z - spheres[i].centre[2];
            square = fmax(square, spheres[i].radius * spheres[i].radius - away * away);
        }
        const double slice = MSS_PI * square * step;
        volume += slice, first += slice * z, axial += slice * z * z, polar += slice * square / 2;
    }
    const mss_mass_properties body = body_of(spheres, count, 1);
    assert_close(body.volume, volume, 1e-8);
    ck_assert_double_eq_tol(body.centroid[2], first / volume, 1e-8);
    assert_close(body.inertia[2][2], polar, 1e-8);
    assert_close(body.inertia[0][0], polar / 2 + axial - first * first / volume, 1e-8);
}

START_TEST(one_ball) {
    const mss_mass_properties body = body_of(&(mss_sphere){{1, 2, 3}, 0.5}, 1, 7);
    assert_close(body.mass, 7 * ball_volume(0.5), 1e-14);
    assert_close(body.bounding_radius, 0.5, 1e-14);
    for (int a = 0; a < 3; a++) {
        assert_close(body.centroid[a], a + 1.0, 1e-14);
        assert_close(body.principal_moments[a], 0.4 * body.mass * 0.25, 1e-14);
        assert_close(body.principal_axes[a][a], 1.0, 1e-14);
    }
}
END_TEST

/* The figures come from the chords of 9000 by 9000 rays, by inclusion and exclusion. */
START_TEST(three_spheres_near_and_far) {
    const double away = _i ? 1e8 : 0;
    const mss_sphere spheres[] = {
        {{away, 0, 0}, 1}, {{away + 1, 0.5, 0.3}, 0.8}, {{away - 0.3, 0.9, 0.6}, 0.6}};
    const double centroid[] = {away + 0.2493023, 0.2445678, 0.1535931};
    const double moments[] = {3091.1205, 4135.3341, 4975.3363};
    const mss_mass_properties body = body_of(spheres, 3, 1000);
    assert_close(body.mass, 6502.9048, 1e-7);
    for (int a = 0; a < 3; a++) {
        ck_assert_double_eq_tol(body.centroid[a], centroid[a], 2e-7);
        assert_close(body.principal_moments[a], moments[a], 1e-7);
    }
}
END_TEST

START_TEST(spheres_on_a_line) {
    static const mss_sphere cases[][3] = {
        {{{0, 0, 0}, 1}, {{0, 0, 0}, 1}, {{0, 0, 0}, 1}},               /* The same. */
        {{{0, 0, 0}, 1}, {{0, 0, 1e-15}, 1}, {{0, 0, -1e-200}, 1}},     /* All but the same. */
        {{{0, 0, 0}, 0.5}, {{0, 0, 0}, 2}, {{0, 0, 1}, 1}},             /* Nested. */
        {{{0, 0, -2}, 1}, {{0, 0, 0}, 1}, {{0, 0, 1.5}, 0.5}},          /* Tangent. */
        {{{0, 0, -0.75}, 1.25}, {{0, 0, 0}, 1}, {{0, 0, 0.75}, 1.25}},  /* Through one circle. */
        {{{0, 0, 0}, 2}, {{0, 0, 1.9}, 0.3}, {{0, 0, -2}, 1e-3}},       /* Unequal. */
        {{{0, 0, -0.5}, 1.5}, {{0, 0, 0.1}, 1.1}, {{0, 0, 0.9}, 1.25}}, /* One buried by two. */
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_matches_discs(cases[i], 3);
}
END_TEST

/* Eight cells meet at each corner of the lattice, and four at each edge. */
START_TEST(lattice_loses_one_lens_for_each_pair) {
    const double radius = (const double[]){0.5, 0.6, sqrt(0.5)}[_i];
    mss_sphere *spheres = lattice_spheres(7, 7, 7, radius);
    const double lenses = 3 * 6 * 7 * 7 * 2 * cap_volume(radius, radius - 0.5);
    const mss_mass_properties body = body_of(spheres, 343, 1);
    assert_close(body.volume, 343 * ball_volume(radius) - lenses, 1e-12);
    assert_close(body.principal_moments[0], body.principal_moments[2], 1e-12);
    free(spheres);
}
END_TEST

/* Once a lattice has no voids, each further layer adds the same slab. */
START_TEST(solid_lattice_grows_by_whole_cubes) {
    const double radius = (const double[]){sqrt(0.75), 1, 1.5}[_i];
    double third_difference = 0;
    for (size_t side = 4; side < 8; side++) {
        mss_sphere *spheres = lattice_spheres(side, side, side, radius);
        const double weight = (const double[]){-1, 3, -3, 1}[side - 4];
        third_difference += weight * body_of(spheres, side * side * side, 1).volume;
        free(spheres);
    }
    assert_close(third_difference, 6.0, 1e-10);
}
END_TEST

START_TEST(random_clumps_match_counted_points) {
    enum { COUNT = 30, SIDE = 80 };
    mss_sphere *spheres = random_spheres((uint64_t)_i, COUNT, 0.6, 0.1, 0.7);
    mss_moments counted = {0};
    const double step = 2.6 / SIDE, weight = step * step * step;
    for (int n = 0; n < SIDE * SIDE * SIDE; n++) {
        const int place[3] = {n % SIDE, n / SIDE % SIDE, n / SIDE / SIDE};
        const vec3 point =
            vec3_along(vec3_of(-1.3, -1.3, -1.3), vec3_of(place[0], place[1], place[2]), step);
        if (plain_distance(spheres, COUNT, point) > 0)
            continue;
        counted.volume += weight;
        counted.first = vec3_along(counted.first, point, weight);
        for (int k = 0; k < 9; k++)
            counted.second[k / 3][k % 3] += weight * point.at[k / 3] * point.at[k % 3];
    }
    const mss_mass_properties body = body_of(spheres, COUNT, 1);
    const mss_mass_properties expected = mss_moments_properties(&counted);
    assert_close(body.volume, expected.volume, 1e-3);
    for (int k = 0; k < 9; k++) {
        ck_assert_double_eq_tol(body.centroid[k / 3], expected.centroid[k / 3], 1e-3);
        ck_assert_double_eq_tol(body.inertia[k / 3][k % 3], expected.inertia[k / 3][k % 3],
                                2e-3 * expected.principal_moments[2]);
    }
    free(spheres);
}
END_TEST

START_TEST(threads_change_nothing) {
    mss_sphere *spheres = random_spheres(5, 600, 1, 0.1, 0.9);
    const mss_mass_properties alone = body_of(spheres, 600, 1);
    assert_ok(mss_context_set_threads(test_context, 3));
    const mss_mass_properties shared = body_of(spheres, 600, 1);
    ck_assert_mem_eq(&alone, &shared, sizeof alone);
    free(spheres);
}
END_TEST

static mss_status weigh(void *clump) {
    mss_mass_properties body = {.size = sizeof body};
    return mss_clump_mass_properties(test_context, clump, 1, &body);
}

START_TEST(failures_are_reported) {
    mss_sphere spheres[] = {{{0, 0, 0}, 1}, {{1, 0, 0}, 1}};
    mss_clump clump = {.spheres = spheres, .count = 2, .capacity = 2};
    fail_each_allocation(weigh, &clump);
    mss_mass_properties body = {.size = sizeof body};
    assert_fails(mss_clump_mass_properties(test_context, &clump, 0, &body), MSS_ERROR_ARGUMENT,
                 "density");
    assert_fails(weigh(NULL), MSS_ERROR_ARGUMENT, "NULL");
    assert_fails(weigh(&(mss_clump){0}), MSS_ERROR_ARGUMENT, "no spheres");
    spheres[1].centre[1] = -1e200;
    assert_fails(weigh(&clump), MSS_ERROR_ARGUMENT, "other units");
    spheres[1] = (mss_sphere){.radius = 1e-200};
    assert_fails(weigh(&clump), MSS_ERROR_ARGUMENT, "other units");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, one_ball);
    tcase_add_loop_test(tests, three_spheres_near_and_far, 0, 2);
    tcase_add_test(tests, spheres_on_a_line);
    tcase_add_loop_test(tests, lattice_loses_one_lens_for_each_pair, 0, 3);
    tcase_add_loop_test(tests, solid_lattice_grows_by_whole_cubes, 0, 3);
    tcase_add_loop_test(tests, random_clumps_match_counted_points, 0, 3);
    tcase_add_test(tests, threads_change_nothing);
    tcase_add_test(tests, failures_are_reported);
}
