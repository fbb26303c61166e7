/* Writes labels in runs, a plane at a time, and reads them back. */
#include "grid/label_runs.h"

#include "base/parallel.h"

#include <string.h>

mss_status mss_label_runs_create(mss_context *context, const int shape[3], mss_label_runs *labels) {
    *labels = (mss_label_runs){.shape = {shape[0], shape[1], shape[2]}};
    return MSS_ALLOCATE(context, labels->planes, (size_t)shape[0]);
}

static void free_plane(mss_label_plane plane) {
    free(plane.runs);
    free(plane.first);
}

void mss_label_runs_free(mss_label_runs *labels) {
    for (int x = 0; labels->planes && x < labels->shape[0]; x++)
        free_plane(labels->planes[x]);
    free(labels->planes);
    labels->planes = NULL;
}

/* The first run that ends after voxel z, or the row's end. */
static const mss_label_run *run_past(mss_label_row row, int z) {
    const mss_label_run *run = row.first;
    size_t count = (size_t)(row.end - row.first);
    for (; count > 1; count -= count / 2)
        run += mss_run_end(run[count / 2 - 1]) <= z ? count / 2 : 0;
    return run + (count && mss_run_end(*run) <= z);
}

uint32_t mss_label_at(const mss_label_runs *labels, int x, int y, int z) {
    if (x < 0 || y < 0 || x >= labels->shape[0] || y >= labels->shape[1])
        return 0;
    const mss_label_row row = mss_label_row_at(labels, x, y);
    const mss_label_run *run = run_past(row, z);
    return run < row.end && (int)run->from <= z ? run->label : 0;
}

void mss_label_runs_expand(const mss_label_runs *labels, int x, int y, mss_stretch stretch,
                           uint32_t *values) {
    const mss_label_row row = mss_label_row_at(labels, x, y);
    for (const mss_label_run *run = run_past(row, stretch.from);
         run < row.end && (int)run->from < stretch.to; run++) {
        const uint32_t label = run->label;
        const int end = MSS_MIN(mss_run_end(*run), stretch.to);
        for (int z = MSS_MAX((int)run->from, stretch.from); z < end; z++)
            values[z - stretch.from] = label;
    }
}

/* Where a worker gathers a plane's runs, whose number is not known before. */
typedef struct draft {
    mss_label_run *runs;
    size_t capacity;
} draft;

typedef struct writing {
    mss_label_runs *labels;
    int first_plane;
    mss_row_writer *write;
    void *shared;
    draft *drafts;
} writing;

static mss_status make_plane(const writing *job, int x, int worker, mss_label_plane *plane) {
    const int *shape = job->labels->shape;
    draft *own = &job->drafts[worker];
    size_t count = 0;
    MSS_TRY(MSS_ALLOCATE(NULL, plane->first, (size_t)shape[1] + 1));
    for (int y = 0; y < shape[1]; y++) {
        MSS_TRY(MSS_RESERVE(NULL, own->runs, own->capacity, count + (size_t)shape[2]));
        mss_label_row row = {own->runs + count, own->runs + count};
        MSS_TRY(job->write(job->shared, x, y, worker, &row));
        count = (size_t)(row.end - own->runs);
        if (count > UINT32_MAX)
            return MSS_ERROR_MEMORY;
        plane->first[y + 1] = (uint32_t)count;
    }
    MSS_TRY(MSS_ALLOCATE(NULL, plane->runs, count));
    if (count)
        memcpy(plane->runs, own->runs, count * sizeof *plane->runs);
    return MSS_OK;
}

static mss_status write_plane(void *shared, size_t index, int worker) {
    const writing *job = shared;
    const int x = job->first_plane + (int)index;
    mss_label_plane plane = {NULL, NULL};
    const mss_status status = make_plane(job, x, worker, &plane);
    if (status != MSS_OK) {
        free_plane(plane);
        return status;
    }
    free_plane(job->labels->planes[x]);
    job->labels->planes[x] = plane;
    return MSS_OK;
}

static double bytes_in(const mss_label_runs *labels, mss_stretch planes) {
    const int rows = labels->shape[1];
    double bytes = 0;
    for (int x = planes.from; x < planes.to; x++)
        if (labels->planes[x].first)
            bytes += (double)labels->planes[x].first[rows] * sizeof(mss_label_run) +
                     (rows + 1.0) * sizeof(uint32_t);
    return bytes;
}

mss_status mss_label_runs_write(mss_context *context, mss_label_runs *labels, mss_stretch planes,
                                mss_row_writer *write, void *shared) {
    writing job = {labels, planes.from, write, shared, NULL};
    MSS_TRY(MSS_ALLOCATE(context, job.drafts, (size_t)context->threads));
    mss_status status = MSS_OK;
    /* A few planes at a time, so that the limit is never passed by much. */
    const int step = 16 * context->threads;
    for (; status == MSS_OK && job.first_plane < planes.to; job.first_plane += step) {
        const mss_stretch some = {job.first_plane, MSS_MIN(job.first_plane + step, planes.to)};
        labels->bytes -= bytes_in(labels, some);
        const bool is_done = mss_parallel_try(context, context->threads,
                                              (size_t)(some.to - some.from), write_plane, &job);
        labels->bytes += bytes_in(labels, some);
        status = is_done
                     ? mss_check_memory(context, labels->bytes, "finding the grains",
                                        "denoise or crop the volume")
                     : MSS_FAIL(context, MSS_ERROR_MEMORY, "out of memory while labelling grains");
        if (status == MSS_OK)
            status = mss_progress(context, "splitting", (double)some.to / labels->shape[0]);
    }
    for (int i = 0; i < context->threads; i++)
        free(job.drafts[i].runs);
    free(job.drafts);
    return status;
}

typedef struct revision {
    const mss_label_runs *labels;
    const uint32_t *numbers;
    const mss_mask *mask;
} revision;

static mss_status renumber_row(void *shared, int x, int y, int worker, mss_label_row *row) {
    (void)worker;
    const revision *job = shared;
    const mss_label_row old = mss_label_row_at(job->labels, x, y);
    for (const mss_label_run *run = old.first; run < old.end; run++)
        if (job->numbers[run->label])
            mss_label_row_add(row, job->numbers[run->label], (int)run->from, mss_run_end(*run));
    return MSS_OK;
}

mss_status mss_label_runs_renumber(mss_context *context, mss_label_runs *labels,
                                   const uint32_t *numbers, uint32_t greatest) {
    labels->greatest = greatest;
    return mss_label_runs_write(context, labels, (mss_stretch){0, labels->shape[0]}, renumber_row,
                                &(revision){labels, .numbers = numbers});
}

static mss_status intersect_row(void *shared, int x, int y, int worker, mss_label_row *row) {
    (void)worker;
    const revision *job = shared;
    const mss_label_row old = mss_label_row_at(job->labels, x, y);
    for (const mss_label_run *run = old.first; run < old.end; run++) {
        const int end = mss_run_end(*run);
        for (int from, to = (int)run->from;
             mss_row_next_run(mss_mask_row(job->mask, x, y), end, &from, &to);)
            mss_label_row_add(row, run->label, from, MSS_MIN(to, end));
    }
    return MSS_OK;
}

mss_status mss_label_runs_intersect(mss_context *context, mss_label_runs *labels,
                                    const mss_mask *mask) {
    return mss_label_runs_write(context, labels, (mss_stretch){0, labels->shape[0]}, intersect_row,
                                &(revision){labels, .mask = mask});
}
