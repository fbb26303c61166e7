/* Fabric and keeping apart, for clumps that come from no scan, against tests of every pair. */
#include "base/random.h"
#include "clump/samples.h"
#include "generate/targets.h"

enum { COUNT = 27, SPHERES = 4 };

/* Small clumps on a lattice that is too tight for them. Every seventh is absent. */
static void crowd(uint64_t seed, bool as_discs, mss_clump *clumps[COUNT]) {
    for (int i = 0; i < COUNT; i++) {
        mss_sphere *spheres = random_spheres(seed * COUNT + (uint64_t)i, SPHERES, 0.4, 0.7, 1);
        const int place[2][3] = {{i % 3, i / 3 % 3, i / 9}, {i % 5, i / 5, 0}};
        for (int k = 0; k < 3 * SPHERES; k++)
            spheres[k / 3].centre[k % 3] =
                as_discs && k % 3 == 2
                    ? 0
                    : spheres[k / 3].centre[k % 3] + 2.1 * place[as_discs][k % 3];
        clumps[i] = i % 7 == 6 ? NULL : clump_of(spheres, SPHERES);
        if (clumps[i])
            assert_ok(mss_clump_set_planar(test_context, clumps[i], as_discs));
        free(spheres);
    }
}

static void free_all(mss_clump *clumps[COUNT]) {
    for (int i = 0; i < COUNT; i++)
        mss_clump_free(clumps[i]);
}

static double gap_between(const mss_clump *a, const mss_clump *b) {
    double gap = HUGE_VAL;
    for (size_t i = 0; a && b && i < a->count; i++)
        gap = fmin(gap, plain_distance(b->spheres, b->count, mss_centre(&a->spheres[i])) -
                            a->spheres[i].radius);
    return gap;
}

static mss_fabric plain_fabric(mss_clump *clumps[COUNT], double reach) {
    mss_fabric found = {.grains = 0};
    for (int i = 0; i < COUNT; i++) {
        found.grains += clumps[i] != NULL;
        for (int k = 0; k < i; k++) {
            const double gap = gap_between(clumps[i], clumps[k]);
            found.contacts += gap <= reach, found.overlaps += gap < -1e-9;
            found.max_overlap = fmax(found.max_overlap, -gap);
        }
    }
    return found;
}

static mss_status measure(mss_clump **clumps, size_t count, double gap, double volume,
                          mss_fabric *fabric) {
    *fabric = (mss_fabric){.size = sizeof *fabric};
    return mss_clumps_fabric(test_context, (const mss_clump *const *)clumps, count, gap, volume,
                             fabric);
}

START_TEST(the_fabric_equals_a_count_of_all_pairs) {
    mss_clump *clumps[COUNT];
    crowd((uint64_t)_i, _i % 2, clumps);
    const double gap = (double[]){0, 0.3, 5}[_i % 3];
    const mss_fabric wanted = plain_fabric(clumps, gap);
    mss_fabric found;
    assert_ok(measure(clumps, COUNT, gap, 0, &found));
    ck_assert(wanted.overlaps > 0 && found.overlaps == wanted.overlaps);
    ck_assert(found.grains == wanted.grains && found.contacts == wanted.contacts);
    ck_assert_double_eq_tol(found.max_overlap, wanted.max_overlap, 1e-12);
    ck_assert_double_eq_tol(found.coordination_number * (double)wanted.grains,
                            2 * (double)wanted.contacts, 1e-9);
    free_all(clumps);
}

START_TEST(a_cubic_lattice_has_its_porosity) {
    mss_sphere *balls = lattice_spheres(3, 3, 3, 0.5);
    mss_clump *clumps[COUNT];
    for (int i = 0; i < COUNT; i++)
        clumps[i] = clump_of(&balls[i], 1);
    mss_fabric found;
    assert_ok(measure(clumps, COUNT, 1e-9, 27, &found));
    ck_assert(found.contacts == 54 && found.overlaps == 0);
    ck_assert_double_eq_tol(found.porosity, 1 - MSS_PI / 6, 1e-12);
    assert_fails(measure(clumps, COUNT, -1, 0, &found), MSS_ERROR_ARGUMENT, "gap");
    assert_ok(mss_clump_set_planar(test_context, clumps[0], 1));
    assert_fails(measure(clumps, COUNT, 0, 0, &found), MSS_ERROR_ARGUMENT, "not both");
    assert_fails(mss_clumps_keep_apart(test_context, clumps, COUNT, NULL), MSS_ERROR_ARGUMENT,
                 "not both");
    free_all(clumps);
    free(balls);
}

START_TEST(overlaps_become_contacts_within_the_bounds) {
    mss_clump *clumps[COUNT];
    crowd((uint64_t)_i, _i % 2, clumps);
    const mss_fabric before = plain_fabric(clumps, 0);
    assert_ok(mss_context_set_threads(test_context, 1 + _i % 3));
    assert_ok(mss_clumps_keep_apart(test_context, clumps, COUNT,
                                    OPTIONS(.min_radius = 0.6, .max_radius = 0.95)));
    const mss_fabric after = plain_fabric(clumps, 0.05);
    ck_assert_uint_eq(after.overlaps, 0);
    ck_assert_double_ge((double)after.contacts, 0.8 * (double)before.overlaps);
    for (int k = 0; k < COUNT * SPHERES; k++) {
        const mss_clump *own = clumps[k / SPHERES];
        if (!own || (size_t)k % SPHERES >= own->count)
            continue;
        const mss_sphere *sphere = &own->spheres[k % SPHERES];
        ck_assert(sphere->radius >= 0.6 && sphere->radius <= 0.95);
        ck_assert(!own->planar || sphere->centre[2] == 0);
    }
    free_all(clumps);
}

START_TEST(a_clump_that_touches_none_is_left_alone) {
    const mss_sphere balls[] = {{{0, 0, 0}, 1}, {{1.8, 0, 0}, 1}, {{9, 0, 0}, 1}};
    mss_clump *clumps[] = {clump_of(balls, 1), clump_of(balls + 1, 1), clump_of(balls + 2, 1)};
    assert_ok(mss_clumps_keep_apart(test_context, clumps, 3, NULL));
    ck_assert_double_eq_tol(gap_between(clumps[0], clumps[1]), 0, 1e-3);
    ck_assert(clumps[2]->spheres->centre[0] == 9 && clumps[2]->spheres->radius == 1);
    for (int i = 0; i < 3; i++)
        mss_clump_free(clumps[i]);
}

static mss_status part_and_measure(void *clumps) {
    mss_fabric found;
    MSS_TRY(measure(clumps, 4, 0, 100, &found));
    if (!found.overlaps)
        return MSS_FAIL(test_context, MSS_ERROR_SHAPE, "a call that failed has moved spheres");
    return mss_clumps_keep_apart(test_context, clumps, 4, NULL);
}

START_TEST(any_allocation_may_fail) {
    mss_clump *clumps[COUNT];
    crowd(0, false, clumps);
    fail_each_allocation(part_and_measure, clumps);
    free_all(clumps);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_fabric_equals_a_count_of_all_pairs, 0, 6);
    tcase_add_test(tests, a_cubic_lattice_has_its_porosity);
    tcase_add_loop_test(tests, overlaps_become_contacts_within_the_bounds, 0, 12);
    tcase_add_test(tests, a_clump_that_touches_none_is_left_alone);
    tcase_add_test(tests, any_allocation_may_fail);
}
