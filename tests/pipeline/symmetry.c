/* Symmetric clumps. */
#include "generate/targets.h"

static mss_grid *named_target(const char *name, int divisions) {
    mss_mesh *mesh;
    mss_grid *grid;
    assert_ok(mss_mesh_from_shape(test_context, name, NULL, 0, NULL, &mesh));
    assert_ok(mss_grid_from_mesh(test_context, mesh, OPTIONS(.divisions = divisions), &grid));
    mss_mesh_free(mesh);
    return grid;
}

static mss_symmetry_info symmetry_of(const mss_clump *clump, const mss_grid *grid) {
    mss_symmetry_info info = {.size = sizeof info};
    assert_ok(mss_clump_symmetry(test_context, clump, grid, &info));
    return info;
}

static void assert_group(const mss_clump *clump, const char *name) {
    const mss_symmetry_info info = symmetry_of(clump, NULL);
    ck_assert_str_eq(info.clump_group, name);
}

/* Two tensors have the same principal axes if they commute. */
static void assert_same_frame(const mss_clump *clump, const mss_grid *grid) {
    const mss_mass_properties target = mss_grid_body(grid);
    mss_mass_properties own = {.size = sizeof own};
    assert_ok(mss_clump_mass_properties(test_context, clump, 1, &own));
    ck_assert_double_lt(vec3_distance(vec3_load(own.centroid), vec3_load(target.centroid)),
                        1e-7 * target.bounding_radius);
    for (int k = 0; k < 9; k++)
        ck_assert_double_eq_tol(
            vec3_dot(vec3_load(own.inertia[k / 3]), vec3_load(target.inertia[k % 3])),
            vec3_dot(vec3_load(target.inertia[k / 3]), vec3_load(own.inertia[k % 3])),
            1e-7 * own.principal_moments[2] * target.principal_moments[2]);
}

static bool has_sphere(const mss_clump *clump, vec3 centre, double radius) {
    for (size_t i = 0; i < clump->count; i++)
        if (vec3_distance(mss_centre(&clump->spheres[i]), centre) == 0 &&
            clump->spheres[i].radius == radius)
            return true;
    return false;
}

START_TEST(a_box_gets_its_mirrors_under_every_objective_and_bound) {
    const mss_options options = (mss_options[]){
        *OPTIONS(.max_spheres = 14),
        *OPTIONS(.max_spheres = 15, .refine = 1),
        *OPTIONS(.dice = 0.9, .refine = 1),
        *OPTIONS(.min_radius = 3),
        *OPTIONS(.max_spheres = 20, .match_volume = 1),
        *OPTIONS(.max_spheres = 20, .match_packing = 1),
        *OPTIONS(.max_spheres = 20, .confine = 1, .max_protrusion = 0.3, .min_radius = 3),
        *OPTIONS(.max_spheres = 30, .refine = 1, .max_radius = 4.5, .largest_piece = 1)}[_i];
    mss_grid *box = named_target("box:30,20,10", 20);
    mss_clump *clump = clump_for(box, &options);
    ck_assert_int_eq(mss_clump_unmet(clump), 0);
    for (size_t k = 0; k < 3 * clump->count; k++) {
        const mss_sphere *own = &clump->spheres[k / 3];
        vec3 image = mss_centre(own);
        image.at[k % 3] *= -1;
        ck_assert(has_sphere(clump, image, own->radius));
        if (!options.refine && !options.match_volume && !options.match_packing)
            ck_assert_double_le(fabs(image.at[k % 3]) + own->radius,
                                15 - 5.0 * (double)(k % 3) + options.max_protrusion + 1e-9);
    }
    mss_clump_free(clump);
    mss_grid_free(box);
}

START_TEST(any_count_keeps_the_frame_and_nearly_the_fit) {
    static const char *const names[] = {"cube:1",       "cylinder:6,18",   "tablet:10,3,1",
                                        "tube:8,4,6",   "ellipsoid:3,2,1", "tetrahedron:1",
                                        "icosahedron:1"};
    static const size_t counts[] = {2, 3, 7, 11, 16, 23, 41};
    mss_grid *grid = named_target(names[_i], 24);
    double mean_ratio = 0;
    for (size_t i = 0; i < 7; i++) {
        mss_clump *own = clump_for(grid, OPTIONS(.max_spheres = counts[i], .refine = 1)),
                  *unbound = clump_for(grid, OPTIONS(.max_spheres = counts[i], .refine = 1,
                                                     .symmetry = MSS_SYMMETRY_NONE));
        ck_assert(own->count <= counts[i] && !(mss_clump_unmet(own) & MSS_GOAL_SYMMETRY));
        assert_same_frame(own, grid);
        mean_ratio += (1 - clump_dice_of(own, grid)) / (1 - clump_dice_of(unbound, grid)) / 7;
        mss_clump_free(own);
        mss_clump_free(unbound);
    }
    ck_assert_double_le(mean_ratio, 1.15);
    mss_grid_free(grid);
}

