/* Triangulation. Triangles that keep a polygon's boundary sum to its signed area, so they tile it
 * exactly if their unsigned areas do too. */
#include "base/random.h"
#include "mesh/triangulate.h"
#include "support/harness.h"

#include <stdlib.h>

enum { MAX_CORNERS = 1 << 17 };

static vec3 points[MAX_CORNERS];
static uint32_t point_count;

static void add(double x, double y) {
    points[point_count++] = vec3_of(x, y, 0);
}

/* A closed loop that ends on its first point, as the two sides of a keyhole need. */
static void add_loop(int corners, double radius, double roughness, uint64_t *seed) {
    const uint32_t first = point_count;
    for (int i = 0; i < abs(corners); i++) {
        const double angle = 2 * MSS_PI * i / corners;
        const double reach = radius * (1 - roughness * mss_random_between(seed, 0, 1));
        add(reach * cos(angle), reach * sin(angle));
    }
    add(points[first].x, points[first].y);
}

typedef struct tiling {
    mss_status status;
    double area, signed_area, unsigned_area, least;
} tiling;

/* Cuts the polygon from corner `start` on, in one of six coordinate planes and senses. */
static tiling cut(uint32_t start, int plane) {
    static vec3 turned[MAX_CORNERS];
    static uint32_t corners[MAX_CORNERS], triangles[MAX_CORNERS][3];
    tiling result = {.least = INFINITY};
    for (uint32_t i = 0; i < point_count; i++) {
        corners[i] = (start + i) % point_count;
        for (int a = 0; a < 3; a++)
            turned[i].at[(plane + (plane < 3 ? a : 3 - a)) % 3] = points[i].at[a];
        result.area += vec3_cross(points[i], points[(i + 1) % point_count]).z / 2;
    }
    result.status = mss_polygon_triangulate(test_context, turned, corners, point_count, triangles);
    for (uint32_t t = 0; t < point_count - 2; t++) {
        const vec3 a = points[triangles[t][0]], b = points[triangles[t][1]];
        const double area = vec3_cross(vec3_sub(b, a), vec3_sub(points[triangles[t][2]], a)).z / 2;
        result.signed_area += area;
        result.unsigned_area += fabs(area);
        result.least = fmin(result.least, area);
    }
    return result;
}

static tiling assert_tiled(uint32_t start) {
    const tiling result = cut(start, (int)(start % 6));
    assert_ok(result.status);
    ck_assert_double_eq_tol(result.signed_area, result.area, 1e-9 * result.area);
    ck_assert_double_eq_tol(result.unsigned_area, result.area, 1e-9 * result.area);
    return result;
}

START_TEST(stars_and_keyholes_are_tiled) {
    for (uint64_t round = 0, seed = 7; round < 600; round++) {
        point_count = 0;
        add_loop(4 + (int)round % 40, 10, round % 2 ? 0.5 : 0.95, &seed);
        if (round % 2)
            add_loop(-3 - (int)round % 17, 3, 0.8, &seed);
        else
            point_count--;
        assert_tiled((uint32_t)round);
    }
}

START_TEST(corners_in_line_leave_no_empty_triangle) {
    static const double wall[][2] = {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {2, 0},
                                     {3, 0}, {5, 0}, {5, 1}, {4, 1}, {3, 1}, {3, 2}, {4, 2}, {4, 1},
                                     {5, 1}, {5, 2}, {5, 3}, {2, 3}, {0, 3}, {0, 2}, {0, 1}};
    point_count = 0;
    for (size_t i = 0; i < sizeof wall / sizeof *wall; i++)
        add(wall[i][0], wall[i][1]);
    for (uint32_t start = 0; start < point_count; start++)
        ck_assert_double_gt(assert_tiled(start).least, 0);
}

START_TEST(repeated_corners_do_no_harm) {
    for (uint64_t seed = 0, round = 0; round < 200; round++) {
        point_count = 0;
        add_loop(12, 1, 0.9, &seed);
        for (uint32_t i = point_count++; i > round % 12; i--)
            points[i] = points[i - 1];
        assert_tiled((uint32_t)round);
    }
}

/* Quadratic work on these would use up the allowance, and fail. */
START_TEST(large_faces_stay_within_the_allowance) {
    uint64_t seed = 3;
    point_count = 0;
    if (_i == 0) {
        add_loop(30000, 10, 0, &seed);
        add_loop(-30000, 9, 0, &seed);
    } else if (_i == 1) {
        add_loop(60000, 10, 0.001, &seed);
    } else {
        add(0, -1), add(30000, -1);
        for (int tooth = 30000; tooth > 0; tooth--)
            add(tooth, 50), add(tooth - 0.5, 0);
    }
    assert_tiled(0);
}

START_TEST(tangled_and_flat_faces_keep_their_boundary) {
    uint64_t seed = 5;
    for (int round = 0; round < 300; round++) {
        point_count = 0;
        for (int i = 0; i < 4 + round % 30; i++)
            add(floor(mss_random_between(&seed, 0, 6)),
                floor(mss_random_between(&seed, 0, 1 + round % 6)));
        const tiling result = cut(0, round % 6);
        assert_ok(result.status);
        ck_assert_double_eq(result.signed_area, result.area);
    }
}

START_TEST(a_face_that_needs_quadratic_work_is_refused) {
    static const double lap[][2] = {{0, 0}, {1, 0}, {0.5, 0.2}, {1, 1}, {0, 1}};
    point_count = 0;
    for (int i = 0; i < 10000; i++)
        add(lap[i % 5][0], lap[i % 5][1]);
    assert_fails(cut(0, 0).status, MSS_ERROR_LIMIT, "too tangled");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_face_that_needs_quadratic_work_is_refused);
    tcase_add_test(tests, stars_and_keyholes_are_tiled);
    tcase_add_test(tests, corners_in_line_leave_no_empty_triangle);
    tcase_add_test(tests, repeated_corners_do_no_harm);
    tcase_add_loop_test(tests, large_faces_stay_within_the_allowance, 0, 3);
    tcase_add_test(tests, tangled_and_flat_faces_keep_their_boundary);
}
