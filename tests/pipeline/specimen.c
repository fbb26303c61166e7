/* Specimens through the public calls, each judged by a plain search of all its spheres. */
#include "clump/samples.h"
#include "support/harness.h"
#include "support/shapes.h"

#define OPTIONS(...) (&(mss_specimen_options){.size = sizeof(mss_specimen_options), __VA_ARGS__})

/* A bent clump that stands for a body of volume 7 and mass 21, off the origin. */
static mss_clump *bent_clump(void) {
    const mss_sphere spheres[] = {{{5, 0, 0}, 1}, {{6, 0, 0}, 0.8}, {{5, 1.1, 0}, 0.7}};
    mss_clump *clump = clump_of(spheres, 3);
    const mss_mass_properties body = {.size = sizeof body,
                                      .volume = 7,
                                      .mass = 21,
                                      .centroid = {5.2, 0.2, 0},
                                      .inertia = {{9}, {0, 11}, {0, 0, 14}}};
    assert_ok(mss_clump_set_body(test_context, clump, &body));
    return clump;
}

/* `clump` may be NULL, and is freed. */
static mss_status try_packing(mss_clump *clump, const mss_specimen_options *options,
                              mss_specimen **specimen) {
    const mss_status status = mss_specimen_create(test_context, (const mss_clump *[]){clump},
                                                  clump != NULL, options, specimen);
    mss_clump_free(clump);
    return status;
}

/* How deep a point is in a container. */
typedef double depth_in(vec3 point, const mss_specimen_info *info);

static double in_box(vec3 point, const mss_specimen_info *info) {
    double depth = HUGE_VAL;
    for (int a = 0; a < 3; a++)
        depth = fmin(depth, fmin(point.at[a], info->box[a] - point.at[a]));
    return depth;
}

static double in_cylinder(vec3 point, const mss_specimen_info *info) {
    return fmin(info->box[0] / 2 - hypot(point.x, point.y), fmin(point.z, info->box[2] - point.z));
}

/* A cube of side 12, less the quarter in which x and y are both above 6. */
static double in_notched_cube(vec3 point, const mss_specimen_info *info) {
    return fmin(in_box(point, info), hypot(fmax(6 - point.x, 0), fmax(6 - point.y, 0)));
}

/* The least gap between two grains, in a periodic box if there is no `depth`. */
static double gap_of(const mss_clump *a, const mss_clump *b, depth_in *depth, const double *box) {
    double gap = HUGE_VAL;
    for (const mss_sphere *own = a->spheres; own < a->spheres + a->count; own++)
        for (const mss_sphere *other = b->spheres; other < b->spheres + b->count; other++) {
            vec3 offset = vec3_sub(mss_centre(own), mss_centre(other));
            for (int k = 0; k < 3 && !depth; k++)
                offset.at[k] -= box[k] * round(offset.at[k] / box[k]);
            gap = fmin(gap, vec3_length(offset) - own->radius - other->radius);
        }
    return gap;
}

/* Holds a specimen to all that it says of itself, and frees it. */
static mss_specimen_info judge(mss_specimen *specimen, depth_in *depth) {
    mss_specimen_info info = {.size = sizeof info};
    assert_ok(mss_specimen_describe(test_context, specimen, &info));
    struct {
        mss_clump *clump;
        double diameter;
    } *grains = calloc(info.grains, sizeof *grains);
    double volume = 0, mass = 0, least = HUGE_VAL;
    size_t contacts = 0;
    for (size_t i = 0; i < info.grains; i++) {
        mss_mass_properties body = {.size = sizeof body};
        assert_ok(mss_clump_from_specimen(test_context, specimen, i, &grains[i].clump));
        const mss_clump *own = grains[i].clump;
        assert_ok(mss_clump_body(test_context, own, 0, &body));
        volume += body.volume, mass += body.mass;
        grains[i].diameter = cbrt(6 * body.volume / MSS_PI);
        ck_assert(depth || in_box(vec3_load(body.centroid), &info) >= 0);
        for (size_t k = 0; depth && k < own->count; k++)
            least =
                fmin(least, depth(mss_centre(&own->spheres[k]), &info) - own->spheres[k].radius);
        for (size_t k = 0; k < i; k++) {
            const double gap = gap_of(own, grains[k].clump, depth, info.box);
            least = fmin(least, gap);
            contacts += gap < 0.003 * (grains[i].diameter + grains[k].diameter) / 2;
        }
    }
    ck_assert_double_gt(least, 0);
    ck_assert_double_eq(info.max_overlap, 0);
    ck_assert_uint_eq(info.contacts, contacts);
    ck_assert_double_eq_tol(info.solid_fraction, volume / info.volume, 1e-12);
    ck_assert_double_eq_tol(info.mass / mass, 1, 1e-12);
    for (size_t i = 0; i < info.grains; i++)
        mss_clump_free(grains[i].clump);
    free(grains);
    mss_specimen_free(specimen);
    return info;
}