START_TEST(a_count_that_does_not_suit_the_group_takes_a_subgroup) {
    mss_grid *cube = named_target("cube:1", 20);
    mss_clump *clump = clump_for(cube, OPTIONS(.max_spheres = _i ? 9 : 5, .refine = 1));
    const mss_symmetry_info info = symmetry_of(clump, cube);
    ck_assert_str_eq(info.target_group, "Oh");
    assert_group(clump, _i ? "Oh" : "Td");
    mss_clump_free(clump);
    mss_grid_free(cube);
}

/* A pyramid's symmetry leaves its centroid free to move along the axis. */
START_TEST(a_turned_pyramid_gets_its_centroid) {
    const vec3 base[] = {{{2, 2, 0}}, {{-2, 2, 0}}, {{-2, -2, 0}}, {{2, -2, 0}}};
    soup shape = {0};
    mss_grid *grid;
    for (int i = 0; i < 4; i++) {
        soup_add_triangle(&shape, base[i], base[(i + 1) % 4], vec3_of(0, 0, 5));
        soup_add_triangle(&shape, base[(i + 1) % 4], base[i], vec3_of(0, 0, 0));
    }
    soup_turn(&shape, 5);
    assert_ok(soup_into_grid(test_context, &shape, 30, &grid));
    mss_clump *clump =
        clump_for(grid, OPTIONS(.max_spheres = 20, .refine = _i, .symmetry = MSS_SYMMETRY_AUTO));
    assert_same_frame(clump, grid);
    assert_group(clump, "C4v");
    mss_clump_free(clump);

    /* Spheres of one size that are strictly inside can neither shrink nor shift. */
    clump = clump_for(grid, OPTIONS(.max_spheres = 2, .min_radius = 1.3, .max_radius = 1.3,
                                    .symmetry = MSS_SYMMETRY_AUTO));
    ck_assert(mss_clump_unmet(clump) & MSS_GOAL_SYMMETRY && warned_of("centroid"));
    mss_clump_free(clump);
    mss_grid_free(grid);
}

START_TEST(a_shape_with_no_symmetry_gives_the_same_clump) {
    mss_grid *grain = grain_target(4, 20, false);
    mss_clump *plain = clump_for(grain, OPTIONS(.max_spheres = 12, .refine = _i)),
              *own = clump_for(
                  grain, OPTIONS(.max_spheres = 12, .refine = _i, .symmetry = MSS_SYMMETRY_AUTO));
    assert_same_spheres(own, plain);
    ck_assert(!mss_clump_unmet(own) && !mss_context_warning_count(test_context));
    mss_clump_free(plain);
    mss_clump_free(own);
    mss_grid_free(grain);
}

START_TEST(the_axis_says_what_it_costs) {
    mss_grid *grid = named_target(_i ? "tablet:10,3,1" : "cylinder:6,18", 24);
    mss_clump *own =
        clump_for(grid, OPTIONS(.max_spheres = 12, .refine = 1, .symmetry = MSS_SYMMETRY_AXIS));
    ck_assert_int_eq(warned_of("costs much"), _i);
    for (size_t i = 0; i < own->count; i++)
        ck_assert(own->spheres[i].centre[0] == 0 && own->spheres[i].centre[1] == 0);
    mss_clump *unbound =
        clump_for(grid, OPTIONS(.max_spheres = 12, .refine = 1, .symmetry = MSS_SYMMETRY_NONE));
    ck_assert_double_eq_tol(symmetry_of(own, NULL).free_dice, clump_dice_of(unbound, grid), 1e-12);
    assert_ok(
        mss_clump_refine(test_context, unbound, grid, OPTIONS(.symmetry = MSS_SYMMETRY_AXIS)));
    assert_group(unbound, _i && unbound->count == 1 ? "Kh" : "Dinfh");
    ck_assert_double_gt(symmetry_of(unbound, NULL).free_dice, 0.9);
    mss_clump_free(own);
    mss_clump_free(unbound);
    mss_grid_free(grid);
}

START_TEST(a_request_that_cannot_be_met_is_named_or_refused) {
    mss_grid *box = named_target("box:1,1.2,4", 12), *tube = named_target("tube:8,5,8", 24),
             *voxels = box_target(vec3_of(3, 2, 1), 8, true);
    mss_clump *row = clump_for(box, OPTIONS(.max_spheres = 5, .symmetry = MSS_SYMMETRY_AXIS)),
              *clump;
    ck_assert(mss_clump_unmet(row) == MSS_GOAL_SYMMETRY && warned_of("no body of revolution"));
    assert_group(row, "Dinfh");
    assert_fails(mss_clump_from_grid(test_context, tube,
                                     OPTIONS(.max_spheres = 5, .symmetry = MSS_SYMMETRY_AXIS),
                                     &clump),
                 MSS_ERROR_SHAPE, "on the axis");
    assert_fails(
        mss_clump_from_grid(test_context, voxels, OPTIONS(.symmetry = MSS_SYMMETRY_AUTO), &clump),
        MSS_ERROR_UNSUPPORTED, "smooth surface");
    assert_fails(mss_clump_from_grid(test_context, box,
                                     OPTIONS(.start = row, .symmetry = MSS_SYMMETRY_AUTO), &clump),
                 MSS_ERROR_ARGUMENT, "refine");
    clump = clump_for(tube, OPTIONS(.max_spheres = 1));
    ck_assert(mss_clump_unmet(clump) & MSS_GOAL_SYMMETRY &&
              warned_of("lacks its shape's symmetry"));
    mss_clump_free(clump);
    mss_clump_free(row);
    mss_grid_free(box);
    mss_grid_free(tube);
    mss_grid_free(voxels);
}

