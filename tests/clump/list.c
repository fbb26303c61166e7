/* Lists of spheres: making and moving them, their neighbours and their pieces. */
#include "base/random.h"
#include "clump/neighbours.h"
#include "samples.h"
#include "support/harness.h"

static const mss_transform quarter_turn = {2, {{0, -1, 0}, {1, 0, 0}, {0, 0, 1}}, {10, 20, 30}};

static void assert_same(const mss_sphere *found, const mss_sphere *expected, size_t count) {
    for (size_t i = 0; i < count; i++) {
        ck_assert_double_eq(vec3_distance(mss_centre(&found[i]), mss_centre(&expected[i])), 0);
        ck_assert_double_eq(found[i].radius, expected[i].radius);
    }
}

START_TEST(a_copy_outlasts_its_source) {
    const mss_sphere spheres[] = {{{1, 2, 3}, 4}, {{5, 6, 7}, 8}};
    mss_clump *clump = clump_of(spheres, 2), *copy;
    ck_assert_int_eq(mss_clump_stop_reason(clump), MSS_STOP_NONE);
    clump->record.stop = MSS_STOP_DICE;
    assert_ok(mss_clump_copy(test_context, clump, &copy));
    mss_clump_free(clump);
    ck_assert_uint_eq(mss_clump_count(copy), 2);
    assert_same(mss_clump_spheres(copy), spheres, 2);
    ck_assert_int_eq(mss_clump_stop_reason(copy), MSS_STOP_DICE);
    mss_clump_free(copy);
    mss_clump_free(NULL);
}
END_TEST

START_TEST(an_empty_clump_is_copied_and_otherwise_refused) {
    mss_clump *copy;
    assert_ok(mss_clump_copy(test_context, &(mss_clump){0}, &copy));
    ck_assert_uint_eq(mss_clump_count(copy), 0);
    assert_fails(mss_clump_keep_largest_piece(test_context, copy), MSS_ERROR_ARGUMENT,
                 "no spheres");
    assert_fails(mss_clump_transform(test_context, copy, &quarter_turn), MSS_ERROR_ARGUMENT,
                 "no spheres");
    mss_clump_free(copy);
}
END_TEST

static mss_status create(const mss_sphere *spheres, size_t count) {
    mss_clump *clump = &(mss_clump){0};
    const mss_status status = mss_clump_create(test_context, spheres, count, &clump);
    ck_assert_ptr_null(clump);
    return status;
}

START_TEST(bad_spheres_are_refused) {
    assert_fails(create(NULL, 0), MSS_ERROR_ARGUMENT, "at least one");
    assert_fails(create(NULL, 1), MSS_ERROR_ARGUMENT, "NULL");
    assert_fails(create(&(mss_sphere){{0, NAN, 0}, 1}, 1), MSS_ERROR_ARGUMENT, "its y");
    const double radii[] = {0, -1, NAN, INFINITY};
    for (int i = 0; i < 4; i++)
        assert_fails(create(&(mss_sphere){.radius = radii[i]}, 1), MSS_ERROR_ARGUMENT, "radius");
}
END_TEST

START_TEST(a_transform_turns_scales_and_moves) {
    mss_clump *clump = clump_of(&(mss_sphere){{1, 2, 3}, 4}, 1);
    assert_ok(mss_clump_transform(test_context, clump, &quarter_turn));
    const mss_sphere expected = {{6, 22, 36}, 8};
    assert_same(clump->spheres, &expected, 1);
    mss_clump_free(clump);
}
END_TEST

START_TEST(a_bad_transform_changes_nothing) {
    const mss_sphere spheres[] = {{{0, 0, 0}, 1}, {{1e10, 0, 0}, 1}};
    mss_clump *clump = clump_of(spheres, 2);
    mss_transform bad[5] = {quarter_turn, quarter_turn, quarter_turn, quarter_turn, quarter_turn};
    bad[0].scale = 0, bad[1].rotation[2][2] = 1.1, bad[2].rotation[0][0] = NAN;
    bad[3].translation[1] = INFINITY, bad[4].scale = 1e300;
    const char *causes[] = {"scale", "rotation", "rotation", "translation", "range"};
    for (int i = 0; i < 5; i++)
        assert_fails(mss_clump_transform(test_context, clump, &bad[i]), MSS_ERROR_ARGUMENT,
                     causes[i]);
    assert_same(clump->spheres, spheres, 2);
    mss_clump_free(clump);
}
END_TEST

START_TEST(the_principal_frame_makes_inertia_diagonal) {
    mss_sphere *spheres = random_spheres(3, 12, 1, 0.4, 0.9);
    mss_clump *clump = clump_of(spheres, 12);
    mss_mass_properties before = {.size = sizeof before}, after = before;
    assert_ok(mss_clump_mass_properties(test_context, clump, 1, &before));
    mss_transform transform;
    mss_transform_to_principal(&before, 2, &transform);
    assert_ok(mss_clump_transform(test_context, clump, &transform));
    assert_ok(mss_clump_mass_properties(test_context, clump, 1, &after));
    for (int k = 0; k < 9; k++) {
        const double moment = k / 3 == k % 3 ? 32 * before.principal_moments[k / 3] : 0;
        ck_assert_double_eq_tol(after.inertia[k / 3][k % 3], moment, 1e-10);
        ck_assert_double_eq_tol(after.centroid[k / 3], 0, 1e-13);
    }
    mss_clump_free(clump);
    free(spheres);
}
END_TEST

static bool count_visit(void *visits, size_t index) {
    ((int *)visits)[index]++;
    return true;
}

