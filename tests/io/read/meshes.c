/* The mesh formats, as people's programs write them and as they come to harm. */
#include "prism.h"

#include <stdlib.h>

enum { STL, OBJ, OFF, PLY, TEXT_FORMATS };
static fixture (*const writers[])(void) = {prism_ascii_stl, prism_obj, prism_off, prism_ascii_ply};

typedef struct edit {
    int format;
    const char *from, *to;
    const char *complaint; /* If the edit is harmful. */
} edit;

static fixture edited(edit change) {
    const fixture plain = writers[change.format]();
    ck_assert_ptr_nonnull(strstr(plain.bytes, change.from));
    const fixture file = replace_all(plain.bytes, change.from, change.to);
    free(plain.bytes);
    return file;
}

static void assert_is_prism(mss_mesh *mesh) {
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_mesh_mass_properties(test_context, mesh, 1, &body));
    ck_assert_double_eq_tol(body.volume, PRISM_VOLUME, 1e-12);
    ck_assert_double_eq_tol(body.centroid[2], 0.75, 1e-12);
    ck_assert_uint_eq(mss_mesh_triangle_count(mesh), PRISM_TRIANGLES);
    mss_mesh_free(mesh);
}

/* From memory and under a misleading name, with just the warning that is expected, if any. */
static void assert_reads(fixture file, const char *warning) {
    mss_mesh *mesh;
    mss_context_clear_warnings(test_context);
    assert_ok(mss_mesh_read_memory(test_context, file.bytes, file.size, NULL, &mesh));
    assert_is_prism(mesh);
    assert_ok(mss_mesh_read(test_context, save(file, "prism.off"), NULL, &mesh));
    assert_is_prism(mesh);
    ck_assert_msg(warning ? warned_of(warning) : !test_context->warning_count, "warning: %s",
                  test_context->warnings[0]);
}

static void assert_refused(const char *path, mss_status status, const char *complaint) {
    mss_mesh *mesh;
    assert_fails(mss_mesh_read(test_context, path, NULL, &mesh), status, complaint);
    ck_assert_ptr_null(mesh);
    ck_assert_ptr_nonnull(strstr(test_context->error, path));
}

START_TEST(any_text_style_reads_alike) {
    static const char *const styles[][2] = {
        {"\n", "\n"},     {"\n", "\r\n"},    {"\n", "\r"},          {"\n", "\r\r\n"},
        {"\n", " \n\n "}, {" ", "\t"},       {" ", "\xc2\xa0"},     {" ", " \xa0"},
        {".", ","},       {"1.5", "+15E-1"}, {"-", "\xe2\x88\x92"}, {"0.75", ".075d+01"}};
    const fixture plain = writers[_i]();
    for (size_t s = 0; s < sizeof styles / sizeof *styles; s++)
        assert_reads(replace_all(plain.bytes, styles[s][0], styles[s][1]), NULL);
    for (int form = 0; form < 8; form++)
        assert_reads(widen(plain.bytes, form & 4 ? 4 : 2, form & 2, form & 1), NULL);

    fixture marked = text_fixture("\xef\xbb\xbf"), padded = text_fixture(plain.bytes);
    for (size_t i = 0; i + 1 < plain.size; i++)
        put_text(&marked, "%c", plain.bytes[i] - (plain.bytes[i] >= 'a' ? 'a' - 'A' : 0));
    assert_reads(marked, NULL);
    put_bytes(&padded, "\x1a\0\0\0", 4);
    assert_reads(padded, NULL);
    free(plain.bytes);
}