static mss_specimen_info pack(mss_clump *clump, const mss_specimen_options *options,
                              depth_in *depth) {
    mss_specimen *specimen;
    assert_ok(try_packing(clump, options, &specimen));
    return judge(specimen, depth);
}

START_TEST(each_container_gets_its_fraction_with_no_overlap) {
    const mss_sieve sieves[] = {{3, 100}, {2, 45}, {1, 0}};
    mss_specimen_options options = *OPTIONS(.solid_fraction = 0.52, .sieves = sieves,
                                            .sieve_count = 3, .periodic = _i == 2, .scale = 1e-3);
    if (_i == 1)
        options.cylinder[0] = 16, options.cylinder[1] = 11;
    else
        vec3_store(options.box, vec3_of(12, 13, 14));
    const mss_specimen_info info =
        pack(bent_clump(), &options, (depth_in *[]){in_box, in_cylinder, NULL}[_i]);
    ck_assert_int_eq(info.unmet, 0);
    ck_assert_double_eq_tol(info.volume, 1e-9 * (_i == 1 ? MSS_PI * 64 * 11 : 12 * 13 * 14), 1e-18);
    ck_assert_double_eq_tol(info.mass / info.volume, 3 * 0.52, 3 * 0.002);
    ck_assert_uint_eq(mss_context_warning_count(test_context), 0);
}

/* As a mesh of two boxes that overlap, and as voxels. */
START_TEST(a_concave_shape_is_filled) {
    mss_grid *grid;
    if (_i < 2) {
        soup shape = {.count = 0};
        soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(12, 6, 12));
        soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(6, 12, 12));
        assert_ok(soup_into_grid(test_context, &shape, 10, &grid));
    } else {
        static uint8_t voxels[24][24][24];
        for (int i = 0; i < 24 * 24 * 24; i++)
            voxels[i / 576][i / 24 % 24][i % 24] = i / 576 < 12 || i / 24 % 24 < 12;
        const mss_array array = {sizeof array, voxels, .shape = {24, 24, 24}};
        const mss_options options = {sizeof options, .voxel_size = 0.5,
                                     .surface = MSS_SURFACE_VOXELS};
        assert_ok(mss_grid_create(test_context, &array, &options, &grid));
    }
    mss_specimen *specimen;
    assert_ok(_i == 1 ? try_packing(bent_clump(), OPTIONS(.inside = grid), &specimen)
                      : try_packing(NULL,
                                    OPTIONS(.inside = grid, .radii = {0.7, 1},
                                            .solid_fraction = _i ? 0.4 : 0),
                                    &specimen));
    mss_grid_free(grid);
    const mss_specimen_info info = judge(specimen, in_notched_cube);
    ck_assert_double_eq_tol(info.volume, 0.75 * 12 * 12 * 12, 1e-6);
    ck_assert_double_gt(info.solid_fraction, _i < 2 ? 0.52 : 0.398);
}

START_TEST(a_count_and_a_fraction_size_the_container) {
    const mss_specimen_info info =
        pack(bent_clump(), OPTIONS(.box = {1, 2, 3}, .count = 100, .solid_fraction = 0.5), in_box);
    ck_assert(info.grains == 100 && !info.unmet);
    ck_assert_double_eq_tol(info.box[0], cbrt(100 * 7 / 0.5 / 6), 1e-9);
    ck_assert_double_eq_tol(info.box[2], 3 * info.box[0], 1e-9);
}

