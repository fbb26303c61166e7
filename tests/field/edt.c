/* The distance transform, from scratch and incrementally, on every vector path. */
#include "field/edt.h"
#include "base/random.h"
#include "field/oracle.h"
#include "support/harness.h"

/* Odd cases take the portable path, and two in four use three threads. */
static void choose_path(int index) {
    use_vector_path(index);
    assert_ok(mss_context_set_threads(test_context, index & 2 ? 3 : 1));
}

static mss_grid *empty_grid(size_t x, size_t y, size_t z) {
    mss_grid *grid;
    assert_ok(mss_grid_begin(test_context, (size_t[]){x, y, z}, vec3_of(0, 0, 0), 1, &grid));
    return grid;
}

static mss_grid *random_grid(uint64_t *seed, const size_t most[3]) {
    size_t shape[3];
    for (int a = 0; a < 3; a++)
        shape[a] = 1 + mss_random_bits(seed) % most[a];
    return empty_grid(shape[0], shape[1], shape[2]);
}

static void fill_at_random(mss_mask *mask, uint64_t *seed, double background) {
    for (int x = 0; x < mask->shape[0]; x++)
        for (int y = 0; y < mask->shape[1]; y++)
            for (int z = 0; z < mask->shape[2]; z++)
                if (mss_random_between(seed, 0, 1) >= background)
                    mss_row_fill(mss_mask_row(mask, x, y), z, z + 1);
}

static void check_transform(mss_grid *grid, uint32_t *(*oracle)(const mss_mask *)) {
    mss_distances distances;
    assert_ok(mss_edt_of_mask(test_context, &grid->solid, MSS_EXTENT_SOLID, &distances));
    assert_distances(&distances, oracle(&grid->solid));
    mss_distances_free(&distances);
    mss_grid_free(grid);
}

START_TEST(equals_brute_force) {
    static const double backgrounds[] = {0, 0.002, 0.02, 0.3, 0.9, 1};
    choose_path(_i);
    uint64_t seed = (uint64_t)_i / 2;
    mss_grid *grid = random_grid(&seed, (size_t[]){19, 19, 19});
    fill_at_random(&grid->solid, &seed, backgrounds[_i / 4 % 6]);
    check_transform(grid, brute_force_transform);
}

START_TEST(is_exact_on_larger_and_longer_masks) {
    static const size_t shapes[][3] = {
        {64, 71, 130}, {2500, 9, 10}, {7, 2500, 12}, {11, 8, 5000}, {96, 88, 80}};
    choose_path(_i);
    uint64_t seed = (uint64_t)_i;
    const size_t *shape = shapes[_i / 2];
    mss_grid *grid = empty_grid(shape[0], shape[1], shape[2]);
    fill_at_random(&grid->solid, &seed, _i < 2 ? 1e-3 : 2e-5);
    check_transform(grid, separable_transform);
}

static uint32_t in_box_with_pore(int side, const int pore[3], const int voxel[3]) {
    int to_pore = 0, to_face = side;
    for (int a = 0; a < 3; a++) {
        to_pore += (voxel[a] - pore[a]) * (voxel[a] - pore[a]);
        to_face = MSS_MIN(to_face, MSS_MIN(voxel[a] + 1, side - voxel[a]));
    }
    return (uint32_t)MSS_MIN(to_pore, to_face * to_face);
}

/* Squares past 2^16 need the upper bits. A box with one pore has a closed form. */
START_TEST(is_exact_past_sixteen_bits) {
    enum { SIDE = 530 };
    static const int pore[3] = {100, 120, 90};
    mss_grid *grid = empty_grid(SIDE, SIDE, SIDE);
    for (int x = 0; x < SIDE; x++)
        for (int y = 0; y < SIDE; y++)
            mss_row_fill(mss_mask_row(&grid->solid, x, y), 0, SIDE);
    mss_mask_row(&grid->solid, pore[0], pore[1])[pore[2] / 64] ^= UINT64_C(1) << pore[2] % 64;
    mss_distances distances;
    assert_ok(mss_edt_of_mask(test_context, &grid->solid, MSS_EXTENT_SOLID, &distances));
    uint32_t greatest = 0;
    for (int x = 0; x < SIDE; x += 5)
        for (int y = 0; y < SIDE; y += 11)
            for (int z = 0; z < SIDE; z++) {
                const uint32_t squared = mss_squared_distance(&distances, x, y, z);
                if (squared != in_box_with_pore(SIDE, pore, (int[]){x, y, z}))
                    ck_abort_msg("voxel %d %d %d is %u", x, y, z, squared);
                greatest = MSS_MAX(greatest, squared);
            }
    ck_assert_uint_gt(greatest, UINT16_MAX);
    mss_distances_free(&distances);
    mss_grid_free(grid);
}