static const edit harmless[] = {
    {STL, "\n", " ", NULL},
    {STL, " prism", "", NULL},
    {STL, "prism", "facet of a solid vertex #2 \xe8\xa1\xa8", NULL},
    {STL, "solid prism\nf", "solid none\nendsolid\nsolid\ncolor 1 0 0\nf", NULL},
    {STL, "endfacet\nfacet", "endfacet\nendsolid a\nsolid b\nfacet", NULL},
    {STL, "normal 0 0 0", "normal nan -1.#IND00 inf", NULL},
    {STL, " normal 0 0 0", "", NULL},
    {STL, "\nend", "\nend ", NULL},
    {OBJ, "f 1 2 8 7", "vt 0 0\nvn 0 0 1\ng a\ns off\nl 1 2\nf 1/1/1 2//1 8/1 7 # side", NULL},
    {OBJ, "f 1 2 8 7", "f -12 -11/-1 -5 -6", NULL},
    {OBJ, "f 1 2 8 7", "f 1 \\\n2\\ \r\n \\\n 8 7", NULL},
    {OBJ, "f 1 2 8 7", "f 1.0 2.0e+00 8 7\nf 1 2", NULL},
    {OBJ, " 1.5\n", " 1.5 0.2 0.4 0.6\n", NULL},
    {OBJ, "# prism", "# C:\\grains\\\nmtllib C:\\grains\\", NULL},
    {OFF, "OFF\n", "# by hand\nCOFF ", NULL},
    {OFF, "OFF\n", "OFF", NULL},
    {OFF, "OFF\n", "NOFF\n#\n", NULL},
    {OFF, "8 0\n", "8\n", NULL},
    {OFF, "4 0 1 7 6", "4 0 1 7 6 0.5 0.5 0.5 # grey", NULL},
    {PLY, "element vertex", "obj_info x\nMade by hand\nelement edge 0\nelement vertex", NULL},
    {PLY, "uchar int vertex_indices", "uint8 float32 vertex_index", NULL},
    {PLY, "4 0 1 7 6", "4 0 1\n7 6", NULL},
};

START_TEST(dialects_read_alike) {
    assert_reads(edited(harmless[_i]), NULL);
}

static const edit harmful[] = {
    {STL, "1.5", "nan", "line 6: \"nan\" is not a finite number"},
    {STL, "1.5", "1e999", "\"1e999\" is not a finite number"},
    {STL, "1.5", "1,500", "mixes decimal commas with decimal points"},
    {STL, "1.5", "1,500.0", "thousands"},
    {STL, "vertex 1.75 -0.25 0\n", "", "line 6: found \"endloop\" where ASCII STL has \"vertex\""},
    {STL, " 1.5\n", " 1.5 2\n", "where ASCII STL has \"endfacet\""},
    {OBJ, " 1.5\n", "\n", "line 8: a number is missing"},
    {OBJ, " 1.5\n", " 1.#QNAN\n", "is not a finite number"},
    {OBJ, "v 1.75 0.75 0", "v,1.75,0.75,0", "line 3: \"v,1.75,0.75,0\" is not an OBJ statement"},
    {OBJ, "f 1 2", "f 0 2", "line 14: there is no vertex 0"},
    {OBJ, "f 1 2", "f -13 2", "there is no vertex -13"},
    {OBJ, "f 1 2", "f 4294967297 2", "line 14: a face uses vertex 4294967297"},
    {OBJ, "f 1 2", "f 1.5 2", "is not a vertex index"},
    {OBJ, "f 1 2", "surf 1 2", "free-form"},
    {OFF, "OFF", "4OFF", "three-dimensional"},
    {OFF, "12 8", "2000000000 8", "more than the file holds"},
    {OFF, "12 8", "-12 8", "is not the number of vertices"},
    {OFF, "12 8", "12 9", "ends after 8 of 9 faces"},
    {OFF, "4 0 1", "4 12 1", "line 15: a face uses vertex 12"},
    {PLY, "ascii", "morse", "is not a PLY format"},
    {PLY, "float x", "real x", "line 4: \"real\" is not a PLY type"},
    {PLY, "float x", "float u", "lack a property x"},
    {PLY, "float x", "float y", "has \"y\" twice"},
    {PLY, "vertex_indices", "colours", "no list named vertex_indices"},
    {PLY, "element vertex 12\n", "", "before any element"},
    {PLY, "face 8", "face 999999999999999999", "more than"},
    {PLY, " 1.5\n", " 1.5 0\n", "line 16: an element ends in the middle of the line"},
    {PLY, "4 0 1", "4 -1 1", "line 22: a face uses vertex -1"},
    {PLY, "4 0 1", "-4 0 1", "not a count"},
};