/* With the box's size free, and with it fixed. Frictionless spheres jam with six contacts. */
START_TEST(equal_spheres_reach_random_close_packing) {
    const mss_specimen_info info =
        pack(NULL,
             OPTIONS(.box = {16, 16, 16}, .periodic = 1, .densest = 1, .radii = {1, 1},
                     .count = _i % 2 ? 600 : 0, .seed = (uint64_t)_i),
             NULL);
    ck_assert_double_eq_tol(info.solid_fraction, 0.64, 0.01);
    ck_assert_double_eq_tol(info.coordination_number, 6, 0.4);
}

START_TEST(too_much_gives_the_densest_and_says_so) {
    const mss_specimen_info info =
        pack(NULL,
             OPTIONS(.box = {14, 14, 14}, .periodic = 1, .radii = {1, 1}, .count = _i ? 500 : 0,
                     .solid_fraction = _i < 2 ? 0.8 : 0),
             NULL);
    ck_assert_int_eq(info.unmet, _i < 2 ? MSS_GOAL_SOLID_FRACTION : MSS_GOAL_COUNT);
    ck_assert(warned_of(_i < 2 ? "the densest found is 0.6" : "of the 500 grains"));
    ck_assert_double_eq_tol(info.solid_fraction, 0.64, 0.01);
}

START_TEST(too_few_grains_miss_their_goals) {
    const mss_specimen_info coarse =
        pack(NULL, OPTIONS(.box = {5, 5, 5}, .radii = {1, 1}, .solid_fraction = 0.12), in_box);
    ck_assert(coarse.unmet == MSS_GOAL_SOLID_FRACTION && warned_of("whole grains"));

    const mss_sieve sieves[] = {{1, 0}, {2, 30}, {4, 90}, {5, 100}};
    mss_specimen_options options = *OPTIONS(.box = {1, 1, 1}, .count = 20, .solid_fraction = 0.2,
                                            .radii = {1, 1}, .sieves = sieves, .sieve_count = 4);
    mss_context_clear_warnings(test_context);
    ck_assert_int_eq(pack(NULL, &options, in_box).unmet, MSS_GOAL_GRADING);
    options.count = strtoul(strstr(mss_context_warning(test_context, 0), "needs ") + 6, NULL, 10);
    ck_assert_int_eq(pack(NULL, &options, in_box).unmet, 0);

    mss_clump *both[] = {bent_clump(), bent_clump()};
    mss_specimen *specimen;
    assert_ok(mss_specimen_create(test_context, (const mss_clump **)both, 2,
                                  OPTIONS(.box = {9, 9, 9}, .count = 3, .shares = (double[]){1, 1}),
                                  &specimen));
    ck_assert_int_eq(judge(specimen, in_box).unmet, MSS_GOAL_SHARES);
    mss_clump_free(both[0]);
    mss_clump_free(both[1]);
}

/* The sum of the turns that one ring's circle makes about the other's (Gauss's linking number) is
 * how often it crosses the other's disc, upwards less downwards. */
static bool are_linked(const mss_clump *a, const mss_clump *b, double radius) {
    const mss_sphere *ring = a->spheres;
    const vec3 middle =
        vec3_scale(vec3_add(mss_centre(ring), mss_centre(ring + a->count / 2)), 0.5);
    const vec3 normal =
        vec3_cross(vec3_sub(mss_centre(ring), middle), vec3_sub(mss_centre(ring + 1), middle));
    int crossings = 0;
    for (size_t i = 0; i < b->count; i++) {
        const vec3 from = vec3_sub(mss_centre(&b->spheres[i]), middle),
                   to = vec3_sub(mss_centre(&b->spheres[(i + 1) % b->count]), middle);
        const double before = vec3_dot(from, normal), after = vec3_dot(to, normal);
        crossings +=
            before * after < 0 &&
            vec3_length(vec3_along(from, vec3_sub(to, from), before / (before - after))) < radius;
    }
    return crossings % 2;
}

