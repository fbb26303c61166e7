/* Points each solid voxel at its steepest neighbour, and follows the pointers to the peaks, one
 * slab of planes after another.
 *
 * A path that leaves a slab forwards ends at an exit, which gets a label as a peak does. The next
 * slab shows which basin that label belongs to. Exits are many, so the planes near them are kept,
 * and are turned into runs and saddles only then:
 *
 *             written          kept       slab
 *     x  ------------------|----------|------------|  exits
 *                          '---- written next --'
 */
#include "segment/basins.h"

#include "base/parallel.h"
#include "segment/saddles.h"
#include "segment/segment.h"
#include "segment/uphill.h"

/* Until it is labelled, a solid voxel holds this bit and the number of its neighbour. */
#define POINTER (MSS_MOST_LABELS + UINT32_C(1))

enum { KEPT_PLANES = 12, BAND_ROWS = 32 };

/* Threads may label the same voxel at once. They agree, so no order matters. */
typedef _Atomic uint32_t shared_label;

static uint32_t get(const shared_label *voxel) {
    return atomic_load_explicit(voxel, memory_order_relaxed);
}

static void put(shared_label *voxel, uint32_t value) {
    atomic_store_explicit(voxel, value, memory_order_relaxed);
}

/* Where paths end: at a peak, or at an exit. */
typedef struct summit {
    uint32_t label, height;
    bool is_exit;
    int y, z; /* Where an exit leads, in the next slab's first plane. */
} summit;

typedef struct summit_list {
    summit *all;
    size_t count, capacity;
} summit_list;

typedef struct worker_space {
    float *bands;
    uint32_t *ways;
    summit_list summits;
    mss_key_table saddles;
    char apart[64]; /* From the next worker's. */
} worker_space;

typedef struct ascent {
    mss_context *context;
    const mss_mask *solid;
    mss_basins *basins;
    mss_distance_window window;
    mss_stretch slab;
    int first_held; /* The first plane in `voxels`. What those not solid hold means nothing. */
    shared_label *voxels;
    mss_pages block;
    size_t plane_size;
    ptrdiff_t steps[MSS_NEIGHBOURS];
    summit_list exits; /* Those of the slab before. */
    worker_space *workers;
    atomic_size_t label_count;
    atomic_bool failed;
} ascent;

static shared_label *row_of(const ascent *job, int x, int y) {
    return job->voxels + (size_t)(x - job->first_held) * job->plane_size +
           (size_t)y * (size_t)job->solid->shape[2];
}

static size_t band_size(const ascent *job) {
    return mss_band_row_size(&job->window) * (BAND_ROWS + 2);
}

static uint32_t add_summit(ascent *job, summit_list *list, summit found) {
    found.label = (uint32_t)++job->label_count;
    if (MSS_RESERVE(NULL, list->all, list->capacity, list->count + 1) == MSS_OK)
        list->all[list->count++] = found;
    else
        job->failed = true;
    return found.label;
}

static void point_row(ascent *job, worker_space *own, int x, int y) {
    const uint32_t *ways = own->ways;
    const uint32_t first_exit = x + 1 == job->slab.to ? 2 * 9 : MSS_NEIGHBOURS;
    shared_label *row = row_of(job, x, y);
    for (int z, end = 0;
         mss_row_next_run(mss_mask_row(job->solid, x, y), job->solid->shape[2], &z, &end);)
        for (; z < end; z++) {
            const uint32_t way = ways[z];
            put(&row[z], way != MSS_ITSELF && way < first_exit
                             ? POINTER | way
                             : add_summit(job, &own->summits,
                                          (summit){0, mss_window_squared(&job->window, x, y, z),
                                                   way != MSS_ITSELF, y + (int)(way / 3 % 3) - 1,
                                                   z + (int)(way % 3) - 1}));
        }
}

/* A band of rows stays in the cache from one plane to the next. */
static void point_band(void *shared, size_t band, int worker) {
    ascent *job = shared;
    worker_space *own = &job->workers[worker];
    const size_t row_size = mss_band_row_size(&job->window);
    const mss_stretch rows = {(int)band * BAND_ROWS,
                              MSS_MIN(((int)band + 1) * BAND_ROWS, job->solid->shape[1])};
    float *planes[3] = {own->bands, own->bands + band_size(job), own->bands + 2 * band_size(job)};
    for (int x = job->slab.from - 2; x < job->slab.to; x++) {
        float *oldest = planes[0];
        planes[0] = planes[1], planes[1] = planes[2], planes[2] = oldest;
        MSS_DISPATCH(job->context, mss_load_band)(&job->window, x + 1, rows, planes[2]);
        for (int y = rows.from; x >= job->slab.from && y < rows.to; y++) {
            const size_t offset = (size_t)(y - rows.from) * row_size;
            const float *const above[3] = {planes[0] + offset, planes[1] + offset,
                                           planes[2] + offset};
            const uint64_t *solid = mss_mask_row(job->solid, x, y);
            MSS_DISPATCH(job->context, mss_find_uphill)(above, row_size, solid, own->ways);
            point_row(job, own, x, y);
        }
    }
}

