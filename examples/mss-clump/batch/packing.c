/* What a batch does with all its particles together: keeping them apart, and the files that hold or
 * load them all. */
#include "batch/batch.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>

outcome batch_open_packings(batch *job, mss_context *context) {
    const command_request *request = job->request;
    mss_write_options writing = request->writing;
    if (request->folder) /* --frame is then for the files in it. */
        writing.frame = MSS_FRAME_AUTO;
    job->packings = allocate(request->output_count, sizeof(mss_packing *));
    for (size_t i = 0; i < request->output_count; i++)
        if (request->outputs[i].kind == CLUMP_FILE || request->outputs[i].kind == REPORT_FILE)
            TRY(open_packing(context, &writing, &request->outputs[i], &job->packings[i]));
    return DONE;
}

/* Gives NULL for a particle that failed. */
static mss_status clump_of(const batch *job, mss_context *context, const record *result,
                           mss_clump **clump) {
    *clump = NULL;
    if (result->status != MSS_OK || !result->spheres_held)
        return MSS_OK;
    const mss_status status =
        mss_clump_create(context, result->spheres, (size_t)result->spheres_held, clump);
    if (status != MSS_OK)
        return status;
    mss_clump_set_stop_reason(*clump, (mss_stop)result->stop);
    return mss_clump_set_planar(context, *clump, job->request->options.planar);
}

mss_status batch_pack(const batch *job, mss_context *context, size_t index) {
    const int64_t id = job->particles.entries[index].id;
    mss_mass_properties grain;
    const bool is_weighed =
        job->request->writing.body == MSS_BODY_TARGET && record_grain(job->results[index], &grain);
    mss_clump *clump;
    mss_status status = clump_of(job, context, job->results[index], &clump);
    for (size_t i = 0; i < job->request->output_count && clump && status == MSS_OK; i++)
        if (job->packings[i])
            status = is_weighed ? mss_packing_add_body(context, job->packings[i], id, clump, &grain)
                                : mss_packing_add(context, job->packings[i], id, clump);
    mss_clump_free(clump);
    return status;
}

typedef struct parting {
    batch *job;
    size_t *grains;
    mss_clump **clumps;
} parting;

/* The grain's shape is made again only if a file or the summary needs it. */
static mss_status revise(void *user, mss_context *context, size_t index) {
    const parting *task = user;
    const batch *job = task->job;
    const entry *which = &job->particles.entries[index];
    record *result = job->results[index];
    if (!task->clumps[index] || !batch_writes(job, index))
        return MSS_OK;
    memcpy(result->spheres, mss_clump_spheres(task->clumps[index]),
           (size_t)result->spheres_held * sizeof *result->spheres);
    if (!job->summary_path)
        return MSS_OK;
    particle made = {.name = which->name, .clump = task->clumps[index]};
    const record head = {.status = (int32_t)mss_grid_from_scan(context, job->particles.scan,
                                                               which->grain, &made.target)};
    record *revised = batch_conclude(job, context, which, &made, head);
    mss_grid_free(made.target);
    if (!revised)
        return MSS_ERROR_CANCELLED;
    result->dice = revised->dice, result->clump = revised->clump;
    if (revised->status != MSS_OK)
        job->results[index] = revised, revised = result;
    free(revised);
    return MSS_OK;
}

static mss_status part(parting *task, mss_context *context) {
    batch *job = task->job;
    const size_t count = job->particles.count;
    const mss_scan *scan = job->particles.scan;
    mss_status status = MSS_OK;
    for (size_t i = 0; i < count && status == MSS_OK; i++) {
        task->grains[i] = job->particles.entries[i].grain;
        status = clump_of(job, context, job->results[i], &task->clumps[i]);
    }
    if (status == MSS_OK)
        status = mss_scan_keep_apart(context, scan, task->grains, count, &job->request->options,
                                     task->clumps);
    for (int k = 0; k < 2 && status == MSS_OK && !job->request->quiet; k++) {
        job->fabrics[k].size = sizeof job->fabrics[k];
        status =
            mss_scan_fabric(context, scan, task->grains, count,
                            k ? (const mss_clump *const *)task->clumps : NULL, &job->fabrics[k]);
    }
    if (status == MSS_OK)
        status = mss_batch_run(context, count, revise, NULL, task);
    return status;
}

mss_status batch_keep_apart(batch *job, mss_context *context) {
    const size_t count = job->particles.count;
    parting task = {job, allocate(count, sizeof *task.grains),
                    allocate(count, sizeof(mss_clump *))};
    const mss_status status = part(&task, context);
    for (size_t i = 0; i < count; i++)
        mss_clump_free(task.clumps[i]);
    free(task.grains);
    free(task.clumps);
    return status;
}

char *batch_mix_path(const batch *job, const output *wanted) {
    if (wanted->kind != FORMAT_ALONE ||
        (wanted->format != MSS_FORMAT_LAMMPS && wanted->format != MSS_FORMAT_LIGGGHTS))
        return NULL;
    return for_shard(job->request,
                     path_in(job->request->folder,
                             wanted->format == MSS_FORMAT_LAMMPS ? "mix.lammps" : "mix.liggghts"));
}

/* The templates are worth having without it, so a mix that cannot be written is only a warning. */
static void write_mix(const batch *job, mss_context *context, mss_format format, const char *path) {
    char **templates = allocate(job->particles.count, sizeof *templates);
    size_t count = 0;
    for (size_t i = 0; i < job->particles.count; i++)
        if (batch_writes(job, i) && job->results[i]->status == MSS_OK) {
            char *name =
                text_of("%s%s", job->particles.entries[i].name, mss_format_extension(format));
            templates[count++] = path_in(job->request->folder, name);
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
    const command_request *request = job->request;
    mss_status status = MSS_OK;
    for (size_t i = 0; i < request->output_count && status == MSS_OK; i++) {
        const output *wanted = &request->outputs[i];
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
