/* Listing a scan's grains, and making their grids and clumps. */
#include "base/random.h"
#include "base/thread.h"
#include "grid/array.h"
#include "grid/grid.h"
#include "support/harness.h"

enum { X = 13, Y = 11, Z = 37, VOXELS = X * Y * Z, TYPES = MSS_TYPE_FLOAT64 + 1, LAYOUTS = 4 };

static int64_t labels[X][Y][Z];
static uint8_t memory[2 * VOXELS * sizeof(int64_t) + 1];

#define STORE(name, type)                                                                          \
    case name:                                                                                     \
        memcpy(at, &(type){(type)label}, sizeof(type));                                            \
        break

static void store(uint8_t *at, mss_type type, int64_t label) {
    switch (type) {
        STORE(MSS_TYPE_UINT8, uint8_t);
        STORE(MSS_TYPE_INT8, int8_t);
        STORE(MSS_TYPE_UINT16, uint16_t);
        STORE(MSS_TYPE_INT16, int16_t);
        STORE(MSS_TYPE_UINT32, uint32_t);
        STORE(MSS_TYPE_INT32, int32_t);
        STORE(MSS_TYPE_UINT64, uint64_t);
        STORE(MSS_TYPE_INT64, int64_t);
        STORE(MSS_TYPE_FLOAT32, float);
        STORE(MSS_TYPE_FLOAT64, double);
    }
}

/* `labels` in unaligned memory: in C order, Fortran order, reversed, or with gaps. */
static mss_array lay_out(mss_type type, int layout) {
    const ptrdiff_t width = (ptrdiff_t)mss_type_size(type);
    const ptrdiff_t strides[LAYOUTS][3] = {
        {Y * Z, Z, 1}, {1, X, X * Y}, {-Y * Z, -Z, -1}, {2 * Z, 2 * X * Z, 2}};
    mss_array array = {sizeof array, memory + 1, type, {X, Y, Z}, {0}};
    if (layout == 2)
        array.data = memory + 1 + (VOXELS - 1) * width;
    for (int a = 0; a < 3; a++)
        array.strides[a] = strides[layout][a] * width;
    for (size_t i = 0; i < VOXELS; i++) {
        const size_t at[3] = {i / Z / Y, i / Z % Y, i % Z};
        store((uint8_t *)mss_array_at(&array, at), type, labels[at[0]][at[1]][at[2]]);
    }
    return array;
}

static void paint(int64_t label, int x, int y, int z, int side, int length) {
    for (int i = x; i < MSS_MIN(x + side, X); i++)
        for (int j = y; j < MSS_MIN(y + side, Y); j++)
            for (int k = z; k < MSS_MIN(z + length, Z); k++)
                labels[i][j][k] = label;
}

/* Labels from the whole of the type's range. */
static void paint_at_random(mss_type type, uint64_t state) {
    const int bits = type >= MSS_TYPE_FLOAT32 ? 24 : 8 * (int)mss_type_size(type);
    const bool is_signed = type % 2 || type >= MSS_TYPE_FLOAT32;
    memset(labels, 0, sizeof labels);
    for (int i = 0; i < 300; i++) {
        const uint64_t drawn = mss_random_bits(&state) >> (64 - bits),
                       place = mss_random_bits(&state);
        const uint64_t label = is_signed ? drawn - (UINT64_C(1) << (bits - 1)) : drawn;
        paint((int64_t)label, (int)(place % X), (int)(place / X % Y), (int)((place >> 20) % Z),
              1 + (int)(place >> 40 & 1), 1 + (int)(place >> 50) % 20);
    }
}

static mss_grain_info describe_plainly(int64_t label) {
    mss_grain_info info = {.label = label, .first = {X, Y, Z}};
    size_t last[3] = {0, 0, 0};
    for (size_t i = 0; i < VOXELS; i++) {
        const size_t at[3] = {i / Z / Y, i / Z % Y, i % Z}, ends[3] = {X - 1, Y - 1, Z - 1};
        if (labels[at[0]][at[1]][at[2]] != label)
            continue;
        info.voxels++;
        for (int a = 0; a < 3; a++) {
            info.first[a] = MSS_MIN(info.first[a], at[a]);
            last[a] = MSS_MAX(last[a], at[a]);
            info.shape[a] = last[a] + 1 - info.first[a];
            info.on_border |= at[a] == 0 || at[a] == ends[a];
        }
    }
    return info;
}

