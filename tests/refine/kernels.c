/* Refinement's four kernels against plain oracles, and its gradient against finite differences. */
#include "base/random.h"
#include "fit/dice.h"
#include "generate/targets.h"
#include "refine/patch.h"
#include "refine/refiner.h"
#include "solve/gauss_newton.h"

enum { COUNT = 21, ROOM = COUNT + 2 * LANES, LEVEL = 5 };

static mss_grid *target;
static mss_target boundary;
static mss_refiner refiner;
static mss_sphere spheres[COUNT]; /* On the refiner's lattice. */

static void set_up(int turn) {
    use_vector_path(turn);
    target = grain_target((uint64_t)turn, 30, false);
    boundary = mss_target_of(target, MSS_SURFACE_SMOOTH);
    assert_ok(mss_refiner_create(test_context, &boundary, OPTIONS(.refine = 1), 100, &refiner));
    const mss_lattice *lattice = &refiner.distance.lattice;
    uint64_t random = (uint64_t)turn;
    for (int i = 0; i < COUNT; i++) {
        const vec3 centre =
            vec3_scale(mss_random_direction(&random), mss_random_between(&random, 0.5, 0.8));
        vec3_store(spheres[i].centre,
                   mss_lattice_from_voxel(lattice, mss_grid_to_voxel(target, centre)));
        spheres[i].radius = mss_random_between(&random, 0.35, 0.55) / mss_lattice_unit(lattice);
    }
}

static void tear_down(void) {
    mss_refiner_free(&refiner);
    mss_grid_free(target);
}

static mss_intersection exact_volumes(void) {
    mss_clump world = {.count = 0};
    assert_ok(mss_refiner_export(&refiner, &(mss_clump){.spheres = spheres, .count = COUNT},
                                 OPTIONS(.refine = 1), &world));
    mss_intersection volumes;
    assert_ok(mss_measure_intersection(test_context, &world, &boundary, 0, &volumes));
    free(world.spheres);
    return volumes;
}

/* How many spheres, other than one, hold a point. */
static int holders(vec3 point, int other_than) {
    int count = 0;
    for (int i = 0; i < COUNT; i++)
        count +=
            i != other_than && vec3_distance(point, mss_centre(&spheres[i])) < spheres[i].radius;
    return count;
}

static bool is_solid(vec3 point) {
    return mss_mesh_contains(
        target->mesh,
        mss_grid_to_world(target, mss_lattice_to_voxel(&refiner.distance.lattice, point)));
}

static mss_quads quads_in(float storage[4][ROOM]) {
    return (mss_quads){storage[0], storage[1], storage[2], storage[3]};
}

/* It lasts until the next. */
static mss_patch_query query_for(int index) {
    static float all[4][ROOM], blocks[4][ROOM] = {[3] = {1e4F}}, caps[4][ROOM];
    static uint32_t order[2 * ROOM];
    mss_patch_query query = {.distance = &refiner.distance,
                             .directions = refiner.directions,
                             .level = LEVEL,
                             .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                             .spheres = quads_in(all),
                             .blocks = quads_in(blocks),
                             .count = COUNT,
                             .index = (size_t)index,
                             .softness = 1e-3F,
                             .caps = quads_in(caps),
                             .order = order};
    for (int i = 0; i < COUNT; i++)
        for (int a = 0; a < 4; a++)
            all[a][i] = (float)(a < 3 ? spheres[i].centre[a] : spheres[i].radius);
    for (int a = 0; a < 3; a++)
        query.centre[a] = all[a][index];
    return query;
}

static vec3 direction(int number) {
    const mss_direction_group *group =
        &refiner.directions->groups[mss_level_start(LEVEL) + number / LANES];
    return vec3_of(group->x[number % LANES], group->y[number % LANES], group->z[number % LANES]);
}

static vec3 surface_point(int index, vec3 unit) {
    return vec3_along(mss_centre(&spheres[index]), unit, spheres[index].radius);
}

START_TEST(caps_hide_what_other_spheres_hold) {
    set_up(_i);
    for (int index = 0; index < COUNT; index++) {
        const mss_patch_query query = query_for(index);
        const size_t count = MSS_DISPATCH(test_context, mss_list_caps)(&query);
        int wrong = 0;
        for (int k = 0; k < LANES * mss_level_groups(LEVEL); k++) {
            bool hidden = false;
            for (const uint32_t *cap = query.order; cap < query.order + count; cap++)
                hidden |= vec3_dot(direction(k), vec3_of(query.caps.x[*cap], query.caps.y[*cap],
                                                         query.caps.z[*cap])) > query.caps.w[*cap];
            wrong += hidden != (holders(surface_point(index, direction(k)), index) > 0);
        }
        ck_assert_int_le(wrong, 1);
    }
    tear_down();
}

