/* Bonded fills and grains through the public calls, each judged by a plain search of all pairs. */
#include "clump/samples.h"
#include "support/harness.h"
#include "support/shapes.h"

#define OPTIONS(...) (&(mss_specimen_options){.size = sizeof(mss_specimen_options), __VA_ARGS__})
#define GAP 0.1

static mss_specimen_info describe(const mss_specimen *specimen) {
    mss_specimen_info info = {.size = sizeof info};
    assert_ok(mss_specimen_describe(test_context, specimen, &info));
    return info;
}

/* `info` may be NULL. */
static mss_clump *fill(const mss_specimen_options *options, mss_specimen_info *info) {
    mss_specimen *specimen;
    mss_clump *clump;
    assert_ok(mss_specimen_create(test_context, NULL, 0, options, &specimen));
    assert_ok(mss_clump_from_fill(test_context, specimen, &clump));
    if (info)
        *info = describe(specimen);
    mss_specimen_free(specimen);
    return clump;
}

static mss_clump *small_grain(void) {
    return fill(OPTIONS(.box = {7, 8, 9}, .radii = {1, 1.3}, .bond_gap = GAP, .density = 3), NULL);
}

static size_t plain_pieces(const mss_clump *clump) {
    size_t *names = calloc(clump->count, sizeof *names), pieces = clump->count;
    for (size_t i = 0; i < clump->count; i++)
        names[i] = i;
    for (size_t b = 0; b < clump->bonds.count; b++) {
        const size_t kept = names[clump->bonds.all[b].first],
                     lost = names[clump->bonds.all[b].second];
        for (size_t i = 0; i < clump->count; i++)
            names[i] = names[i] == lost ? kept : names[i];
        pieces -= kept != lost;
    }
    free(names);
    return pieces;
}

/* No pair overlaps, and just those within the gap are bonded. `period` is NULL if there are walls.
 */
static void judge_bonds(const mss_clump *clump, double gap, const double *period) {
    size_t next = 0, faults = 0;
    for (size_t i = 0; i < clump->count; i++)
        for (size_t k = i + 1; k < clump->count; k++) {
            const mss_sphere *a = &clump->spheres[i], *b = &clump->spheres[k];
            vec3 offset = vec3_sub(mss_centre(a), mss_centre(b));
            for (int axis = 0; axis < 3 && period; axis++)
                offset.at[axis] = remainder(offset.at[axis], period[axis]);
            const double between = vec3_length(offset) - a->radius - b->radius;
            const bool is_bonded = next < clump->bonds.count && clump->bonds.all[next].first == i &&
                                   clump->bonds.all[next].second == k;
            faults += between <= 0 || is_bonded != (between < gap * fmin(a->radius, b->radius));
            next += is_bonded;
        }
    ck_assert_uint_eq(faults, 0);
    ck_assert_uint_eq(next, mss_clump_bond_count(clump));
}

static void assert_same_bonds(const mss_clump *a, const mss_clump *b) {
    ck_assert(a->count == b->count && a->bonds.count == b->bonds.count && a->bonds.count > 0);
    ck_assert_mem_eq(mss_clump_bonds(a), mss_clump_bonds(b), a->bonds.count * sizeof(mss_bond));
}

/* ---- Fills */

