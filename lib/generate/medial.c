/* Chooses the maximum whose sphere gains most, by lazy greedy selection: Minoux, "Accelerated
 * greedy algorithms for maximizing submodular set functions", Optimization Techniques (1978).
 *
 * A sphere's gain only falls as others are placed, so an old gain is an upper bound, and only the
 * candidate at the head of the queue is ever measured again. Each time that it keeps the lead, it
 * is measured more exactly: see mss_stage. */
#include "generate/medial.h"

#include "base/parallel.h"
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

/* A level serves until the best sphere gains fewer of its voxels than this. */
#define LEAST_LEVEL_GAIN 5

/* E reaches to the centres of the background, about this share of a voxel past the boundary. */
#define LATTICE_EXCESS 0.3

/* Larger shapes measure candidates while E~ is updated. Smaller ones come in batches, where no
 * thread is idle. */
#define VOXELS_WORTH_TWO_JOBS 100000

/* The candidates of the level before are forgotten. A failure changes nothing. */
static mss_status change_level(mss_context *context, mss_medial_rule *rule, int stride,
                               mss_extent extent) {
    mss_level *level;
    MSS_TRY(mss_level_create(context, &rule->placement, stride, extent, rule->max_weight, &level));
    mss_level_free(rule->level);
    rule->level = level;
    rule->queue.count = rule->grown_count = 0;
    rule->skipped_small = false;
    return MSS_OK;
}

mss_status mss_medial_create(mss_context *context, const mss_placement *placement,
                             double max_weight, mss_medial_rule *rule) {
    *rule = (mss_medial_rule){.placement = *placement, .max_weight = max_weight, .round = 1};
    const int stride = mss_first_stride(placement->target->grid);
    if (stride > 1) {
        MSS_TRY(MSS_ALLOCATE(context, rule->probes, 1));
        mss_probes_init(rule->probes);
    }
    return change_level(context, rule, stride, MSS_EXTENT_SOLID);
}

void mss_medial_free(mss_medial_rule *rule) {
    mss_level_free(rule->level);
    free(rule->queue.heap);
    free(rule->grown);
    free(rule->probes);
}

/* E~ is stored only where E is. That holds every sphere of the rule's, but not every caller's. On a
 * coarse level, whose E~ no caller reads, a part beyond that may be missed. */
mss_status mss_medial_admit(mss_context *context, mss_medial_rule *rule, mss_ball ball) {
    const mss_level *level = rule->level;
    ball.radius = mss_covering_radius(ball);
    return level->stride > 1 || mss_layout_holds(&level->field->distances.layout, ball)
               ? MSS_OK
               : change_level(context, rule, 1, MSS_EXTENT_BOX);
}

static mss_extent extent_of_cover(const mss_medial_rule *rule) {
    const mss_cover *cover = rule->placement.cover;
    return cover->total == cover->shared ? MSS_EXTENT_SOLID : MSS_EXTENT_BOX;
}

static bool nothing_is_covered(const mss_medial_rule *rule) {
    return !rule->placement.cover->total;
}

/* E~, which there is no need to fetch while it is zero everywhere. */
static double clump_distance(const mss_medial_rule *rule, mss_voxel voxel) {
    return nothing_is_covered(rule) ? 0 : mss_level_clump_distance(rule->level, voxel);
}

/* The candidate's maximal ball, or until that is known the ball of radius E about its voxel. */
static mss_ball ball_of(const mss_medial_rule *rule, const mss_candidate *candidate) {
    if (candidate->stage >= MSS_STAGE_GROWN)
        return rule->grown[candidate->grown];
    const mss_voxel voxel = candidate->voxel;
    const int stride = rule->level->stride;
    const double radius = stride * sqrt(candidate->squared) - LATTICE_EXCESS * (stride - 1);
    return (mss_ball){vec3_scale(vec3_of(voxel.x, voxel.y, voxel.z), stride),
                      MSS_MIN(radius, rule->placement.max_radius)};
}

