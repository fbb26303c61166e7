/* Picks the kind of run, and runs a batch on this process's threads. */
#include "command.h"

#include "batch.h"
#include "options.h"
#include "system.h"

#include <errno.h>
#include <string.h>

static outcome describe(const command_request *request) {
    if (request->help)
        print_help();
    else
        printf("mss-clump %s\n", mss_version_string());
    return fflush(stdout) == 0 && !ferror(stdout) ? DONE
                                                  : fail("cannot write: %s", strerror(errno));
}

static mss_status work(void *user, mss_context *context, size_t index) {
    batch *job = user;
    record *result = batch_work(job, context, index);
    if (result)
        batch_keep(job, index, result);
    return result ? MSS_OK : MSS_ERROR_CANCELLED;
}

static mss_status deliver(void *user, mss_context *context, size_t index) {
    return batch_collect(user, context, index);
}

static outcome run_batch(mss_context *context, const command_request *request) {
    batch job;
    outcome result = batch_lead(&job, context, request);
    if (result == DONE)
        result = batch_finish(&job, context,
                              mss_batch_run(context, job.particles.count, work, deliver, &job));
    batch_free(&job);
    return result;
}

static mss_status do_nothing(void *user, mss_context *context, size_t index) {
    (void)user, (void)context, (void)index;
    return MSS_OK;
}

/* GCC's OpenMP spins until a new thread has started, which Linux may have queued on the same core.
 * That can take a tenth of a short run. It sleeps instead if there are more threads than cores. */
static void start_threads(int threads) {
    mss_context *crowd = threads > 1 ? mss_context_create() : NULL;
    if (crowd && mss_context_set_threads(crowd, threads + 1) == MSS_OK)
        (void)mss_batch_run(crowd, (size_t)threads + 1, do_nothing, NULL, NULL);
    mss_context_free(crowd);
}

outcome run_command(mss_context *context, const command_request *request) {
    if (request->help || request->version)
        return describe(request);
    use_binary_output();
    prepare_heap();
    start_threads(mss_context_threads(context));
    return request->batch ? run_batch(context, request) : run_single(context, request);
}
