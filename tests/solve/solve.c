/* The solvers, on problems whose answers are known. */
#include "base/random.h"
#include "solve/hildreth.h"
#include "solve/lbfgs.h"
#include "support/harness.h"

START_TEST(the_inverse_undoes_the_damped_sum) {
    uint64_t random = (uint64_t)_i;
    double sum[4][4] = {{0}};
    for (int k = 0; k <= _i; k++)
        mss_add_gauss_newton(sum, mss_random_direction(&random), 1 + k);
    const mss_inverse_hessian inverse = mss_invert_gauss_newton((const double(*)[4])sum, 0.3);
    for (int a = 0; a < 3; a++)
        sum[a][a] += 0.3;
    for (int k = 0; k < 16; k++)
        ck_assert_double_eq_tol(mss_dot4(inverse.at[k / 4], sum[k % 4]), k / 4 == k % 4, 1e-11);
}

/* The nearest point to (3, 1) with x + y <= 3 and x <= 1 is (1, 1): the first constraint pushes at
 * first, and must then let go. */
START_TEST(projection_releases_a_constraint_that_falls_slack) {
    const mss_inverse_hessian identity = {{{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}}};
    mss_constrained planes[] = {{&identity, .normal = {1, 1}}, {&identity, .normal = {1, 0}}};
    double point[4] = {3, 1}, multipliers[2] = {0};
    for (int k = 0; k < 40; k++) {
        mss_constrained *own = &planes[k % 2];
        mss_hildreth_visit(mss_dot4(own->normal, point) - (k % 2 ? 1 : 3), &multipliers[k % 2], own,
                           1);
        for (int a = 0; a < 4; a++)
            point[a] += own->move[a];
    }
    ck_assert_double_le(hypot(point[0] - 1, point[1] - 1), 1e-12);
    ck_assert(mss_is_slack(point[0] + point[1] - 3, multipliers[0]));
}

/* Curvatures from 0.001 to 1, which steepest descent would need 10,000 steps for. */
START_TEST(lbfgs_finds_the_bottom_of_a_narrow_bowl) {
    enum { UNKNOWNS = 2500 };
    use_vector_path(_i);
    static double point[UNKNOWNS];
    mss_lbfgs solver;
    assert_ok(mss_lbfgs_create(test_context, UNKNOWNS, 1, &solver));
    for (int step = 0; step <= 400; step++) {
        if (step)
            mss_lbfgs_propose(&solver);
        for (int i = 0; i < UNKNOWNS; i++) {
            point[i] = step ? point[i] + solver.step[i] : 0;
            solver.gradient[i] = (float)((0.001 + (double)i / UNKNOWNS) * (point[i] - i % 3));
        }
        if (step)
            mss_lbfgs_learn(&solver);
    }
    for (int i = 0; i < UNKNOWNS; i++)
        ck_assert_double_eq_tol(point[i], i % 3, 1e-4);
    mss_lbfgs_free(&solver);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_inverse_undoes_the_damped_sum, 0, 8);
    tcase_add_loop_test(tests, lbfgs_finds_the_bottom_of_a_narrow_bowl, 0, 3);
    tcase_add_test(tests, projection_releases_a_constraint_that_falls_slack);
}
