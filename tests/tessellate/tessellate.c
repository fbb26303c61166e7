/* The union's surface must be closed, manifold, exposed and of the right volume. */
#include "tessellate/tessellate.h"

#include "base/spiral.h"
#include "clump/samples.h"
#include "support/harness.h"

/* Check's own assertions write to a pipe when they pass, which is too slow for every triangle. */
#define expect(condition)                                                                          \
    do {                                                                                           \
        if (!(condition))                                                                          \
            ck_abort_msg("%s", #condition);                                                        \
    } while (0)

static int by_bytes(const void *a, const void *b) {
    return memcmp(a, b, 3 * sizeof(uint32_t));
}

static int by_edge(const void *a, const void *b) {
    return memcmp(a, b, 2 * sizeof(uint32_t));
}

static void assert_distinct_as_floats(const mss_surface *surface) {
    float(*points)[3] = calloc(surface->vertex_count, sizeof *points);
    for (size_t i = 0; i < 3 * surface->vertex_count; i++)
        points[i / 3][i % 3] = (float)surface->vertices[i / 3].at[i % 3] + 0.0F;
    qsort(points, surface->vertex_count, sizeof *points, by_bytes);
    for (size_t i = 1; i < surface->vertex_count; i++)
        expect(by_bytes(points[i - 1], points[i]) != 0);
    free(points);
}

/* No directed edge comes twice, and the triangles at each vertex make one closed fan. */
static void assert_manifold(const mss_surface *surface) {
    const size_t count = 3 * surface->triangle_count;
    uint32_t(*corners)[3] = calloc(count, sizeof *corners);
    for (size_t i = 0; i < 3 * count; i++)
        corners[i / 3][i % 3] = surface->triangles[i / 9][(i / 3 + i) % 3];
    qsort(corners, count, sizeof *corners, by_bytes);
    size_t fans = 0;
    for (size_t first = 0, end = 0; first < count; first = end, fans++) {
        for (end = first + 1; end < count && corners[end][0] == corners[first][0]; end++)
            expect(corners[end][1] != corners[end - 1][1]);
        expect(end - first >= 3);
        const uint32_t *at = corners[first];
        for (size_t step = first + 1; step <= end; step++) {
            at = bsearch((uint32_t[2]){at[0], at[2]}, corners + first, end - first, sizeof *corners,
                         by_edge);
            expect(at && (at == corners[first]) == (step == end));
        }
    }
    ck_assert_uint_eq(fans, surface->vertex_count);
    free(corners);
}

/* Returns the number of triangles. A sample of them must lie within `depth` of the true surface. */
static size_t assert_sound(const mss_sphere *spheres, size_t count, int fineness, double depth) {
    mss_surface surface;
    assert_ok(mss_union_surface(test_context, spheres, count, fineness, &surface));
    assert_distinct_as_floats(&surface);
    assert_manifold(&surface);
    mss_moments exact;
    assert_ok(mss_clump_moments(
        test_context, &(mss_clump){.spheres = (mss_sphere *)spheres, .count = count}, &exact));
    double volume = 0;
    for (size_t i = 0; i < surface.triangle_count; i++) {
        const vec3 a = surface.vertices[surface.triangles[i][0]];
        const vec3 ab = vec3_sub(surface.vertices[surface.triangles[i][1]], a);
        const vec3 ac = vec3_sub(surface.vertices[surface.triangles[i][2]], a);
        expect(vec3_length(vec3_cross(ab, ac)) > 0);
        volume += vec3_dot(vec3_sub(a, exact.about), vec3_cross(ab, ac)) / 6;
        if (i % (1 + count / 20) == 0)
            expect(fabs(plain_distance(spheres, count, vec3_along(a, vec3_add(ab, ac), 1.0 / 3))) <
                   depth);
    }
    ck_assert_double_eq_tol(volume / exact.volume, 1, 0.005);
    const size_t triangles = surface.triangle_count;
    mss_surface_free(&surface);
    return triangles;
}

START_TEST(one_ball_at_each_fineness) {
    const mss_sphere ball = {{3, 2, 1}, 2};
    const size_t coarse = assert_sound(&ball, 1, 1, 0.1), usual = assert_sound(&ball, 1, 0, 0.005);
    ck_assert_uint_lt(coarse, usual);
    ck_assert_uint_lt(usual, 2000);
    ck_assert_uint_gt(assert_sound(&ball, 1, 96, 0.002), 3 * usual);
}
END_TEST

START_TEST(awkward_triples) {
    static const mss_sphere cases[][3] = {
        {{{0, 0, 0}, 1}, {{0, 0, 0}, 1}, {{1e-9, 0, 0}, 1}},          /* The same. */
        {{{0, 0, 0}, 1}, {{0.5, 0, 0}, 0.5}, {{0, 0, 0}, 0.2}},       /* Nested. */
        {{{0, 0, 0}, 1}, {{2, 0, 0}, 1}, {{0, 1.25, 0}, 0.25}},       /* Tangent. */
        {{{-0.6, 0, 0}, 1}, {{0, 0, 0}, 0.8}, {{0.6, 0, 0}, 1}},      /* Through one circle. */
        {{{0, 0, 0}, 1}, {{0.002, 0, 0}, 1}, {{0.004, 0, 0}, 1}},     /* A thin band. */
        {{{0, 0, 0}, 1}, {{1.002, 0, 0}, 1e-3}, {{0, 5, 0}, 1e-4}},   /* Specks. */
        {{{1e3, 0, 0}, 1}, {{1e3, 1, 0}, 0.7}, {{1e3, 0.4, 1}, 0.6}}, /* Far off. */
    };
    assert_sound(cases[_i], 3, 0, 0.01);
}
END_TEST

START_TEST(lattices) {
    const double radius = (const double[]){0.5, sqrt(0.5), 0.8, sqrt(0.75), 1.5}[_i];
    mss_sphere *spheres = lattice_spheres(4, 4, 3, radius);
    assert_sound(spheres, 48, 20, 0.04 * radius);
    free(spheres);
}
END_TEST

START_TEST(random_clumps) {
    const size_t count = _i == 0 ? 1000 : 40;
    mss_sphere *spheres = random_spheres((uint64_t)_i, count, 0.2 * (_i + 2), 0.02, 0.6);
    ck_assert_uint_lt(assert_sound(spheres, count, 0, 0.01), 60000);
    free(spheres);
}
END_TEST

START_TEST(a_long_chain) {
    mss_sphere *spheres = lattice_spheres(300, 1, 1, 0.5);
    assert_sound(spheres, 300, MSS_MIN_FINENESS, 0.04);
    free(spheres);
}
END_TEST

/* A large cavity counts for the volume. One that is a speck is left out. */
START_TEST(cavities) {
    mss_sphere shell[60];
    for (int i = 0; i < 60; i++) {
        vec3_store(shell[i].centre, mss_spiral_direction(i, 60));
        shell[i].radius = _i ? 0.95 : 0.45;
    }
    assert_sound(shell, 60, 0, 0.01);
    mss_surface surface;
    assert_ok(mss_union_surface(test_context, shell, 60, 0, &surface));
    const size_t shells = (2 * surface.vertex_count - surface.triangle_count) / 4;
    ck_assert_uint_eq(shells, _i ? 1 : 2);
    mss_surface_free(&surface);
}
END_TEST

START_TEST(too_far_for_floats_still_closes) {
    const mss_sphere far[] = {{{3e6, 3e6, 3e6}, 1}, {{3e6, 3e6, 3e6 + 1}, 1}};
    mss_surface surface;
    assert_ok(mss_union_surface(test_context, far, 2, 0, &surface));
    ck_assert(warned_of("principal frame"));
    assert_distinct_as_floats(&surface);
    assert_manifold(&surface);
    mss_surface_free(&surface);
}
END_TEST

START_TEST(threads_change_nothing) {
    mss_sphere *spheres = random_spheres(9, 120, 1, 0.1, 0.5);
    mss_surface made[2];
    for (int i = 0; i < 2; i++) {
        assert_ok(mss_context_set_threads(test_context, 1 + 2 * i));
        assert_ok(mss_union_surface(test_context, spheres, 120, 16, &made[i]));
    }
    ck_assert_uint_eq(made[0].triangle_count, made[1].triangle_count);
    ck_assert(!memcmp(made[0].triangles, made[1].triangles, made[0].triangle_count * 12));
    for (size_t i = 0; i < made[0].vertex_count; i++)
        expect(vec3_distance(made[0].vertices[i], made[1].vertices[i]) == 0);
    mss_surface_free(&made[0]);
    mss_surface_free(&made[1]);
    free(spheres);
}
END_TEST

static mss_status mesh_three(void *fineness) {
    const mss_sphere spheres[] = {{{0, 0, 0}, 1}, {{1, 0, 0}, 1}, {{0, 1, 0}, 1}};
    mss_surface surface;
    const mss_status status =
        mss_union_surface(test_context, spheres, 3, *(int *)fineness, &surface);
    expect((status == MSS_OK) == (surface.vertices != NULL));
    mss_surface_free(&surface);
    return status;
}

START_TEST(failures_are_reported) {
    fail_each_allocation(mesh_three, &(int){12});
    assert_fails(mesh_three(&(int){-1}), MSS_ERROR_ARGUMENT, "fineness");
    mss_surface surface;
    assert_fails(mss_union_surface(test_context, &(mss_sphere){.radius = 1e40}, 1, 0, &surface),
                 MSS_ERROR_ARGUMENT, "other units");
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 50000));
    assert_fails(mesh_three(&(int){0}), MSS_ERROR_LIMIT, "lower the fineness");
    mss_context_set_progress(test_context, cancel_at_once, NULL);
    assert_fails(mesh_three(&(int){0}), MSS_ERROR_CANCELLED, "meshing");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, one_ball_at_each_fineness);
    tcase_add_loop_test(tests, awkward_triples, 0, 7);
    tcase_add_loop_test(tests, lattices, 0, 5);
    tcase_add_loop_test(tests, random_clumps, 0, 6);
    tcase_add_test(tests, a_long_chain);
    tcase_add_loop_test(tests, cavities, 0, 2);
    tcase_add_test(tests, too_far_for_floats_still_closes);
    tcase_add_test(tests, threads_change_nothing);
    tcase_add_test(tests, failures_are_reported);
}
