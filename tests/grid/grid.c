/* The voxeliser, painted balls, maximal balls among voxels, and cavities. */
#include "base/random.h"
#include "grid/cover.h"
#include "support/harness.h"
#include "support/shapes.h"
#include "target/target.h"

static mss_grid *grid_where(int side, bool (*solid)(int x, int y, int z)) {
    mss_grid *grid;
    const size_t shape[3] = {(size_t)side, (size_t)side, (size_t)side};
    assert_ok(mss_grid_begin(test_context, shape, vec3_of(0, 0, 0), 1, &grid));
    for (int i = 0; i < side * side * side; i++)
        if (solid(i / side / side, i / side % side, i % side))
            mss_row_fill(mss_mask_row(&grid->solid, i / side / side, i / side % side), i % side,
                         i % side + 1);
    assert_ok(mss_grid_finish(test_context, grid));
    return grid;
}

/* With 21 voxels across 10.5 units, rays run through the tips and along the four equator edges. */
START_TEST(rays_through_edges_and_vertices_are_right) {
    soup shape = {0};
    for (int octant = 0; octant < 8; octant++) {
        const vec3 x = vec3_of(octant & 1 ? 5.25 : -5.25, 0, 0),
                   y = vec3_of(0, octant & 2 ? 5.25 : -5.25, 0);
        const vec3 z = vec3_of(0, 0, octant & 4 ? 5.25 : -5.25);
        const bool right_handed = vec3_dot(vec3_cross(x, y), z) > 0;
        soup_add_triangle(&shape, x, right_handed ? y : z, right_handed ? z : y);
    }
    mss_grid *grid;
    assert_ok(soup_into_grid(test_context, &shape, 21, &grid));
    for (int i = 0; i < 21 * 21 * 21; i++) {
        const int x = i / 441, y = i / 21 % 21, z = i % 21;
        if (mss_mask_get(&grid->solid, x, y, z) != (abs(x - 10) + abs(y - 10) + abs(z - 10) <= 10))
            ck_abort_msg("voxel %d %d %d", x, y, z);
    }
    mss_grid_free(grid);
}

START_TEST(voxels_are_solid_where_their_centres_are_inside) {
    soup shape = {0};
    soup_add_grain(&shape, (uint64_t)_i, 6);
    mss_grid *grid;
    assert_ok(soup_into_grid(test_context, &shape, 14, &grid));
    const int *sides = grid->solid.shape;
    ck_assert_int_eq(MSS_MIN(sides[0], MSS_MIN(sides[1], sides[2])), 14);
    for (int x = -1; x <= sides[0]; x++)
        for (int y = -1; y <= sides[1]; y++)
            for (int z = -1; z <= sides[2]; z++)
                if (mss_mask_get(&grid->solid, x, y, z) !=
                    mss_target_encloses(TARGET(grid), vec3_of(x, y, z)))
                    ck_abort_msg("voxel %d %d %d", x, y, z);
    mss_grid_free(grid);
}

START_TEST(threads_that_share_the_rays_find_the_same_voxels) {
    soup shape = {0};
    soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(100, 80, 1));
    soup_add_ball(&shape, vec3_of(50, 40, 0), 3, 8);
    mss_mesh *mesh;
    mss_grid *alone, *shared;
    const mss_options options = {.size = sizeof options, .voxel_size = 0.2};
    assert_ok(soup_to_mesh(test_context, &shape, &mesh));
    assert_ok(mss_grid_from_mesh(test_context, mesh, &options, &alone));
    assert_ok(mss_context_set_threads(test_context, 2 + _i));
    assert_ok(mss_grid_from_mesh(test_context, mesh, &options, &shared));
    const mss_mask *solid = &alone->solid;
    const size_t words = (size_t)(mss_mask_row(solid, solid->shape[0], 0) - solid->words);
    ck_assert(memcmp(solid->words, shared->solid.words, words * sizeof *solid->words) == 0);
    mss_grid_free(alone);
    mss_grid_free(shared);
    mss_mesh_free(mesh);
    free(shape.corners);
}

/* Needles and plates at 100 to 1, upright and turned. */
START_TEST(slender_shapes_get_a_grid_that_resolves_them) {
    soup shape = {0};
    soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(100, _i % 2 ? 80 : 1.2, 1));
    if (_i >= 2)
        soup_turn(&shape, 5);
    mss_grid *grid;
    assert_ok(soup_into_grid(test_context, &shape, 0, &grid));
    ck_assert_double_lt(mss_mask_voxels(&grid->solid), 2e7);
    ck_assert_double_lt(grid->voxel_size, 0.1);
    ck_assert_double_eq_tol(
        (double)grid->solid_count * pow(grid->voxel_size, 3) / grid->mesh->body.volume, 1, 0.03);
    mss_grid_free(grid);
}

START_TEST(grids_too_large_or_too_coarse_are_refused) {
    soup shape = {0};
    soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(1, 1, 1));
    soup_add_box(&shape, vec3_of(3, 3, 3), vec3_of(4, 4, 4));
    mss_mesh *mesh;
    mss_grid *grid;
    assert_ok(soup_to_mesh(test_context, &shape, &mesh));
    mss_options options = {.size = sizeof options, .voxel_size = 1e-30};
    assert_fails(mss_grid_from_mesh(test_context, mesh, &options, &grid), MSS_ERROR_LIMIT,
                 "voxels");
    options.voxel_size = 10;
    assert_fails(mss_grid_from_mesh(test_context, mesh, &options, &grid), MSS_ERROR_SHAPE,
                 "smaller voxels");
    ck_assert_ptr_null(grid);
    mss_mesh_free(mesh);
    free(shape.corners);
}

static bool everywhere(int x, int y, int z) {
    return x + y + z >= 0;
}

