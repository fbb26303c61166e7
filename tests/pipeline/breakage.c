/* Cuts of clumps and of meshes. */
#include "base/random.h"
#include "generate/targets.h"

static mss_plane random_plane(uint64_t *random) {
    const vec3 normal = mss_random_direction(random);
    return (mss_plane){{normal.x, normal.y, normal.z}, mss_random_between(random, -0.3, 0.3)};
}

static mss_clump *grain_clump(uint64_t seed) {
    mss_grid *target = grain_target(seed, 24, false);
    mss_clump *clump;
    assert_ok(mss_clump_from_grid(test_context, target, OPTIONS(.max_spheres = 20), &clump));
    mss_grid_free(target);
    return clump;
}

static mss_mass_properties body_of(const mss_fragments *fragments, size_t index) {
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_fragments_mass_properties(test_context, fragments, index, 1, &body));
    return body;
}

static void assert_adds_up(const mss_fragments *fragments, const mss_mass_properties *whole) {
    double mass = 0, inertia[3][3] = {{0}};
    vec3 moment = {{0, 0, 0}};
    for (size_t i = 0; i < mss_fragments_count(fragments); i++) {
        const mss_mass_properties own = body_of(fragments, i);
        const vec3 arm = vec3_sub(vec3_load(own.centroid), vec3_load(whole->centroid));
        mass += own.mass, moment = vec3_along(moment, arm, own.mass);
        for (int a = 0; a < 3; a++)
            for (int b = 0; b < 3; b++)
                inertia[a][b] += own.inertia[a][b] +
                                 own.mass * ((a == b) * vec3_dot(arm, arm) - arm.at[a] * arm.at[b]);
    }
    ck_assert_double_eq_tol(mass / whole->mass, 1, 1e-9);
    ck_assert_double_lt(vec3_length(moment), 1e-9 * mass);
    for (int k = 0; k < 9; k++)
        ck_assert_double_eq_tol(inertia[k / 3][k % 3], whole->inertia[k / 3][k % 3],
                                1e-9 * whole->principal_moments[0]);
}

static void assert_apart(const mss_clump *a, const mss_clump *b) {
    for (size_t i = 0; a && b && i < a->count * b->count; i++) {
        const mss_sphere *one = &a->spheres[i / b->count], *other = &b->spheres[i % b->count];
        ck_assert_double_ge(vec3_distance(mss_centre(one), mss_centre(other)),
                            one->radius + other->radius - 1e-12);
    }
}

static void assert_all_apart(const mss_fragments *fragments) {
    for (size_t i = 0; i < mss_fragments_count(fragments); i++)
        for (size_t k = 0; k < i; k++)
            assert_apart(mss_fragments_clump(fragments, i), mss_fragments_clump(fragments, k));
}

/* Spheres that stay inside the parent add nothing to its exact volume. */
static void assert_inside(const mss_clump *fragment, const mss_clump *parent, double volume) {
    mss_sphere both[200];
    ck_assert_uint_le(parent->count + fragment->count, 200);
    memcpy(both, parent->spheres, parent->count * sizeof *both);
    memcpy(both + parent->count, fragment->spheres, fragment->count * sizeof *both);
    mss_moments moments;
    assert_ok(mss_clump_moments(
        test_context,
        &(mss_clump){.spheres = (mss_sphere *)both, .count = parent->count + fragment->count},
        &moments));
    ck_assert_double_eq_tol(moments.volume / volume, 1, 1e-9);
}

static double dice_of(const mss_fragments *fragments, size_t index) {
    mss_grid *shape;
    double dice;
    assert_ok(mss_grid_from_fragment(test_context, fragments, index, &shape));
    assert_ok(mss_clump_dice(test_context, mss_fragments_clump(fragments, index), shape, &dice));
    mss_grid_free(shape);
    return dice;
}