/* The ball of radius E~ about a voxel is covered already, which bounds a new candidate's gain. */
static mss_status queue_new_maxima(mss_context *context, mss_medial_rule *rule) {
    for (mss_queue *queue = &rule->queue;;) {
        mss_candidate candidate = {.stage = MSS_STAGE_COARSE};
        MSS_TRY(MSS_RESERVE(context, queue->heap, queue->capacity, queue->count + 1));
        if (!mss_tracker_take(&rule->level->tracker, &candidate.voxel))
            return MSS_OK;
        const mss_voxel at = candidate.voxel;
        candidate.squared = mss_squared_distance(&rule->level->field->distances, at.x, at.y, at.z);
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
    const double radius =
        ball.radius + (first->stage < MSS_STAGE_GROWN ? MOST_GROWTH * rule->level->stride : 0);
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

/* A coarse level offers few places, so there a ball slides to the best one near it.
 *
 * The last fraction of a voxel matters for the first sphere, which a twin would otherwise make up,
 * and for one that is just below the minimum radius. Voxels do not define it. */
static mss_ball grow(const mss_medial_rule *rule, const mss_candidate *candidate) {
    const mss_placement *placement = &rule->placement;
    const mss_target *target = placement->target;
    const int stride = rule->level->stride;
    const mss_ball start = {ball_of(rule, candidate).centre, stride * sqrt(candidate->squared)};
    const mss_ball maximal =
        stride == 1 ? mss_target_grow(target, start.centre, start.radius, placement->max_radius)
                    : mss_slide_ball(target, &placement->cover->covered, rule->probes, start,
                                     placement->max_radius);
    const bool just_too_small = mss_radius_too_small(placement, maximal.radius) &&
                                !mss_radius_too_small(placement, maximal.radius + 1);
    return target->kind->is_continuous && (nothing_is_covered(rule) || just_too_small)
               ? mss_largest_ball_near(target, maximal, placement->max_radius)
               : maximal;
}

/* E~ shows at once that most balls are not nearly covered, without a look at the other spheres. */
static bool may_be_covered(const mss_medial_rule *rule, mss_ball ball) {
    const int stride = rule->level->stride;
    const vec3 place = vec3_scale(ball.centre, 1.0 / stride);
    const mss_voxel nearest = {(int)(place.x + 0.5), (int)(place.y + 0.5), (int)(place.z + 0.5)};
    const bool is_covered =
        mss_mask_get(&rule->level->cover->covered, nearest.x, nearest.y, nearest.z);
    return (is_covered || stride > 1) &&
           (is_covered ? clump_distance(rule, nearest) : 0) + MOST_GROWTH * stride >= ball.radius;
}

static bool is_twin(const mss_medial_rule *rule, mss_ball ball) {
    const mss_grid *grid = rule->placement.target->grid;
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

static mss_status propose_on_level(mss_context *context, mss_medial_rule *rule, double fraction,
                                   mss_proposal *proposal) {
    mss_maxima_tracker *tracker = &rule->level->tracker;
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
        if (is_tested && !mss_is_maximum(&tracker->residuals, first->voxel)) {
            mss_tracker_return(tracker, first->voxel);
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

mss_status mss_medial_propose(mss_context *context, mss_medial_rule *rule, double fraction,
                              mss_proposal *proposal) {
    for (int stride = rule->level->stride; stride > 1; stride /= 2) {
        MSS_TRY(propose_on_level(context, rule, fraction, proposal));
        const float gain = proposal->stop == MSS_STOP_NONE ? rule->queue.heap[0].gain : 0;
        if (gain >= LEAST_LEVEL_GAIN * stride * stride * stride) {
            proposal->ball = mss_close_gap(rule->placement.target, rule->placement.placed,
                                           proposal->ball, rule->placement.max_radius);
            return MSS_OK;
        }
        MSS_TRY(change_level(context, rule, stride / 2, extent_of_cover(rule)));
    }
    return propose_on_level(context, rule, fraction, proposal);
}

typedef struct update_job {
    const mss_context *context;
    mss_medial_rule *rule;
    mss_ball ball;
} update_job;

static void update_maxima(void *shared) {
    const update_job *job = shared;
    mss_level_update(job->context, job->rule->level, job->ball);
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

void mss_medial_placed(const mss_context *context, mss_medial_rule *rule, mss_ball ball) {
    update_job job = {context, rule, ball};
    rule->round++;
    /* The choice must not depend on the threads, or the spheres could. */
    if (rule->placement.target->grid->solid_count < VOXELS_WORTH_TWO_JOBS)
        update_maxima(&job);
    else
        mss_parallel_pair(context, update_maxima, measure_ahead, &job);
}
