/* Looks for maxima: at first among E's peaks, and after each sphere only next to where E~ changed.
 * E~ never falls, so nowhere else can a voxel have come to stand above its neighbours. */
#include "generate/maxima_tracker.h"

#include "base/parallel.h"

/* Planes next to each other share cache lines and pages, so a task takes many. */
enum { LEAST_PLANES_PER_TASK = 16, TASKS_PER_THREAD = 4 };

/* Lines are prefiltered together until they have this many candidates. */
enum { CANDIDATES_AT_ONCE = 256 };

typedef struct search {
    const mss_context *context;
    mss_maxima_tracker *tracker;
    const mss_mask *solid;
    int tasks, first_slab;
} search;

static const mss_layout *layout(const mss_maxima_tracker *tracker) {
    return &tracker->residuals.target_distance->layout;
}

static size_t line_number(const mss_maxima_tracker *tracker, int y, int slab) {
    return (size_t)slab * (size_t)layout(tracker)->shape[1] + (size_t)y;
}

/* Tests some tracked lanes of a cell. A voxel whose ball is already covered is tracked no further.
 */
static void examine(mss_maxima_tracker *tracker, int x, int y, int slab, unsigned lanes) {
    const mss_residuals *residuals = &tracker->residuals;
    const size_t cell = mss_cell(tracker->residuals.target_distance, x, y, slab);
    for (; lanes; lanes &= lanes - 1) {
        const int lane = mss_lowest_bit(lanes);
        const uint32_t target = mss_lane_value(residuals->target_distance, cell, lane);
        if (mss_lane_value(residuals->clump_distance, cell, lane) <
            MSS_MIN(target, residuals->ceiling)) {
            if (!mss_is_maximum(residuals, (mss_voxel){x, y, slab * LANES + lane}))
                continue;
            tracker->found[cell] |= (uint8_t)(1U << lane);
            mss_stretch_extend(&tracker->found_cells[line_number(tracker, y, slab)], x);
            mss_stretch_extend(&tracker->found_lines[slab], y);
        }
        tracker->tracked[cell] ^= (uint8_t)(1U << lane);
    }
}

static void find_ridges(void *shared, size_t index, int worker) {
    const search *job = shared;
    const mss_context *context = job->context;
    const mss_maxima_tracker *tracker = job->tracker;
    (void)worker;
    const int64_t length = job->solid->shape[0], task = (int64_t)index;
    const mss_stretch planes = {(int)(length * task / job->tasks),
                                (int)(length * (task + 1) / job->tasks)};
    const mss_residuals *residuals = &tracker->residuals;
    uint8_t *ridges = tracker->tracked, *peaks = tracker->found;
    MSS_DISPATCH(context, mss_find_ridges)(residuals, job->solid, planes, ridges, peaks);
}

/* With no sphere yet, every residual field is a multiple of E, so the maxima are E's peaks. */
static void examine_peaks(void *shared, size_t slab, int worker) {
    mss_maxima_tracker *tracker = ((const search *)shared)->tracker;
    const int *shape = layout(tracker)->shape;
    (void)worker;
    for (int y = 0; y < shape[1]; y++) {
        const mss_line line = *mss_line_at(layout(tracker), y, (int)slab);
        for (int x = line.stored.from; x < line.stored.to; x++) {
            uint8_t *peaks = &tracker->found[line.origin + (size_t)x];
            const unsigned lanes = *peaks;
            if (lanes) {
                *peaks = 0;
                examine(tracker, x, y, (int)slab, lanes);
            }
        }
    }
}

static size_t candidate_room(const mss_maxima_tracker *tracker) {
    return CANDIDATES_AT_ONCE + (size_t)layout(tracker)->shape[0];
}