START_TEST(faults_are_named) {
    assert_refused(save(edited(harmful[_i]), "bad"), MSS_ERROR_FORMAT, harmful[_i].complaint);
}

START_TEST(binary_stl_may_have_any_header_and_tail) {
    static const char *const headers[] = {"", "solid prism\nfacet", "OFF\n", "PK\3\4", "v 1 2 3\n"};
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++) {
        assert_reads(prism_binary_stl(headers[i]), NULL);
        fixture file = prism_binary_stl(headers[i]);
        file.bytes[84 + 3] = 0x42; /* A normal that is no unit. */
        put_text(&file, "\r\n");
        assert_reads(file, NULL);
    }
    fixture file = prism_binary_stl("solid");
    put_text(&file, "%100s", "endsolid");
    assert_reads(file, "ignored 100 bytes");
}

START_TEST(binary_stl_with_a_low_count_is_read_whole) {
    fixture file = prism_binary_stl("");
    file.bytes[80] = (char)(12 * _i);
    assert_reads(file, "all were read");

    file = prism_binary_stl("");
    file.bytes[80] = (char)(12 * _i);
    file.size -= 7;
    assert_refused(save(file, "cut"), MSS_ERROR_FORMAT, "truncated");
}

START_TEST(binary_stl_with_a_signalling_nan_is_refused) {
    fixture file = prism_binary_stl("");
    memcpy(file.bytes + 84 + 50 + 12, (char[]){1, 0, '\x80', 0x7f}, 4);
    assert_refused(save(file, "nan"), MSS_ERROR_FORMAT, "offset 134: triangle 2");
}

START_TEST(binary_ply_reads_in_any_layout) {
    assert_reads(prism_binary_ply(_i & 1, _i & 2 ? 8 : 4), NULL);
}

START_TEST(data_past_the_end_is_warned_of) {
    /* OBJ has no end to go past. */
    fixture file = _i == OBJ ? prism_binary_ply(false, 4) : writers[_i]();
    put_text(&file, "3 0 1 2\n");
    assert_reads(file, "ignored");
}

START_TEST(off_needs_no_keyword_if_it_is_so_named) {
    mss_mesh *mesh;
    const char *path = save(edited((edit){OFF, "OFF\n", "", NULL}), "bare.OFF");
    assert_ok(mss_mesh_read(test_context, path, NULL, &mesh));
    assert_is_prism(mesh);
}

START_TEST(ply_strips_keep_their_winding) {
    const char *path = save(
        text_fixture("ply\nformat ascii 1.0\nelement vertex 4\nproperty int x\nproperty int y\n"
                     "property int z\nelement tristrips 1\nproperty list int int vertex_indices\n"
                     "end_header\n0 0 0\n3 0 0\n0 2 0\n0 0 1\n10 0 2 1 3 0 0 -1 0 3 2\n"),
        "strips");
    mss_mesh *mesh;
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_mesh_read(test_context, path, NULL, &mesh));
    assert_ok(mss_mesh_mass_properties(test_context, mesh, 1, &body));
    ck_assert_double_eq_tol(body.volume, 1, 1e-12);
    ck_assert_uint_eq(test_context->warning_count, 0);
    mss_mesh_free(mesh);
}