/* Every voxel on a path takes its label, so none is passed often. */
static void follow(const ascent *job, shared_label *start) {
    uint32_t label = get(start);
    for (const shared_label *top = start; label & POINTER; label = get(top))
        top += job->steps[label & ~POINTER];
    for (uint32_t value; (value = get(start)) & POINTER; start += job->steps[value & ~POINTER])
        put(start, label);
}

static void follow_band(void *shared, size_t band, int worker) {
    (void)worker;
    const ascent *job = shared;
    const int *shape = job->solid->shape, first = (int)band * BAND_ROWS;
    for (int x = job->slab.from; x < job->slab.to; x++)
        for (int y = first; y < MSS_MIN(first + BAND_ROWS, shape[1]); y++) {
            shared_label *row = row_of(job, x, y);
            for (int z, end = 0;
                 mss_row_next_run(mss_mask_row(job->solid, x, y), shape[2], &z, &end);)
                for (; z < end; z++)
                    follow(job, &row[z]);
        }
}

/* Makes each label of a chain stand for the one at its end, and returns that. */
static uint32_t settle(uint32_t *basin, uint32_t label) {
    uint32_t last = label;
    while (basin[last] != last)
        last = basin[last];
    for (uint32_t next; label != last; label = next)
        next = basin[label], basin[label] = last;
    return last;
}

/* Takes in the slab's summits, and joins the last slab's exits to the basins that they lead to. */
static mss_status enter_summits(ascent *job) {
    mss_basins *basins = job->basins;
    const size_t count = job->label_count + 1;
    MSS_TRY(MSS_RESERVE(job->context, basins->basin, basins->basin_capacity, count));
    MSS_TRY(MSS_RESERVE(job->context, basins->peaks, basins->peak_capacity, count));
    basins->basin[0] = basins->peaks[0] = 0;
    summit_list *exits = &job->exits;
    const size_t old = exits->count;
    for (int i = 0; i < job->context->threads; i++) {
        summit_list *found = &job->workers[i].summits;
        MSS_TRY(
            MSS_RESERVE(job->context, exits->all, exits->capacity, exits->count + found->count));
        for (; found->count; found->count--) {
            const summit own = found->all[found->count - 1];
            basins->basin[own.label] = own.label, basins->peaks[own.label] = own.height;
            if (own.is_exit)
                exits->all[exits->count++] = own;
        }
    }
    for (const summit *own = exits->all; own < exits->all + old; own++)
        basins->basin[own->label] = get(row_of(job, job->slab.from, own->y) + own->z);
    for (const summit *own = exits->all; own < exits->all + old; own++)
        settle(basins->basin, own->label);
    exits->count -= old;
    memmove(exits->all, exits->all + old, exits->count * sizeof *exits->all);
    return MSS_OK;
}

typedef struct survey {
    ascent *job;
    const mss_label_runs *labels;
    mss_stretch planes;
} survey;

static void survey_band(void *shared, size_t band, int worker) {
    const survey *own = shared;
    ascent *job = own->job;
    const int first = (int)band * BAND_ROWS;
    for (int x = own->planes.from; x < own->planes.to; x++)
        for (int y = first; y < MSS_MIN(first + BAND_ROWS, job->solid->shape[1]); y++)
            if (mss_find_saddles(&job->window, own->labels, x, y, &job->workers[worker].saddles) !=
                MSS_OK)
                job->failed = true;
}

static mss_status write_row(void *shared, int x, int y, int worker, mss_label_row *row) {
    (void)worker;
    const ascent *job = shared;
    const shared_label *voxels = row_of(job, x, y);
    for (int z, end = 0;
         mss_row_next_run(mss_mask_row(job->solid, x, y), job->solid->shape[2], &z, &end);)
        while (z < end) {
            const int from = z;
            const uint32_t label = get(&voxels[z]);
            while (++z < end && get(&voxels[z]) == label)
                continue;
            mss_label_row_add(row, job->basins->basin[label], from, z);
        }
    return MSS_OK;
}

