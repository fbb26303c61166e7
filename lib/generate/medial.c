/* Chooses the maximum whose sphere gains most, by lazy greedy selection: Minoux, "Accelerated
 * greedy algorithms for maximizing submodular set functions", Optimization Techniques (1978).
 *
 * A sphere's gain only falls as others are placed, so an old gain is an upper bound, and only the
 * candidate at the head of the queue is ever measured again. Each time that it keeps the lead, it
 * is measured more exactly: see mss_stage. */
#include "generate/medial.h"

#include "base/parallel.h"
#include "generate/chebyshev.h"
#include "generate/gain.h"

/* Gains are sampled on about this many rows along a radius, in the coarse and the fine estimate. */
#define COARSE_ROWS 4
#define FINE_ROWS 12

/* A coarse estimate can be too low. To serve as an upper bound, it is raised by this factor, and by
 * this many voxels on a row. */
#define COARSE_FACTOR 1.1F
#define COARSE_VOXELS 2

/* Stands for a gain that the sampled rows did not show: less than any that they could. */
#define UNSEEN_GAIN 1.5F

/* Growing seldom adds more than this many voxels to a ridge voxel's radius. */
#define MOST_GROWTH 2

/* A sphere is the twin of an earlier one if it reaches out of it by less than this share of that
 * one's radius, and less than this many voxels. A twin costs a solver as much as any other sphere,
 * and adds nothing to the shape. */
#define TWIN_SHARE 0.01
#define TWIN_VOXELS 0.25

/* Larger shapes measure candidates while E~ is updated. Smaller ones come in batches, where no
 * thread is idle. */
#define VOXELS_WORTH_TWO_JOBS 100000

mss_status mss_medial_create(mss_context *context, const mss_placement *placement,
                             double max_weight, mss_medial_rule *rule) {
    const mss_field *field = placement->field;
    *rule = (mss_medial_rule){.placement = *placement, .round = 1};
    return mss_tracker_create(context, &field->distances, &field->grid->solid, max_weight,
                              placement->max_radius, &rule->tracker);
}

void mss_medial_free(mss_medial_rule *rule) {
    mss_tracker_free(&rule->tracker);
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
    return nothing_is_covered(rule)
               ? 0
               : sqrt(squared_at(rule->tracker.residuals.clump_distance, voxel));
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
        mss_candidate candidate = {.stage = MSS_STAGE_COARSE};
        MSS_TRY(MSS_RESERVE(context, queue->heap, queue->capacity, queue->count + 1));
        if (!mss_tracker_take(&rule->tracker, &candidate.voxel))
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
    const double rows = stage == MSS_STAGE_COARSE ? COARSE_ROWS : FINE_ROWS;
    const int stride = stage == MSS_STAGE_COUNTED || rule->placement.target->space->dimensions < 3
                           ? 1
                           : MSS_MAX((int)(ball.radius / rows), 1);
    const float gain =
        MSS_DISPATCH(context, mss_gain)(&rule->placement.cover->covered, &ball, stride);
    if (stride == 1)
        return gain;
    if (stage == MSS_STAGE_COARSE)
        return COARSE_FACTOR * gain + (float)(COARSE_VOXELS * stride * stride);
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
        mss_queue_sift_down(queue, child);
    }
}

/* Measures the first candidate anew, and moves it down or out. */
static void reassess(const mss_context *context, mss_medial_rule *rule) {
    mss_candidate *first = &rule->queue.heap[0];
    const mss_ball ball = ball_of(rule, first);
    const double radius = ball.radius + (first->stage < MSS_STAGE_GROWN ? MOST_GROWTH : 0);
    const bool too_small = mss_radius_too_small(&rule->placement, radius);
    rule->skipped_small |= too_small;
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
    mss_queue_sift_down(&rule->queue, 0);
}

/* The last fraction of a voxel matters for the first sphere, which a twin would otherwise make up,
 * and for one that is just below the minimum radius. Voxels do not define it. */
static mss_ball grow(const mss_medial_rule *rule, const mss_candidate *candidate) {
    const mss_placement *placement = &rule->placement;
    const mss_target *target = placement->target;
    const mss_ball maximal = mss_target_grow(target, ball_of(rule, candidate).centre,
                                             sqrt(candidate->squared), placement->max_radius);
    const bool just_too_small = mss_radius_too_small(placement, maximal.radius) &&
                                !mss_radius_too_small(placement, maximal.radius + 1);
    return target->kind->is_continuous && (nothing_is_covered(rule) || just_too_small)
               ? mss_largest_ball_near(target, maximal, placement->max_radius)
               : maximal;
}

