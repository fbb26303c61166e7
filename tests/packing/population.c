/* Which grains are chosen, for random sieve curves, shares and densities. */
#include "packing/grow/population.h"

#include "base/random.h"
#include "support/harness.h"

/* Spheres, as their sieve size and their mass are known: of radius 1, 2 and 3. */
static mss_recipe random_recipe(uint64_t *random, size_t sieve_count) {
    mss_sphere spheres[3];
    mss_clump clumps[3];
    double shares[3];
    for (int t = 0; t < 3; t++) {
        spheres[t] = (mss_sphere){.radius = t + 1};
        clumps[t] = (mss_clump){&spheres[t], 1, .record.density = mss_random_between(random, 1, 3)};
        shares[t] = mss_random_between(random, 0.2, 1);
    }
    mss_recipe recipe = {.scales = {1, 1}};
    assert_ok(mss_templates_create(test_context,
                                   (const mss_clump *[]){clumps, clumps + 1, clumps + 2}, 3, shares,
                                   0, &recipe.templates));
    /* Some have a gap, some a pan, and some a residue on the top sieve. */
    mss_sieve sieves[6] = {{1, mss_random_bits(random) % 3 ? 0 : 3}};
    for (size_t k = 1; k < sieve_count; k++) {
        const double left = 100 - sieves[k - 1].percent_passing;
        const bool is_gap = k + 1 < sieve_count && mss_random_bits(random) % 5 == 0;
        sieves[k] = (mss_sieve){sieves[k - 1].opening * mss_random_between(random, 1.1, 1.7),
                                100 - left * (is_gap ? 1 : mss_random_between(random, 0.3, 0.95))};
    }
    if (sieve_count && mss_random_bits(random) % 3)
        sieves[sieve_count - 1].percent_passing = 100;
    assert_ok(mss_grading_create(test_context, sieve_count ? sieves : NULL, sieve_count,
                                 &recipe.grading));
    return recipe;
}

static double diameter_of(const mss_grain_pose *pose) {
    return 2 * pose->scale * (double)(pose->template_index + 1);
}

/* The share of the mass that is in grains of at most a diameter, of one template or of any. */
static double share_of(const mss_recipe *recipe, const mss_population *grains, double diameter,
                       size_t only) {
    double part = 0, whole = 0;
    for (const mss_grain_pose *pose = grains->poses; pose < grains->poses + grains->count; pose++) {
        const double mass = pow(diameter_of(pose), 3) *
                            recipe->templates.all[pose->template_index].clump.record.density;
        whole += mass;
        if (diameter_of(pose) <= diameter && (only == SIZE_MAX || only == pose->template_index))
            part += mass;
    }
    return part / whole;
}

static void assert_follows(const mss_recipe *recipe, const mss_population *grains) {
    for (size_t k = 0; k < recipe->grading.count; k++)
        ck_assert_double_eq_tol(
            100 * share_of(recipe, grains, recipe->grading.sieves[k].opening, SIZE_MAX),
            recipe->grading.sieves[k].percent_passing, 1);
}

static void free_both(mss_recipe *recipe, mss_population *grains) {
    mss_templates_free(&recipe->templates);
    free(recipe->grading.sieves);
    free(grains->poses);
}

START_TEST(as_many_grains_as_are_said_to_be_needed_meet_the_curve) {
    uint64_t random = (uint64_t)_i;
    mss_recipe recipe = random_recipe(&random, 2 + (size_t)_i % 5);
    mss_population grains = {.count = 0};
    const size_t needed = (size_t)mss_recipe_grains_needed(&recipe);
    for (size_t count = needed; count < 2 * needed; count += needed / 3 + 1) {
        assert_ok(mss_choose_by_count(test_context, &recipe, count, &grains));
        ck_assert_uint_eq(grains.count, count);
        assert_follows(&recipe, &grains);
        const double volume = (double)count * mss_recipe_mean(&recipe).volume;
        assert_ok(mss_choose_by_volume(test_context, &recipe, volume, &grains));
        assert_follows(&recipe, &grains);
    }
    free_both(&recipe, &grains);
}

START_TEST(the_volume_and_the_shares_are_met) {
    uint64_t random = (uint64_t)_i;
    mss_recipe recipe = random_recipe(&random, _i % 2 ? 4 : 0);
    mss_population grains = {.count = 0};
    const double volume = 3000 * mss_recipe_mean(&recipe).volume;
    assert_ok(mss_choose_by_volume(test_context, &recipe, volume, &grains));
    ck_assert_double_eq_tol((double)grains.count, 3000, 100);
    double sum = 0;
    for (size_t i = 0; i < grains.count; i++)
        sum += MSS_PI / 6 * pow(diameter_of(&grains.poses[i]), 3);
    ck_assert_double_eq_tol(sum / volume, 1, 1e-3);
    for (size_t t = 0; t < 3; t++)
        ck_assert_double_eq_tol(share_of(&recipe, &grains, HUGE_VAL, t),
                                recipe.templates.all[t].share, 0.005);
    free_both(&recipe, &grains);
}

/* Half of the mass is below the geometric mean. */
START_TEST(between_sieves_the_curve_is_straight_in_the_logarithm) {
    uint64_t random = 0;
    mss_recipe recipe = random_recipe(&random, 0);
    mss_population grains = {.count = 0};
    assert_ok(
        mss_grading_create(test_context, (mss_sieve[]){{9, 100}, {1, 0}}, 2, &recipe.grading));
    assert_ok(mss_choose_by_count(test_context, &recipe, 20000, &grains));
    ck_assert_double_eq_tol(share_of(&recipe, &grains, 3, SIZE_MAX), 0.5, 0.005);
    ck_assert_double_eq_tol(share_of(&recipe, &grains, sqrt(3), SIZE_MAX), 0.25, 0.005);
    free_both(&recipe, &grains);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, as_many_grains_as_are_said_to_be_needed_meet_the_curve, 0, 100);
    tcase_add_loop_test(tests, the_volume_and_the_shares_are_met, 0, 8);
    tcase_add_test(tests, between_sieves_the_curve_is_straight_in_the_logarithm);
}
