/* Parallel loops over OpenMP, where the build has it. */
#include "base/parallel.h"

#include <stdatomic.h>

#ifdef _OPENMP
#include <omp.h>
#endif

void mss_parallel_for(int threads, size_t count, mss_task task, void *shared) {
    if (threads > 1 && count > 1) {
#ifdef _OPENMP
        /* Neighbouring tasks tend to share cache lines, so a thread takes several at a time. */
#pragma omp parallel for schedule(dynamic, 1 + count / (8 * (size_t)threads)) num_threads(threads)
        for (size_t index = 0; index < count; index++)
            task(shared, index, omp_get_thread_num());
        return;
#endif
    }
    for (size_t index = 0; index < count; index++)
        task(shared, index, 0);
}

typedef struct phase_run {
    mss_context *context;
    const char *phase;
    size_t count;
    mss_task task;
    void *shared;
    atomic_bool cancelled;
} phase_run;

/* Worker 0 is the calling thread, the only one that may reach the callback. */
static void run_and_report(void *shared, size_t index, int worker) {
    phase_run *run = shared;
    if (atomic_load(&run->cancelled))
        return;
    run->task(run->shared, index, worker);
    const double fraction = (double)(index + 1) / (double)run->count;
    if (worker == 0 && mss_progress(run->context, run->phase, fraction) != MSS_OK)
        atomic_store(&run->cancelled, true);
}

mss_status mss_parallel_phase(mss_context *context, const char *phase, size_t count, mss_task task,
                              void *shared) {
    MSS_TRY(mss_progress(context, phase, 0));
    phase_run run = {context, phase, count, task, shared, false};
    mss_parallel_for(context->threads, count, run_and_report, &run);
    return atomic_load(&run.cancelled) ? MSS_ERROR_CANCELLED : MSS_OK;
}
