/* Keeps the residual fields' maxima in a lazy queue, and picks among them by gain. */
#include "generate/medial.h"

#include "base/parallel.h"
#include "generate/gain.h"
#include "grid/boundary.h"

/* Gains are sampled on about this many rows along a radius. */
#define ROWS_PER_RADIUS 12

static size_t cell_of(const mss_medial_rule *rule, mss_voxel voxel) {
    return mss_cell(&rule->clump_distance.result, voxel.x, voxel.y, voxel.z / LANES);
}

static void clear_bit(uint8_t *bits, size_t cell, mss_voxel voxel) {
    bits[cell] &= (uint8_t) ~(1U << voxel.z % LANES);
}

static double distance_at(const mss_distances *distances, mss_voxel voxel) {
    return sqrt(mss_squared_distance(distances, voxel.x, voxel.y, voxel.z));
}

/* Queues a ridge voxel if it is now a maximum, or retires it if it can give nothing more. */
static mss_status consider(mss_context *context, mss_medial_rule *rule, mss_voxel voxel) {
    const size_t cell = cell_of(rule, voxel);
    const double target = distance_at(rule->residuals.target_distance, voxel);
    const double clump = distance_at(rule->residuals.clump_distance, voxel);
    const double radius = MSS_MIN(target, sqrt(rule->residuals.ceiling));
    if (clump >= radius) {
        clear_bit(rule->ridges, cell, voxel);
        return MSS_OK;
    }
    if (mss_maximum_weight(&rule->residuals, voxel) == 0)
        return MSS_OK;
    const double outer = radius + 1;
    const double shell = 4 * MSS_PI / 3 * (outer * outer * outer - clump * clump * clump);
    MSS_TRY(mss_queue_push(context, &rule->queue,
                           (mss_candidate){.gain = (float)shell, .voxel = voxel}));
    rule->queued[cell] |= (uint8_t)(1U << voxel.z % LANES);
    return MSS_OK;
}

static mss_status consider_lanes(mss_context *context, mss_medial_rule *rule, int x, int y,
                                 int slab, unsigned lanes) {
    for (; lanes; lanes &= lanes - 1)
        MSS_TRY(consider(context, rule, (mss_voxel){x, y, slab * LANES + mss_lowest_bit(lanes)}));
    return MSS_OK;
}

typedef struct ridge_search {
    mss_medial_rule *rule;
    uint32_t *scratch;
    void (*kernel)(const mss_residuals *, const mss_mask *, int, uint8_t *, uint8_t *, uint32_t *);
} ridge_search;

/* Planes next to each other share cache lines, so a task takes several. */
enum { PLANES_PER_TASK = 32 };

static void search_planes(void *shared, size_t index, int worker) {
    const ridge_search *search = shared;
    const mss_medial_rule *rule = search->rule;
    const mss_distances *target = rule->residuals.target_distance;
    const int first = (int)index * PLANES_PER_TASK;
    for (int x = first; x < MSS_MIN(first + PLANES_PER_TASK, target->shape[0]); x++)
        search->kernel(&rule->residuals, &rule->placement.field->grid->solid, x, rule->ridges,
                       rule->queued,
                       search->scratch + (size_t)worker * MSS_RIDGE_SCRATCH(target->slabs));
}

/* With no sphere yet, every residual field is a multiple of E, so the maxima are E's peaks. */
static mss_status queue_peaks(mss_context *context, mss_medial_rule *rule) {
    const mss_distances *target = rule->residuals.target_distance;
    ridge_search search = {rule, NULL, MSS_DISPATCH(context, mss_find_ridges)};
    MSS_TRY(MSS_ALLOCATE(context, search.scratch,
                         (size_t)context->threads * MSS_RIDGE_SCRATCH(target->slabs)));
    const size_t tasks = ((size_t)target->shape[0] + PLANES_PER_TASK - 1) / PLANES_PER_TASK;
    const mss_status status =
        mss_parallel_phase(context, "searching", tasks, search_planes, &search);
    free(search.scratch);
    MSS_TRY(status);

    for (int slab = 0; slab < target->slabs; slab++)
        for (int y = 0; y < target->shape[1]; y++) {
            uint8_t *peaks = rule->queued + mss_cell(target, 0, y, slab);
            for (int x = 0; x < target->shape[0]; x++)
                if (peaks[x]) {
                    const unsigned lanes = peaks[x];
                    peaks[x] = 0;
                    MSS_TRY(consider_lanes(context, rule, x, y, slab, lanes));
                }
        }
    return MSS_OK;
}

