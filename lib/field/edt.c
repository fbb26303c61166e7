/* Sets a distance transform up, and shares its passes among threads. */
#include "field/edt.h"

#include "base/parallel.h"
#include "base/system.h"

#include <string.h>

/* An update of fewer rows is over before a second thread is of use. */
enum { ROWS_WORTH_SHARING = 200 };

typedef struct edt_job {
    const mss_context *context;
    mss_edt *edt;
    const mss_mask *mask;   /* For a transform from scratch. */
    const mss_cover *cover; /* For an update. */
} edt_job;

static void fill_tables(mss_edt *edt) {
    for (int i = 0; i < MSS_KEY_COUNT; i++) {
        const int offset = i - MSS_KEY_COUNT / 2;
        edt->keys[i] = (uint32_t)(offset * offset + MSS_KEY_BIAS) << MSS_KEY_SHIFT |
                       (uint32_t)(offset + MSS_KEY_ZERO_OFFSET) % MSS_KEY_OFFSETS;
    }
    for (int bits = 0; bits <= ALL_LANES; bits++) {
        uint16_t *distances = edt->within_cell[bits];
        for (int lane = 0, below = edt->bound; lane < LANES; lane++) {
            below = (bits >> lane) & 1 ? MSS_MIN(below + 1, edt->bound) : 0;
            distances[lane] = (uint16_t)below;
        }
        for (int lane = LANES - 2; lane >= 0; lane--)
            distances[lane] = (uint16_t)MSS_MIN(distances[lane], distances[lane + 1] + 1);
    }
}

static mss_edt_pass pass_along(int length, int columns) {
    return (mss_edt_pass){length, columns, (size_t)length / MSS_BLOCK + 2, NULL};
}

static size_t pivot_count(const mss_edt *edt, int pass, size_t slabs) {
    const mss_edt_pass *state = &edt->passes[pass];
    return state->column_pivots *
           (edt->incremental ? slabs * (size_t)state->columns : (size_t)edt->workers);
}

static void touch_page(void *memory, size_t page, int worker) {
    (void)worker;
    ((char *)memory)[page * MSS_LARGE_PAGE] = 0;
}

/* Arrays that are freed together share one block, which wastes less of the last large page. */
static mss_status create_volumes(mss_context *context, const mss_layout *layout, mss_edt *edt) {
    const int *shape = layout->shape;
    const size_t bytes = (size_t)mss_distances_bytes(layout), slabs = (size_t)layout->slabs;
    const size_t records = slabs * (size_t)shape[0] * edt->column_runs;
    const size_t pivots =
        pivot_count(edt, MSS_ALONG_Y, slabs) + pivot_count(edt, MSS_ALONG_X, slabs);
    const size_t working = records * sizeof *edt->runs + pivots * sizeof(mss_pivot);
    const size_t size = edt->incremental ? 2 * bytes + working : bytes;
    mss_pages block;
    char *memory = mss_allocate_pages(context, size, &block);
    if (!memory)
        return MSS_ERROR_MEMORY;
    /* All threads can fault pages in now. Updates would use one, or wait for the same page. */
    if (edt->incremental && context->threads > 1)
        mss_parallel_for(context, context->threads, (size - 1) / MSS_LARGE_PAGE + 1, touch_page,
                         memory);
    edt->result = mss_distances_in(memory, layout);
    edt->result.block = block;
    edt->in_plane = mss_distances_in(edt->incremental ? memory + bytes : memory, layout);
    edt->runs = edt->incremental ? (void *)(memory + 2 * bytes)
                                 : mss_allocate_pages(context, working, &edt->working_block);
    if (!edt->runs)
        return MSS_ERROR_MEMORY;
    mss_pivot *first = edt->passes[MSS_ALONG_Y].pivots = (void *)(edt->runs + records);
    edt->passes[MSS_ALONG_X].pivots = first + pivot_count(edt, MSS_ALONG_Y, slabs);
    return MSS_OK;
}

static mss_status create(mss_context *context, const mss_layout *layout, bool planar,
                         bool incremental, mss_edt *edt) {
    const int *shape = layout->shape;
    const size_t longest = (size_t)MSS_MAX(MSS_MAX(shape[0], shape[1]), shape[2] / LANES);
    *edt = (mss_edt){.column_runs = ((size_t)shape[1] + LANES - 1) / LANES * LANES,
                     .passes = {pass_along(shape[1], shape[0]), pass_along(shape[0], shape[1])},
                     .incremental = incremental,
                     .planar = planar,
                     .bound = mss_distance_bound(shape),
                     .workers = context->threads,
                     .scratch_stride = LANES * (longest + 2 * (size_t)MSS_BLOCK),
                     .note_stride = (size_t)shape[1] + 3 * (size_t)MSS_BLOCK};
    if (edt->bound > MSS_MAX_DISTANCE ||
        (edt->planar && MSS_MIN(shape[1], shape[2]) > 2 * MSS_MAX_DISTANCE))
        return MSS_FAIL(context, MSS_ERROR_LIMIT,
                        "the grid is over %d voxels along every side; use larger voxels",
                        2 * MSS_MAX_DISTANCE);
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_MEMORY, mss_edt_bytes(layout, incremental),
                            "the distance transform"));
    MSS_TRY(create_volumes(context, layout, edt));
    const size_t slabs = (size_t)edt->result.layout.slabs, lines = slabs * (size_t)shape[1];
    MSS_TRY(MSS_ALLOCATE(context, edt->changed_runs, slabs * (size_t)shape[0]));
    MSS_TRY(MSS_ALLOCATE(context, edt->waiting, slabs));
    MSS_TRY(MSS_ALLOCATE(context, edt->notes, 2 * edt->note_stride * (size_t)edt->workers));
    MSS_TRY(MSS_ALLOCATE(context, edt->lines, slabs));
    MSS_TRY(MSS_ALLOCATE(context, edt->cells, lines));
    MSS_TRY(MSS_ALLOCATE(context, edt->scratch, edt->scratch_stride * (size_t)edt->workers));
    MSS_TRY(MSS_ALLOCATE(context, edt->keys, MSS_KEY_COUNT));
    fill_tables(edt);
    return MSS_OK;
}