START_TEST(the_list_equals_a_plain_count) {
    paint_at_random(_i % TYPES, (uint64_t)_i);
    const mss_array array = lay_out(_i % TYPES, _i / TYPES);
    mss_scan *scan;
    assert_ok(mss_context_set_threads(test_context, 1 + _i % 3));
    assert_ok(mss_scan_create(test_context, &array, NULL, &scan));
    ck_assert_int_eq(warned_of("2^63"), array.type == MSS_TYPE_UINT64);
    uint64_t voxels = describe_plainly(0).voxels;
    int64_t before = 0;
    for (size_t i = 0; i < mss_scan_count(scan); i++) {
        mss_grain_info info = {.size = sizeof info};
        mss_grid *grid;
        assert_ok(mss_scan_describe_grain(test_context, scan, i, &info));
        assert_ok(mss_grid_from_scan(test_context, scan, i, &grid));
        const mss_grain_info plain = describe_plainly(info.label);
        ck_assert((!i || info.label > before) && info.voxels == plain.voxels &&
                  grid->solid_count == plain.voxels && info.on_border == plain.on_border &&
                  memcmp(info.first, plain.first, sizeof info.first) == 0 &&
                  memcmp(info.shape, plain.shape, sizeof info.shape) == 0);
        before = info.label;
        voxels += info.voxels;
        mss_grid_free(grid);
    }
    ck_assert_uint_eq(voxels, VOXELS);
    mss_scan_free(scan);
}

/* Two blocks that touch, and a speck. */
static mss_array three_grains(mss_type type) {
    memset(labels, 0, sizeof labels);
    paint(70, 2, 1, 3, 8, 12);
    paint(5, 3, 2, 15, 7, 9);
    paint(9, 11, 9, 30, 1, 1);
    return lay_out(type, 0);
}

START_TEST(a_grid_lies_where_its_grain_does) {
    const mss_array array = three_grains(MSS_TYPE_UINT8);
    const mss_options options = {
        .size = sizeof options, .scale = 10, .voxel_size = 0.5, .origin = {1, 2, 3}};
    mss_scan *scan;
    mss_grid *grid;
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_scan_create(test_context, &array, &options, &scan));
    assert_ok(mss_grid_from_scan(test_context, scan, 2, &grid));
    mss_scan_free(scan);
    assert_ok(mss_grid_mass_properties(test_context, grid, 1, &body));
    ck_assert_double_eq_tol(body.volume, 8 * 8 * 12 * 125, 1e-6);
    for (int a = 0; a < 3; a++)
        ck_assert_double_eq_tol(body.centroid[a], ((double[]){40, 45, 75})[a], 1e-9);
    mss_grid_free(grid);
}

START_TEST(clumps_are_those_of_each_grain_alone) {
    const mss_array array = three_grains(MSS_TYPE_INT16);
    const mss_options options = {.size = sizeof options, .max_spheres = 4, .min_radius = 2};
    const size_t grains[] = {2, 1, 0};
    mss_scan *scan;
    mss_clump *clumps[3], *alone;
    assert_ok(mss_context_set_threads(test_context, 1 + _i));
    assert_ok(mss_scan_create(test_context, &array, NULL, &scan));
    assert_ok(mss_scan_clumps(test_context, scan, grains, 3, &options, clumps));
    ck_assert(!clumps[1] && warned_of("label 9: no clump: no sphere"));
    for (size_t i = 0; i < 3; i += 2) {
        mss_grid *grid;
        assert_ok(mss_grid_from_scan(test_context, scan, grains[i], &grid));
        assert_ok(mss_clump_from_grid(test_context, grid, &options, &alone));
        ck_assert_uint_eq(mss_clump_count(clumps[i]), mss_clump_count(alone));
        ck_assert_mem_eq(mss_clump_spheres(clumps[i]), mss_clump_spheres(alone),
                         mss_clump_count(alone) * sizeof(mss_sphere));
        mss_clump_free(clumps[i]);
        mss_clump_free(alone);
        mss_grid_free(grid);
    }
    assert_fails(mss_scan_clumps(test_context, scan, (size_t[]){0, 3}, 2, NULL, clumps),
                 MSS_ERROR_ARGUMENT, "no grain of index 3");
    ck_assert_ptr_null(clumps[0]);
    mss_scan_free(scan);
}

/* Holds the calling thread up, which leaves the slices to one that starts from the last. */
static int dawdle(void *user, const char *phase, double fraction) {
    (void)user, (void)phase;
    for (int i = 0; fraction > 0 && i < 100; i++)
        mss_thread_doze();
    return 0;
}

