/* Looks for maxima: at first among E's peaks, and after each sphere only next to where E~ changed.
 * E~ never falls, so nowhere else can a voxel have come to stand above its neighbours. */
#include "generate/maxima_tracker.h"

#include "base/parallel.h"

/* Planes next to each other share cache lines and pages, so a task takes many. */
enum { LEAST_PLANES_PER_TASK = 16, TASKS_PER_THREAD = 4 };

/* Lines are sifted together until they have this many suspects. */
enum { SUSPECTS_AT_ONCE = 256 };

typedef struct search {
    const mss_context *context;
    mss_watch *watch;
    const mss_mask *solid;
    int tasks, first_slab;
} search;

static const mss_distances *layout(const mss_watch *watch) {
    return watch->residuals.target_distance;
}

static size_t line_number(const mss_watch *watch, int y, int slab) {
    return (size_t)slab * (size_t)layout(watch)->shape[1] + (size_t)y;
}

/* Tests some watched lanes of a cell. A voxel whose ball is already covered is given up. */
static void examine(mss_watch *watch, int x, int y, int slab, unsigned lanes) {
    const mss_residuals *residuals = &watch->residuals;
    const size_t cell = mss_cell(layout(watch), x, y, slab);
    for (; lanes; lanes &= lanes - 1) {
        const int lane = mss_lowest_bit(lanes);
        const uint32_t target = mss_lane_value(residuals->target_distance, cell, lane);
        if (mss_lane_value(residuals->clump_distance, cell, lane) <
            MSS_MIN(target, residuals->ceiling)) {
            if (mss_maximum_weight(residuals, (mss_voxel){x, y, slab * LANES + lane}) == 0)
                continue;
            watch->found[cell] |= (uint8_t)(1U << lane);
            mss_stretch_extend(&watch->found_cells[line_number(watch, y, slab)], x);
            mss_stretch_extend(&watch->found_lines[slab], y);
        }
        watch->watched[cell] ^= (uint8_t)(1U << lane);
    }
}

static void find_ridges(void *shared, size_t index, int worker) {
    const search *job = shared;
    const mss_context *context = job->context;
    const mss_watch *watch = job->watch;
    (void)worker;
    const int64_t length = job->solid->shape[0], task = (int64_t)index;
    const mss_stretch planes = {(int)(length * task / job->tasks),
                                (int)(length * (task + 1) / job->tasks)};
    const mss_residuals *residuals = &watch->residuals;
    uint8_t *ridges = watch->watched, *peaks = watch->found;
    MSS_DISPATCH(context, mss_find_ridges)(residuals, job->solid, planes, ridges, peaks);
}

/* With no sphere yet, every residual field is a multiple of E, so the maxima are E's peaks. */
static void examine_peaks(void *shared, size_t slab, int worker) {
    mss_watch *watch = ((const search *)shared)->watch;
    const int *shape = layout(watch)->shape;
    (void)worker;
    for (int y = 0; y < shape[1]; y++) {
        uint8_t *peaks = watch->found + mss_cell(layout(watch), 0, y, (int)slab);
        for (int x = 0, length = shape[0]; x < length; x++) {
            const unsigned lanes = peaks[x];
            if (lanes) {
                peaks[x] = 0;
                examine(watch, x, y, (int)slab, lanes);
            }
        }
    }
}

static size_t suspect_room(const mss_watch *watch) {
    return SUSPECTS_AT_ONCE + (size_t)layout(watch)->shape[0];
}

mss_status mss_watch_create(mss_context *context, const mss_distances *target_distance,
                            const mss_mask *solid, double max_weight, double max_radius,
                            mss_watch *watch) {
    *watch = (mss_watch){.found_slabs = {0, target_distance->slabs}};
    watch->residuals =
        mss_residuals_of(target_distance, &watch->clump_distance.result, max_weight, max_radius);
    MSS_TRY(mss_edt_create(context, solid->shape, &watch->clump_distance));
    const int slabs = target_distance->slabs;
    const size_t cells = mss_cell(target_distance, 0, 0, slabs), workers = (size_t)context->threads;
    watch->watched = mss_allocate_pages(context, 2 * cells, &watch->bits_block);
    if (!watch->watched)
        return MSS_ERROR_MEMORY;
    watch->found = watch->watched + cells;
    MSS_TRY(MSS_ALLOCATE(context, watch->found_cells, line_number(watch, 0, slabs)));
    MSS_TRY(MSS_ALLOCATE(context, watch->found_lines, (size_t)slabs));
    MSS_TRY(MSS_ALLOCATE(context, watch->suspects, workers * suspect_room(watch)));

    const int tasks =
        MSS_CLAMP(solid->shape[0] / LEAST_PLANES_PER_TASK, 1, TASKS_PER_THREAD * context->threads);
    search job = {context, watch, solid, tasks, 0};
    MSS_TRY(mss_parallel_phase(context, "searching", (size_t)tasks, find_ridges, &job));
    return mss_parallel_phase(context, "searching", (size_t)slabs, examine_peaks, &job);
}

void mss_watch_free(mss_watch *watch) {
    mss_edt_free(&watch->clump_distance);
    free(watch->bits_block);
    free(watch->found_cells);
    free(watch->found_lines);
    free(watch->suspects);
}

/* A stretch with one more at each end, within [0, length). An empty one stays empty. */
static mss_stretch widen(mss_stretch stretch, int length) {
    if (stretch.from >= stretch.to)
        return (mss_stretch){0, 0};
    return mss_stretch_clip((mss_stretch){stretch.from - 1, stretch.to + 1}, length);
}