/* A box, a cylinder and a periodic box: dense, then loose, and with a gap too narrow for haste. */
START_TEST(a_fill_is_one_piece_with_the_true_mass) {
    const int kind = _i % 3;
    const double fraction = _i / 3 == 1 ? 0.35 : 0, gap = _i < 6 ? GAP : 0.02;
    mss_specimen_options options =
        *OPTIONS(.radii = {1, 1.5}, .bond_gap = gap, .density = 2650, .scale = 0.1,
                 .solid_fraction = fraction, .periodic = kind == 2);
    if (kind == 1)
        options.cylinder[0] = 18, options.cylinder[1] = 22;
    else
        vec3_store(options.box, vec3_of(16, 18, 20));
    mss_specimen_info info;
    mss_clump *clump = fill(&options, &info);
    judge_bonds(clump, gap, kind == 2 ? info.box : NULL);
    ck_assert(plain_pieces(clump) == 1 && info.pieces == 1 && !info.unmet);
    ck_assert_uint_eq(info.bonds, clump->bonds.count);
    ck_assert_double_gt(info.solid_fraction, fraction > 0 ? 0.348 : 0.55);

    const double true_mass = 2650 * (kind == 1 ? MSS_PI * 0.81 * 2.2 : 1.6 * 1.8 * 2);
    const vec3 middle = kind == 1 ? vec3_of(0, 0, 1.1) : vec3_of(0.8, 0.9, 1);
    double mass = 0, second = 0, beyond = -HUGE_VAL;
    vec3 first = vec3_of(0, 0, 0);
    for (const mss_sphere *own = clump->spheres; own < clump->spheres + clump->count; own++) {
        const double part = info.sphere_density * ball_volume(own->radius);
        const vec3 arm = vec3_sub(mss_centre(own), middle);
        mass += part, first = vec3_along(first, arm, part);
        second += part * (2 * vec3_dot(arm, arm) + 1.2 * own->radius * own->radius);
        for (int a = 0; a < 3; a++)
            beyond =
                fmax(beyond, own->radius + (kind == 1 && a < 2 ? hypot(arm.x, arm.y) - 0.9
                                                               : fabs(arm.at[a]) - middle.at[a]));
        ck_assert(own->radius >= 0.1 && own->radius <= 0.15);
    }
    ck_assert(kind == 2 || beyond < 0);
    ck_assert_double_eq_tol(mass / true_mass, 1, 1e-12);
    ck_assert_double_eq_tol(info.mass / true_mass, 1, 1e-12);
    ck_assert_double_eq_tol(info.centroid_error, vec3_length(first) / mass, 1e-12);

    /* The principal moments add up to the tensor's trace. */
    const double moments[][3] = {{5.8 / 12, 6.56 / 12, 7.24 / 12}, {0.405, 7.27 / 12, 7.27 / 12}};
    double trace = 0;
    for (int a = 0; a < 3; a++)
        trace += true_mass * moments[kind == 1][a] * (1 + info.moment_errors[a]);
    ck_assert_double_eq_tol((second - 2 * vec3_dot(first, first) / mass) / trace, 1, 1e-12);
    mss_clump_free(clump);
}

/* A cube of side 10, with a bar of that width along x, which ends at 22 or in a second cube. */
static mss_clump *fill_dumbbell(double width, bool has_second, mss_specimen_info *info) {
    soup shape = {.count = 0};
    mss_grid *grid;
    soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(10, 10, 10));
    soup_add_box(&shape, vec3_of(9, 5 - width / 2, 5 - width / 2),
                 vec3_of(has_second ? 14 : 22, 5 + width / 2, 5 + width / 2));
    if (has_second)
        soup_add_box(&shape, vec3_of(13, 0, 0), vec3_of(23, 10, 10));
    assert_ok(soup_into_grid(test_context, &shape, 10, &grid));
    mss_context_clear_warnings(test_context);
    mss_clump *clump = fill(OPTIONS(.inside = grid, .radii = {1, 1.1}, .bond_gap = 3 * GAP), info);
    mss_grid_free(grid);
    judge_bonds(clump, 3 * GAP, NULL);
    ck_assert_uint_eq(info->pieces, plain_pieces(clump));
    return clump;
}

