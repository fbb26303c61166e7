/* A run with many particles, in steps that threads or MPI can drive.
 *
 * One process leads: it keeps each result as it comes, collects them in order, and finishes. Work
 * may be done there, or by processes that follow. */
#ifndef MSS_CLUMP_BATCH_H
#define MSS_CLUMP_BATCH_H

#include "batch/particle_list.h"
#include "batch/state.h"

typedef struct batch {
    const command_request *request;
    particle_list particles;
    char *summary_path, *state_path; /* Either may be NULL. */
    uint64_t key;                    /* The digest of what all particles depend on. */
    state done;

    /* The leader's. */
    bool made_folder;
    record **results;
    mss_packing **packings; /* For each of the request's outputs; NULL unless it is a file. */
    size_t spheres, failed, resumed, warnings;
} batch;

/* A follower starts once the leader has. Free the batch whatever happens. */
outcome batch_lead(batch *job, mss_context *context, const command_request *request);
outcome batch_follow(batch *job, mss_context *context, const command_request *request);
void batch_free(batch *job);

/* Makes a particle's clump and its files in the folder, or finds that they still hold. Returns NULL
 * only if cancelled. Any thread may call these two; the second takes over the record. */
record *batch_work(const batch *job, mss_context *context, size_t index);
void batch_keep(batch *job, size_t index, record *result);

/* Tells of a particle's faults and adds it to the files that hold all. Call this in order. */
mss_status batch_collect(batch *job, mss_context *context, size_t index);

/* Completes the files, unless `status` says that the batch ended early. */
outcome batch_finish(batch *job, mss_context *context, mss_status status);

/* A particle's outputs in the folder. */
output *batch_outputs(const batch *job, const entry *which, size_t *count);
void batch_free_outputs(output *outputs, size_t count);

/* Whether the state file outlives a finished run. */
static inline bool batch_keeps_state(const batch *job) {
    return job->request->folder || job->request->resume;
}

outcome batch_write_summary(const batch *job);

#endif
