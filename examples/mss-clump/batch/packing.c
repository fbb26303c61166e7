/* What a batch does with all its particles together: keeping them apart, and the files that hold or
 * load them all. */
#include "batch/batch.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>

outcome batch_open_packings(batch *job, mss_context *context) {
    const command_request *request = &job->request;
    mss_write_options writing = request->writing;
    if (request->folder) /* --frame is then for the files in it. */
        writing.frame = MSS_FRAME_AUTO;
    job->packings = allocate(request->outputs.count, sizeof(mss_packing *));
    for (size_t i = 0; i < request->outputs.count; i++)
        if (request->outputs.all[i].kind == CLUMP_FILE ||
            request->outputs.all[i].kind == REPORT_FILE)
            TRY(open_packing(context, &writing, &request->outputs.all[i], &job->packings[i]));
    return DONE;
}

/* Gives NULL for a particle that failed, or that is a file. */
static mss_status clump_of(mss_context *context, const record *result, mss_clump **clump) {
    size_t size;
    const char *bytes = record_clump(result, &size);
    *clump = NULL;
    return size ? mss_clump_deserialise(context, bytes, size, clump) : MSS_OK;
}

mss_status batch_pack(const batch *job, mss_context *context, size_t index) {
    mss_clump *clump;
    mss_status status = clump_of(context, job->results[index], &clump);
    for (size_t i = 0; i < job->request.outputs.count && clump && status == MSS_OK; i++)
        if (job->packings[i])
            status = mss_packing_add(context, job->packings[i], job->particles.entries[index].id,
                                     job->parted ? job->parted[index] : clump);
    mss_clump_free(clump);
    return status;
}

/* The grain's shape is made again only if a file or the summary needs it. */
static mss_status revise(void *user, mss_context *context, size_t index) {
    const batch *job = user;
    const entry *which = &job->particles.entries[index];
    particle made = {.name = which->name, .clump = job->parted[index]};
    if (!made.clump || !batch_writes(job, index))
        return MSS_OK;
    job->results[index]->sphere_count = mss_clump_count(made.clump);
    job->results[index]->unmet = (uint16_t)mss_clump_unmet(made.clump);
    if (!job->summary_path)
        return MSS_OK;
    mss_status status =
        mss_grid_from_scan(context, job->particles.scan, which->grain, &made.target);
    if (status == MSS_OK && mss_clump_unmet(made.clump))
        status = mss_clump_set_target(context, made.clump, made.target, NULL);
    record *revised =
        batch_conclude(job, context, which, &made, (record){.status = (int32_t)status}, true);
    mss_grid_free(made.target);
    if (!revised)
        return MSS_ERROR_CANCELLED;
    free(job->results[index]);
    job->results[index] = revised;
    return MSS_OK;
}

mss_status batch_keep_apart(batch *job, mss_context *context) {
    const size_t count = job->particles.count;
    const mss_scan *scan = job->particles.scan;
    size_t *grains = allocate(count, sizeof *grains);
    job->parted = allocate(count, sizeof(mss_clump *));
    mss_status status = MSS_OK;
    for (size_t i = 0; i < count && status == MSS_OK; i++) {
        grains[i] = job->particles.entries[i].grain;
        status = clump_of(context, job->results[i], &job->parted[i]);
    }
    if (status == MSS_OK)
        status = mss_scan_keep_apart(context, scan, grains, count, NULL, job->parted);
    for (int k = 0; k < 2 && status == MSS_OK && !job->request.quiet; k++) {
        job->fabrics[k].size = sizeof job->fabrics[k];
        status =
            mss_scan_fabric(context, scan, grains, count,
                            k ? (const mss_clump *const *)job->parted : NULL, &job->fabrics[k]);
    }
    free(grains);
    return status == MSS_OK ? mss_batch_run(context, count, revise, NULL, job) : status;
}

char *batch_mix_path(const batch *job, const output *wanted) {
    if (wanted->kind != FORMAT_ALONE || !wanted->info.mixes)
        return NULL;
    char *name = text_of("mix.%s", wanted->info.name), *path = path_in(job->request.folder, name);
    free(name);
    return for_shard(&job->request, path);
}

/* The templates are worth having without it, so a mix that cannot be written is only a warning. */
static void write_mix(const batch *job, mss_context *context, mss_format format, const char *path) {
    char **templates = allocate(job->particles.count, sizeof *templates);
    size_t count = 0;
    for (size_t i = 0; i < job->particles.count; i++)
        if (batch_writes(job, i) && job->results[i]->status == MSS_OK) {
            char *name =
                text_of("%s%s", job->particles.entries[i].name, mss_format_extension(format));
            templates[count++] = path_in(job->request.folder, name);
            free(name);
        }
    if (!count ||
        mss_mix_write(context, (const char *const *)templates, count, format, path) != MSS_OK) {
        remove(path);
        if (count)
            complain("warning: %s was not written: %s", path, mss_context_error(context));
    }
    while (count)
        free(templates[--count]);
    free(templates);
}

mss_status batch_finish_packings(batch *job, mss_context *context) {
    const command_request *request = &job->request;
    mss_status status = MSS_OK;
    for (size_t i = 0; i < request->outputs.count && status == MSS_OK; i++) {
        const output *wanted = &request->outputs.all[i];
        char *mix = batch_mix_path(job, wanted);
        if (job->packings[i])
            status = mss_packing_finish(context, job->packings[i]);
        else if (wanted->kind == LABELS_FILE)
            status = mss_scan_write_labels(context, job->particles.scan, wanted->path);
        else if (mix)
            write_mix(job, context, wanted->format, mix);
        free(mix);
    }
    return status;
}
