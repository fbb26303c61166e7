/* Sets a batch up: its paths, its particles and what earlier runs have done. */
#include "batch/batch.h"

#include "support/path_conflicts.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define STATE_START ".mss-clump"
#define STATE_END ".state"

char *for_shard(const command_request *request, char *path) {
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
    for (size_t i = 0; i < request->outputs.count; i++) {
        const char *path = request->outputs.all[i].path, *name = file_name(path);
        if (request->outputs.all[i].kind == CLUMP_FILE && is_replaceable(path))
            return for_shard(request,
                             text_of("%.*s.%.200s" STATE_END, (int)(name - path), path, name));
    }
    return NULL;
}

static void begin(batch *job, const command_request *request) {
    *job = (batch){.request = *request, .state_path = find_state_path(request)};
    if (request->summary)
        job->summary_path = for_shard(request, text_of("%s", request->summary));
    else if (request->folder)
        job->summary_path = for_shard(request, path_in(request->folder, "summary.csv"));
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

static void load_state(const char *path, void *user) {
    batch *job = user;
    if (!state_load(&job->done, path) && !job->particles.silent)
        complain("warning: %s is not a state file of this version, so its work is done again",
                 path);
}

static void load_if_state(const char *path, void *job) {
    if (has_ends(file_name(path), STATE_START, STATE_END))
        load_state(path, job);
}

/* Lists the particles of all shards, and loads what has been done of them. */
static outcome list_work(batch *job, mss_context *context) {
    const command_request *request = &job->request;
    TRY(particle_list_read(context, request, &job->particles));
    batch_make_keys(job, context);
    if (takes_over_folder(request))
        visit_folder(request->folder, load_if_state, job);
    else if (request->resume)
        load_state(job->state_path, job);
    state_sort(&job->done);
    return keep_earlier_surface(job, context);
}

static outcome note_shared_paths(const batch *job, path_uses *paths) {
    TRY(note_request_paths(paths, &job->request));
    for (size_t i = 0; i < job->request.outputs.count; i++) {
        char *mix = batch_mix_path(job, &job->request.outputs.all[i]);
        if (mix)
            note_output(paths, mix);
        free(mix);
    }
    return job->summary_path ? note_writable_output(paths, job->summary_path, false) : DONE;
}

/* Keeps this shard's particles, whose files must not be the inputs of any shard. */
static void note_particle_paths(batch *job, path_uses *paths) {
    for (size_t i = 0; i < job->particles.count; i++)
        note_input(paths, job->particles.entries[i].path);
    particle_list_keep_shard(&job->particles, &job->request);
    for (size_t i = 0; i < job->particles.count; i++) {
        size_t count;
        output *outputs = batch_outputs(job, &job->particles.entries[i], &count);
        for (size_t k = 0; k < count; k++)
            note_output(paths, outputs[k].path);
        batch_free_outputs(outputs, count);
    }
}

/* What is quick to check comes before the scan is read. */
static outcome check_and_list(batch *job, mss_context *context, path_uses *paths) {
    const command_request *request = &job->request;
    TRY(note_shared_paths(job, paths));
    TRY(refuse_path_conflicts(paths));
    if (takes_over_folder(request))
        visit_folder(request->folder, remove_if_temporary, NULL);
    TRY(batch_open_packings(job, context));
    TRY(list_work(job, context));
    for (size_t i = 0; i < request->outputs.count; i++)
        if (job->packings[i] &&
            mss_packing_set_scan(context, job->packings[i], job->particles.scan) != MSS_OK)
            return refuse("%s", mss_context_error(context));
    note_particle_paths(job, paths);
    return refuse_path_conflicts(paths);
}

outcome batch_lead(batch *job, mss_context *context, const command_request *request) {
    begin(job, request);
    if (request->resume && !job->state_path)
        return refuse("--resume needs --output-dir, or a file for -o");
    job->made_folder = request->folder && kind_of(request->folder) == MISSING;
    if (request->folder)
        TRY(make_folders(request->folder));
    path_uses paths = {0};
    const outcome result = check_and_list(job, context, &paths);
    path_uses_free(&paths);
    TRY(result);
    relay(context, MSS_OK);
    job->results = allocate(job->particles.count, sizeof(record *));
    return job->state_path ? state_begin(context, &job->done, job->state_path) : DONE;
}

outcome batch_follow(batch *job, mss_context *context, const command_request *request) {
    begin(job, request);
    job->particles.silent = true;
    TRY(list_work(job, context));
    particle_list_keep_shard(&job->particles, request);
    return DONE;
}

void batch_free(batch *job) {
    for (size_t i = 0; job->packings && i < job->request.outputs.count; i++)
        mss_packing_free(job->packings[i]);
    for (size_t i = 0; job->results && i < job->particles.count; i++)
        free(job->results[i]);
    for (size_t i = 0; job->parted && i < job->particles.count; i++)
        mss_clump_free(job->parted[i]);
    if (job->made_folder && !job->results)
        rmdir(job->request.folder);
    free(job->packings);
    free(job->results);
    free(job->parted);
    free(job->summary_path);
    free(job->state_path);
    state_free(&job->done);
    particle_list_free(&job->particles);
}