mss_status mss_medial_create(mss_context *context, const mss_placement *placement,
                             double max_weight, mss_medial_rule *rule) {
    const mss_distances *target = &placement->field->distances;
    *rule = (mss_medial_rule){.placement = *placement, .round = 1};
    rule->residuals =
        mss_residuals_of(target, &rule->clump_distance.result, max_weight, placement->max_radius);
    MSS_TRY(mss_edt_create(context, target->shape, &rule->clump_distance));
    const size_t cells = mss_cell(target, 0, 0, target->slabs);
    rule->ridges = mss_allocate_pages(context, 2 * cells, &rule->bits_block);
    if (!rule->ridges)
        return MSS_ERROR_MEMORY;
    rule->queued = rule->ridges + cells;
    MSS_TRY(MSS_ALLOCATE(context, rule->suspects, (size_t)target->shape[0]));
    return queue_peaks(context, rule);
}

void mss_medial_free(mss_medial_rule *rule) {
    mss_edt_free(&rule->clump_distance);
    free(rule->bits_block);
    free(rule->queue.heap);
    free(rule->grown);
    free(rule->suspects);
}

/* The cells of a line that are in or next to those rewritten in one slab. */
static mss_stretch near_rewritten(const mss_edt *edt, int y, int slab) {
    mss_stretch cells = {0, 0};
    const int *shape = edt->result.shape;
    if (slab < edt->slabs.from || slab >= edt->slabs.to)
        return cells;
    for (int line = MSS_MAX(y - 1, 0); line <= MSS_MIN(y + 1, shape[1] - 1); line++)
        cells = mss_stretch_join(cells, edt->cells[(size_t)slab * (size_t)shape[1] + (size_t)line]);
    if (cells.from >= cells.to)
        return cells;
    return mss_stretch_clip((mss_stretch){cells.from - 1, cells.to + 1}, shape[0]);
}

static bool holds(mss_stretch stretch, int number) {
    return (unsigned)(number - stretch.from) < (unsigned)(stretch.to - stretch.from);
}

static mss_status catch_up_line(mss_context *context, mss_medial_rule *rule, int y, int slab) {
    const mss_edt *edt = &rule->clump_distance;
    const mss_stretch own = near_rewritten(edt, y, slab);
    const mss_stretch below = near_rewritten(edt, y, slab - 1);
    const mss_stretch above = near_rewritten(edt, y, slab + 1);
    const mss_stretch all = mss_stretch_join(own, mss_stretch_join(below, above));
    const size_t line = mss_cell(&edt->result, 0, y, slab);
    const uint8_t *ridges = rule->ridges + line, *queued = rule->queued + line;
    mss_suspect *suspects = rule->suspects;
    size_t count = 0;
    for (int x = all.from; x < all.to; x++) {
        const unsigned near = (holds(own, x) ? ALL_LANES : 0) | (unsigned)holds(below, x) |
                              (unsigned)holds(above, x) << (LANES - 1);
        suspects[count] = (mss_suspect){x, near & ridges[x] & ~(unsigned)queued[x]};
        count += suspects[count].lanes != 0;
    }
    if (count)
        count =
            MSS_DISPATCH(context, mss_sift_suspects)(&rule->residuals, y, slab, suspects, count);
    for (size_t i = 0; i < count; i++)
        MSS_TRY(consider_lanes(context, rule, suspects[i].x, y, slab, suspects[i].lanes));
    return MSS_OK;
}

mss_status mss_medial_catch_up(mss_context *context, mss_medial_rule *rule) {
    const mss_edt *edt = &rule->clump_distance;
    const mss_stretch slabs =
        mss_stretch_clip((mss_stretch){edt->slabs.from - 1, edt->slabs.to + 1}, edt->result.slabs);
    for (int slab = slabs.from; rule->behind && slab < slabs.to; slab++) {
        mss_stretch lines = {0, 0};
        for (int near = MSS_MAX(slab - 1, 0); near < MSS_MIN(slab + 2, slabs.to); near++)
            lines = mss_stretch_join(lines, edt->lines[near]);
        lines = mss_stretch_clip((mss_stretch){lines.from - 1, lines.to + 1}, edt->result.shape[1]);
        for (int y = lines.from; y < lines.to; y++)
            MSS_TRY(catch_up_line(context, rule, y, slab));
    }
    rule->behind = false;
    return MSS_OK;
}

