/* The contacts of a scan after keeping apart, against a plain count of faces and of spheres. */
#include "base/random.h"
#include "clump/clump.h"
#include "generate/targets.h"

enum { PITCH = 10, ACROSS = 3, SIDE = PITCH * ACROSS + 4, GRAINS = 2 * ACROSS * ACROSS };

static uint8_t labels[SIDE][SIDE][SIDE];

typedef struct packing {
    mss_scan *scan;
    size_t count;
    mss_clump *clumps[GRAINS];
    double diameters[GRAINS];
    bool touch[GRAINS][GRAINS];
} packing;

/* Ellipsoids on a shaken lattice of two layers, or one layer of ellipses. A voxel that several hold
 * goes to the one that it is deepest in. */
static void paint(uint64_t random, size_t count, bool planar) {
    vec3 centres[GRAINS], axes[GRAINS];
    for (size_t i = 0; i < count; i++)
        for (size_t a = 0, place = i; a < 3; a++, place /= ACROSS) {
            centres[i].at[a] = PITCH * (double)(place % ACROSS) + mss_random_between(&random, 5, 7);
            axes[i].at[a] = mss_random_between(&random, 4.2, 5.6);
        }
    memset(labels, 0, sizeof labels);
    for (int k = 0; k < SIDE * SIDE * SIDE; k++) {
        const int at[3] = {k / SIDE / SIDE, k / SIDE % SIDE, k % SIDE};
        double deepest = 1;
        for (size_t i = 0; i < count && !(planar && at[2]); i++) {
            double level = 0;
            for (int a = 0; a < 3 - planar; a++)
                level += pow((at[a] - centres[i].at[a]) / axes[i].at[a], 2);
            if (level < deepest)
                deepest = level, labels[at[0]][at[1]][at[2]] = (uint8_t)(i + 1);
        }
    }
}

static void survey(packing *made, const mss_options *options) {
    double voxels[GRAINS] = {0};
    for (int k = 0; k < SIDE * SIDE * SIDE; k++) {
        const int at[3] = {k / SIDE / SIDE, k / SIDE % SIDE, k % SIDE},
                  own = labels[at[0]][at[1]][at[2]];
        for (int a = 0; a < 3 && own; a++) {
            const int other =
                at[a] ? labels[at[0] - (a == 0)][at[1] - (a == 1)][at[2] - (a == 2)] : 0;
            if (other)
                made->touch[own - 1][other - 1] = made->touch[other - 1][own - 1] = true;
        }
        if (own)
            voxels[own - 1]++;
    }
    for (size_t i = 0; i < made->count; i++)
        made->diameters[i] =
            (options->voxel_size > 0 ? options->voxel_size : 1) *
            (options->planar ? sqrt(4 * voxels[i] / MSS_PI) : cbrt(6 * voxels[i] / MSS_PI));
}

static packing pack(uint64_t seed, mss_options options) {
    packing made = {.count = options.planar ? GRAINS / 2 : GRAINS};
    options.size = sizeof options;
    paint(seed, made.count, options.planar);
    survey(&made, &options);
    const mss_array array = {sizeof array,
                             labels,
                             MSS_TYPE_UINT8,
                             {SIDE, SIDE, options.planar ? 1 : SIDE},
                             {SIDE * SIDE, SIDE, 1}};
    assert_ok(mss_scan_create(test_context, &array, &options, &made.scan));
    assert_ok(mss_scan_clumps(test_context, made.scan, NULL, made.count, &options, made.clumps));
    return made;
}

static void free_packing(packing *made) {
    for (size_t i = 0; i < made->count; i++)
        mss_clump_free(made->clumps[i]);
    mss_scan_free(made->scan);
}

static double gap_between(const mss_clump *a, const mss_clump *b) {
    double gap = HUGE_VAL;
    for (size_t i = 0; a && b && i < a->count; i++)
        for (size_t k = 0; k < b->count; k++)
            gap = fmin(gap, vec3_distance(mss_centre(&a->spheres[i]), mss_centre(&b->spheres[k])) -
                                a->spheres[i].radius - b->spheres[k].radius);
    return gap;
}

/* The library's fabric, once it has been found to equal a plain count. */
static mss_fabric checked_fabric(const packing *made) {
    size_t pairs[2][2] = {{0}}, overlaps = 0;
    for (size_t i = 0; i < made->count; i++)
        for (size_t k = 0; k < i; k++) {
            const double gap = gap_between(made->clumps[i], made->clumps[k]);
            pairs[made->touch[i][k]][gap < 1e-3 * (made->diameters[i] + made->diameters[k]) / 2]++;
            overlaps += gap < 0;
        }
    mss_fabric found = {.size = sizeof found};
    assert_ok(mss_scan_fabric(test_context, made->scan, NULL, made->count,
                              (const mss_clump *const *)made->clumps, &found));
    ck_assert_uint_eq(found.kept_contacts, pairs[1][1]);
    ck_assert_uint_eq(found.lost_contacts, pairs[1][0]);
    ck_assert_uint_eq(found.gained_contacts, pairs[0][1]);
    ck_assert_uint_eq(found.contacts, pairs[1][1] + pairs[0][1]);
    ck_assert_uint_eq(found.overlaps, overlaps);
    return found;
}