START_TEST(rings_are_never_linked) {
    enum { BEADS = 20, RINGS = 80 };
    mss_sphere beads[BEADS];
    for (int i = 0; i < BEADS; i++)
        beads[i] = (mss_sphere){{4 * cos(i * MSS_PI / 10), 4 * sin(i * MSS_PI / 10), 0}, 1};
    mss_specimen *specimen;
    assert_ok(try_packing(clump_of(beads, BEADS),
                          OPTIONS(.box = {1, 1, 1}, .count = RINGS, .densest = 1), &specimen));
    mss_clump *rings[RINGS];
    for (size_t i = 0; i < RINGS; i++) {
        assert_ok(mss_clump_from_specimen(test_context, specimen, i, &rings[i]));
        for (size_t k = 0; k < i; k++)
            ck_assert(!are_linked(rings[i], rings[k], 4));
    }
    const mss_transform through = {
        1, {{1, 0, 0}, {0, 0.1, -0.99499}, {0, 0.99499, 0.1}}, {4, 0, 0.1}};
    mss_clump *flat = clump_of(beads, BEADS), *threaded = clump_of(beads, BEADS);
    assert_ok(mss_clump_transform(test_context, threaded, &through));
    ck_assert(are_linked(flat, threaded, 4));
    mss_clump_free(flat);
    mss_clump_free(threaded);
    for (size_t i = 0; i < RINGS; i++)
        mss_clump_free(rings[i]);
    ck_assert_double_gt(judge(specimen, in_box).solid_fraction, 0.2);
}

START_TEST(a_seed_gives_the_same_bits_on_any_threads_and_path) {
    enum { COUNT = 600 };
    mss_specimen *specimens[4];
    for (int turn = 0; turn < 4; turn++) {
        use_vector_path(turn);
        assert_ok(mss_context_set_threads(test_context, turn + 1));
        assert_ok(try_packing(
            bent_clump(),
            OPTIONS(.cylinder = {1, 1}, .count = COUNT, .solid_fraction = 0.5, .seed = turn == 3),
            &specimens[turn]));
        const void *first = mss_specimen_poses(specimens[0]),
                   *own = mss_specimen_poses(specimens[turn]);
        const int order = memcmp(first, own, COUNT * sizeof(mss_grain_pose));
        ck_assert((order == 0) == (turn < 3));
    }
    for (int turn = 0; turn < 4; turn++)
        mss_specimen_free(specimens[turn]);
}

static int count_calls(void *user, const char *phase, double fraction) {
    ck_assert(*phase && fraction >= 0 && fraction <= 1);
    return --*(int *)user == 0;
}

START_TEST(it_can_be_cancelled_at_any_stage) {
    mss_status status = MSS_ERROR_CANCELLED;
    int allowed = 1;
    for (; status == MSS_ERROR_CANCELLED; allowed += 1 + allowed / 2) {
        int left = allowed;
        mss_specimen *specimen;
        mss_context_set_progress(test_context, count_calls, &left);
        status = try_packing(NULL, OPTIONS(.box = {8, 8, 8}, .radii = {1, 1.2}), &specimen);
        ck_assert((status == MSS_OK) == (specimen != NULL) && (status == MSS_OK) == (left > 0));
        mss_specimen_free(specimen);
    }
    ck_assert(status == MSS_OK && allowed > 100);
}

START_TEST(what_cannot_be_done_is_refused_before_any_grain_is_placed) {
    const mss_sieve falling[] = {{1, 100}, {2, 0}}, coarse[] = {{5, 0}, {50, 100}};
    const struct {
        const mss_specimen_options *options;
        mss_status status;
        const char *words;
    } cases[] = {
        {OPTIONS(.count = 5), MSS_ERROR_ARGUMENT, "one container"},
        {OPTIONS(.box = {9, 9, 9}, .cylinder = {9, 9}), MSS_ERROR_ARGUMENT, "one container"},
        {OPTIONS(.box = {9, NAN, 9}), MSS_ERROR_ARGUMENT, "positive sides"},
        {OPTIONS(.cylinder = {9, 9}, .periodic = 1), MSS_ERROR_ARGUMENT, "only a box"},
        {OPTIONS(.box = {9, 9, 9}, .solid_fraction = 55), MSS_ERROR_ARGUMENT, "below 1"},
        {OPTIONS(.box = {9, 9, 9}, .radii = {1, 2}), MSS_ERROR_ARGUMENT, "either templates or"},
        {OPTIONS(.box = {9, 9, 9}, .shares = (double[]){0}), MSS_ERROR_ARGUMENT, "above zero"},
        {OPTIONS(.box = {9, 9, 9}, .density = -1), MSS_ERROR_ARGUMENT, "density"},
        {OPTIONS(.box = {9, 9, 1.9}), MSS_ERROR_ARGUMENT, "too large for the container"},
        {OPTIONS(.box = {9, 9, 2.5}, .periodic = 1), MSS_ERROR_ARGUMENT, "too large"},
        {OPTIONS(.box = {999, 999, 1}, .count = 9, .densest = 1), MSS_ERROR_ARGUMENT, "too large"},
        {OPTIONS(.box = {40, 40, 40}, .sieves = coarse, .sieve_count = 2), MSS_ERROR_ARGUMENT,
         "too large"},
        {OPTIONS(.box = {9, 9, 9}, .sieves = falling, .sieve_count = 2), MSS_ERROR_ARGUMENT,
         "not what it retains"},
        {OPTIONS(.box = {9, 9, 9}, .count = 110), MSS_ERROR_ARGUMENT, "1.06 times"},
        {OPTIONS(.box = {5000, 5000, 5000}), MSS_ERROR_LIMIT, "1.11e+10 grains"},
        {OPTIONS(.box = {1, 1, 1}, .count = 1000000, .densest = 1), MSS_ERROR_LIMIT, "memory"}};
    mss_specimen *specimen;
    int calls = 2; /* The one template is measured. */
    mss_context_set_progress(test_context, count_calls, &calls);
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 1 << 30));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++, calls = 2)
        assert_fails(try_packing(bent_clump(), cases[i].options, &specimen), cases[i].status,
                     cases[i].words);
}