/* The second cell is as unlike the first as a neighbour can be. */
START_TEST(cells_of_a_thick_grid_keep_their_upper_bits) {
    uint16_t low[2][LANES] = {{0}};
    uint8_t high[2] = {0};
    const mss_distances cells = {.low = low, .high = high};
    for (uint32_t first = 0; first <= MSS_MAX_DISTANCE; first++)
        for (int step = -8; step <= 8; step += 16) {
            const uint32_t other = (uint32_t)MSS_CLAMP((int)first + step, 0, MSS_MAX_DISTANCE);
            mss_cell_replace(&cells, 0, u_all(first * first));
            mss_cell_replace(&cells, 1, u_all(other * other));
            ck_assert_uint_eq(u_first(mss_cell_load(&cells, 0)), first * first);
            ck_assert_uint_eq(u_first(mss_cell_load_by(&cells, 1, 0)), other * other);
        }
    ck_assert(mss_cell_replace(&cells, 0, u_all(9)));
    ck_assert(!mss_cell_replace(&cells, 0, u_all(9)));
    ck_assert(mss_cell_replace(&cells, 0, u_all(9 + (1 << 16))));
}

/* Balls are mostly small, and every third is up to `largest`. */
static void check_updates(mss_grid *grid, uint64_t seed, int count, double largest) {
    const int *shape = grid->solid.shape;
    mss_cover cover;
    mss_edt edt;
    assert_ok(mss_cover_create(test_context, grid, &cover));
    mss_layout whole;
    assert_ok(mss_layout_create(test_context, &grid->solid, MSS_EXTENT_BOX, &whole));
    assert_ok(mss_edt_create(test_context, &whole, false, &edt));
    for (int n = 0; n < count; n++) {
        mss_ball ball = {.radius = mss_random_between(&seed, 0.3, n % 3 ? 8 : largest)};
        for (int a = 0; a < 3; a++)
            ball.centre.at[a] = mss_random_between(&seed, -4, shape[a] + 4);
        assert_ok(mss_cover_add(test_context, &cover, ball));
        mss_edt_update(test_context, &edt, &cover);
        assert_distances(&edt.result, separable_transform(&cover.covered));
    }
    mss_edt_free(&edt);
    free(whole.lines);
    mss_cover_free(&cover);
    mss_grid_free(grid);
}

START_TEST(updates_equal_transforms_from_scratch) {
    choose_path(_i);
    uint64_t seed = 100 + (uint64_t)_i;
    mss_grid *grid = _i < 4 ? empty_grid(50, 41, 70) : random_grid(&seed, (size_t[]){60, 60, 90});
    check_updates(grid, seed, 40, 22);
}

/* In a rod, runs grow far longer than any distance. In a cube that fills up, nearest sources leap
 * across wide ridges, and many changes fall between. */
START_TEST(updates_are_exact_in_rods_and_across_ridges) {
    static const size_t shapes[][3] = {{7, 9, 400}, {400, 9, 7}, {48, 48, 48}};
    const size_t *shape = shapes[_i / 2];
    choose_path(_i);
    check_updates(empty_grid(shape[0], shape[1], shape[2]), (uint64_t)_i, 90, 30);
}

START_TEST(field_values_are_lengths) {
    mss_grid *grid = empty_grid(3, 4, 5);
    uint64_t seed = 1;
    fill_at_random(&grid->solid, &seed, 0);
    grid->voxel_size = 0.25;
    mss_field *field;
    assert_ok(mss_field_create(test_context, grid, &field));
    mss_grid_free(grid);
    double values[3][4][5];
    assert_ok(mss_field_values(test_context, field, (double *)values, 60));
    ck_assert(values[0][0][0] == 0.25 && values[1][1][2] == 0.5 && values[1][3][2] == 0.25);
    assert_fails(mss_field_values(test_context, field, (double *)values, 59), MSS_ERROR_ARGUMENT,
                 "3 x 4 x 5");
    mss_field_free(field);
}

START_TEST(refuses_a_field_past_the_memory_limit) {
    mss_grid *grid = empty_grid(200, 200, 200);
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 4000000));
    mss_field *field;
    assert_fails(mss_field_create(test_context, grid, &field), MSS_ERROR_LIMIT, "MB of memory");
    ck_assert_ptr_null(field);
    mss_grid_free(grid);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, equals_brute_force, 0, 48);
    tcase_add_loop_test(tests, is_exact_on_larger_and_longer_masks, 0, 10);
    tcase_add_test(tests, is_exact_past_sixteen_bits);
    tcase_add_test(tests, cells_of_a_thick_grid_keep_their_upper_bits);
    tcase_add_loop_test(tests, updates_equal_transforms_from_scratch, 0, 16);
    tcase_add_loop_test(tests, updates_are_exact_in_rods_and_across_ridges, 0, 6);
    tcase_add_test(tests, field_values_are_lengths);
    tcase_add_test(tests, refuses_a_field_past_the_memory_limit);
}
