/* Runs a batch on this process's threads. */
#include "batch/batch.h"
#include "command.h"
#include "support/console.h"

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

outcome run_batch(mss_context *context, const command_request *request) {
    batch job;
    outcome result = batch_lead(&job, context, request);
    if (result == DONE)
        result = batch_finish(&job, context,
                              mss_batch_run(context, job.particles.count, work, deliver, &job));
    batch_free(&job);
    return result;
}
