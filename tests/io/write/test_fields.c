/* Fields as files. tests/integration/dem reads them with NumPy and VTK. */
#include "files.h"

#include <stdlib.h>

enum { X = 5, Y = 7, Z = 9, VOXELS = X * Y * Z };

static mss_generator *generator;

static void set_up(void) {
    uint8_t voxels[VOXELS];
    for (int i = 0; i < VOXELS; i++)
        voxels[i] = i % 50 != 3;
    const mss_array array = {sizeof array, voxels, MSS_TYPE_UINT8, {X, Y, Z}, {0}};
    const mss_options options = {.size = sizeof options, .voxel_size = 2, .origin = {10, 20, 30}};
    mss_grid *grid;
    mss_field *field;
    assert_ok(mss_grid_create(test_context, &array, &options, &grid));
    assert_ok(mss_field_create(test_context, grid, &field));
    assert_ok(mss_generator_create(test_context, field, NULL, &generator));
    assert_ok(mss_generator_step(test_context, generator, NULL));
    mss_field_free(field);
    mss_grid_free(grid);
}

static void tear_down(void) {
    mss_generator_free(generator);
}

static double little_endian_double(const char *bytes) {
    uint64_t bits = 0;
    for (int i = 7; i >= 0; i--)
        bits = bits << 8 | (uint8_t)bytes[i];
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

START_TEST(files_hold_the_generators_values) {
    double values[VOXELS];
    assert_ok(mss_generator_values(test_context, generator, _i, values, VOXELS));
    assert_ok(mss_generator_write(test_context, generator, _i, scratch_path("e.npy")));
    assert_ok(mss_generator_write(test_context, generator, _i, scratch_path("e.VTI")));
    size_t size;
    char *npy = read_file(scratch_path("e.npy"), &size);
    char *vti = read_file(scratch_path("e.VTI"), NULL);
    ck_assert_uint_eq(size, 128 + sizeof values);
    ck_assert_ptr_nonnull(strstr(npy + 10, "'shape': (5, 7, 9)"));
    ck_assert_ptr_nonnull(strstr(vti, "\"0 4 0 6 0 8\" Origin=\"11 21 31\" Spacing=\"2 2 2\""));
    const char *image = strstr(vti, "\n_") + 2 + 8;
    for (int i = 0; i < VOXELS; i++) {
        const int x = i / (Y * Z), y = i / Z % Y, z = i % Z;
        ck_assert_double_eq(little_endian_double(npy + 128 + 8 * i), values[i]);
        ck_assert_double_eq(little_endian_double(image + 8 * (x + X * (y + Y * z))), values[i]);
    }
    free(npy);
    free(vti);
}

START_TEST(a_refusal_leaves_no_file) {
    assert_fails(mss_generator_write(test_context, generator, 0, scratch_path("e.csv")),
                 MSS_ERROR_ARGUMENT, ".npy or .vti");
    assert_fails(mss_generator_write(test_context, generator, 4, scratch_path("e.vti")),
                 MSS_ERROR_ARGUMENT, "quantity");
    assert_fails(mss_generator_write(test_context, generator, MSS_QUANTITY_MASKED_RESIDUAL,
                                     scratch_path("e.vti")),
                 MSS_ERROR_ARGUMENT, "masked");
    assert_fails(mss_generator_write(test_context, generator, 0, scratch_path("absent/e.npy")),
                 MSS_ERROR_IO, "absent/e.npy");
    ck_assert_int_eq(count_entries(scratch_path("")), 0);
}

static mss_status write_residual(void *path) {
    return mss_generator_write(test_context, generator, MSS_QUANTITY_RESIDUAL, path);
}

START_TEST(any_allocation_may_fail) {
    fail_each_allocation(write_residual, (void *)scratch_path(_i ? "e.npy" : "e.vti"));
    ck_assert_int_eq(count_entries(scratch_path("")), 1);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, files_hold_the_generators_values, 0, MSS_QUANTITY_RESIDUAL + 1);
    tcase_add_test(tests, a_refusal_leaves_no_file);
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, 2);
}