START_TEST(a_part_too_thin_for_the_spheres_is_reported) {
    const struct {
        double width;
        bool has_second;
        size_t pieces, necks;
        const char *words;
    } cases[] = {{1, true, 2, 1, "2 pieces, parted near (11."},
                 {2.6, true, 1, 1, "one sphere alone holds the body together near (1"},
                 {7, true, 1, 0, NULL},
                 {1, false, 1, 0, "of the surface near (22, "}};
    mss_specimen_info info;
    mss_clump *clump = fill_dumbbell(cases[_i].width, cases[_i].has_second, &info);
    ck_assert(info.pieces == cases[_i].pieces && info.necks == cases[_i].necks);
    ck_assert_int_eq(info.unmet, info.pieces > 1 ? MSS_GOAL_CONNECTED : 0);
    ck_assert_int_eq(mss_clump_unmet(clump), info.unmet);
    ck_assert(cases[_i].words ? warned_of(cases[_i].words)
                              : !mss_context_warning_count(test_context));
    if (!cases[_i].has_second)
        ck_assert_double_eq_tol(info.max_gap, 12.5, 0.6);
    mss_clump_free(clump);
}

START_TEST(a_fill_has_the_same_bits_on_any_threads_and_path) {
    mss_clump *first = NULL;
    for (int turn = 0; turn < 3; turn++) {
        use_vector_path(turn);
        assert_ok(mss_context_set_threads(test_context, turn + 1));
        mss_clump *own =
            fill(OPTIONS(.box = {26, 26, 26}, .radii = {1, 1.3}, .bond_gap = GAP), NULL);
        first = first ? first : own;
        assert_same_bonds(first, own);
        ck_assert_mem_eq(first->spheres, own->spheres, own->count * sizeof *own->spheres);
        if (own != first)
            mss_clump_free(own);
    }
    mss_clump_free(first);
}

/* ---- Bonded templates */

static mss_status pack_two(const mss_clump *first, const mss_clump *second, double gap,
                           mss_specimen **specimen) {
    return mss_specimen_create(
        test_context, (const mss_clump *[]){first, second}, second ? 2 : 1,
        OPTIONS(.box = {1, 1, 1}, .count = 4, .solid_fraction = 0.3, .bond_gap = gap, .density = 3),
        specimen);
}

/* The grain has enough spheres to be searched in runs, and one of its bonds has been cut. */
START_TEST(each_copy_keeps_its_bonds_and_touches_no_other) {
    mss_clump *grain = fill(OPTIONS(.box = {14, 15, 16}, .radii = {1, 1.3}, .bond_gap = GAP), NULL);
    ck_assert_uint_gt(grain->count, 256);
    assert_ok(
        mss_clump_set_bonds(test_context, grain, grain->bonds.all + 1, grain->bonds.count - 1));
    mss_specimen *specimen;
    assert_ok(pack_two(grain, NULL, 0, &specimen));
    const mss_specimen_info info = describe(specimen);
    ck_assert(info.bonds == 4 * grain->bonds.count && info.pieces == 4 && !info.unmet);
    ck_assert_double_eq_tol(info.mass, 4 * 3 * 14 * 15 * 16, 1e-6);
    mss_clump *copies[4];
    for (size_t i = 0; i < 4; i++) {
        assert_ok(mss_clump_from_specimen(test_context, specimen, i, &copies[i]));
        assert_same_bonds(grain, copies[i]);
    }
    mss_fabric fabric = {.size = sizeof fabric};
    assert_ok(mss_clumps_fabric(test_context, (const mss_clump **)copies, 4, 0.1, 0, &fabric));
    ck_assert(fabric.overlaps == 0 && fabric.contacts > 0);
    for (size_t i = 0; i < 4; i++)
        mss_clump_free(copies[i]);
    assert_fails(mss_clump_from_fill(test_context, specimen, copies), MSS_ERROR_ARGUMENT,
                 "no bonded fill");
    mss_specimen_free(specimen);
    mss_clump_free(grain);
}