/* With a count, refined, and with a goal, which takes the way through a grid. */
START_TEST(a_clumps_fragments_add_up_and_stay_apart_and_inside) {
    use_vector_path(_i % 3 == 1 ? 2 : _i / 3); /* Refining repeats the same kernels many times. */
    uint64_t random = (uint64_t)_i;
    mss_clump *parent = grain_clump(random);
    if (_i % 2) /* It then weighs what its union does. */
        assert_ok(mss_clump_set_body(test_context, parent, NULL));
    const mss_plane planes[] = {random_plane(&random), random_plane(&random),
                                random_plane(&random)};
    const size_t count = _i < 6 ? 1 : 3;
    mss_fragments *fragments;
    assert_ok(mss_clump_cut(
        test_context, parent, planes, count,
        OPTIONS(.max_spheres = 30, .refine = _i % 3 == 1, .dice = _i % 3 == 2 ? 0.92 : 0),
        &fragments));
    mss_mass_properties whole = {.size = sizeof whole};
    assert_ok(mss_clump_body(test_context, parent, 1, &whole));
    assert_adds_up(fragments, &whole);
    assert_ok(mss_clump_mass_properties(test_context, parent, 1, &whole));
    assert_all_apart(fragments);
    for (size_t i = 0; i < mss_fragments_count(fragments); i++)
        if (mss_fragments_clump(fragments, i))
            assert_inside(mss_fragments_clump(fragments, i), parent, whole.volume);
    ck_assert_double_gt(dice_of(fragments, 0), count == 1 ? 0.915 : 0.85);
    mss_fragments_free(fragments);
    mss_clump_free(parent);
}

START_TEST(true_shapes_are_cut_again_without_loss) {
    uint64_t random = (uint64_t)_i;
    mss_clump *clump = grain_clump(random);
    mss_grid *shape = _i % 2 ? grain_target(random, 24, false) : NULL;
    if (!shape)
        assert_ok(mss_grid_from_clump(test_context, clump, OPTIONS(.divisions = 24), &shape));
    for (int generation = 0; generation < 4; generation++) {
        const mss_mass_properties whole = mss_grid_body(shape);
        mss_plane plane = random_plane(&random);
        plane.offset = vec3_dot(vec3_load(plane.normal), vec3_load(whole.centroid));
        mss_fragments *fragments;
        assert_ok(
            mss_grid_cut(test_context, shape, &plane, 1, OPTIONS(.max_spheres = 30), &fragments));
        assert_adds_up(fragments, &whole);
        assert_all_apart(fragments);
        ck_assert_double_gt(dice_of(fragments, 0), 0.82);
        mss_grid_free(shape);
        assert_ok(mss_grid_from_fragment(test_context, fragments, 0, &shape));
        mss_fragments_free(fragments);
    }
    mss_grid_free(shape);
    mss_clump_free(clump);
}

START_TEST(a_cap_has_its_closed_form_and_a_chip_is_reported) {
    mss_clump *ball;
    mss_fragments *fragments;
    assert_ok(mss_clump_create(test_context, &(mss_sphere){{1e3, 0, 0}, 1}, 1, &ball));
    assert_ok(mss_clump_cut(test_context, ball, &(mss_plane){{0, 0, 2}, 1.8}, 1,
                            OPTIONS(.max_spheres = 5, .min_radius = 0.1), &fragments));
    ck_assert_double_eq_tol(body_of(fragments, 1).volume, MSS_PI * 0.01 * (1 - 0.1 / 3), 1e-12);
    ck_assert_double_eq_tol(mss_fragments_new_area(fragments, 0), MSS_PI * 0.19, 1e-12);
    ck_assert(!mss_fragments_clump(fragments, 1) && warned_of("has no clump"));
    mss_fragments_free(fragments);

    assert_ok(mss_clump_cut(test_context, ball, &(mss_plane){{0, 0, 1}, 5}, 1, NULL, &fragments));
    ck_assert_uint_eq(mss_fragments_count(fragments), 1);
    assert_same_spheres(mss_fragments_clump(fragments, 0), ball);
    mss_fragments_free(fragments);
    assert_fails(mss_clump_cut(test_context, ball, &(mss_plane){{0, 0, 0}, 0}, 1, NULL, &fragments),
                 MSS_ERROR_ARGUMENT, "normal");
    mss_clump_free(ball);
}

