/* Sets a batch up: its paths, its particles and what earlier runs have done. */
#include "batch.h"

#include "claims.h"
#include "digest.h"
#include "system.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define STATE_START ".mss-clump"
#define STATE_END ".state"

/* Takes over `path`, and puts the shard before its extension. */
static char *for_shard(const command_request *request, char *path) {
    if (!request->shard_count || !is_replaceable(path))
        return path;
    const char *name = file_name(path), *dot = strrchr(name, '.');
    const int length = (int)(dot && dot > name ? (size_t)(dot - path) : strlen(path));
    char *marked = text_of("%.*s.%zu-of-%zu%s", length, path, request->shard, request->shard_count,
                           path + length);
    free(path);
    return marked;
}

/* In the folder, or else beside the first file. */
static char *find_state_path(const command_request *request) {
    if (request->folder)
        return for_shard(request, path_in(request->folder, STATE_START STATE_END));
    for (size_t i = 0; i < request->output_count; i++) {
        const char *path = request->outputs[i].path, *name = file_name(path);
        if (is_replaceable(path))
            return for_shard(request,
                             text_of("%.*s.%.200s" STATE_END, (int)(name - path), path, name));
    }
    return NULL;
}

static void begin(batch *job, const command_request *request) {
    *job = (batch){.request = request, .state_path = find_state_path(request)};
    if (request->summary)
        job->summary_path = for_shard(request, text_of("%s", request->summary));
    else if (request->folder)
        job->summary_path = for_shard(request, path_in(request->folder, "summary.csv"));
}

/* In a batch the options hold no pointers, and their padding is zero. */
static uint64_t shared_key(const batch *job, mss_context *context) {
    const command_request *request = job->request;
    if (!job->state_path)
        return NO_DIGEST;
    uint64_t key = digest_text(1, mss_version_string());
    key = digest_bytes(key, &request->options, sizeof request->options);
    key = digest_bytes(key, &request->writing, sizeof request->writing);
    key = digest_text(key, job->summary_path ? "measured" : "unmeasured");
    for (size_t i = 0; i < request->output_count; i++)
        if (request->outputs[i].kind == FORMAT_ALONE)
            key = digest_text(key, mss_format_name(request->outputs[i].format));
    return request->labels ? digest_large_file(context, key, readable(request->inputs[0])) : key;
}

static void load_state(const char *path, void *user) {
    batch *job = user;
    if (!state_load(&job->done, path) && job->results)
        complain("warning: %s is not a state file of this version, so its work is done again",
                 path);
}

static void load_if_state(const char *path, void *job) {
    if (has_ends(file_name(path), STATE_START, STATE_END))
        load_state(path, job);
}

static void remove_if_temporary(const char *path, void *user) {
    (void)user;
    if (is_temporary(path))
        remove(path);
}

/* A run that is not a shard has the folder to itself, and takes up the work of all shards. */
static bool takes_over_folder(const command_request *request) {
    return request->resume && request->folder && !request->shard_count;
}

static void recall(batch *job, mss_context *context) {
    job->key = shared_key(job, context);
    if (takes_over_folder(job->request))
        visit_folder(job->request->folder, load_if_state, job);
    else if (job->request->resume)
        load_state(job->state_path, job);
    state_sort(&job->done);
}

static outcome claim_shared(const batch *job, claims *paths) {
    TRY(claim_request(paths, job->request));
    return job->summary_path ? claim_output(paths, job->summary_path, false) : DONE;
}

/* Keeps this shard's particles, whose files must not be the inputs of any shard. */
static void claim_particles(batch *job, claims *paths) {
    for (size_t i = 0; i < job->particles.count; i++)
        claim_input(paths, job->particles.entries[i].path);
    roster_keep_shard(&job->particles, job->request);
    for (size_t i = 0; i < job->particles.count; i++) {
        size_t count;
        output *outputs = batch_outputs(job, &job->particles.entries[i], &count);
        for (size_t k = 0; k < count; k++)
            claim_path(paths, outputs[k].path);
        batch_free_outputs(outputs, count);
    }
}

/* --frame is for the files in the folder, where there is one. */
static outcome open_packing(const batch *job, mss_context *context, const output *file,
                            mss_packing **packing) {
    mss_write_options writing = job->request->writing;
    writing.format = file->format;
    if (job->request->folder)
        writing.frame = MSS_FRAME_AUTO;
    const mss_status status = is_standard(file->path)
                                  ? mss_packing_create_stream(context, &writing, stdout, packing)
                                  : mss_packing_create(context, &writing, file->path, packing);
    return status == MSS_ERROR_ARGUMENT ? refuse("%s", mss_context_error(context))
                                        : relay(context, status);
}

/* What is quick to check comes before the scan is read. */
static outcome check_and_list(batch *job, mss_context *context, claims *paths) {
    const command_request *request = job->request;
    TRY(claim_shared(job, paths));
    TRY(claims_check(paths));
    if (takes_over_folder(request))
        visit_folder(request->folder, remove_if_temporary, NULL);
    job->packings = allocate(request->output_count, sizeof(mss_packing *));
    for (size_t i = 0; i < request->output_count; i++)
        if (request->outputs[i].kind == CLUMP_FILE)
            TRY(open_packing(job, context, &request->outputs[i], &job->packings[i]));
    TRY(roster_read(context, request, &job->particles));
    claim_particles(job, paths);
    return claims_check(paths);
}

outcome batch_lead(batch *job, mss_context *context, const command_request *request) {
    begin(job, request);
    if (request->resume && !job->state_path)
        return refuse("--resume needs --output-dir, or a file for -o");
    job->made_folder = request->folder && kind_of(request->folder) == MISSING;
    if (request->folder)
        TRY(make_folders(request->folder));
    claims paths = {0};
    const outcome result = check_and_list(job, context, &paths);
    claims_free(&paths);
    TRY(result);
    relay(context, MSS_OK);
    job->results = allocate(job->particles.count, sizeof(record *));
    recall(job, context);
    return job->state_path ? state_begin(&job->done, job->state_path) : DONE;
}

outcome batch_follow(batch *job, mss_context *context, const command_request *request) {
    begin(job, request);
    TRY(roster_read(context, request, &job->particles));
    roster_keep_shard(&job->particles, request);
    recall(job, context);
    return DONE;
}

void batch_free(batch *job) {
    for (size_t i = 0; job->packings && i < job->request->output_count; i++)
        mss_packing_free(job->packings[i]);
    for (size_t i = 0; job->results && i < job->particles.count; i++)
        free(job->results[i]);
    if (job->made_folder && !job->results)
        rmdir(job->request->folder);
    free(job->packings);
    free(job->results);
    free(job->summary_path);
    free(job->state_path);
    state_free(&job->done);
    roster_free(&job->particles);
}