/* The candidate's maximal ball, or until that is known the ball of radius E about its voxel. */
static mss_ball ball_of(const mss_medial_rule *rule, const mss_candidate *candidate) {
    if (candidate->grown)
        return rule->grown[candidate->grown - 1];
    const mss_voxel voxel = candidate->voxel;
    const double radius = distance_at(rule->residuals.target_distance, voxel);
    return (mss_ball){vec3_of(voxel.x, voxel.y, voxel.z),
                      MSS_MIN(radius, rule->placement.max_radius)};
}

/* Sampling can miss a sliver, so a gain of nothing is checked on every row. */
static float gain_of(const mss_context *context, const mss_medial_rule *rule, mss_ball ball) {
    const mss_mask *covered = &rule->placement.cover->covered;
    const int stride = MSS_MAX((int)(ball.radius / ROWS_PER_RADIUS), 1);
    const float gain = MSS_DISPATCH(context, mss_gain)(covered, &ball, stride);
    return gain > 0 || stride == 1 ? gain : MSS_DISPATCH(context, mss_gain)(covered, &ball, 1);
}

static mss_status grow(mss_context *context, mss_medial_rule *rule, mss_candidate *candidate) {
    MSS_TRY(MSS_RESERVE(context, rule->grown, rule->grown_capacity, rule->grown_count + 1));
    const mss_voxel voxel = candidate->voxel;
    rule->grown[rule->grown_count++] = mss_boundary_grow(
        rule->placement.field->grid, vec3_of(voxel.x, voxel.y, voxel.z),
        distance_at(rule->residuals.target_distance, voxel), rule->placement.max_radius);
    candidate->grown = (uint32_t)rule->grown_count;
    return MSS_OK;
}

/* Takes the first candidate out: for good, or until it is a maximum again. */
static void drop(mss_medial_rule *rule, bool for_good) {
    const mss_voxel voxel = rule->queue.heap[0].voxel;
    clear_bit(rule->queued, cell_of(rule, voxel), voxel);
    if (for_good)
        clear_bit(rule->ridges, cell_of(rule, voxel), voxel);
    mss_queue_pop(&rule->queue);
}

/* Measures the first candidate anew, and moves it down or out. */
static void reassess(const mss_context *context, mss_medial_rule *rule) {
    mss_candidate *first = &rule->queue.heap[0];
    const mss_ball ball = ball_of(rule, first);
    /* Growing adds less than a voxel or two to a ridge voxel's radius. */
    if (mss_radius_too_small(&rule->placement, ball.radius + (first->grown ? 0 : 2))) {
        rule->passed_over = true;
        drop(rule, true);
        return;
    }
    first->gain = gain_of(context, rule, ball);
    first->round = rule->round;
    if (first->gain > 0)
        mss_queue_settle(&rule->queue);
    else
        drop(rule, true);
}

mss_status mss_medial_propose(mss_context *context, mss_medial_rule *rule, mss_proposal *proposal) {
    MSS_TRY(mss_medial_catch_up(context, rule));
    while (rule->queue.count) {
        mss_candidate *first = &rule->queue.heap[0];
        const double weight = mss_maximum_weight(&rule->residuals, first->voxel);
        if (weight == 0) {
            drop(rule, false);
        } else if (first->round != rule->round) {
            reassess(context, rule);
        } else if (!first->grown) {
            MSS_TRY(grow(context, rule, first));
            reassess(context, rule);
        } else {
            *proposal = (mss_proposal){MSS_STOP_NONE, ball_of(rule, first), first->voxel, weight};
            return MSS_OK;
        }
    }
    *proposal =
        (mss_proposal){.stop = rule->passed_over ? MSS_STOP_MIN_RADIUS : MSS_STOP_EXHAUSTED};
    return MSS_OK;
}

void mss_medial_placed(const mss_context *context, mss_medial_rule *rule) {
    const mss_cover *cover = rule->placement.cover;
    mss_edt_update(context, &rule->clump_distance, &cover->covered, cover->changes,
                   cover->change_count);
    rule->round++;
    rule->behind = true;
}