mss_status mss_tracker_create(mss_context *context, const mss_distances *target_distance,
                              const mss_mask *solid, double max_weight, double max_radius,
                              mss_maxima_tracker *tracker) {
    *tracker = (mss_maxima_tracker){.found_slabs = {0, target_distance->layout.slabs}};
    tracker->residuals =
        mss_residuals_of(target_distance, &tracker->clump_distance.result, max_weight, max_radius);
    MSS_TRY(
        mss_edt_create(context, &target_distance->layout, solid->planar, &tracker->clump_distance));
    const int slabs = target_distance->layout.slabs;
    const size_t cells = target_distance->layout.cell_count, workers = (size_t)context->threads;
    tracker->tracked = mss_allocate_pages(context, 2 * cells, &tracker->bits_block);
    if (!tracker->tracked)
        return MSS_ERROR_MEMORY;
    tracker->found = tracker->tracked + cells;
    MSS_TRY(MSS_ALLOCATE(context, tracker->found_cells, line_number(tracker, 0, slabs)));
    MSS_TRY(MSS_ALLOCATE(context, tracker->found_lines, (size_t)slabs));
    MSS_TRY(MSS_ALLOCATE(context, tracker->candidates, workers * candidate_room(tracker)));

    const int tasks =
        MSS_CLAMP(solid->shape[0] / LEAST_PLANES_PER_TASK, 1, TASKS_PER_THREAD * context->threads);
    search job = {context, tracker, solid, tasks, 0};
    MSS_TRY(mss_parallel_phase(context, "searching", (size_t)tasks, find_ridges, &job));
    return mss_parallel_phase(context, "searching", (size_t)slabs, examine_peaks, &job);
}

void mss_tracker_free(mss_maxima_tracker *tracker) {
    mss_edt_free(&tracker->clump_distance);
    mss_pages_free(tracker->bits_block);
    free(tracker->found_cells);
    free(tracker->found_lines);
    free(tracker->candidates);
}

/* A stretch with one more at each end, within [0, length). An empty one stays empty. */
static mss_stretch widen(mss_stretch stretch, int length) {
    if (stretch.from >= stretch.to)
        return (mss_stretch){0, 0};
    return mss_stretch_clip((mss_stretch){stretch.from - 1, stretch.to + 1}, length);
}

/* The cells of a line that are in or next to those rewritten in one slab. */
static inline mss_stretch near_rewritten(const mss_maxima_tracker *tracker, int y, int slab) {
    const mss_edt *edt = &tracker->clump_distance;
    mss_stretch cells = {0, 0};
    if (slab < edt->slabs.from || slab >= edt->slabs.to)
        return cells;
    const mss_stretch lines = widen((mss_stretch){y, y + 1}, edt->result.layout.shape[1]);
    for (int line = lines.from; line < lines.to; line++)
        cells = mss_stretch_join(cells, edt->cells[line_number(tracker, line, slab)]);
    return widen(cells, edt->result.layout.shape[0]);
}

/* Lists the cells in a stretch of line y that have any of these lanes tracked. */
static inline size_t list_cells(const uint8_t *tracked, const mss_line *line, int y,
                                mss_stretch cells, unsigned lanes, mss_candidate_cell *candidates) {
    size_t count = 0;
    const size_t origin = line->origin;
    const int end = MSS_MIN(cells.to, line->stored.to);
    for (int x = MSS_MAX(cells.from, line->stored.from); x < end; x++) {
        const unsigned own = tracked[origin + (size_t)x] & lanes;
        candidates[count] = (mss_candidate_cell){x, y, own};
        count += own != 0;
    }
    return count;
}

/* Lists a line's tracked voxels that are next to a rewritten cell, and returns how many cells. */
static size_t list_candidates(const mss_maxima_tracker *tracker, int y, int slab,
                              mss_candidate_cell *candidates) {
    const mss_stretch own = near_rewritten(tracker, y, slab);
    const mss_stretch below = near_rewritten(tracker, y, slab - 1);
    const mss_stretch above = near_rewritten(tracker, y, slab + 1);
    const mss_stretch all = mss_stretch_join(own, mss_stretch_join(below, above));
    /* A change in the next slab reaches only the lane that borders on it. */
    const unsigned border = (below.to > 0) | (unsigned)(above.to > 0) << (LANES - 1);
    const mss_line *line = mss_line_at(layout(tracker), y, slab);
    const uint8_t *tracked = tracker->tracked;
    if (y + 2 < layout(tracker)->shape[1])
        MSS_PREFETCH(tracked + mss_line_cell(line + 2, (all.from + all.to) / 2));
    size_t count =
        list_cells(tracked, line, y, (mss_stretch){all.from, own.from}, border, candidates);
    count += list_cells(tracked, line, y, own, ALL_LANES, candidates + count);
    count += list_cells(tracked, line, y, (mss_stretch){MSS_MAX(own.to, all.from), all.to}, border,
                        candidates + count);
    for (size_t i = 0; i < count; i++)
        MSS_PREFETCH(tracker->residuals.target_distance->low +
                     mss_line_cell(line, candidates[i].x));
    return count;
}

