/* The .npy and raw formats. */
#include "io/read/volume.h"
#include "pattern.h"

static const char *const codes[] = {"u1", "i1", "u2", "i2", "u4", "i4",
                                    "u8", "i8", "f4", "f8", "f2", "b1"};
static const mss_options label_three = {
    .size = sizeof label_three, .select = MSS_SELECT_LABEL, .label = 3};

/* Solid voxels are 3, which a wrong type or byte order would turn into something else. */
static void put_pattern(fixture *file, const char *code, bool big_endian, bool fortran) {
    const size_t size = (size_t)(code[1] - '0');
    for (int i = 0; i < PATTERN_X * PATTERN_Y * PATTERN_Z; i++) {
        const bool solid =
            fortran
                ? pattern_at(i % PATTERN_X, i / PATTERN_X % PATTERN_Y, i / PATTERN_X / PATTERN_Y)
                : pattern_at(i / PATTERN_Z / PATTERN_Y, i / PATTERN_Z % PATTERN_Y, i % PATTERN_Z);
        const uint64_t three = code[0] == 'f' ? 0x4200 : 3;
        if (code[0] == 'f' && size > 2)
            put_real(file, 3 * solid, size, big_endian);
        else
            put_integer(file, three * solid, size, big_endian);
    }
}

static fixture pattern_npy(const char *code, bool big_endian, bool fortran, int version) {
    char dictionary[128];
    snprintf(dictionary, sizeof dictionary,
             "{'descr': '%c%s', 'fortran_order': %s, 'shape': (3, 5, 19), }   ",
             big_endian ? '>' : '<', code, fortran ? "True" : "False");
    fixture file = npy_header(version, dictionary);
    put_pattern(&file, code, big_endian, fortran);
    return file;
}

START_TEST(npy_reads_in_every_form) {
    for (int form = 0; form < 4; form++)
        ck_assert(assert_reads_pattern(pattern_npy(codes[_i], form & 1, form & 2, 1 + form % 3),
                                       &label_three) == 1);
    ck_assert_uint_eq(test_context->warning_count, 0);
}

START_TEST(npy_headers_may_be_written_otherwise) {
    static const char *const dictionaries[] = {
        "{\"shape\":(3,5,19,),\"fortran_order\":False,\"descr\":\"|u1\"}",
        "{'descr': '|b1', 'fortran_order': False, 'shape': (3L, 5L, 19L), }",
        "{'descr': 'u1', 'fortran_order': False, 'shape': (1, 3, 5, 19, 1), }"};
    fixture file = npy_header(1, dictionaries[_i]);
    put_pattern(&file, "u1", false, false);
    assert_reads_pattern(file, NULL);
}

static const struct {
    const char *type, *order, *shape;
    mss_status status;
    const char *complaint;
} bad_headers[] = {
    {"'<c8'", "False", "(1, 1, 1)", MSS_ERROR_FORMAT, "type is \"<c8\""},
    {"'<U1'", "False", "(1, 1, 1)", MSS_ERROR_FORMAT, "type is \"<U1\""},
    {"'|O'", "False", "(1, 1, 1)", MSS_ERROR_FORMAT, "type is \"|O\""},
    {"[('a', '|u1')]", "False", "(1, 1, 1)", MSS_ERROR_FORMAT, "structured"},
    {"'|u1'", "0", "(1, 1, 1)", MSS_ERROR_FORMAT, "fortran_order"},
    {"'|u1'", "False", "(4, 4)", MSS_ERROR_FORMAT, "2 dimensions"},
    {"'|u1'", "False", "(2, 2, 2, 2)", MSS_ERROR_FORMAT, "4 dimensions"},
    {"'|u1'", "False", "(2, -2, 2)", MSS_ERROR_FORMAT, "no valid 'shape'"},
    {"'|u1'", "False", "(2, 0, 2)", MSS_ERROR_SHAPE, "empty"},
    {"'<f8'", "False", "(1073741824, 1073741824, 16)", MSS_ERROR_FORMAT, "header claims"},
};