static mss_status share_bands(ascent *job, mss_task task, void *shared) {
    mss_context *context = job->context;
    const size_t bands = ((size_t)job->solid->shape[1] + BAND_ROWS - 1) / BAND_ROWS;
    mss_parallel_for(context, context->threads, bands, task, shared);
    if (job->failed)
        return MSS_FAIL(context, MSS_ERROR_MEMORY, "out of memory while labelling grains");
    if (job->label_count > MSS_MOST_LABELS)
        return MSS_FAIL(context, MSS_ERROR_LIMIT,
                        "the solid has too many peaks to label; denoise or crop the volume");
    return mss_progress(context, "splitting", (double)job->first_held / job->solid->shape[0]);
}

static mss_status climb_slab(ascent *job, mss_label_runs *labels) {
    mss_context *context = job->context;
    const int length = job->solid->shape[0];
    const mss_stretch written = {job->first_held,
                                 job->slab.to == length ? length : job->slab.to - KEPT_PLANES};
    MSS_TRY(mss_window_move(
        context, &job->window,
        mss_stretch_clip((mss_stretch){written.from - 1, job->slab.to + 1}, length)));
    MSS_TRY(share_bands(job, point_band, job));
    MSS_TRY(share_bands(job, follow_band, job));
    MSS_TRY(enter_summits(job));
    MSS_TRY(mss_label_runs_write(context, labels, written, write_row, job));
    MSS_TRY(share_bands(job, survey_band, &(survey){job, labels, written}));
    for (int i = 0; i < context->threads; i++)
        MSS_TRY(mss_gather_saddles(context, &job->workers[i].saddles, job->basins));
    memmove((void *)job->voxels, (void *)row_of(job, written.to, 0),
            (size_t)(job->slab.to - written.to) * job->plane_size * sizeof *job->voxels);
    job->first_held = written.to;
    return MSS_OK;
}

static mss_status make_room(ascent *job, int planes) {
    mss_context *context = job->context;
    const int *shape = job->solid->shape;
    job->plane_size = (size_t)shape[1] * (size_t)shape[2];
    for (int i = 0; i < MSS_NEIGHBOURS; i++)
        job->steps[i] = (i / 9 - 1) * (ptrdiff_t)job->plane_size +
                        (ptrdiff_t)(i / 3 % 3 - 1) * shape[2] + i % 3 - 1;
    const double bytes = (double)planes * (double)job->plane_size * sizeof *job->voxels;
    MSS_TRY(mss_check_memory(context, bytes, "finding the grains", "crop the volume"));
    job->voxels = mss_allocate_pages(context, (size_t)bytes, &job->block);
    if (!job->voxels)
        return MSS_ERROR_MEMORY;
    MSS_TRY(MSS_ALLOCATE(context, job->workers, (size_t)context->threads));
    for (worker_space *own = job->workers; own < job->workers + context->threads; own++) {
        MSS_TRY(MSS_ALLOCATE(context, own->bands, 3 * band_size(job)));
        MSS_TRY(MSS_ALLOCATE(context, own->ways, mss_band_row_size(&job->window)));
    }
    return MSS_OK;
}

static mss_status climb(ascent *job, double slab_voxels, mss_label_runs *labels) {
    const int length = job->solid->shape[0];
    const double wanted = slab_voxels * length / mss_mask_voxels(job->solid);
    const int planes = (int)fmin(fmax(wanted, KEPT_PLANES + 1), length);
    MSS_TRY(make_room(job, MSS_MIN(planes + KEPT_PLANES, length)));
    while (job->slab.to < length) {
        job->slab = (mss_stretch){job->slab.to, MSS_MIN(job->slab.to + planes, length)};
        MSS_TRY(climb_slab(job, labels));
    }
    labels->greatest = (uint32_t)job->label_count;
    for (uint32_t label = 1; label <= labels->greatest; label++)
        settle(job->basins->basin, label);
    return MSS_OK;
}

mss_status mss_find_basins(mss_context *context, const mss_mask *solid, double slab_voxels,
                           mss_label_runs *labels, mss_basins *basins) {
    ascent job = {context, solid, basins, .window.mask = solid};
    const mss_status status = climb(&job, slab_voxels, labels);
    for (int i = 0; job.workers && i < context->threads; i++) {
        free(job.workers[i].bands);
        free(job.workers[i].ways);
        free(job.workers[i].summits.all);
        free(job.workers[i].saddles.slots);
    }
    free(job.workers);
    free(job.exits.all);
    mss_pages_free(job.block);
    mss_distances_free(&job.window.distances);
    return status;
}
