/* The header's promises hold for random shapes under random combinations of options. */
#include "base/random.h"
#include "generate/targets.h"

static bool one_in(uint64_t *random, uint64_t odds) {
    return mss_random_bits(random) % odds == 0;
}

/* A grain, a bar, a frame with a hole, or two bodies apart; all about 2 thick or wide. */
static mss_grid *random_target(uint64_t *random) {
    soup shape = {0};
    const uint64_t kind = mss_random_bits(random) % 4;
    if (kind == 0 || kind == 3)
        soup_add_grain(&shape, mss_random_bits(random), 5);
    if (kind == 1)
        soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(1.2, 2, mss_random_between(random, 1, 8)));
    for (int side = 0; kind == 2 && side < 2; side++) {
        soup_add_box(&shape, vec3_of(3 * side, 0, 0), vec3_of(3 * side + 1, 4, 1.5));
        soup_add_box(&shape, vec3_of(0.5, 3 * side + 0.1, 0.1), vec3_of(3.5, 3 * side + 0.9, 1.4));
    }
    if (kind == 3)
        soup_add_ball(&shape, vec3_of(4, 0, 0), 0.7, 4);
    soup_turn(&shape, mss_random_bits(random));
    mss_grid *target;
    assert_ok(soup_into_grid(test_context, &shape, 24, &target));
    return target;
}

static mss_options random_options(uint64_t *random) {
    mss_options options = {
        .size = sizeof options, .max_spheres = 1 + mss_random_bits(random) % 24, .refine = 1};
    options.min_radius = one_in(random, 3) ? mss_random_between(random, 0.05, 0.3) : 0;
    options.max_radius = one_in(random, 4) ? mss_random_between(random, 0.4, 1) : 0;
    options.confine = one_in(random, 2);
    options.max_protrusion =
        options.confine && !one_in(random, 3) ? mss_random_between(random, 0.005, 0.2) : 0;
    options.match_volume = one_in(random, 2) && (!options.confine || options.max_protrusion > 0);
    options.match_packing = one_in(random, 4);
    options.largest_piece = one_in(random, 4);
    return options;
}

static mss_fit fit_of(const mss_clump *clump, const mss_grid *target) {
    mss_fit fit = {.size = sizeof fit};
    assert_ok(mss_clump_fit(test_context, clump, target, &fit));
    return fit;
}

START_TEST(finishing_keeps_its_promises) {
    uint64_t random = (uint64_t)_i;
    mss_grid *target = random_target(&random);
    const mss_options options = random_options(&random);
    mss_clump *clump;
    assert_ok(mss_clump_from_grid(test_context, target,
                                  OPTIONS(.max_spheres = options.max_spheres,
                                          .min_radius = options.min_radius,
                                          .max_radius = options.max_radius),
                                  &clump));
    const mss_fit placed = fit_of(clump, target);
    mss_context_clear_warnings(test_context);
    assert_ok(mss_clump_refine(test_context, clump, target, &options));
    const mss_fit fit = fit_of(clump, target);

    ck_assert_uint_le(clump->count, options.max_spheres);
    for (size_t i = 0; i < clump->count; i++) {
        ck_assert_double_ge(clump->spheres[i].radius, options.min_radius);
        ck_assert(options.max_radius == 0 || clump->spheres[i].radius <= options.max_radius);
    }
    ck_assert_uint_le(fit.pieces, options.largest_piece ? 1 : placed.pieces);
    ck_assert_int_eq(warned_of("separate pieces"), fit.pieces > 1);
    ck_assert(!options.confine || fit.max_protrusion <= options.max_protrusion + 1e-6);
    ck_assert(!options.match_volume || warned_of("not matched") ||
              (fabs(fit.volume_error) < 1e-3 && fit.centroid_error < 1e-2));
    if (!options.largest_piece)
        ck_assert_double_ge(
            fit.dice,
            (options.match_volume || options.match_packing ? 0.8 : 1) * placed.dice - 1e-9);
    mss_clump_free(clump);
    mss_grid_free(target);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, finishing_keeps_its_promises, 0, 400);
}