START_TEST(the_goal_stays_with_the_clump) {
    mss_grid *box = box_target(vec3_of(3, 2, 1), 16, false);
    mss_clump *clumps[2] = {
        clump_for(box, OPTIONS(.max_spheres = 14, .symmetry = MSS_SYMMETRY_AUTO))};
    assert_ok(mss_clump_write(test_context, clumps[0], box, NULL, scratch_path("box.json")));
    assert_ok(mss_clump_read(test_context, scratch_path("box.json"), &clumps[1]));
    assert_ok(mss_clump_refine(test_context, clumps[1], box, NULL));
    assert_group(clumps[1], "D2h");
    ck_assert_double_gt(clump_dice_of(clumps[1], box), clump_dice_of(clumps[0], box));

    const mss_transform aside = {1, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {2.6, 0.9, 0.3}};
    assert_ok(mss_clump_transform(test_context, clumps[0], &aside));
    assert_ok(mss_clumps_keep_apart(test_context, clumps, 2, NULL));
    ck_assert(mss_clump_unmet(clumps[1]) & MSS_GOAL_SYMMETRY && warned_of("\"symmetry\""));
    mss_clump_free(clumps[0]);
    mss_clump_free(clumps[1]);
    mss_grid_free(box);
}

/* The outer boxes are each other's images, and the one between them is its own. */
START_TEST(the_largest_piece_keeps_what_symmetry_it_can) {
    soup boxes = {0};
    mss_grid *grid;
    for (int side = -1; side <= 1; side += _i ? 1 : 2)
        soup_add_box(&boxes, vec3_of(5 * side - 1, -0.8, side ? -0.5 : -1.5),
                     vec3_of(5 * side + 1, 0.8, side ? 0.5 : 1.5));
    assert_ok(soup_into_grid(test_context, &boxes, 16, &grid));
    mss_clump *clump = clump_for(grid, OPTIONS(.max_spheres = 24, .match_packing = 1,
                                               .largest_piece = 1, .symmetry = MSS_SYMMETRY_AUTO));
    ck_assert_int_eq(!(mss_clump_unmet(clump) & MSS_GOAL_SYMMETRY), _i);
    mss_clump_free(clump);
    mss_grid_free(grid);
}

START_TEST(threads_and_vector_paths_change_nothing) {
    mss_grid *grid = named_target("box:3,2,1", 20);
    mss_clump *first = clump_for(grid, OPTIONS(.max_spheres = 200, .refine = 1));
    use_vector_path(_i);
    assert_ok(mss_context_set_threads(test_context, 2 + _i));
    mss_clump *second = clump_for(grid, OPTIONS(.max_spheres = 200, .refine = 1));
    assert_same_spheres(first, second);
    mss_clump_free(first);
    mss_clump_free(second);
    mss_grid_free(grid);
}

static mss_status fit(void *grid) {
    mss_clump *clump;
    const mss_status status =
        mss_clump_from_grid(test_context, grid, OPTIONS(.max_spheres = 4, .refine = 1), &clump);
    mss_clump_free(clump);
    return status;
}

START_TEST(each_allocation_may_fail) {
    mss_grid *grid = named_target("box:3,2,1", 6);
    fail_each_allocation(fit, grid);
    mss_grid_free(grid);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_box_gets_its_mirrors_under_every_objective_and_bound, 0, 8);
    tcase_add_loop_test(tests, any_count_keeps_the_frame_and_nearly_the_fit, 0, 7);
    tcase_add_loop_test(tests, a_count_that_does_not_suit_the_group_takes_a_subgroup, 0, 2);
    tcase_add_loop_test(tests, a_turned_pyramid_gets_its_centroid, 0, 2);
    tcase_add_loop_test(tests, a_shape_with_no_symmetry_gives_the_same_clump, 0, 2);
    tcase_add_loop_test(tests, the_axis_says_what_it_costs, 0, 2);
    tcase_add_test(tests, a_request_that_cannot_be_met_is_named_or_refused);
    tcase_add_loop_test(tests, the_largest_piece_keeps_what_symmetry_it_can, 0, 2);
    tcase_add_test(tests, the_goal_stays_with_the_clump);
    tcase_add_loop_test(tests, threads_and_vector_paths_change_nothing, 0, 3);
    tcase_add_test(tests, each_allocation_may_fail);
}