static void search_slab(void *shared, size_t index, int worker) {
    const search *job = shared;
    mss_maxima_tracker *tracker = job->tracker;
    const mss_edt *edt = &tracker->clump_distance;
    const int slab = job->first_slab + (int)index;
    const mss_stretch slabs = widen((mss_stretch){slab, slab + 1}, edt->result.layout.slabs);
    mss_stretch lines = {0, 0};
    for (int near = slabs.from; near < slabs.to; near++)
        lines = mss_stretch_join(lines, edt->lines[near]);
    lines = widen(lines, edt->result.layout.shape[1]);

    mss_candidate_cell *candidates = tracker->candidates + (size_t)worker * candidate_room(tracker);
    for (int y = lines.from; y < lines.to;) {
        size_t count = 0;
        for (; y < lines.to && count < CANDIDATES_AT_ONCE; y++)
            count += list_candidates(tracker, y, slab, candidates + count);
        count = MSS_DISPATCH(job->context, mss_prefilter_candidates)(&tracker->residuals, slab,
                                                                     candidates, count);
        for (size_t i = 0; i < count; i++)
            examine(tracker, candidates[i].x, candidates[i].y, slab, candidates[i].lanes);
    }
}

static void search_changes(const mss_context *context, mss_maxima_tracker *tracker, int threads) {
    const mss_stretch slabs = widen(tracker->clump_distance.slabs, layout(tracker)->slabs);
    mss_parallel_for(context, threads, mss_stretch_length(slabs), search_slab,
                     &(search){context, tracker, NULL, 0, slabs.from});
    tracker->found_slabs = mss_stretch_join(tracker->found_slabs, slabs);
}

mss_status mss_tracker_catch_up(mss_context *context, mss_maxima_tracker *tracker,
                                const mss_mask *covered) {
    MSS_TRY(mss_edt_catch_up(context, &tracker->clump_distance, covered));
    search_changes(context, tracker, context->threads);
    return MSS_OK;
}

void mss_tracker_update(const mss_context *context, mss_maxima_tracker *tracker,
                        const mss_cover *cover) {
    mss_edt *edt = &tracker->clump_distance;
    mss_edt_update(context, edt, cover);
    search_changes(context, tracker, mss_edt_threads(context, edt, cover));
}

/* Shortens a stretch from its start. An empty one must be all zeros to be extended again. */
static void advance(mss_stretch *stretch) {
    if (++stretch->from >= stretch->to)
        *stretch = (mss_stretch){0, 0};
}

bool mss_tracker_take(mss_maxima_tracker *tracker, mss_voxel *voxel) {
    for (mss_stretch *slabs = &tracker->found_slabs; slabs->to; advance(slabs))
        for (mss_stretch *lines = &tracker->found_lines[slabs->from]; lines->to; advance(lines))
            for (mss_stretch *cells =
                     &tracker->found_cells[line_number(tracker, lines->from, slabs->from)];
                 cells->to; advance(cells)) {
                uint8_t *lanes = &tracker->found[mss_cell(tracker->residuals.target_distance,
                                                          cells->from, lines->from, slabs->from)];
                if (*lanes) {
                    *voxel = (mss_voxel){cells->from, lines->from,
                                         slabs->from * LANES + mss_lowest_bit(*lanes)};
                    *lanes &= (uint8_t)(*lanes - 1);
                    return true;
                }
            }
    return false;
}

void mss_tracker_return(mss_maxima_tracker *tracker, mss_voxel voxel) {
    tracker->tracked[mss_cell(tracker->residuals.target_distance, voxel.x, voxel.y,
                              voxel.z / LANES)] |= (uint8_t)(1U << voxel.z % LANES);
}