START_TEST(templates_and_gaps_that_disagree_are_named) {
    const mss_sphere spheres[] = {{{0, 0, 0}, 2}, {{3, 0, 0}, 2}, {{12, 0, 0}, 2}};
    mss_clump *grain = small_grain(), *rigid = clump_of(spheres, 2),
              *apart = clump_of(spheres + 1, 2), *ball = clump_of(spheres, 1);
    mss_specimen *specimen;
    assert_fails(pack_two(grain, rigid, 0, &specimen), MSS_ERROR_ARGUMENT, "template 2 is rigid");
    assert_fails(pack_two(apart, NULL, GAP, &specimen), MSS_ERROR_ARGUMENT, "give a wider gap");
    assert_fails(pack_two(ball, NULL, GAP, &specimen), MSS_ERROR_ARGUMENT, "give their radii");
    assert_fails(pack_two(grain, NULL, 1.5, &specimen), MSS_ERROR_ARGUMENT, "at most 1");
    assert_fails(pack_two(grain, NULL, NAN, &specimen), MSS_ERROR_ARGUMENT, "at most 1");
    assert_ok(mss_clump_set_bonds(test_context, apart, &(mss_bond){1, 0}, 1));
    assert_fails(pack_two(apart, NULL, 0, &specimen), MSS_ERROR_ARGUMENT, "far apart");

    assert_ok(pack_two(grain, rigid, 5 * GAP, &specimen));
    ck_assert(warned_of("give no gap to keep its own") && warned_of("template 2 overlap"));
    mss_specimen_free(specimen);
    assert_ok(mss_clump_set_bonds(test_context, grain, grain->bonds.all, 3));
    assert_ok(pack_two(grain, NULL, 0, &specimen));
    ck_assert(describe(specimen).unmet == MSS_GOAL_CONNECTED &&
              warned_of("template 1 leave it in"));
    ck_assert_uint_eq(describe(specimen).pieces, 4 * plain_pieces(grain));
    mss_specimen_free(specimen);
    mss_clump *all[] = {grain, rigid, apart, ball};
    for (int i = 0; i < 4; i++)
        mss_clump_free(all[i]);
}

/* ---- The record */

START_TEST(bonds_are_settled_and_last_until_the_spheres_change) {
    const mss_sphere spheres[] = {{{0, 0, 0}, 1}, {{2.1, 0, 0}, 1}, {{4.2, 0, 0}, 1}};
    mss_clump *clump = clump_of(spheres, 3), *loaded;
    assert_ok(mss_clump_set_bonds(test_context, clump, (mss_bond[]){{2, 1}, {0, 1}, {1, 2}}, 3));
    assert_fails(mss_clump_set_bonds(test_context, clump, &(mss_bond){0, 3}, 1), MSS_ERROR_ARGUMENT,
                 "two different");
    assert_fails(mss_clump_set_bonds(test_context, clump, &(mss_bond){1, 1}, 1), MSS_ERROR_ARGUMENT,
                 "two different");
    ck_assert(mss_clump_bond_count(clump) == 2 && !mss_clump_unmet(clump));
    for (size_t i = 0; i < 2; i++)
        ck_assert(mss_clump_bonds(clump)[i].first == i &&
                  mss_clump_bonds(clump)[i].second == i + 1);

    char *bytes;
    size_t size;
    assert_ok(mss_clump_serialise(test_context, clump, &bytes, &size));
    assert_ok(mss_clump_deserialise(test_context, bytes, size, &loaded));
    mss_memory_free(bytes);
    mss_grid *grid;
    soup shape = {.count = 0};
    soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(2, 6, 2));
    assert_ok(soup_into_grid(test_context, &shape, 10, &grid));
    assert_ok(mss_clump_keep_largest_piece(test_context, loaded));
    assert_ok(mss_clump_align(test_context, loaded, grid));
    assert_same_bonds(clump, loaded);
    ck_assert(!mss_context_warning_count(test_context) && !mss_clump_unmet(loaded));
    assert_ok(_i ? mss_clump_refine(test_context, loaded, grid, NULL)
                 : mss_clumps_keep_apart(test_context, &loaded, 1, NULL));
    ck_assert(!mss_clump_bond_count(loaded) && warned_of("lost its bonds"));

    assert_ok(mss_clump_set_bonds(test_context, clump, mss_clump_bonds(clump), 1));
    ck_assert_int_eq(mss_clump_unmet(clump), MSS_GOAL_CONNECTED);
    assert_fails(mss_clump_keep_largest_piece(test_context, clump), MSS_ERROR_UNSUPPORTED,
                 "bonded");
    mss_grid_free(grid);
    mss_clump_free(loaded);
    mss_clump_free(clump);
}

