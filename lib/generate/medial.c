/* Picks among the maxima by gain, lazily: only the candidate at the head of the queue is ever
 * measured, and it is measured more carefully each time that it holds its place. */
#include "generate/medial.h"

#include "base/parallel.h"
#include "generate/gain.h"
#include "grid/boundary.h"

/* Gains are sampled on about this many rows along a radius, at a glance and at a look. */
#define GLANCE_ROWS 4
#define LOOK_ROWS 12

/* A glance can fall short, so it is credited with this much more, and this many voxels on a row. */
#define GLANCE_FACTOR 1.1F
#define GLANCE_VOXELS 2

/* Stands for a gain that the sampled rows did not show: less than any that they could. */
#define UNSEEN_GAIN 1.5F

/* Growing seldom adds more than this many voxels to a ridge voxel's radius. */
#define MOST_GROWTH 2

/* Smaller shapes come in batches, where no thread is idle. */
#define VOXELS_WORTH_OVERLAPPING 100000

mss_status mss_medial_create(mss_context *context, const mss_placement *placement,
                             double max_weight, mss_medial_rule *rule) {
    const mss_field *field = placement->field;
    *rule = (mss_medial_rule){.placement = *placement, .round = 1};
    return mss_watch_create(context, &field->distances, &field->grid->solid, max_weight,
                            placement->max_radius, &rule->watch);
}

void mss_medial_free(mss_medial_rule *rule) {
    mss_watch_free(&rule->watch);
    free(rule->queue.heap);
    free(rule->grown);
}

static uint32_t squared_at(const mss_distances *distances, mss_voxel voxel) {
    return mss_squared_distance(distances, voxel.x, voxel.y, voxel.z);
}

static bool nothing_is_covered(const mss_medial_rule *rule) {
    return !rule->placement.cover->total;
}

/* E~, which there is no need to fetch while it is zero everywhere. */
static double clump_distance(const mss_medial_rule *rule, mss_voxel voxel) {
    return nothing_is_covered(rule) ? 0
                                    : sqrt(squared_at(rule->watch.residuals.clump_distance, voxel));
}

/* The candidate's maximal ball, or until that is known the ball of radius E about its voxel. */
static mss_ball ball_of(const mss_medial_rule *rule, const mss_candidate *candidate) {
    if (candidate->stage >= MSS_STAGE_GROWN)
        return rule->grown[candidate->grown];
    const mss_voxel voxel = candidate->voxel;
    const double radius = sqrt(candidate->squared);
    return (mss_ball){vec3_of(voxel.x, voxel.y, voxel.z),
                      MSS_MIN(radius, rule->placement.max_radius)};
}

/* The ball of radius E~ about a voxel is covered already, which bounds a new candidate's gain. */
static mss_status queue_new_maxima(mss_context *context, mss_medial_rule *rule) {
    for (mss_queue *queue = &rule->queue;;) {
        mss_candidate candidate = {.stage = MSS_STAGE_GLANCED};
        MSS_TRY(MSS_RESERVE(context, queue->heap, queue->capacity, queue->count + 1));
        if (!mss_watch_take(&rule->watch, &candidate.voxel))
            return MSS_OK;
        candidate.squared = squared_at(&rule->placement.field->distances, candidate.voxel);
        const double outer = ball_of(rule, &candidate).radius + 1;
        const double inner = clump_distance(rule, candidate.voxel);
        candidate.gain = (float)(4 * MSS_PI / 3 * (outer * outer * outer - inner * inner * inner));
        mss_queue_push(queue, candidate);
    }
}

/* Sampling can miss a sliver, so only a count of every row may find that there is no gain. */
static float gain_of(const mss_context *context, const mss_medial_rule *rule, mss_ball ball,
                     mss_stage stage) {
    const double rows = stage == MSS_STAGE_GLANCED ? GLANCE_ROWS : LOOK_ROWS;
    const int stride = stage == MSS_STAGE_COUNTED ? 1 : MSS_MAX((int)(ball.radius / rows), 1);
    const float gain =
        MSS_DISPATCH(context, mss_gain)(&rule->placement.cover->covered, &ball, stride);
    if (stride == 1)
        return gain;
    if (stage == MSS_STAGE_GLANCED)
        return GLANCE_FACTOR * gain + (float)(GLANCE_VOXELS * stride * stride);
    return MSS_MAX(gain, UNSEEN_GAIN);
}

/* While nothing is covered, the thousands of equal balls on a plateau gain the same. Those that
 * tied with the first candidate are all at the top of the heap, and follow it together. */
