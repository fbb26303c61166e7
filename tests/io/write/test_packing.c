/* Files of many clumps. tests/integration/command reads them with VTK. */
#include "clump/clump.h"
#include "io/write/files.h"

static mss_sphere spheres[] = {{{0, 0.5, -1}, 2}, {{1, 2, 3}, 0.25}, {{7, 8, 9}, 1}};
static const mss_clump pair = {.spheres = spheres, .count = 2};
static const mss_clump single = {.spheres = spheres + 2, .count = 1};

static const struct {
    const char *name, *part;
} files[] = {
    {"all.csv", "id,x,y,z,r\n7,0,0.5,-1,2\n7,1,2,3,0.25\n5000000000,7,8,9,1\n"},
    {"all.yade", "clumpId\n0 0.5 -1 2 7\n1 2 3 0.25 7\n7 8 9 1 5000000000\n"},
    {"all.vtk", "\n4\n0.5\n2\nid 1 3 vtktypeint64\n7\n7\n5000000000\n"},
    {"all.vtp", "\n0 0.5 -1\n1 2 3\n7 8 9\n"},
};

static mss_status write_both(void *path) {
    const mss_write_options options = {.size = sizeof options, .name = "sand"};
    mss_packing *packing;
    MSS_TRY(mss_packing_create(test_context, &options, path, &packing));
    mss_status status = mss_packing_add(test_context, packing, 7, &pair);
    if (status == MSS_OK)
        status = mss_packing_add(test_context, packing, 5000000000, &single);
    if (status == MSS_OK)
        status = mss_packing_finish(test_context, packing);
    mss_packing_free(packing);
    return status;
}

START_TEST(each_format_keeps_ids_and_places_whatever_allocation_fails) {
    const char *path = scratch_path(files[_i].name);
    fail_each_allocation(write_both, (void *)path);
    char *text = read_file(path, NULL);
    ck_assert_msg(strstr(text, files[_i].part), "%s", text);
    ck_assert_int_eq(count_entries(scratch_path(".")), 1);
    free(text);
}

START_TEST(an_unfinished_packing_changes_nothing) {
    const char *path = scratch_path(files[_i].name);
    make_file(path, "before");
    mss_context *gone = mss_context_create();
    mss_packing *packing;
    assert_ok(mss_packing_create(gone, NULL, path, &packing));
    mss_context_free(gone);
    for (int id = 0; id < 4000; id++)
        assert_ok(mss_packing_add(test_context, packing, id, &pair));
    mss_packing_free(packing);
    assert_holds(path, "before");
    ck_assert_int_eq(count_entries(scratch_path(".")), 1);
}

START_TEST(a_table_is_streamed) {
    FILE *stream = fopen(scratch_path("stream"), "wb");
    mss_packing *packing;
    assert_ok(mss_packing_create_stream(test_context, NULL, stream, &packing));
    for (int id = 0; id < 4000; id++)
        assert_ok(mss_packing_add(test_context, packing, id, &pair));
    ck_assert_int_gt(ftell(stream), 0);
    assert_ok(mss_packing_finish(test_context, packing));
    assert_fails(mss_packing_add(test_context, packing, 1, &pair), MSS_ERROR_ARGUMENT, "finished");
    assert_fails(mss_packing_finish(test_context, packing), MSS_ERROR_ARGUMENT, "finished");
    mss_packing_free(packing);
    fclose(stream);
}

START_TEST(what_a_format_cannot_hold_is_refused) {
    const mss_write_options turned = {.size = sizeof turned, .frame = MSS_FRAME_PRINCIPAL};
    mss_packing *packing;
    assert_fails(mss_packing_create(test_context, NULL, scratch_path("a.stl"), &packing),
                 MSS_ERROR_ARGUMENT, "holds one clump");
    assert_fails(mss_packing_create(test_context, &turned, scratch_path("a.csv"), &packing),
                 MSS_ERROR_ARGUMENT, "input frame");
    assert_fails(mss_packing_create(test_context, NULL, scratch_path("none/a.csv"), &packing),
                 MSS_ERROR_IO, "none/a.csv");
    assert_ok(mss_packing_create(test_context, NULL, scratch_path("a.yade"), &packing));
    assert_fails(mss_packing_add(test_context, packing, -1, &pair), MSS_ERROR_ARGUMENT, "id -1");
    assert_ok(mss_packing_add(test_context, packing, 0, &pair));
    mss_packing_free(packing);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_format_keeps_ids_and_places_whatever_allocation_fails, 0, 4);
    tcase_add_loop_test(tests, an_unfinished_packing_changes_nothing, 0, 4);
    tcase_add_test(tests, a_table_is_streamed);
    tcase_add_test(tests, what_a_format_cannot_hold_is_refused);
}