START_TEST(templates_that_mislead_are_named) {
    mss_clump *both[] = {bent_clump(), clump_of(&(mss_sphere){{0}, 1}, 1)};
    mss_specimen_options options = *OPTIONS(.box = {9, 9, 9}, .count = 2);
    mss_specimen *specimen;
#define CREATE mss_specimen_create(test_context, (const mss_clump **)both, 2, &options, &specimen)
    assert_fails(CREATE, MSS_ERROR_ARGUMENT, "template 1 states a density and template 2 does not");
    options.density = 2;
    both[0]->record.body.volume = both[0]->record.body.mass = 12;
    assert_ok(CREATE);
    ck_assert(advised(MSS_REMEDY_MATCH_PACKING) && warned_of("smaller than its true body"));
    mss_specimen_free(specimen);
    assert_ok(mss_clump_set_planar(test_context, both[1], 1));
    assert_fails(CREATE, MSS_ERROR_UNSUPPORTED, "template 2: ");
    mss_clump_free(both[0]);
    mss_clump_free(both[1]);
}

typedef struct order {
    mss_clump *clump;
    const char *path;
} order;

static mss_status pack_and_write(void *state) {
    const order *job = state;
    const mss_sieve sieves[] = {{0.7, 0}, {0.8, 2}, {2.5, 2}, {3, 100}};
    mss_specimen *specimen;
    mss_status status = mss_specimen_create(
        test_context, (const mss_clump *[]){job->clump}, 1,
        OPTIONS(.box = {7, 7, 7}, .solid_fraction = 0.2, .sieves = sieves, .sieve_count = 4),
        &specimen);
    if (status == MSS_OK)
        status = mss_specimen_write(test_context, specimen, NULL, job->path);
    mss_specimen_free(specimen);
    return status;
}

START_TEST(any_allocation_may_fail) {
    order job = {bent_clump(), scratch_path("all.data")};
    fail_each_allocation(pack_and_write, &job);
    mss_clump_free(job.clump);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_container_gets_its_fraction_with_no_overlap, 0, 3);
    tcase_add_loop_test(tests, a_concave_shape_is_filled, 0, 3);
    tcase_add_test(tests, a_count_and_a_fraction_size_the_container);
    tcase_add_loop_test(tests, equal_spheres_reach_random_close_packing, 0, 2);
    tcase_add_loop_test(tests, too_much_gives_the_densest_and_says_so, 0, 3);
    tcase_add_test(tests, too_few_grains_miss_their_goals);
    tcase_add_test(tests, rings_are_never_linked);
    tcase_add_test(tests, a_seed_gives_the_same_bits_on_any_threads_and_path);
    tcase_add_test(tests, it_can_be_cancelled_at_any_stage);
    tcase_add_test(tests, what_cannot_be_done_is_refused_before_any_grain_is_placed);
    tcase_add_test(tests, templates_that_mislead_are_named);
    tcase_add_test(tests, any_allocation_may_fail);
}
