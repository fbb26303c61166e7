/* Runs one program's tests, with floating-point traps on where the platform has them. A program
 * that adds no test, as one that needs an absent corpus does, exits with Meson's status for a skip.
 */
#define _GNU_SOURCE
#include "harness.h"

#include <fenv.h>
#include <ftw.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { EXIT_SKIPPED = 77, PATH_SLOTS = 8, PATH_SIZE = 1024 };

mss_context *test_context;
static char scratch_folder[PATH_SIZE];
static atomic_long allocations_until_failure = -1;

static bool allocation_fails(void) {
    return atomic_fetch_sub(&allocations_until_failure, 1) == 0;
}

/* The linker's --wrap sends the library's allocations here. */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);

void *__wrap_malloc(size_t size) {
    return allocation_fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return allocation_fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return allocation_fails() ? NULL : __real_realloc(block, size);
}

void fail_each_allocation(mss_status (*job)(void *state), void *state) {
    for (long doomed = 0;; doomed++) {
        test_context->error[0] = '\0';
        atomic_store(&allocations_until_failure, doomed);
        const mss_status status = job(state);
        if (atomic_exchange(&allocations_until_failure, -1) >= 0) {
            assert_ok(status);
            ck_assert_msg(doomed > 0, "the job allocates nothing");
            return;
        }
        ck_assert_msg(status == MSS_ERROR_MEMORY && strstr(test_context->error, "memory"),
                      "allocation %ld gave status %d: %s", doomed, status, test_context->error);
    }
}

bool advised(mss_remedy remedy) {
    for (size_t i = 0; i < mss_context_warning_count(test_context); i++)
        if (mss_context_warning_remedy(test_context, i) == remedy)
            return true;
    return false;
}

bool warned_of(const char *words) {
    for (size_t i = 0; i < test_context->warning_count; i++)
        if (strstr(test_context->warnings[i], words))
            return true;
    return false;
}

static const char *join(const char *folder, const char *name) {
    static char paths[PATH_SLOTS][2 * PATH_SIZE];
    static int next;
    char *path = paths[next++ % PATH_SLOTS];
    snprintf(path, sizeof *paths, "%s/%s", folder, name);
    return path;
}

const char *scratch_path(const char *name) {
    if (!scratch_folder[0]) {
#ifdef _WIN32
        snprintf(scratch_folder, PATH_SIZE, "mss-test-%d", _getpid());
        ck_assert_int_eq(_mkdir(scratch_folder), 0);
#else
        const char *parent = getenv("TMPDIR");
        snprintf(scratch_folder, PATH_SIZE, "%s/mss-test-XXXXXX", parent ? parent : "/tmp");
        ck_assert_ptr_nonnull(mkdtemp(scratch_folder));
#endif
    }
    return join(scratch_folder, name);
}

const char *corpus_path(const char *name) {
    const char *corpus = getenv("MSS_CORPUS");
    return corpus && *corpus ? join(corpus, name) : NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path) != 0 && rmdir(path) != 0;
}

static void set_up(void) {
    test_context = mss_context_create();
#ifdef __GLIBC__
    feenableexcept(FE_INVALID | FE_DIVBYZERO);
#endif
}

static void tear_down(void) {
    mss_context_free(test_context);
    if (scratch_folder[0])
        nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    scratch_folder[0] = '\0';
}

int main(int count, char **arguments) {
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_set_timeout(tests, 0);
    add_tests(tests);
    Suite *suite = suite_create(count ? arguments[0] : "mss");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int run = srunner_ntests_run(runner), failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : run ? EXIT_SUCCESS : EXIT_SKIPPED;
}