START_TEST(the_first_value_that_is_no_label_is_named) {
    const mss_array array = three_grains(MSS_TYPE_FLOAT64);
    mss_scan *scan;
    assert_ok(mss_context_set_threads(test_context, 1 + _i / 2));
    mss_context_set_progress(test_context, dawdle, NULL);
    for (size_t x = 4; x < X; x++)
        memcpy((void *)mss_array_at(&array, (size_t[]){x, 5, 6}), &(double){_i % 2 ? NAN : 0.5}, 8);
    assert_fails(mss_scan_create(test_context, &array, NULL, &scan), MSS_ERROR_ARGUMENT,
                 "voxel (4, 5, 6)");
}

START_TEST(volumes_that_are_not_labelled_are_named) {
    mss_array array = three_grains(MSS_TYPE_FLOAT64);
    mss_scan *scan;
    assert_ok(mss_context_set_threads(test_context, 3));
    memset(memory, 0, sizeof memory);
    assert_fails(mss_scan_create(test_context, &array, NULL, &scan), MSS_ERROR_SHAPE, "no grain");
    array = (mss_array){sizeof array, memory, MSS_TYPE_UINT8, {X, Y, Z}, {0}};
    for (int i = 0; i < VOXELS; i++)
        memory[i] = (uint8_t)(i * 7);
    assert_ok(mss_scan_create(test_context, &array, NULL, &scan));
    ck_assert(warned_of("grey-valued"));
    mss_scan_free(scan);
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 20000));
    assert_fails(mss_scan_create(test_context, &array, NULL, &scan), MSS_ERROR_LIMIT,
                 "too many labels");
}

START_TEST(a_scan_read_from_memory_keeps_its_own_values) {
    const mss_options options = {.size = sizeof options, .raw_shape = {X, Y, Z}};
    mss_scan *scan;
    assert_ok(mss_scan_read_memory(test_context, three_grains(MSS_TYPE_UINT8).data, VOXELS,
                                   &options, &scan));
    memset(memory, 0, sizeof memory);
    ck_assert_uint_eq(mss_scan_count(scan), 3);
    mss_grain_info grain = {.size = sizeof grain};
    mss_grid_info info = {.size = sizeof info};
    mss_grid *grid;
    assert_ok(mss_scan_describe_grain(test_context, scan, 0, &grain));
    assert_ok(mss_grid_from_scan(test_context, scan, 0, &grid));
    assert_ok(mss_grid_describe(test_context, grid, &info));
    ck_assert_uint_eq(info.solid_voxels, grain.voxels);
    mss_grid_free(grid);
    mss_scan_free(scan);
}

static mss_status read_and_clump(void *path) {
    const mss_options options = {
        .size = sizeof options, .raw_shape = {X, Y, Z}, .max_spheres = 2, .min_radius = 2};
    mss_scan *scan;
    mss_clump *clumps[3];
    MSS_TRY(mss_scan_read(test_context, path, &options, &scan));
    const mss_status status = mss_scan_clumps(test_context, scan, NULL, 3, &options, clumps);
    bool as_promised = true;
    for (int i = 0; i < 3; i++) {
        as_promised &= (clumps[i] != NULL) == (status == MSS_OK && i != 1);
        mss_clump_free(clumps[i]);
    }
    mss_scan_free(scan);
    return as_promised ? status : MSS_ERROR_ARGUMENT;
}

START_TEST(any_allocation_may_fail) {
    const char *path = scratch_path("scan.raw");
    FILE *file = fopen(path, "wb");
    ck_assert_uint_eq(fwrite(three_grains(MSS_TYPE_UINT8).data, 1, VOXELS, file), VOXELS);
    fclose(file);
    fail_each_allocation(read_and_clump, (void *)path);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_list_equals_a_plain_count, 0, TYPES * LAYOUTS);
    tcase_add_test(tests, a_grid_lies_where_its_grain_does);
    tcase_add_loop_test(tests, clumps_are_those_of_each_grain_alone, 0, 3);
    tcase_add_loop_test(tests, the_first_value_that_is_no_label_is_named, 0, 6);
    tcase_add_test(tests, volumes_that_are_not_labelled_are_named);
    tcase_add_test(tests, a_scan_read_from_memory_keeps_its_own_values);
    tcase_add_test(tests, any_allocation_may_fail);
}
