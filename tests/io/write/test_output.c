/* The safe writer: files are replaced whole or not at all, and every failure is an error. */
#include "files.h"
#include "io/write/text.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static mss_status write_times(mss_output output, const char *text, int times) {
    for (int i = 0; i < times; i++)
        mss_print(&output, "%s", text);
    return mss_output_close(&output, MSS_OK);
}

static mss_status write_text(const char *path, const char *text) {
    return write_times(mss_output_to_path(test_context, path), text, 1);
}

static struct stat describe(const char *path) {
    struct stat status;
    ck_assert_int_eq(lstat(path, &status), 0);
    return status;
}

START_TEST(a_file_changes_only_when_it_is_closed) {
    const char *path = scratch_path("out");
    make_file(path, "old");
    mss_output output = mss_output_to_path(test_context, path);
    for (int i = 0; i < 100000; i++)
        mss_print(&output, "%06d\n", i);
    assert_holds(path, "old");
    assert_ok(mss_output_close(&output, MSS_OK));
    size_t size;
    char *text = read_file(path, &size);
    ck_assert_uint_eq(size, 700000);
    for (int i = 0; i < 100000; i += 999)
        ck_assert_int_eq(strtol(text + 7 * i, NULL, 10), i);
    free(text);
    ck_assert_int_eq(count_entries(scratch_path("")), 1);
}

START_TEST(failed_work_leaves_the_old_file) {
    const char *path = scratch_path("out");
    make_file(path, "old");
    mss_output output = mss_output_to_path(test_context, path);
    mss_print(&output, "new");
    ck_assert_int_eq(mss_output_close(&output, MSS_ERROR_CANCELLED), MSS_ERROR_CANCELLED);
    assert_holds(path, "old");
    ck_assert_int_eq(count_entries(scratch_path("")), 1);
}

START_TEST(a_write_cut_short_leaves_every_old_file) {
    const char *paths[] = {scratch_path("small"), scratch_path("large")};
    mss_output outputs[2];
    for (int i = 0; i < 2; i++) {
        make_file(paths[i], "old");
        outputs[i] = mss_output_to_path(test_context, paths[i]);
        mss_print(&outputs[i], "%*s", i ? 40000 : 10, "new");
    }
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){20000, before.rlim_max});
    const mss_status status = mss_outputs_close(outputs, 2, MSS_OK);
    setrlimit(RLIMIT_FSIZE, &before);
    assert_fails(status, MSS_ERROR_IO, "large: cannot write");
    assert_holds(paths[0], "old");
    assert_holds(paths[1], "old");
    ck_assert_int_eq(count_entries(scratch_path("")), 2);
}

START_TEST(permissions_are_kept_or_follow_the_mask) {
    const char *path = scratch_path("out");
    const mode_t before = umask(027);
    assert_ok(write_text(path, "first"));
    ck_assert_int_eq(describe(path).st_mode & 0777, 0640);
    chmod(path, 0664);
    assert_ok(write_text(path, "second"));
    ck_assert_int_eq(describe(path).st_mode & 0777, 0664);
    umask(before);

    chmod(path, 0444);
    const bool superuser = access(path, W_OK) == 0;
    ck_assert_int_eq(write_text(path, "third"), superuser ? MSS_OK : MSS_ERROR_IO);
    assert_holds(path, superuser ? "third" : "second");
}

START_TEST(links_are_followed) {
    const char *link = scratch_path("link"), *real = scratch_path("folder/real");
    ck_assert_int_eq(mkdir(scratch_path("folder"), 0700), 0);
    ck_assert_int_eq(symlink(scratch_path("folder/step"), link), 0);
    ck_assert_int_eq(symlink("real", scratch_path("folder/step")), 0);
    assert_ok(write_text(link, "made"));
    assert_holds(real, "made");
    assert_ok(write_text(link, "replaced"));
    assert_holds(real, "replaced");
    ck_assert(S_ISLNK(describe(link).st_mode));

    ck_assert_int_eq(symlink("loop", scratch_path("loop")), 0);
    assert_fails(write_text(scratch_path("loop"), "x"), MSS_ERROR_IO, "form a loop");
}

START_TEST(a_named_pipe_is_written_into) {
    const char *path = scratch_path("pipe");
    ck_assert_int_eq(mkfifo(path, 0600), 0);
    const int reader = open(path, O_RDONLY | O_NONBLOCK);
    assert_ok(write_text(path, "through"));
    char text[16] = "";
    ck_assert_int_eq(read(reader, text, sizeof text), 7);
    ck_assert_str_eq(text, "through");
    ck_assert(S_ISFIFO(describe(path).st_mode));
    close(reader);
}

START_TEST(a_descriptor_keeps_its_place) {
    const int log = open(scratch_path("log"), O_WRONLY | O_CREAT, 0600);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", log);
    ck_assert_int_eq(symlink(path, scratch_path("stdout")), 0);
    ck_assert_int_eq(write(log, "a", 1), 1);
    assert_ok(write_text(scratch_path("stdout"), "b"));
    ck_assert_int_eq(write(log, "c", 1), 1);
    close(log);
    assert_holds(scratch_path("log"), "abc");
}