/* The cells of a line that are in or next to those rewritten in one slab. */
static inline mss_stretch near_rewritten(const mss_watch *watch, int y, int slab) {
    const mss_edt *edt = &watch->clump_distance;
    mss_stretch cells = {0, 0};
    if (slab < edt->slabs.from || slab >= edt->slabs.to)
        return cells;
    const mss_stretch lines = widen((mss_stretch){y, y + 1}, edt->result.shape[1]);
    for (int line = lines.from; line < lines.to; line++)
        cells = mss_stretch_join(cells, edt->cells[line_number(watch, line, slab)]);
    return widen(cells, edt->result.shape[0]);
}

/* Lists the cells in a stretch of line y that have any of these lanes watched. */
static inline size_t list_cells(const uint8_t *watched, int y, mss_stretch cells, unsigned lanes,
                                mss_suspect *suspects) {
    size_t count = 0;
    for (int x = cells.from; x < cells.to; x++) {
        suspects[count] = (mss_suspect){x, y, watched[x] & lanes};
        count += (watched[x] & lanes) != 0;
    }
    return count;
}

/* Lists a line's watched voxels that are next to a rewritten cell, and returns how many cells. */
static size_t list_suspects(const mss_watch *watch, int y, int slab, mss_suspect *suspects) {
    const mss_stretch own = near_rewritten(watch, y, slab);
    const mss_stretch below = near_rewritten(watch, y, slab - 1);
    const mss_stretch above = near_rewritten(watch, y, slab + 1);
    const mss_stretch all = mss_stretch_join(own, mss_stretch_join(below, above));
    /* A change in the next slab reaches only the lane that borders on it. */
    const unsigned border = (below.to > 0) | (unsigned)(above.to > 0) << (LANES - 1);
    const size_t line = mss_cell(layout(watch), 0, y, slab);
    const uint8_t *watched = watch->watched + line;
    if (y + 2 < layout(watch)->shape[1]) {
        MSS_PREFETCH(watched + 2 * layout(watch)->line_cells + all.from);
        MSS_PREFETCH(watched + 2 * layout(watch)->line_cells + all.to);
    }
    size_t count = list_cells(watched, y, (mss_stretch){all.from, own.from}, border, suspects);
    count += list_cells(watched, y, own, ALL_LANES, suspects + count);
    count += list_cells(watched, y, (mss_stretch){MSS_MAX(own.to, all.from), all.to}, border,
                        suspects + count);
    for (size_t i = 0; i < count; i++)
        MSS_PREFETCH(layout(watch)->low + line + suspects[i].x);
    return count;
}

static void search_slab(void *shared, size_t index, int worker) {
    const search *job = shared;
    mss_watch *watch = job->watch;
    const mss_edt *edt = &watch->clump_distance;
    const int slab = job->first_slab + (int)index;
    const mss_stretch slabs = widen((mss_stretch){slab, slab + 1}, edt->result.slabs);
    mss_stretch lines = {0, 0};
    for (int near = slabs.from; near < slabs.to; near++)
        lines = mss_stretch_join(lines, edt->lines[near]);
    lines = widen(lines, edt->result.shape[1]);

    mss_suspect *suspects = watch->suspects + (size_t)worker * suspect_room(watch);
    for (int y = lines.from; y < lines.to;) {
        size_t count = 0;
        for (; y < lines.to && count < SUSPECTS_AT_ONCE; y++)
            count += list_suspects(watch, y, slab, suspects + count);
        count =
            MSS_DISPATCH(job->context, mss_sift_suspects)(&watch->residuals, slab, suspects, count);
        for (size_t i = 0; i < count; i++)
            examine(watch, suspects[i].x, suspects[i].y, slab, suspects[i].lanes);
    }
}

void mss_watch_update(const mss_context *context, mss_watch *watch, const mss_cover *cover) {
    mss_edt *edt = &watch->clump_distance;
    mss_edt_update(context, edt, cover);
    const mss_stretch slabs = widen(edt->slabs, edt->result.slabs);
    mss_parallel_for(context, mss_edt_threads(context, edt, cover), mss_stretch_length(slabs),
                     search_slab, &(search){context, watch, NULL, 0, slabs.from});
    watch->found_slabs = mss_stretch_join(watch->found_slabs, slabs);
}

/* Shortens a stretch from its start. An empty one must be all zeros to be extended again. */
static void advance(mss_stretch *stretch) {
    if (++stretch->from >= stretch->to)
        *stretch = (mss_stretch){0, 0};
}

bool mss_watch_take(mss_watch *watch, mss_voxel *voxel) {
    for (mss_stretch *slabs = &watch->found_slabs; slabs->to; advance(slabs))
        for (mss_stretch *lines = &watch->found_lines[slabs->from]; lines->to; advance(lines))
            for (mss_stretch *cells =
                     &watch->found_cells[line_number(watch, lines->from, slabs->from)];
                 cells->to; advance(cells)) {
                uint8_t *lanes =
                    &watch->found[mss_cell(layout(watch), cells->from, lines->from, slabs->from)];
                if (*lanes) {
                    *voxel = (mss_voxel){cells->from, lines->from,
                                         slabs->from * LANES + mss_lowest_bit(*lanes)};
                    *lanes &= (uint8_t)(*lanes - 1);
                    return true;
                }
            }
    return false;
}

void mss_watch_return(mss_watch *watch, mss_voxel voxel) {
    watch->watched[mss_cell(layout(watch), voxel.x, voxel.y, voxel.z / LANES)] |=
        (uint8_t)(1U << voxel.z % LANES);
}