START_TEST(a_patch_sums_over_the_exposed_directions) {
    set_up(_i);
    for (int index = 0; index < COUNT; index++) {
        const mss_patch_query query = query_for(index);
        mss_patch patch;
        MSS_DISPATCH(test_context, mss_measure_patch)(&query, &patch);
        double sum[4][4] = {{0}}, inside_less_outside = 0;
        for (int k = 0; k < LANES * mss_level_groups(LEVEL); k++) {
            const vec3 point = surface_point(index, direction(k));
            if (holders(point, index))
                continue;
            mss_add_gauss_newton(sum, direction(k), 1);
            inside_less_outside += is_solid(point) ? 1 : -1;
        }
        for (int k = 0; k < 16; k++)
            ck_assert_double_eq_tol(patch.gauss_newton[k / 4][k % 4], sum[k / 4][k % 4], 1.01);
        ck_assert_double_eq_tol(patch.gradient[3], inside_less_outside, 3 + 0.03 * sum[3][3]);
    }
    tear_down();
}

/* The objective is the clump's volume inside the target less its volume outside. */
START_TEST(the_gradient_is_the_objectives) {
    set_up(_i);
    const double step = 0.5, cell = pow(mss_lattice_unit(&refiner.distance.lattice), 3);
    double squares = 0, squared_errors = 0;
    for (int k = 0; k < 4 * COUNT; k++) {
        mss_sphere *sphere = &spheres[k / 4];
        const mss_patch_query query = query_for(k / 4);
        mss_patch patch;
        MSS_DISPATCH(test_context, mss_measure_patch)(&query, &patch);
        const double gradient = patch.gradient[k % 4] * 4 * MSS_PI * sphere->radius *
                                sphere->radius / (LANES * mss_level_groups(LEVEL));
        double *value = k % 4 < 3 ? &sphere->centre[k % 4] : &sphere->radius, difference = 0;
        const double middle = *value;
        for (int side = -1; side <= 1; side += 2) {
            *value = middle + side * step;
            const mss_intersection volumes = exact_volumes();
            difference += side * (2 * volumes.shared - volumes.clump) / (2 * step * cell);
        }
        *value = middle;
        squares += gradient * gradient,
            squared_errors += (gradient - difference) * (gradient - difference);
    }
    ck_assert_double_lt(sqrt(squared_errors / squares), 0.06);
    tear_down();
}

START_TEST(coverage_counts_each_bit) {
    set_up(_i);
    mss_coverage *coverage = &refiner.coverage;
    mss_coverage_count(test_context, coverage, spheres, COUNT);
    const mss_mask *solid = &coverage->solid;
    double total = 0, shared = 0, only_first = 0;
    for (int x = 0; x < solid->shape[0]; x++)
        for (int y = 0; y < solid->shape[1]; y++)
            for (int z = 0; z < solid->shape[2]; z++) {
                const vec3 point = vec3_scale(vec3_sub(vec3_of(x, y, (double)z / coverage->z_scale),
                                                       coverage->reframing.offset),
                                              1 / coverage->reframing.scale);
                const int count = holders(point, -1);
                total += count > 0, shared += count > 0 && mss_mask_get(solid, x, y, z);
                only_first += count == 1 && !holders(point, 0);
            }
    ck_assert_double_eq_tol((double)coverage->total, total, 1e-4 * total);
    ck_assert_double_eq_tol((double)coverage->shared, shared, 1e-4 * total);
    const mss_ball first = mss_reframed_ball(coverage->reframing, &spheres[0]);
    ck_assert_double_eq_tol((double)MSS_DISPATCH(test_context, mss_coverage_exclusive)(
                                coverage, coverage->twice, &first, 1)
                                .all,
                            only_first, 4);
    tear_down();
}

START_TEST(the_score_is_the_dice_coefficient) {
    set_up(_i);
    double error;
    assert_ok(mss_scorer_error(test_context, &refiner.scorer,
                               &(mss_clump){.spheres = spheres, .count = COUNT}, &error));
    ck_assert_double_eq_tol(1 - error, mss_intersection_dice(exact_volumes()), 1e-3);
    tear_down();
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, caps_hide_what_other_spheres_hold, 0, 3);
    tcase_add_loop_test(tests, a_patch_sums_over_the_exposed_directions, 0, 3);
    tcase_add_loop_test(tests, the_gradient_is_the_objectives, 0, 3);
    tcase_add_loop_test(tests, coverage_counts_each_bit, 0, 3);
    tcase_add_loop_test(tests, the_score_is_the_dice_coefficient, 0, 3);
}