START_TEST(a_closed_pipe_is_an_error_and_no_signal) {
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    close(ends[0]);
    signal(SIGPIPE, SIG_DFL);
    FILE *stream = fdopen(ends[1], "w");
    setvbuf(stream, NULL, _IONBF, 0);
    assert_fails(write_times(mss_output_to_stream(test_context, stream), "row\n", _i ? 99999 : 1),
                 MSS_ERROR_IO, "cannot write");
    sigset_t blocked;
    sigprocmask(SIG_BLOCK, NULL, &blocked);
    ck_assert(!sigismember(&blocked, SIGPIPE));
    fclose(stream);
}

START_TEST(bad_paths_are_named) {
    assert_fails(write_text(scratch_path("absent/out"), "x"), MSS_ERROR_IO, "absent/out: cannot");
    assert_fails(write_text(scratch_path(""), "x"), MSS_ERROR_IO, "cannot write");
    assert_fails(write_text("", "x"), MSS_ERROR_ARGUMENT, "empty");
    ck_assert_int_eq(count_entries(scratch_path("")), 0);
}

START_TEST(the_longest_name_can_be_written) {
    char name[256] = "";
    memset(name, 'n', 255);
    assert_ok(write_text(scratch_path(name), "x"));
    assert_holds(scratch_path(name), "x");
}

static mss_status write_much(void *path) {
    return write_times(mss_output_to_path(test_context, path), "0123456789", 20000);
}

START_TEST(any_allocation_may_fail) {
    ck_assert_int_eq(symlink("out", scratch_path("link")), 0);
    fail_each_allocation(write_much, (void *)scratch_path("link"));
    ck_assert_int_eq(describe(scratch_path("out")).st_size, 200000);
    ck_assert_int_eq(count_entries(scratch_path("")), 2);
}

#define BAD "\xef\xbf\xbd"

static const struct {
    const char *text, *json, *xml, *line;
} escapes[] = {
    {"a\"\\<&'>", "\"a\\\"\\\\<&'>\"", "a&#34;\\&#60;&#38;&#39;&#62;", "\"a\"\\<&'>\"\n"},
    {"\r\n\x01\x7f", "\"\\u000d\\u000a\\u0001\\u007f\"", "    ", "\"    \"\n"},
    {"é砂𝄞", "\"é砂𝄞\"", "é砂𝄞", "\"é砂𝄞\"\n"},
    {"\xc2\x85\xe2\x80\xa8\xef\xbf\xbf", "\"\\u0085\\u2028\xef\xbf\xbf\"", "   ", "\"   \"\n"},
    {"\xe9t\xe2\x82", "\"" BAD "t" BAD BAD "\"", BAD "t" BAD BAD, "\"" BAD "t" BAD BAD "\"\n"},
    {"\xc0\x8a", "\"" BAD BAD "\"", BAD BAD, "\"" BAD BAD "\"\n"},
    {"\xed\xa0\x80", "\"" BAD BAD BAD "\"", BAD BAD BAD, "\"" BAD BAD BAD "\"\n"},
    {"\xf4\x90\x80\x80", "\"" BAD BAD BAD BAD "\"", BAD BAD BAD BAD, "\"" BAD BAD BAD BAD "\"\n"},
};

START_TEST(text_stays_text) {
    mss_output outputs[3];
    for (int i = 0; i < 3; i++)
        outputs[i] = mss_output_to_memory(test_context);
    mss_put_json_string(&outputs[0], escapes[_i].text);
    mss_put_xml_text(&outputs[1], escapes[_i].text, SIZE_MAX);
    mss_put_name_line(&outputs[2], "", escapes[_i].text);
    assert_ok(mss_outputs_close(outputs, 3, MSS_OK));
    const char *expected[] = {escapes[_i].json, escapes[_i].xml, escapes[_i].line};
    for (int i = 0; i < 3; i++) {
        ck_assert_str_eq(outputs[i].data, expected[i]);
        ck_assert_uint_eq(outputs[i].size, strlen(expected[i]));
        free(outputs[i].data);
    }
}

START_TEST(long_text_is_cut_between_characters) {
    mss_output output = mss_output_to_memory(test_context);
    mss_put_xml_text(&output, "砂砂砂", 8);
    assert_ok(mss_output_close(&output, MSS_OK));
    ck_assert_str_eq(output.data, "砂砂...");
    free(output.data);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_file_changes_only_when_it_is_closed);
    tcase_add_test(tests, failed_work_leaves_the_old_file);
    tcase_add_test(tests, a_write_cut_short_leaves_every_old_file);
    tcase_add_test(tests, permissions_are_kept_or_follow_the_mask);
    tcase_add_test(tests, links_are_followed);
    tcase_add_test(tests, a_named_pipe_is_written_into);
    tcase_add_test(tests, a_descriptor_keeps_its_place);
    tcase_add_loop_test(tests, a_closed_pipe_is_an_error_and_no_signal, 0, 2);
    tcase_add_test(tests, bad_paths_are_named);
    tcase_add_test(tests, the_longest_name_can_be_written);
    tcase_add_test(tests, any_allocation_may_fail);
    tcase_add_loop_test(tests, text_stays_text, 0, sizeof escapes / sizeof *escapes);
    tcase_add_test(tests, long_text_is_cut_between_characters);
}