/* OBJ has no count or closing word to go by, and a cut in the very last word cannot be seen. */
START_TEST(every_truncation_is_an_error) {
    const fixture files[] = {prism_binary_stl("solid"), prism_binary_ply(true, 4),
                             prism_ascii_stl(), prism_off(), prism_ascii_ply()};
    const size_t unseen[] = {0, 0, strlen(" prism\n"), 2, 2};
    for (size_t f = 0; f < sizeof files / sizeof *files; f++) {
        for (size_t size = 0; size < files[f].size - unseen[f]; size++) {
            mss_mesh *mesh;
            ck_assert_msg(mss_mesh_read_memory(test_context, files[f].bytes, size, NULL, &mesh) ==
                              MSS_ERROR_FORMAT,
                          "file %zu cut to %zu: %s", f, size, test_context->error);
        }
        free(files[f].bytes);
    }
}

START_TEST(obj_cut_in_a_face_is_an_error) {
    fixture file = prism_obj();
    file.size -= strlen(" 9 10 11 12\n");
    assert_refused(save(file, "cut"), MSS_ERROR_FORMAT, "truncated");
}

START_TEST(files_without_faces_say_so) {
    assert_refused(save(text_fixture("v 0 0 0\nv 1 0 0\n"), "a"), MSS_ERROR_SHAPE, "point cloud");
    assert_refused(save(text_fixture("solid\nendsolid\n"), "b"), MSS_ERROR_SHAPE, "no triangles");
}

static fixture any_format(int format) {
    return format < TEXT_FORMATS    ? writers[format]()
           : format == TEXT_FORMATS ? prism_binary_stl("")
                                    : prism_binary_ply(false, 8);
}

START_TEST(limits_are_exact) {
    const char *path = save(any_format(_i), "prism");
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_TRIANGLES, PRISM_TRIANGLES - 1));
    assert_refused(path, MSS_ERROR_LIMIT, "triangle limit");
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_TRIANGLES, PRISM_TRIANGLES));
    assert_reads(load(path), NULL);
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 100));
    assert_refused(path, MSS_ERROR_LIMIT, "simplify the mesh, or raise the memory limit");
}

START_TEST(a_mesh_becomes_a_grid_scaled_once) {
    const mss_options options = {.size = sizeof options, .divisions = 6, .scale = 2};
    mss_grid *grid;
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_grid_read(test_context, save(prism_obj(), "prism"), &options, &grid));
    assert_ok(mss_grid_mass_properties(test_context, grid, 1, &body));
    ck_assert_double_eq_tol(body.volume, 8 * PRISM_VOLUME, 1e-9);
    mss_grid_free(grid);
}

START_TEST(any_allocation_may_fail) {
    fail_each_allocation(read_grid_at, (void *)save(any_format(_i), "prism"));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, any_text_style_reads_alike, 0, TEXT_FORMATS);
    tcase_add_loop_test(tests, dialects_read_alike, 0, sizeof harmless / sizeof *harmless);
    tcase_add_loop_test(tests, faults_are_named, 0, sizeof harmful / sizeof *harmful);
    tcase_add_test(tests, binary_stl_may_have_any_header_and_tail);
    tcase_add_loop_test(tests, binary_stl_with_a_low_count_is_read_whole, 0, 2);
    tcase_add_test(tests, binary_stl_with_a_signalling_nan_is_refused);
    tcase_add_loop_test(tests, binary_ply_reads_in_any_layout, 0, 4);
    tcase_add_loop_test(tests, data_past_the_end_is_warned_of, 0, 4);
    tcase_add_test(tests, off_needs_no_keyword_if_it_is_so_named);
    tcase_add_test(tests, ply_strips_keep_their_winding);
    tcase_add_test(tests, every_truncation_is_an_error);
    tcase_add_test(tests, obj_cut_in_a_face_is_an_error);
    tcase_add_test(tests, files_without_faces_say_so);
    tcase_add_loop_test(tests, limits_are_exact, 0, TEXT_FORMATS + 2);
    tcase_add_test(tests, a_mesh_becomes_a_grid_scaled_once);
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, TEXT_FORMATS + 2);
}