START_TEST(the_tree_agrees_with_trying_every_sphere) {
    enum { COUNT = 300 };
    mss_sphere *spheres =
        _i ? lattice_spheres(10, 10, 3, 0.6) : random_spheres(1, COUNT, 3, 0.01, 0.9);
    mss_sphere *probes = random_spheres(2, 100, 4, 0, 1);
    mss_neighbours neighbours;
    assert_ok(mss_neighbours_create(test_context, spheres, COUNT, &neighbours));
    for (size_t p = 0, nearest = 0; p < 100; p++) {
        const vec3 point = mss_centre(&probes[p]);
        ck_assert_double_eq(mss_neighbours_distance(&neighbours, point, -INFINITY, &nearest),
                            plain_distance(spheres, COUNT, point));
        int visits[COUNT] = {0}, expected[COUNT];
        mss_neighbours_visit(&neighbours, point, probes[p].radius, count_visit, visits);
        for (size_t i = 0; i < COUNT; i++)
            expected[i] = plain_distance(&spheres[i], 1, point) <= probes[p].radius;
        ck_assert(memcmp(visits, expected, sizeof visits) == 0);
    }
    mss_neighbours_free(&neighbours);
    free(probes);
    free(spheres);
}
END_TEST

START_TEST(pieces_are_numbered_as_they_appear) {
    const mss_sphere spheres[] = {{{0, 0, 0}, 1}, {{9, 0, 0}, 1},        {{4, 0, 0}, 1},
                                  {{2, 0, 0}, 1}, {{0, 2.000001, 0}, 1}, {{9, 0, 0}, 0.1}};
    const size_t expected[] = {0, 1, 0, 0, 2, 1};
    size_t piece[6], count;
    assert_ok(mss_find_pieces(test_context, spheres, 6, piece, &count));
    ck_assert_uint_eq(count, 3);
    ck_assert_mem_eq(piece, expected, sizeof expected);
}
END_TEST

/* In two crowds each sphere overlaps all its own, and only their outermost two touch or do not. */
START_TEST(crowds_are_joined_by_a_single_contact) {
    enum { CROWD = 100 };
    uint64_t random = (uint64_t)_i;
    mss_sphere spheres[2 * CROWD];
    for (int i = 0; i < 2 * CROWD; i++) {
        const vec3 shake = vec3_scale(mss_random_direction(&random), 0.3);
        spheres[i] = (mss_sphere){{3.0 * (i % 2) + shake.x, shake.y, shake.z}, 1};
    }
    spheres[CROWD] = (mss_sphere){{0.5, 0, 0}, 1};
    spheres[CROWD + 1] = (mss_sphere){{_i % 2 ? 2.499 : 2.501, 0, 0}, 1};
    size_t count;
    assert_ok(mss_find_pieces(test_context, spheres, 2 * (size_t)CROWD, NULL, &count));
    ck_assert_uint_eq(count, _i % 2 ? 1 : 2);
}
END_TEST

START_TEST(tangent_spheres_stay_connected_through_rounding) {
    mss_sphere *spheres = lattice_spheres(2000, 1, 1, 0.5);
    mss_clump clump = {.spheres = spheres, .count = 2000};
    const mss_transform awkward = {0.1, {{0.6, -0.8, 0}, {0.8, 0.6, 0}, {0, 0, 1}}, {1e7, 0, 0}};
    assert_ok(mss_clump_transform(test_context, &clump, &awkward));
    size_t count;
    assert_ok(mss_find_pieces(test_context, spheres, 2000, NULL, &count));
    ck_assert_uint_eq(count, 1);
    free(spheres);
}
END_TEST

/* The first piece has more spheres and a larger sum of volumes, but a smaller union. */
static const mss_sphere two_pieces[] = {
    {{0, 0, 0}, 1}, {{5, 0, 0}, 0.9}, {{0.1, 0, 0}, 1}, {{6.7, 0, 0}, 0.9}, {{0, 0.1, 0}, 1}};

static mss_status keep_largest(void *kept) {
    mss_clump *clump;
    MSS_TRY(mss_clump_create(test_context, two_pieces, 5, &clump));
    const mss_status status = mss_clump_keep_largest_piece(test_context, clump);
    if (clump->count != (status == MSS_OK ? 2 : 5))
        ck_abort_msg("%zu spheres are left", clump->count);
    memcpy(kept, clump->spheres, 2 * sizeof *clump->spheres);
    mss_clump_free(clump);
    return status;
}

START_TEST(the_largest_piece_is_that_of_the_largest_union) {
    mss_sphere kept[2];
    fail_each_allocation(keep_largest, kept);
    assert_same(kept, (mss_sphere[]){two_pieces[1], two_pieces[3]}, 2);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_copy_outlasts_its_source);
    tcase_add_test(tests, an_empty_clump_is_copied_and_otherwise_refused);
    tcase_add_test(tests, bad_spheres_are_refused);
    tcase_add_test(tests, a_transform_turns_scales_and_moves);
    tcase_add_test(tests, a_bad_transform_changes_nothing);
    tcase_add_test(tests, the_principal_frame_makes_inertia_diagonal);
    tcase_add_loop_test(tests, the_tree_agrees_with_trying_every_sphere, 0, 2);
    tcase_add_test(tests, pieces_are_numbered_as_they_appear);
    tcase_add_loop_test(tests, crowds_are_joined_by_a_single_contact, 0, 6);
    tcase_add_test(tests, tangent_spheres_stay_connected_through_rounding);
    tcase_add_test(tests, the_largest_piece_is_that_of_the_largest_union);
}