/* Requires each clump to keep its bounds, and returns their mean Dice coefficient. */
static double checked_fit(const packing *made, const mss_options *options) {
    double dice = 0;
    for (size_t i = 0; i < made->count; i++) {
        const mss_clump *clump = made->clumps[i];
        mss_grid *grid;
        mss_fit fit = {.size = sizeof fit};
        assert_ok(mss_grid_from_scan(test_context, made->scan, i, &grid));
        assert_ok(mss_clump_fit(test_context, clump, grid, &fit));
        mss_grid_free(grid);
        ck_assert(fit.pieces == 1 && fit.dice >= options->dice);
        ck_assert(!options->confine || fit.max_protrusion <= options->max_protrusion + 1e-6);
        ck_assert(!options->match_volume || fabs(fit.volume_error) <= 1e-3);
        ck_assert(mss_least_radius(clump->spheres, clump->count) >= options->min_radius);
        ck_assert(!options->max_radius ||
                  mss_greatest_radius(clump->spheres, clump->count) <= options->max_radius);
        dice += fit.dice / (double)made->count;
    }
    return dice;
}

static const mss_options *const requests[] = {
    OPTIONS(.max_spheres = 5),
    OPTIONS(.max_spheres = 4, .refine = 1, .voxel_size = 1e-4),
    OPTIONS(.max_spheres = 4, .match_volume = 1),
    OPTIONS(.dice = 0.85),
    OPTIONS(.max_spheres = 6, .min_radius = 2, .max_radius = 3.5),
    OPTIONS(.max_spheres = 4, .confine = 1, .max_protrusion = 0.6),
    OPTIONS(.max_spheres = 3, .planar = 1),
    OPTIONS(.max_spheres = 4, .planar = 1, .match_volume = 1)};

START_TEST(contacts_survive_at_little_cost) {
    packing made = pack((uint64_t)_i, *requests[_i]);
    const mss_fabric before = checked_fabric(&made);
    const double dice = checked_fit(&made, requests[_i]);
    ck_assert_uint_gt(before.lost_contacts, 0);
    assert_ok(mss_scan_keep_apart(test_context, made.scan, NULL, made.count, NULL, made.clumps));
    ck_assert(!warned_of("contacts") && !warned_of("goal"));
    const mss_fabric after = checked_fabric(&made);
    ck_assert(after.overlaps == 0 && after.lost_contacts == 0);
    ck_assert_double_ge(checked_fit(&made, requests[_i]), dice - 0.03);
    free_packing(&made);
}

START_TEST(a_bound_outranks_the_contacts_and_is_blamed) {
    const mss_options options = {.max_spheres = 3, .confine = 1, .keep_apart = 1};
    packing made = pack(1, options);
    ck_assert(warned_of("under 95%: most likely the bound on protrusion"));
    const mss_fabric found = checked_fabric(&made);
    ck_assert(found.overlaps == 0 && found.lost_contacts > found.kept_contacts);
    ck_assert_double_ge(checked_fit(&made, &options), 0.75);
    free_packing(&made);
}

START_TEST(a_grain_with_no_clump_loses_its_contacts) {
    packing made = pack(2, (mss_options){.max_spheres = 4, .planar = 1});
    mss_clump_free(made.clumps[4]);
    made.clumps[4] = NULL;
    assert_ok(mss_scan_keep_apart(test_context, made.scan, NULL, made.count, NULL, made.clumps));
    ck_assert(warned_of("have no clump"));
    size_t neighbours = 0;
    for (size_t i = 0; i < made.count; i++)
        neighbours += i != 4 && made.touch[4][i];
    ck_assert_uint_eq(checked_fabric(&made).lost_contacts, neighbours);
    free_packing(&made);
}

START_TEST(the_fabric_of_release_1_1_is_still_filled) {
    packing made = pack(2, (mss_options){.max_spheres = 3, .planar = 1, .keep_apart = 1});
    mss_fabric old = {.size = offsetof(mss_fabric, kept_contacts), .lost_contacts = 7};
    assert_ok(mss_scan_fabric(test_context, made.scan, NULL, made.count,
                              (const mss_clump *const *)made.clumps, &old));
    ck_assert(old.contacts == checked_fabric(&made).contacts && old.lost_contacts == 7);
    free_packing(&made);
}

static mss_status part_a_few(void *state) {
    const packing *made = state;
    const size_t grains[] = {4, 1, 3};
    mss_clump *clumps[3] = {NULL};
    mss_fabric found = {.size = sizeof found};
    mss_status status = MSS_OK;
    for (int i = 0; i < 3 && status == MSS_OK; i++)
        status = mss_clump_copy(test_context, made->clumps[grains[i]], &clumps[i]);
    if (status == MSS_OK)
        status = mss_scan_keep_apart(test_context, made->scan, grains, 3, NULL, clumps);
    if (status == MSS_OK)
        status = mss_scan_fabric(test_context, made->scan, grains, 3,
                                 (const mss_clump *const *)clumps, &found);
    for (int i = 0; i < 3; i++)
        mss_clump_free(clumps[i]);
    return status != MSS_OK || (found.kept_contacts && !found.lost_contacts) ? status
                                                                             : MSS_ERROR_SHAPE;
}

START_TEST(any_allocation_may_fail) {
    packing made =
        pack(2, (mss_options){.max_spheres = 3, .planar = 1, .confine = 1, .max_protrusion = 1});
    fail_each_allocation(part_a_few, &made);
    free_packing(&made);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, contacts_survive_at_little_cost, 0,
                        sizeof requests / sizeof(const mss_options *));
    tcase_add_test(tests, a_bound_outranks_the_contacts_and_is_blamed);
    tcase_add_test(tests, a_grain_with_no_clump_loses_its_contacts);
    tcase_add_test(tests, the_fabric_of_release_1_1_is_still_filled);
    tcase_add_test(tests, any_allocation_may_fail);
}
