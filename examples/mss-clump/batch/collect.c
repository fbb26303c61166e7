/* Gathers a batch's results into messages and the files that hold all particles. */
#include "batch/batch.h"
#include "support/system.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { WARNINGS_SHOWN = 30 };

void batch_keep(batch *job, size_t index, record *result) {
    state_append(&job->done, result);
    job->results[index] = result;
}

/* A reader's message names its file already. */
static void tell_of(const entry *which, const char *kind, const char *message) {
    if (!which->path)
        complain("%slabel %" PRId64 ": %s", kind, which->id, message);
    else if (has_ends(message, which->path, "") && message[strlen(which->path)] == ':')
        complain("%s%s", kind, message);
    else
        complain("%s%s: %s", kind, which->path, message);
}

static void tell_of_faults(batch *job, const entry *which, const record *result) {
    const char *message = record_error(result);
    for (size_t i = 0; i < result->warning_count; i++) {
        message = record_next_message(message);
        if (job->warnings++ < WARNINGS_SHOWN)
            tell_of(which, "warning: ", message);
    }
    if (result->status != MSS_OK)
        tell_of(which, "", record_error(result));
}

static mss_status pack(const batch *job, mss_context *context, int64_t id, const record *result) {
    mss_clump *clump;
    mss_status status =
        mss_clump_create(context, result->spheres, (size_t)result->spheres_held, &clump);
    for (size_t i = 0; i < job->request->output_count && status == MSS_OK; i++)
        if (job->packings[i])
            status = mss_packing_add(context, job->packings[i], id, clump);
    mss_clump_free(clump);
    return status;
}

mss_status batch_collect(batch *job, mss_context *context, size_t index) {
    const entry *which = &job->particles.entries[index];
    record *result = job->results[index];
    tell_of_faults(job, which, result);
    job->failed += result->status != MSS_OK;
    job->spheres += (size_t)result->sphere_count;
    job->resumed += result->resumed;
    result->resumed = false;
    const bool packed = result->status == MSS_OK && result->spheres_held;
    const mss_status status = packed ? pack(job, context, which->id, result) : MSS_OK;
    if (!job->summary_path && !batch_keeps_state(job)) {
        free(result);
        job->results[index] = NULL;
    }
    return status;
}

static void summarise(const batch *job) {
    const size_t count = job->particles.count - job->failed;
    char resumed[64] = "", skipped[64] = "";
    if (job->request->resume)
        snprintf(resumed, sizeof resumed, ", %zu kept from before", job->resumed);
    if (job->particles.skipped)
        snprintf(skipped, sizeof skipped, ", %zu skipped", job->particles.skipped);
    say("%zu clump%s, %zu sphere%s%s%s (%.2f s)", count, plural(count), job->spheres,
        plural(job->spheres), resumed, skipped, console_seconds());
}

outcome batch_finish(batch *job, mss_context *context, mss_status status) {
    const size_t count = job->particles.count;
    console_clear();
    for (size_t i = 0; i < job->request->output_count && status == MSS_OK; i++)
        if (job->packings[i])
            status = mss_packing_finish(context, job->packings[i]);
    if (job->warnings > WARNINGS_SHOWN)
        complain("warning: and %zu more, which %s lists", job->warnings - WARNINGS_SHOWN,
                 job->summary_path ? job->summary_path : "--summary");
    TRY(relay(context, status));
    if (job->summary_path)
        TRY(batch_write_summary(job));
    if (job->state_path)
        TRY(state_finish(&job->done, job->state_path, batch_keeps_state(job) ? job->results : NULL,
                         count));
    if (!job->request->quiet)
        summarise(job);
    return job->failed ? fail("%zu of %zu particle%s failed", job->failed, count, plural(count))
                       : DONE;
}
