/* The sifting kernels against a plain loop, on each vector path and for every length of tail. */
#include "generate/sift.h"

#include "base/random.h"
#include "support/harness.h"

enum { MOST = 3 * LANES + 1 };

/* Whole coordinates keep every point clear of the ball's surface. */
START_TEST(points_are_counted_copied_and_removed_in_order) {
    use_vector_path(_i);
    uint64_t random = (uint64_t)_i;
    const mss_sphere ball = {{4, 3, 5}, 4.5};
    float all[3][MOST + LANES], copied[3][MOST + 1 + LANES] = {{-1}}, wanted[2][3][MOST];
    size_t counts[2] = {0};
    mss_points points = {{all[0], all[1], all[2]}, (size_t)_i / 3},
               inside = {{copied[0], copied[1], copied[2]}, 1};
    for (size_t i = 0; i < MOST + LANES; i++) {
        vec3 point;
        for (int a = 0; a < 3; a++)
            point.at[a] = all[a][i] = (float)(mss_random_bits(&random) % 9);
        const bool is_held = vec3_distance(point, vec3_load(ball.centre)) < ball.radius;
        for (int a = 0; a < 3 && i < points.count; a++)
            wanted[is_held][a][counts[is_held]] = all[a][i];
        counts[is_held] += i < points.count;
    }
    ck_assert_uint_eq(MSS_DISPATCH(test_context, mss_count_points)(&points, &ball), counts[1]);
    MSS_DISPATCH(test_context, mss_copy_points)(&points, &ball, &inside);
    MSS_DISPATCH(test_context, mss_remove_points)(&points, &ball);
    ck_assert(inside.count == 1 + counts[1] && points.count == counts[0] && copied[0][0] == -1);
    for (int a = 0; a < 3; a++) {
        ck_assert_mem_eq(copied[a] + 1, wanted[1][a], counts[1] * sizeof(float));
        ck_assert_mem_eq(all[a], wanted[0][a], counts[0] * sizeof(float));
    }
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, points_are_counted_copied_and_removed_in_order, 0, 3 * (MOST + 1));
}