mss_status mss_edt_create(mss_context *context, const mss_layout *layout, bool planar,
                          mss_edt *edt) {
    return create(context, layout, planar, true, edt);
}

void mss_edt_free(mss_edt *edt) {
    free(edt->changed_runs);
    free(edt->waiting);
    free(edt->notes);
    mss_pages_free(edt->result.block);
    mss_pages_free(edt->working_block);
    free(edt->lines);
    free(edt->cells);
    free(edt->scratch);
    free(edt->keys);
}

double mss_edt_bytes(const mss_layout *layout, bool incremental) {
    /* For each cell of the box there is a run record, and for each block of either pass a pivot. */
    const double cells = (double)layout->shape[0] * layout->shape[1] * layout->slabs;
    const double pivots = incremental ? 2.0 * sizeof(mss_pivot) / MSS_BLOCK : 0;
    return (1 + incremental) * mss_distances_bytes(layout) + cells * (sizeof(uint32_t) + pivots);
}

static void record_plane(void *shared, size_t x, int worker) {
    const edt_job *job = shared;
    MSS_DISPATCH(job->context, mss_edt_record_runs)(job->edt, job->mask, (int)x, worker);
}

static void transform_slab(void *shared, size_t index, int worker) {
    const edt_job *job = shared;
    MSS_DISPATCH(job->context, mss_edt_slab)(job->edt, job->edt->slabs.from + (int)index, worker);
}

/* Notes which slabs have changes among these planes, and in which columns. */
static void find_waiting(mss_edt *edt, mss_stretch planes) {
    edt->slabs = (mss_stretch){0, 0};
    for (int slab = 0; slab < edt->result.layout.slabs; slab++) {
        const mss_stretch *changed = edt->changed_runs + mss_edt_column(edt, MSS_ALONG_Y, slab, 0);
        for (int x = planes.from; x < planes.to; x++)
            if (changed[x].to) {
                mss_stretch_extend(&edt->waiting[slab], x);
                mss_stretch_extend(&edt->slabs, slab);
            }
    }
}

mss_status mss_edt_catch_up(mss_context *context, mss_edt *edt, const mss_mask *mask) {
    edt_job job = {context, edt, mask, NULL};
    MSS_TRY(mss_parallel_phase(context, "scanning", (size_t)mask->shape[0], record_plane, &job));
    find_waiting(edt, (mss_stretch){0, mask->shape[0]});
    return mss_parallel_phase(context, "transforming", mss_stretch_length(edt->slabs),
                              transform_slab, &job);
}

mss_status mss_edt_of_mask(mss_context *context, const mss_mask *mask, mss_extent extent,
                           mss_distances *result) {
    mss_layout layout;
    MSS_TRY(mss_layout_create(context, mask, extent, &layout));
    mss_edt edt;
    mss_status status = create(context, &layout, mask->planar, false, &edt);
    if (status == MSS_OK)
        status = mss_edt_catch_up(context, &edt, mask);
    if (status == MSS_OK) {
        *result = edt.result;
        edt.result.block = (mss_pages){0};
    } else {
        free(layout.lines);
    }
    mss_edt_free(&edt);
    return status;
}

static void forget_last_update(mss_edt *edt) {
    for (int slab = edt->slabs.from; slab < edt->slabs.to; slab++) {
        const mss_stretch lines = edt->lines[slab];
        memset(edt->cells + (size_t)slab * (size_t)edt->result.layout.shape[1] + lines.from, 0,
               mss_stretch_length(lines) * sizeof *edt->cells);
        edt->lines[slab] = (mss_stretch){0, 0};
    }
}

static void record_changes(void *shared, size_t index, int worker) {
    const edt_job *job = shared;
    const int x = job->cover->changed_planes.from + (int)index;
    (void)worker;
    MSS_DISPATCH(job->context, mss_edt_lengthen_runs)(job->edt, job->cover, x);
}

void mss_edt_update(const mss_context *context, mss_edt *edt, const mss_cover *cover) {
    edt_job job = {context, edt, NULL, cover};
    const int threads = mss_edt_threads(context, edt, cover);
    forget_last_update(edt);
    mss_parallel_for(context, threads, mss_stretch_length(cover->changed_planes), record_changes,
                     &job);
    find_waiting(edt, cover->changed_planes);
    mss_parallel_for(context, threads, mss_stretch_length(edt->slabs), transform_slab, &job);
}

int mss_edt_threads(const mss_context *context, const mss_edt *edt, const mss_cover *cover) {
    return cover->changed_rows < ROWS_WORTH_SHARING ? 1 : MSS_MIN(context->threads, edt->workers);
}
