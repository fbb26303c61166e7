/* Grids from arrays in memory, against a plain comparison of each voxel. */
#include "base/random.h"
#include "grid/array.h"
#include "grid/grid.h"
#include "support/harness.h"

enum { TYPES = MSS_TYPE_FLOAT64 + 1 };

static void store(uint8_t *at, mss_type type, int value) {
    const union {
        int8_t i8;
        int16_t i16;
        int32_t i32;
        int64_t i64;
        float f32;
        double f64;
    } forms[] = {{.i8 = (int8_t)value}, {.i16 = (int16_t)value}, {.i32 = value},
                 {.i64 = value},        {.f32 = (float)value},   {.f64 = value}};
    memcpy(at, &forms[type < MSS_TYPE_FLOAT32 ? type / 2 : type - 4], mss_type_size(type));
}

static bool is_solid(double value, const mss_options *options) {
    return options->select == MSS_SELECT_NONZERO ? value != 0
           : options->select == MSS_SELECT_LABEL ? value == (double)options->label
                                                 : value >= options->threshold;
}

static void assert_selects(const mss_array *array, const mss_options *options) {
    mss_grid *grid;
    const mss_status status = mss_grid_create(test_context, array, options, &grid);
    uint64_t count = 0;
    size_t at[3];
    for (at[0] = 0; at[0] < array->shape[0]; at[0]++)
        for (at[1] = 0; at[1] < array->shape[1]; at[1]++)
            for (at[2] = 0; at[2] < array->shape[2]; at[2]++) {
                double value;
                mss_array_read_row(array, at, 2, 1, &value);
                count += is_solid(value, options);
                if (is_solid(value, options) !=
                    (grid && mss_mask_get(&grid->solid, (int)at[0], (int)at[1], (int)at[2])))
                    ck_abort_msg("wrong for %g at %zu %zu %zu", value, at[0], at[1], at[2]);
            }
    ck_assert_int_eq(status, count ? MSS_OK : MSS_ERROR_SHAPE);
    ck_assert_uint_eq(grid ? grid->solid_count : 0, count);
    mss_grid_free(grid);
}

/* Each axis in turn is the fastest; some layouts have gaps or run backwards, and none is aligned.
 */
START_TEST(any_type_and_strides_select_alike) {
    static const size_t shapes[][3] = {{3, 5, 131}, {1030, 2, 3}, {2, 3, 1100}, {1, 9, 1}};
    static const double cuts[] = {-1e30, -2.5, 0, 1, 2.5, 254, 65534, 1e30};
    static const int64_t labels[] = {0, 2, -1, 255, 258, INT64_MIN};
    uint64_t seed = 11;
    for (int layout = 0; layout < 12; layout++) {
        mss_array array = {.size = sizeof array, .type = (mss_type)_i};
        memcpy(array.shape, shapes[layout % 4], sizeof array.shape);
        const size_t width = mss_type_size(array.type);
        size_t size = width * (layout % 5 == 4 ? 2 : 1), start = 1;
        for (int n = 0, a = layout % 3; n < 3; n++, size *= array.shape[a], a = (a + 1) % 3) {
            const bool backwards = layout > 5 && n == layout % 2;
            array.strides[a] = backwards ? -(ptrdiff_t)size : (ptrdiff_t)size;
            start += backwards ? size * (array.shape[a] - 1) : 0;
        }
        uint8_t *bytes = malloc(size + 1);
        for (size_t i = 0; i < size; i += width)
            store(bytes + 1 + i, array.type, (int)(mss_random_bits(&seed) % 7) - 3);
        array.data = bytes + start;

        /* Smoothing is most of the work, so it is done for each shape once. */
        const mss_volume_surface surface = layout < 4 ? MSS_SURFACE_SMOOTH : MSS_SURFACE_VOXELS;
        mss_options options = {.size = sizeof options, .surface = surface};
        assert_selects(&array, &options);
        options.select = MSS_SELECT_THRESHOLD;
        for (size_t i = 0; i < sizeof cuts / sizeof *cuts; i++)
            options.threshold = cuts[i], assert_selects(&array, &options);
        options.select = MSS_SELECT_LABEL, options.threshold = 0;
        for (size_t i = 0; i < sizeof labels / sizeof *labels; i++)
            options.label = labels[i], assert_selects(&array, &options);
        free(bytes);
    }
}

static mss_array row_of(const void *values, mss_type type, size_t count) {
    return (mss_array){sizeof(mss_array), values, type, {1, 1, count}, {0}};
}

static mss_status make(mss_array array, mss_options options, mss_grid_info *info) {
    options.size = sizeof options;
    *info = (mss_grid_info){.size = sizeof *info};
    mss_grid *grid;
    MSS_TRY(mss_grid_create(test_context, &array, &options, &grid));
    assert_ok(mss_grid_describe(test_context, grid, info));
    mss_grid_free(grid);
    return MSS_OK;
}

