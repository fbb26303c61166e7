/* What every Check program shares: main(), a context, scratch files and failing allocations. */
#ifndef MSS_TESTS_HARNESS_H
#define MSS_TESTS_HARNESS_H

#include "base/context.h"

#include <check.h>
#include <string.h>

#ifdef _WIN32
#include <direct.h>
#include <io.h>
#define mkdir(path, mode) _mkdir(path)
#endif

/* Each program defines this, to add its tests. */
void add_tests(TCase *tests);

/* A new one for each test. */
extern mss_context *test_context;

#define assert_ok(call) ck_assert_msg((call) == MSS_OK, "%s: %s", #call, test_context->error)

/* The call must fail with that status, and a message that contains `words`. */
#define assert_fails(call, status, words)                                                          \
    do {                                                                                           \
        ck_assert_int_eq(call, status);                                                            \
        ck_assert_msg(strstr(test_context->error, words), "message: %s", test_context->error);     \
    } while (0)

/* The target of a grid, which lasts to the end of the block. */
#define TARGET(grid) ((const mss_target[]){mss_target_of(grid, MSS_SURFACE_SMOOTH)})

bool warned_of(const char *words);
bool advised(mss_remedy remedy);

/* Makes the context use each of the three vector paths in turn, as far as the machine has them. */
static inline void use_vector_path(int turn) {
    const mss_vector_path wanted = (mss_vector_path)(turn % 3), best = mss_system_vector_path();
    test_context->path = wanted < best ? wanted : best;
}

/* A path in a folder that is new for each test and removed after it. Eight may be in use at once.
 */
const char *scratch_path(const char *name);

/* A path under MSS_CORPUS, or NULL without it. */
const char *corpus_path(const char *name);

/* Runs the job with its first allocation failing, then its second, and so on until it gets through.
 * Each failure must be reported as MSS_ERROR_MEMORY; the sanitiser build finds any leak. */
void fail_each_allocation(mss_status (*job)(void *state), void *state);

#endif