/* E~ shows at once that most balls are not nearly covered, without a look at the other spheres. */
static bool may_be_covered(const mss_medial_rule *rule, mss_ball ball) {
    const mss_voxel nearest = {(int)(ball.centre.x + 0.5), (int)(ball.centre.y + 0.5),
                               (int)(ball.centre.z + 0.5)};
    return mss_mask_get(&rule->placement.cover->covered, nearest.x, nearest.y, nearest.z) &&
           clump_distance(rule, nearest) + MOST_GROWTH >= ball.radius;
}

static bool is_twin(const mss_medial_rule *rule, mss_ball ball) {
    const mss_grid *grid = rule->placement.field->grid;
    const mss_clump *placed = rule->placement.placed;
    if (!rule->placement.target->kind->is_continuous || !may_be_covered(rule, ball))
        return false;
    const mss_sphere own = mss_grid_sphere(grid, ball);
    for (const mss_sphere *other = placed->spheres; other < placed->spheres + placed->count;
         other++) {
        const double least_reach =
            MSS_MIN(TWIN_SHARE * other->radius, TWIN_VOXELS * grid->voxel_size);
        const double within = other->radius + least_reach - own.radius;
        const vec3 apart = vec3_sub(mss_centre(&own), mss_centre(other));
        if (within > 0 && vec3_dot(apart, apart) < within * within)
            return true;
    }
    return false;
}

/* Moves a candidate on to its next stage. `grown` must have room for one more ball. */
static void promote(mss_medial_rule *rule, mss_candidate *candidate) {
    if (candidate->stage == MSS_STAGE_FINE) {
        rule->grown[rule->grown_count] = grow(rule, candidate);
        candidate->grown = (uint32_t)rule->grown_count++;
    }
    candidate->stage++;
}

mss_status mss_medial_propose(mss_context *context, mss_medial_rule *rule, double fraction,
                              mss_proposal *proposal) {
    MSS_TRY(queue_new_maxima(context, rule));
    for (size_t attempts = 1; rule->queue.count; attempts++) {
        MSS_TRY(mss_report_trying(context, attempts, fraction));
        mss_candidate *first = &rule->queue.heap[0];
        if (first->round != rule->round) {
            reassess(context, rule);
            continue;
        }
        const bool is_final = first->stage >= MSS_STAGE_GROWN && first->gain != UNSEEN_GAIN;
        /* A voxel stays a maximum until its residual falls, and that needs a sphere to cover it. */
        const bool is_tested = is_final || clump_distance(rule, first->voxel) > 0;
        if (is_tested && !mss_is_maximum(&rule->tracker.residuals, first->voxel)) {
            mss_tracker_return(&rule->tracker, first->voxel);
            mss_queue_pop(&rule->queue);
        } else if (is_final && is_twin(rule, ball_of(rule, first))) {
            mss_queue_pop(&rule->queue);
        } else if (is_final) {
            *proposal = (mss_proposal){MSS_STOP_NONE, ball_of(rule, first)};
            return MSS_OK;
        } else {
            MSS_TRY(MSS_RESERVE(context, rule->grown, rule->grown_capacity, rule->grown_count + 1));
            promote(rule, first);
            reassess(context, rule);
        }
    }
    *proposal =
        (mss_proposal){.stop = rule->skipped_small ? MSS_STOP_MIN_RADIUS : MSS_STOP_EXHAUSTED};
    return MSS_OK;
}

typedef struct update_job {
    const mss_context *context;
    mss_medial_rule *rule;
} update_job;

static void update_maxima(void *shared) {
    const update_job *job = shared;
    mss_tracker_update(job->context, &job->rule->tracker, job->rule->placement.cover);
}

/* Does most of the next proposal's measuring, which needs no E~. A fifth of it is in vain, on
 * candidates that turn out to be maxima no longer. */
static void measure_ahead(void *shared) {
    const update_job *job = shared;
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
    update_job job = {context, rule};
    rule->round++;
    /* The choice must not depend on the threads, or the spheres could. */
    if (rule->placement.field->grid->solid_count < VOXELS_WORTH_TWO_JOBS)
        update_maxima(&job);
    else
        mss_parallel_pair(context, update_maxima, measure_ahead, &job);
}