START_TEST(edge_values_are_exact) {
    mss_grid_info info;
    const float reals[] = {-0.0F, 0.7F, INFINITY, -INFINITY, 1e-45F};
    assert_ok(make(row_of(reals, MSS_TYPE_FLOAT32, 5), (mss_options){0}, &info));
    ck_assert_uint_eq(info.solid_voxels, 4);
    assert_ok(make(row_of(reals, MSS_TYPE_FLOAT32, 5),
                   (mss_options){.select = MSS_SELECT_THRESHOLD, .threshold = 0.7}, &info));
    ck_assert_uint_eq(info.solid_voxels, 2);
    const int64_t labels[] = {INT64_MAX, INT64_MAX - 1};
    assert_ok(make(row_of(labels, MSS_TYPE_INT64, 2),
                   (mss_options){.select = MSS_SELECT_LABEL, .label = INT64_MAX}, &info));
    ck_assert_uint_eq(info.solid_voxels, 1);
}

START_TEST(grey_and_labelled_volumes_are_warned_of) {
    uint8_t values[64];
    mss_grid_info info;
    for (int i = 0; i < 64; i++)
        values[i] = (uint8_t)(_i == 0 ? 255 * (i % 3 > 0) : _i == 1 ? i / 16 : i);
    assert_ok(make(row_of(values, MSS_TYPE_UINT8, 64),
                   (mss_options){.select = MSS_SELECT_THRESHOLD, .threshold = 1}, &info));
    ck_assert_uint_eq(test_context->warning_count, 0);
    assert_ok(make(row_of(values, MSS_TYPE_UINT8, 64), (mss_options){0}, &info));
    ck_assert_int_eq(warned_of("looks labelled"), _i == 1);
    ck_assert_int_eq(warned_of("looks grey-valued"), _i == 2);
}

START_TEST(the_grid_is_placed_scaled_and_filled) {
    uint8_t cube[3][3][3];
    memset(cube, 1, sizeof cube);
    cube[1][1][1] = 0;
    const mss_array array = {sizeof array, cube, MSS_TYPE_UINT8, {3, 3, 3}, {0}};
    mss_grid_info info;
    assert_ok(make(array, (mss_options){0}, &info));
    ck_assert(info.solid_voxels == 26 && info.voxel_size == 1);
    assert_ok(
        make(array,
             (mss_options){.scale = 4, .voxel_size = 0.5, .origin = {1, 2, 3}, .fill_cavities = 1},
             &info));
    ck_assert(info.solid_voxels == 27 && info.voxel_size == 2 && info.origin[2] == 12);
}

START_TEST(bad_arrays_are_explained) {
    const double values[] = {0, 3, NAN};
    mss_grid_info info;
    const mss_options plain = {0};
    assert_fails(make(row_of(values, MSS_TYPE_FLOAT64, 3), plain, &info), MSS_ERROR_ARGUMENT,
                 "voxel (0, 0, 2) is NaN");
    assert_fails(make(row_of(values, MSS_TYPE_FLOAT64, 1), plain, &info), MSS_ERROR_SHAPE,
                 "all are zero");
    assert_fails(make(row_of(values, MSS_TYPE_FLOAT64, 2),
                      (mss_options){.select = MSS_SELECT_LABEL, .label = 7}, &info),
                 MSS_ERROR_SHAPE, "label 7; the values run from 0 to 3");
    assert_fails(make(row_of(NULL, MSS_TYPE_UINT8, 1), plain, &info), MSS_ERROR_ARGUMENT, "NULL");
    assert_fails(make(row_of(values, (mss_type)TYPES, 1), plain, &info), MSS_ERROR_ARGUMENT,
                 "type");
    assert_fails(make(row_of(values, MSS_TYPE_UINT8, 0), plain, &info), MSS_ERROR_ARGUMENT,
                 "empty");
    mss_array array = row_of(values, MSS_TYPE_UINT8, 3);
    array.strides[2] = PTRDIFF_MAX;
    assert_fails(make(array, plain, &info), MSS_ERROR_ARGUMENT, "strides");
    array.shape[0] = array.shape[1] = SIZE_MAX;
    assert_fails(make(array, plain, &info), MSS_ERROR_LIMIT, "voxel limit");
}

START_TEST(labels_are_read_exactly) {
    const int64_t integers[] = {INT64_MAX, -5};
    const float reals[] = {7, 2.5F};
    const size_t first[3] = {0};
    int64_t labels[2];
    mss_array given = row_of(integers, MSS_TYPE_INT64, 2), array;
    assert_ok(mss_array_resolve(test_context, &given, &array));
    assert_ok(mss_array_read_labels(test_context, &array, first, 2, 2, labels));
    ck_assert(labels[0] == INT64_MAX && labels[1] == -5);
    given = row_of(reals, MSS_TYPE_FLOAT32, 2);
    assert_ok(mss_array_resolve(test_context, &given, &array));
    assert_fails(mss_array_read_labels(test_context, &array, first, 2, 2, labels),
                 MSS_ERROR_ARGUMENT, "voxel (0, 0, 1) is 2.5");
    ck_assert_int_eq(labels[0], 7);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, any_type_and_strides_select_alike, 0, TYPES);
    tcase_add_test(tests, edge_values_are_exact);
    tcase_add_loop_test(tests, grey_and_labelled_volumes_are_warned_of, 0, 3);
    tcase_add_test(tests, the_grid_is_placed_scaled_and_filled);
    tcase_add_test(tests, bad_arrays_are_explained);
    tcase_add_test(tests, labels_are_read_exactly);
}
