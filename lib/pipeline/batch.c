/* Runs particles in parallel and delivers them in order.
 *
 * Each thread takes the next index when it is free. Between its own particles, the calling thread
 * delivers those that are done. An index may start only within a window past the last delivered,
 * which bounds the results that wait. */
#include "base/memory.h"
#include "base/parallel.h"
#include "base/thread.h"
#include "base/vector.h"

enum { WINDOW_PER_THREAD = 1024 };

typedef struct batch {
    mss_context *context;
    size_t count, window;
    mss_batch_callback work, deliver;
    void *user;
    struct worker *workers;
    atomic_bool *ready; /* By index, modulo the window. */
    atomic_size_t started, finished, delivered;
    atomic_bool stopped;
    mss_status status; /* Of a delivery or the progress callback; the calling thread's alone. */
} batch;

typedef struct worker {
    mss_context context;
    batch *job;
    size_t index;
    mss_status status;
} worker;

static void record(batch *job, mss_status status) {
    if (status != MSS_OK) {
        job->status = status;
        job->stopped = true;
    }
}

static void report_progress(batch *job) {
    if (!job->stopped)
        record(job,
               mss_progress(job->context, "clumping", (double)job->finished / (double)job->count));
}

/* Within a particle, the calling thread still reports, so that a long one can be cancelled. */
static int watch(void *user, const char *phase, double fraction) {
    (void)phase, (void)fraction;
    const worker *self = user;
    if (self == self->job->workers)
        report_progress(self->job);
    return self->job->stopped;
}

static void deliver_ready(batch *job) {
    while (!job->stopped && atomic_exchange(&job->ready[job->delivered % job->window], false)) {
        if (job->deliver)
            record(job, job->deliver(job->user, job->context, job->delivered));
        job->delivered++;
    }
    report_progress(job);
}

/* Waits until `needed` particles have been delivered, and returns whether to go on. */
static bool await_delivery(batch *job, bool is_caller, size_t needed) {
    for (;; mss_thread_doze()) {
        if (is_caller)
            deliver_ready(job);
        if (job->stopped || job->delivered >= needed)
            return !job->stopped;
    }
}

static void work_on(worker *self) {
    batch *job = self->job;
    self->context.error[0] = '\0';
    mss_context_clear_warnings(&self->context);
    self->status = job->work(job->user, &self->context, self->index);
    if (self->status != MSS_OK) {
        job->stopped = true;
        return;
    }
    job->finished++;
    job->ready[self->index % job->window] = true;
}

/* There is one of these for each thread, and none ends while an index is left. So the others cannot
 * fill the window without the calling thread getting one. */
static void serve(void *shared, size_t turn, int thread) {
    (void)turn;
    batch *job = shared;
    worker *self = &job->workers[thread];
    for (size_t index; (index = job->started++) < job->count;) {
        if (!await_delivery(job, thread == 0, index < job->window ? 0 : index - job->window + 1))
            return;
        self->index = index;
        work_on(self);
    }
    if (thread == 0)
        await_delivery(job, true, job->count);
}

/* Work that was cancelled because of another's failure is not the cause. */
static mss_status conclude(batch *job, int threads) {
    const worker *cause = NULL;
    for (const worker *self = job->workers; self < job->workers + threads; self++)
        if (self->status != MSS_OK &&
            (!cause || cause->status == MSS_ERROR_CANCELLED ||
             (self->status != MSS_ERROR_CANCELLED && self->index < cause->index)))
            cause = self;
    if (job->status != MSS_OK || !cause)
        return job->status;
    return MSS_FAIL(job->context, cause->status, "%s",
                    *cause->context.error ? cause->context.error
                                          : mss_status_string(cause->status));
}

static mss_status run(batch *job, int threads) {
    MSS_TRY(MSS_ALLOCATE(job->context, job->workers, (size_t)threads));
    MSS_TRY(MSS_ALLOCATE(job->context, job->ready, job->window));
    for (worker *self = job->workers; self < job->workers + threads; self++) {
        self->job = job;
        self->context = *job->context;
        if (job->count > 1)
            self->context.threads = 1;
        mss_context_set_progress(&self->context, watch, self);
    }
    mss_parallel_for(job->context, threads, (size_t)threads, serve, job);
    if (job->delivered < job->count)
        deliver_ready(job);
    return conclude(job, threads);
}

mss_status mss_batch_run(mss_context *context, size_t count, mss_batch_callback work,
                         mss_batch_callback deliver, void *user) {
    MSS_REQUIRE(context, work);
    if (!count)
        return MSS_OK;
    const size_t threads = MSS_MIN((size_t)context->threads, count);
    batch job = {.context = context,
                 .count = count,
                 .window = threads * WINDOW_PER_THREAD,
                 .work = work,
                 .deliver = deliver,
                 .user = user};
    const mss_status status = run(&job, (int)threads);
    free(job.workers);
    free(job.ready);
    return status;
}