START_TEST(bad_npy_headers_are_explained) {
    char dictionary[128];
    snprintf(dictionary, sizeof dictionary, "{'descr': %s, 'fortran_order': %s, 'shape': %s}",
             bad_headers[_i].type, bad_headers[_i].order, bad_headers[_i].shape);
    fixture file = npy_header(1, dictionary);
    put_text(&file, "%16s", "");
    assert_fails(read_grid_at((void *)save(file, "bad.npy")), bad_headers[_i].status,
                 bad_headers[_i].complaint);
}

START_TEST(npy_of_the_wrong_length_or_version_is_noticed) {
    assert_every_truncation_fails(pattern_npy("u2", false, false, 2), 0);
    assert_fails(read_grid_at((void *)save(pattern_npy("u1", false, false, 4), "later.npy")),
                 MSS_ERROR_UNSUPPORTED, "version 4");
    fixture file = pattern_npy("u1", false, false, 1);
    put_text(&file, "more");
    assert_reads_pattern(file, NULL);
    ck_assert(warned_of("ignored 4 bytes"));
}

static mss_options raw_options(mss_type type, bool big_endian) {
    mss_options options = label_three;
    options.raw_type = type;
    options.raw_big_endian = big_endian;
    memcpy(options.raw_shape, (size_t[]){PATTERN_X, PATTERN_Y, PATTERN_Z}, sizeof(size_t[3]));
    return options;
}

START_TEST(raw_reads_in_every_form) {
    mss_options options = raw_options((mss_type)(_i / 2), _i % 2);
    options.voxel_size = 0.25;
    fixture file = {0};
    put_pattern(&file, codes[_i / 2], _i % 2, false);
    ck_assert(assert_reads_pattern(file, &options) == 0.25);
}

START_TEST(raw_of_another_size_is_explained) {
    fixture file = {0};
    put_pattern(&file, "u2", false, false);
    const char *path = save(file, "scan.raw");
    mss_grid *grid;
    mss_options options = raw_options(MSS_TYPE_UINT8, false);
    assert_fails(mss_grid_read(test_context, path, &options, &grid), MSS_ERROR_FORMAT,
                 "takes 285 bytes, but the file has 570; a type of 16 bits would fit");
    options.raw_shape[0] = SIZE_MAX;
    assert_fails(mss_grid_read(test_context, path, &options, &grid), MSS_ERROR_FORMAT, "truncated");
    assert_fails(mss_grid_read(test_context, path, NULL, &grid), MSS_ERROR_FORMAT, "dimensions");
}

START_TEST(a_volume_in_memory_is_not_copied) {
    const fixture file = pattern_npy("u1", false, true, 1);
    mss_source source;
    mss_volume volume = {.options = &label_three};
    assert_ok(mss_source_open_memory(test_context, file.bytes, file.size, &source));
    assert_ok(mss_source_close(&source, mss_volume_read(&source, MSS_KIND_NPY, &volume)));
    ck_assert_ptr_null(volume.storage);
    ck_assert_ptr_eq(volume.array.data, file.bytes + file.size - 285);
    free(file.bytes);
}

START_TEST(any_allocation_may_fail) {
    fail_each_allocation(read_grid_at,
                         (void *)save(pattern_npy(_i ? "f2" : "i4", true, _i, 1), "a"));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, npy_reads_in_every_form, 0, sizeof codes / sizeof *codes);
    tcase_add_loop_test(tests, npy_headers_may_be_written_otherwise, 0, 3);
    tcase_add_loop_test(tests, bad_npy_headers_are_explained, 0,
                        sizeof bad_headers / sizeof *bad_headers);
    tcase_add_test(tests, npy_of_the_wrong_length_or_version_is_noticed);
    tcase_add_loop_test(tests, raw_reads_in_every_form, 0, 2 * (MSS_TYPE_FLOAT64 + 1));
    tcase_add_test(tests, raw_of_another_size_is_explained);
    tcase_add_test(tests, a_volume_in_memory_is_not_copied);
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, 2);
}
