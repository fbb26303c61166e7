/* From a scan to the clumps of its grains in one call. */
#include "base/memory.h"
#include "base/options.h"
#include "grid/scan.h"
#include "refine/apart.h"

#include <inttypes.h>
#include <string.h>

typedef struct scan_job {
    const mss_scan *scan;
    const size_t *grains;
    const mss_options *options;
    mss_clump **clumps;
    char **notes; /* For each grain, NULL or lines that wait to become warnings in order. */
} scan_job;

static size_t grain_at(const scan_job *job, size_t index) {
    return job->grains ? job->grains[index] : index;
}

static mss_status keep_warnings(mss_context *context, char **notes) {
    size_t size = 0;
    for (size_t i = 0; i < context->warning_count; i++)
        size += strlen(context->warnings[i]) + 1;
    if (size)
        MSS_TRY(MSS_ALLOCATE(context, *notes, size + 1));
    for (size_t i = 0, used = 0; i < context->warning_count; i++)
        used += (size_t)snprintf(*notes + used, size + 1 - used, "%s\n", context->warnings[i]);
    return MSS_OK;
}

static mss_status make_clump(void *user, mss_context *context, size_t index) {
    const scan_job *job = user;
    mss_grid *grid;
    mss_status status = mss_grid_from_scan(context, job->scan, grain_at(job, index), &grid);
    if (status == MSS_OK)
        status = mss_clump_from_grid(context, grid, job->options, &job->clumps[index]);
    mss_grid_free(grid);
    if (status == MSS_ERROR_SHAPE || status == MSS_ERROR_LIMIT)
        mss_warn(context, "no clump: %s", context->error);
    else
        MSS_TRY(status);
    return keep_warnings(context, &job->notes[index]);
}

static mss_status pass_on_warnings(void *user, mss_context *context, size_t index) {
    const scan_job *job = user;
    for (const char *line = job->notes[index]; line && *line;) {
        const size_t length = strcspn(line, "\n");
        mss_warn(context, "label %" PRId64 ": %.*s", job->scan->grains[grain_at(job, index)].label,
                 (int)length, line);
        line += length + 1;
    }
    return MSS_OK;
}

static mss_status count_pieces(mss_context *context, const mss_clump *const *clumps, size_t count,
                               size_t *total) {
    *total = 0;
    for (size_t i = 0, pieces; i < count; i++)
        if (clumps[i]) {
            MSS_TRY(mss_find_pieces(context, clumps[i]->spheres, clumps[i]->count, NULL, &pieces));
            *total += pieces;
        }
    return MSS_OK;
}

static void swap_spheres(mss_assemblage *all, mss_clump **clumps) {
    for (size_t i = 0, k = 0; i < all->count; i++, k++) {
        k = i && all->owners[i] == all->owners[i - 1] ? k : 0;
        const mss_sphere old = clumps[all->owners[i]]->spheres[k];
        clumps[all->owners[i]]->spheres[k] = all->spheres[i], all->spheres[i] = old;
    }
}

static mss_status part(mss_context *context, const mss_scan *scan, const mss_options *options,
                       mss_assemblage *all, mss_clump **clumps, size_t count) {
    const mss_clump *const *given = (const mss_clump *const *)clumps;
    size_t before, after;
    MSS_TRY(mss_assemblage_create(context, given, count, all));
    MSS_TRY(count_pieces(context, given, count, &before));
    MSS_TRY(mss_keep_apart(context, all, options, mss_geometry_finest(&scan->geometry)));
    swap_spheres(all, clumps);
    const mss_status status = count_pieces(context, given, count, &after);
    if (status != MSS_OK)
        swap_spheres(all, clumps);
    else if (after > before)
        mss_warn(context,
                 "keeping the clumps apart opened %zu gaps within them; they are still rigid",
                 after - before);
    return status;
}

mss_status mss_scan_keep_apart(mss_context *context, const mss_scan *scan, const size_t *grains,
                               size_t count, const mss_options *options, mss_clump **clumps) {
    MSS_REQUIRE(context, scan);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    if (!count)
        return MSS_OK;
    MSS_REQUIRE(context, clumps);
    for (size_t i = 0; i < count; i++)
        MSS_TRY(mss_scan_check_grain(context, scan, grains ? grains[i] : i));
    resolved.planar = scan->options.planar;
    mss_assemblage all;
    const mss_status status = part(context, scan, &resolved, &all, clumps, count);
    mss_assemblage_free(&all);
    return status;
}

mss_status mss_scan_clumps(mss_context *context, const mss_scan *scan, const size_t *grains,
                           size_t count, const mss_options *options, mss_clump **clumps) {
    for (size_t i = 0; clumps && i < count; i++)
        clumps[i] = NULL;
    MSS_REQUIRE(context, scan);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    if (!count)
        return MSS_OK;
    MSS_REQUIRE(context, clumps);
    scan_job job = {scan, grains, options, clumps, NULL};
    for (size_t i = 0; i < count; i++)
        MSS_TRY(mss_scan_check_grain(context, scan, grain_at(&job, i)));

    MSS_TRY(MSS_ALLOCATE(context, job.notes, count));
    mss_status status = mss_batch_run(context, count, make_clump, pass_on_warnings, &job);
    if (status == MSS_OK && resolved.keep_apart)
        status = mss_scan_keep_apart(context, scan, grains, count, options, clumps);
    for (size_t i = 0; i < count; i++) {
        free(job.notes[i]);
        if (status != MSS_OK) {
            mss_clump_free(clumps[i]);
            clumps[i] = NULL;
        }
    }
    free(job.notes);
    return status;
}