static void share_gain(mss_medial_rule *rule, size_t parent, float old_gain) {
    mss_queue *queue = &rule->queue;
    const mss_candidate *first = &queue->heap[0];
    for (size_t child = 2 * parent + 1; child < MSS_MIN(2 * parent + 3, queue->count); child++) {
        mss_candidate *twin = &queue->heap[child];
        if (twin->gain != old_gain || twin->stage > first->stage ||
            ball_of(rule, twin).radius != ball_of(rule, first).radius)
            continue;
        twin->gain = first->gain, twin->round = first->round, twin->stage = first->stage;
        share_gain(rule, child, old_gain);
        mss_queue_settle(queue, child);
    }
}

/* Measures the first candidate anew, and moves it down or out. */
static void reassess(const mss_context *context, mss_medial_rule *rule) {
    mss_candidate *first = &rule->queue.heap[0];
    const mss_ball ball = ball_of(rule, first);
    const double radius = ball.radius + (first->stage < MSS_STAGE_GROWN ? MOST_GROWTH : 0);
    const bool too_small = mss_radius_too_small(&rule->placement, radius);
    rule->passed_over |= too_small;
    const float old_gain = first->gain;
    first->round = rule->round;
    first->gain = too_small || radius < mss_smallest_radius(&rule->placement)
                      ? 0
                      : gain_of(context, rule, ball, first->stage);
    if (first->gain == 0) {
        mss_queue_pop(&rule->queue);
        return;
    }
    if (nothing_is_covered(rule) && first->stage < MSS_STAGE_GROWN)
        share_gain(rule, 0, old_gain);
    mss_queue_settle(&rule->queue, 0);
}

/* There must be room for a grown ball. */
static void promote(mss_medial_rule *rule, mss_candidate *candidate) {
    if (candidate->stage == MSS_STAGE_LOOKED) {
        const mss_ball ball = ball_of(rule, candidate);
        rule->grown[rule->grown_count] =
            mss_boundary_grow(rule->placement.field->grid, ball.centre, sqrt(candidate->squared),
                              rule->placement.max_radius);
        candidate->grown = (uint32_t)rule->grown_count++;
    }
    candidate->stage++;
}

mss_status mss_medial_propose(mss_context *context, mss_medial_rule *rule, mss_proposal *proposal) {
    MSS_TRY(queue_new_maxima(context, rule));
    while (rule->queue.count) {
        mss_candidate *first = &rule->queue.heap[0];
        if (first->round != rule->round) {
            reassess(context, rule);
            continue;
        }
        const bool is_final = first->stage >= MSS_STAGE_GROWN && first->gain != UNSEEN_GAIN;
        /* A voxel ceases to be a maximum only by sinking, which it does not until it is covered. */
        const bool is_tested = is_final || clump_distance(rule, first->voxel) > 0;
        const double weight =
            is_tested ? mss_maximum_weight(&rule->watch.residuals, first->voxel) : 1;
        if (weight == 0) {
            mss_watch_return(&rule->watch, first->voxel);
            mss_queue_pop(&rule->queue);
        } else if (is_final) {
            *proposal = (mss_proposal){MSS_STOP_NONE, ball_of(rule, first), first->voxel, weight};
            return MSS_OK;
        } else {
            MSS_TRY(MSS_RESERVE(context, rule->grown, rule->grown_capacity, rule->grown_count + 1));
            promote(rule, first);
            reassess(context, rule);
        }
    }
    *proposal =
        (mss_proposal){.stop = rule->passed_over ? MSS_STOP_MIN_RADIUS : MSS_STOP_EXHAUSTED};
    return MSS_OK;
}

typedef struct aftermath {
    const mss_context *context;
    mss_medial_rule *rule;
} aftermath;

static void update_maxima(void *shared) {
    const aftermath *job = shared;
    mss_watch_update(job->context, &job->rule->watch, job->rule->placement.cover);
}

/* Does most of the next proposal's measuring, which needs no E~. A fifth of it is in vain, on
 * candidates that turn out to be maxima no longer. */
static void measure_ahead(void *shared) {
    const aftermath *job = shared;
    mss_medial_rule *rule = job->rule;
    for (; rule->queue.count; reassess(job->context, rule)) {
        mss_candidate *first = &rule->queue.heap[0];
        if (first->round != rule->round)
            continue;
        if (first->stage >= MSS_STAGE_GROWN || rule->grown_count == rule->grown_capacity)
            return;
        promote(rule, first);
    }
}

void mss_medial_placed(const mss_context *context, mss_medial_rule *rule) {
    aftermath job = {context, rule};
    rule->round++;
    /* The choice must not depend on the threads, or the spheres could. */
    if (rule->placement.field->grid->solid_count < VOXELS_WORTH_OVERLAPPING)
        update_maxima(&job);
    else
        mss_parallel_pair(context, update_maxima, measure_ahead, &job);
}
