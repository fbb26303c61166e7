/* The order, the bounds and the endings of a batch. */
#include "support/harness.h"

#include <sched.h>
#include <stdatomic.h>

enum { COUNT = 12000, WINDOW_PER_THREAD = 1024 };

static const int thread_counts[] = {1, 2, 5};
static _Thread_local bool is_caller;

typedef struct ledger {
    int calls[COUNT];
    atomic_size_t worked, delivered;
    atomic_bool misbehaved;
    size_t window, hold_until, failing_work, failing_delivery;
} ledger;

static ledger *new_ledger(int threads) {
    static ledger book;
    assert_ok(mss_context_set_threads(test_context, threads));
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_VOXELS, 77));
    memset(&book, 0, sizeof book);
    book.window = (size_t)mss_context_threads(test_context) * WINDOW_PER_THREAD;
    book.failing_work = book.failing_delivery = COUNT;
    is_caller = true;
    return &book;
}

static mss_status work(void *user, mss_context *context, size_t index) {
    ledger *book = user;
    if (context == test_context || mss_context_threads(context) != 1 || context->warning_count ||
        mss_context_limit(context, MSS_LIMIT_VOXELS) != 77 ||
        index >= book->delivered + book->window)
        book->misbehaved = true;
    mss_warn(context, "for this particle only");
    while (index == 0 && book->worked < book->hold_until)
        sched_yield();
    book->calls[index]++;
    book->worked++;
    return index == book->failing_work ? MSS_FAIL(context, MSS_ERROR_IO, "bad work") : MSS_OK;
}

static mss_status deliver(void *user, mss_context *context, size_t index) {
    ledger *book = user;
    if (context != test_context || !is_caller || index != book->delivered++ ||
        book->calls[index] != 1)
        book->misbehaved = true;
    return index == book->failing_delivery ? MSS_FAIL(context, MSS_ERROR_IO, "bad delivery")
                                           : MSS_OK;
}

/* The first particle lasts until the others have filled the window behind it. */
START_TEST(all_arrive_in_order_however_slow_the_first) {
    ledger *book = new_ledger(thread_counts[_i]);
    book->hold_until = mss_context_threads(test_context) > 1 ? book->window - 1 : 0;
    assert_ok(mss_batch_run(test_context, COUNT, work, deliver, book));
    ck_assert(!book->misbehaved && book->worked == COUNT && book->delivered == COUNT);
    ck_assert_uint_eq(mss_context_warning_count(test_context), 0);
}

START_TEST(a_failure_ends_the_batch_with_its_message) {
    ledger *book = new_ledger(thread_counts[_i]);
    book->failing_work = 40;
    assert_fails(mss_batch_run(test_context, COUNT, work, deliver, book), MSS_ERROR_IO, "bad work");
    ck_assert(!book->misbehaved && book->delivered <= 40 && book->worked < COUNT);

    book = new_ledger(thread_counts[_i]);
    book->failing_delivery = 40;
    assert_fails(mss_batch_run(test_context, COUNT, work, deliver, book), MSS_ERROR_IO,
                 "bad delivery");
    ck_assert(!book->misbehaved && book->delivered == 41 && book->worked < COUNT);
}

static mss_status work_until_cancelled(void *user, mss_context *context, size_t index) {
    (void)index;
    for (((ledger *)user)->worked++;; sched_yield())
        MSS_TRY(mss_progress(context, "placing", 0.5));
}

static int cancel_once_begun(void *user, const char *phase, double fraction) {
    ledger *book = user;
    if (!is_caller || strcmp(phase, "clumping") != 0 || fraction != 0)
        book->misbehaved = true;
    return book->worked == (size_t)mss_context_threads(test_context);
}

START_TEST(cancelling_reaches_every_particle_under_way) {
    ledger *book = new_ledger(thread_counts[_i]);
    mss_context_set_progress(test_context, cancel_once_begun, book);
    assert_fails(mss_batch_run(test_context, COUNT, work_until_cancelled, deliver, book),
                 MSS_ERROR_CANCELLED, "while clumping");
    ck_assert(!book->misbehaved && book->delivered == 0);
}

static mss_status count_threads(void *user, mss_context *context, size_t index) {
    (void)index;
    *(int *)user = mss_context_threads(context);
    return MSS_OK;
}

START_TEST(a_lone_particle_gets_every_thread) {
    int threads = 0;
    assert_ok(mss_context_set_threads(test_context, 3));
    assert_ok(mss_batch_run(test_context, 0, count_threads, NULL, &threads));
    ck_assert_int_eq(threads, 0);
    assert_ok(mss_batch_run(test_context, 1, count_threads, NULL, &threads));
    ck_assert_int_eq(threads, mss_context_threads(test_context));
    assert_fails(mss_batch_run(test_context, 1, NULL, NULL, NULL), MSS_ERROR_ARGUMENT, "`work`");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, all_arrive_in_order_however_slow_the_first, 0, 3);
    tcase_add_loop_test(tests, a_failure_ends_the_batch_with_its_message, 0, 3);
    tcase_add_loop_test(tests, cancelling_reaches_every_particle_under_way, 0, 3);
    tcase_add_test(tests, a_lone_particle_gets_every_thread);
}