START_TEST(each_prong_of_a_fork_is_a_fragment) {
    soup fork = {0};
    soup_add_box(&fork, vec3_of(0, 0, 0), vec3_of(3, 1, 1));
    soup_add_box(&fork, vec3_of(0, 0, 1), vec3_of(1, 1, 3));
    soup_add_box(&fork, vec3_of(2, 0, 1), vec3_of(3, 1, 4));
    mss_grid *shape;
    mss_fragments *fragments;
    assert_ok(soup_into_grid(test_context, &fork, 8, &shape));
    assert_ok(mss_grid_cut(test_context, shape, &(mss_plane){{0, 0, 1}, 2}, 1,
                           OPTIONS(.max_spheres = 3), &fragments));
    ck_assert_uint_eq(mss_fragments_count(fragments), 3);
    for (size_t i = 0; i < 3; i++) {
        ck_assert_double_eq_tol(body_of(fragments, i).volume, ((double[]){5, 2, 1})[i], 1e-9);
        ck_assert_double_eq_tol(mss_fragments_new_area(fragments, i), i ? 1 : 2, 1e-9);
    }
    mss_fragments_free(fragments);
    mss_grid_free(shape);
}

/* Across an axis and askew, off a mesh and off a ball; with a count, and with a goal. */
START_TEST(a_sliver_is_one_sphere_in_little_memory) {
    const double depth = (double[]){1e-3, 1e-5, 1e-9}[_i / 8];
    const mss_options *options = _i & 1 ? OPTIONS(.max_spheres = 30) : NULL;
    soup cube = {0};
    soup_add_box(&cube, vec3_of(0, 0, 0), vec3_of(1, 1, 1));
    soup_add_triangle(&cube, vec3_of(0, 0, 0), vec3_of(0, 0, 0), vec3_of(0, 0, 1));
    if (_i & 2)
        soup_turn(&cube, 1);
    const vec3 up = cube.corners[--cube.count];
    cube.count -= 2;
    mss_grid *shape;
    mss_clump *ball;
    assert_ok(soup_into_grid(test_context, &cube, 8, &shape));
    assert_ok(mss_clump_create(test_context, &(mss_sphere){.radius = 1}, 1, &ball));
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 100000000));
    const mss_plane plane = {{up.x, up.y, up.z}, 1 - (_i & 4 ? fmax(depth, 1e-5) : depth)};
    mss_fragments *fragments;
    assert_ok(_i & 4 ? mss_clump_cut(test_context, ball, &plane, 1, options, &fragments)
                     : mss_grid_cut(test_context, shape, &plane, 1, options, &fragments));
    const mss_clump *sliver = mss_fragments_clump(fragments, 1);
    ck_assert(sliver && sliver->count == 1 && mss_clump_unmet(sliver) & MSS_GOAL_LIKENESS);
    assert_all_apart(fragments);
    ck_assert_double_eq_tol(body_of(fragments, 0).volume + body_of(fragments, 1).volume,
                            _i & 4 ? 4 * MSS_PI / 3 : 1, 1e-12);
    mss_fragments_free(fragments);
    mss_clump_free(ball);
    mss_grid_free(shape);
}

static mss_status cut_in_two(void *clump) {
    mss_fragments *fragments;
    const mss_status status = mss_clump_cut(test_context, clump, &(mss_plane){{1, 0, 0}, 0}, 1,
                                            OPTIONS(.max_spheres = 3), &fragments);
    mss_fragments_free(fragments);
    return status;
}

START_TEST(any_allocation_may_fail) {
    mss_clump *clump = grain_clump(1);
    fail_each_allocation(cut_in_two, clump);
    mss_clump_free(clump);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_clumps_fragments_add_up_and_stay_apart_and_inside, 0, 12);
    tcase_add_loop_test(tests, true_shapes_are_cut_again_without_loss, 0, 4);
    tcase_add_test(tests, a_cap_has_its_closed_form_and_a_chip_is_reported);
    tcase_add_test(tests, each_prong_of_a_fork_is_a_fragment);
    tcase_add_loop_test(tests, a_sliver_is_one_sphere_in_little_memory, 0, 24);
    tcase_add_test(tests, any_allocation_may_fail);
}