static bool porous(int x, int y, int z) {
    uint64_t seed = (uint64_t)x * 10000 + (uint64_t)y * 100 + (uint64_t)z;
    return mss_random_bits(&seed) % 300 != 0;
}

START_TEST(a_volume_weighs_as_its_cubes) {
    mss_grid *grid = grid_where(4, everywhere);
    grid->voxel_size = 0.5;
    grid->origin = vec3_of(1e6, 0, -3);
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_grid_mass_properties(test_context, grid, 3, &body));
    ck_assert(body.mass == 24 && body.centroid[0] == 1e6 + 1 && body.centroid[2] == -2);
    ck_assert_double_eq_tol(body.principal_moments[1], 24 * 4 / 6.0, 1e-12);
    ck_assert_double_eq_tol(body.bounding_radius, sqrt(3), 1e-12);
    assert_fails(mss_grid_mass_properties(test_context, grid, 0, &body), MSS_ERROR_ARGUMENT,
                 "density");
    mss_grid_free(grid);
}

START_TEST(the_cover_counts_voxels_beyond_the_grid_once) {
    enum { SIDE = 12, BALLS = 15, REACH = 15 };
    mss_grid *grid = grid_where(SIDE, porous);
    mss_cover cover;
    assert_ok(mss_cover_create(test_context, grid, &cover));
    uint64_t seed = (uint64_t)_i, total = 0, shared = 0;
    mss_ball balls[BALLS];
    for (int i = 0; i < BALLS; i++) {
        for (int a = 0; a < 3; a++)
            balls[i].centre.at[a] = mss_random_between(&seed, -6, SIDE + 6);
        balls[i].radius = mss_random_between(&seed, 0.2, 8);
        assert_ok(mss_cover_add(test_context, &cover, balls[i]));
    }
    for (int x = -REACH; x < SIDE + REACH; x++)
        for (int y = -REACH; y < SIDE + REACH; y++)
            for (int z = -REACH; z < SIDE + REACH; z++) {
                bool covered = false;
                for (int i = 0; i < BALLS; i++)
                    covered |= vec3_distance(vec3_of(x, y, z), balls[i].centre) <
                               balls[i].radius - MSS_COVER_MARGIN;
                total += covered;
                shared += covered && mss_mask_get(&grid->solid, x, y, z);
            }
    ck_assert_uint_eq(cover.total, total);
    ck_assert_uint_eq(cover.shared, shared);
    assert_fails(mss_cover_add(test_context, &cover, (mss_ball){.radius = 1e5}), MSS_ERROR_ARGUMENT,
                 "units");
    mss_cover_free(&cover);
    mss_grid_free(grid);
}

START_TEST(grown_balls_touch_two_background_voxels_and_hold_none) {
    enum { SIDE = 20 };
    mss_grid *grid = grid_where(SIDE, porous);
    uint64_t seed = 3;
    for (int trial = 0; trial < 60; trial++) {
        vec3 start;
        for (int a = 0; a < 3; a++)
            start.at[a] = mss_random_between(&seed, 0, SIDE - 1);
        const double room =
            vec3_distance(start, mss_target_nearest(TARGET(grid), start, trial % 7));
        const mss_ball ball = mss_target_grow(TARGET(grid), start, trial % 7, SIDE);
        ck_assert_double_le(vec3_distance(start, ball.centre) + room, ball.radius + 1);
        ck_assert_double_ge(ball.radius, room - 1e-9);
        int touching = 0;
        for (int i = 0; i < 22 * 22 * 22; i++) {
            const int x = i / 484 - 1, y = i / 22 % 22 - 1, z = i % 22 - 1;
            const double clear = vec3_distance(vec3_of(x, y, z), ball.centre) - ball.radius;
            if (!mss_mask_get(&grid->solid, x, y, z) && clear < 1e-6) {
                ck_assert_double_gt(clear, -1e-6);
                touching++;
            }
        }
        ck_assert_int_ge(touching, 2);
    }
    mss_grid_free(grid);
}

/* A sealed room, and a tunnel that reaches the outside round two bends. */
static bool with_room_and_tunnel(int x, int y, int z) {
    const bool room = x > 2 && x < 6 && y > 2 && y < 6 && z > 60 && z < 68;
    return !room && !(x == 20 && y == 20 && z > 5 && z < 66) &&
           !(x == 20 && y >= 20 && y < 30 && z == 6) && !(x >= 20 && y == 29 && z == 6);
}

START_TEST(only_sealed_cavities_are_filled) {
    mss_grid *grid = grid_where(70, with_room_and_tunnel);
    assert_ok(mss_mask_fill_cavities(test_context, &grid->solid));
    ck_assert_uint_eq(mss_mask_count(&grid->solid), grid->solid_count + 3 * 3 * 7);
    ck_assert(!mss_mask_get(&grid->solid, 20, 20, 65));
    mss_grid_free(grid);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, rays_through_edges_and_vertices_are_right);
    tcase_add_loop_test(tests, voxels_are_solid_where_their_centres_are_inside, 0, 3);
    tcase_add_loop_test(tests, threads_that_share_the_rays_find_the_same_voxels, 0, 3);
    tcase_add_loop_test(tests, slender_shapes_get_a_grid_that_resolves_them, 0, 4);
    tcase_add_test(tests, grids_too_large_or_too_coarse_are_refused);
    tcase_add_test(tests, a_volume_weighs_as_its_cubes);
    tcase_add_loop_test(tests, the_cover_counts_voxels_beyond_the_grid_once, 0, 6);
    tcase_add_test(tests, grown_balls_touch_two_background_voxels_and_hold_none);
    tcase_add_test(tests, only_sealed_cavities_are_filled);
}