/* As one clump, and as two in a packing. The first two formats have the true body. */
START_TEST(a_clump_is_read_back_with_its_bonds) {
    const char *path = scratch_path((const char *[]){"a.data", "a.yade", "a.vtk", "a.vtp"}[_i]);
    mss_clump *grain = small_grain(), *loaded;
    assert_ok(mss_clump_write(test_context, grain, NULL, NULL, path));
    assert_ok(mss_clump_read(test_context, path, &loaded));
    assert_same_bonds(grain, loaded);
    mss_packing *packing;
    assert_ok(mss_packing_create(test_context, NULL, path, &packing));
    assert_ok(mss_packing_add(test_context, packing, 7, grain));
    assert_ok(mss_packing_add(test_context, packing, 3, loaded));
    assert_ok(mss_packing_finish(test_context, packing));
    mss_packing_free(packing);
    assert_ok(mss_packing_read(test_context, path, &packing));
    ck_assert(mss_packing_count(packing) == 2 && mss_packing_id(packing, 1) == 3);
    const mss_clump *second = mss_packing_clump(packing, 1);
    assert_same_bonds(grain, second);
    if (_i < 2)
        ck_assert_double_eq_tol(second->record.body.volume * second->record.density, 3 * 504, 1e-9);
    ck_assert_uint_eq(mss_context_warning_count(test_context), 0);
    assert_ok(mss_clump_write(test_context, grain, NULL, NULL, scratch_path("a.mol")));
    ck_assert(warned_of("no place for bonds"));
    mss_packing_free(packing);
    mss_clump_free(loaded);
    mss_clump_free(grain);
}

/* Loose, so that spheres are moved. */
static mss_status fill_write_and_read(void *path) {
    mss_specimen *specimen;
    mss_clump *clump = NULL;
    mss_status status = mss_specimen_create(
        test_context, NULL, 0,
        OPTIONS(.box = {6, 6, 6}, .radii = {1, 1}, .count = 6, .bond_gap = GAP), &specimen);
    if (status == MSS_OK)
        status = mss_specimen_write(test_context, specimen, NULL, path);
    if (status == MSS_OK && mss_format_from_path(path) < MSS_FORMAT_ESYS)
        status = mss_clump_read(test_context, path, &clump);
    mss_clump_free(clump);
    mss_specimen_free(specimen);
    return status;
}

START_TEST(any_allocation_may_fail) {
    fail_each_allocation(fill_write_and_read, (void *)scratch_path((const char *[]){
                                                  "a.data", "a.csv", "a.geo", "a.k"}[_i]));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_fill_is_one_piece_with_the_true_mass, 0, 7);
    tcase_add_loop_test(tests, a_part_too_thin_for_the_spheres_is_reported, 0, 4);
    tcase_add_test(tests, a_fill_has_the_same_bits_on_any_threads_and_path);
    tcase_add_test(tests, each_copy_keeps_its_bonds_and_touches_no_other);
    tcase_add_test(tests, templates_and_gaps_that_disagree_are_named);
    tcase_add_loop_test(tests, bonds_are_settled_and_last_until_the_spheres_change, 0, 2);
    tcase_add_loop_test(tests, a_clump_is_read_back_with_its_bonds, 0, 4);
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, 4);
}
