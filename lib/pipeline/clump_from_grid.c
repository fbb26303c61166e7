/* From a shape to its finished clump in one call, with the search for the fewest spheres that meet
 * the goals. */
#include "pipeline/clump_from_grid.h"

#include "base/number.h"
#include "base/parallel.h"
#include "generate/generator.h"
#include "pipeline/plan.h"

/* Errors fall about as count^-CONVERGENCE, which steers the search but cannot mislead it. */
#define CONVERGENCE 0.7

/* Refinement divides 1 - Dice by about this. */
#define REFINEMENT_FACTOR 3

/* A goal that would take more spheres than this is out of reach. That is judged only once there are
 * enough of them to show a trend. */
#define MOST_SPHERES 50e3
enum { FEWEST_PLACED = 1000, FEWEST_REFINED = 100 };

/* The voxels under a smooth surface are halved while they run out of spheres, up to this many. */
#define MOST_SUBDIVIDED_VOXELS 16e6

typedef struct attempt {
    mss_clump clump;
    bool overshoots; /* It has too much volume, which more spheres would only add to. */
    double excess;   /* As in mss_verdict. */
} attempt;

typedef struct pipeline {
    mss_context *context;
    const mss_grid *given;
    const mss_target *target;
    mss_options options; /* The plan as it is carried out; see working_options(). */
    mss_record record;   /* What each attempt starts with. */
    mss_judge *judge;
    mss_generator *generator;
    mss_grid *finer; /* Takes the target's place in placement. */
    attempt best, latest;
} pipeline;

/* Errors over what the goals allow, as the count of spheres grows. */
typedef struct trend {
    double count, excess;
} trend;

/* Whether the goal would take far more spheres still, at the rate at which the error has fallen
 * since the count was a quarter of this or less. A given `max_spheres` bounds the work instead. */
static bool is_out_of_reach(const mss_options *options, trend *earlier, size_t count,
                            double excess) {
    const trend now = {(double)count, excess}, then = *earlier;
    if (now.count < 4 * then.count)
        return false;
    *earlier = now;
    if (options->max_spheres || then.count == 0 ||
        now.count < (options->refine ? FEWEST_REFINED : FEWEST_PLACED))
        return false;
    const double exponent = log(then.excess / excess) / log(now.count / then.count);
    return log(excess) > exponent * log(fmax(MOST_SPHERES / now.count, 2));
}

/* Makes the finished clump of `count` spheres, or of as many as there are to be had. */
static mss_status make_clump(pipeline *job, size_t count, mss_clump *made) {
    mss_record *record = &made->record;
    *record = job->record;
    MSS_TRY(mss_generator_run(job->context, job->generator, count, 0, &record->stop));
    mss_clump placed = job->generator->clump;
    placed.count = MSS_MIN(placed.count, count);
    if (!job->options.refine)
        return mss_copy_spheres(job->context, &placed, made);
    MSS_TRY(
        mss_refine(job->context, mss_notes_of(job->judge), &job->options, &placed, count, made));
    if (record->stop == MSS_STOP_EXHAUSTED && made->count == count)
        record->stop = MSS_STOP_SPHERES;
    return MSS_OK;
}

static mss_status try_count(pipeline *job, size_t count, attempt *made) {
    const mss_options *plan = &job->options;
    mss_verdict verdict;
    MSS_TRY(make_clump(job, count, &made->clump));
    MSS_TRY(mss_check_goals(job->context, job->judge, &made->clump, &verdict));
    made->excess = verdict.excess;
    made->overshoots = verdict.is_heavy && !plan->refine && plan->dice == 0;
    return MSS_OK;
}

static void keep_latest(pipeline *job) {
    const attempt old = job->best;
    job->best = job->latest;
    job->latest = old;
}

static size_t predict(size_t count, double excess, size_t least, size_t most) {
    const double factor = pow(MSS_CLAMP(excess, 0.4, 2.5), 1 / CONVERGENCE);
    return (size_t)MSS_CLAMP(ceil((double)count * factor), (double)least, (double)most);
}

/* Narrows the counts between one that fails and one that meets the goals, to the last sphere or to
 * half a percent. If none meets them, the nearest miss stands. */
static mss_status find_fewest(pipeline *job, size_t count, size_t least, size_t most) {
    bool met = false;
    trend earlier = {0, 0};
    const size_t limit = most;
    job->best.excess = HUGE_VAL;
    for (size_t stride = 1, round = 1;; stride *= 1 + round++ % 2) {
        MSS_TRY(try_count(job, count, &job->latest));
        const attempt made = job->latest;
        const bool ran_out = made.clump.record.stop != MSS_STOP_SPHERES && made.clump.count < count;
        if (made.excess <= 1) {
            met = true;
            keep_latest(job);
            most = MSS_MIN(count, job->options.refine ? made.clump.count : count) - 1;
        } else {
            if (made.overshoots)
                most = MSS_MIN(count, made.clump.count) - 1;
            else
                least = count + 1;
            if (!met && made.excess <= job->best.excess)
                keep_latest(job);
            const bool gives_up = !made.overshoots &&
                                  is_out_of_reach(&job->options, &earlier, count, job->best.excess);
            if (!met && (gives_up || (ran_out && !made.overshoots) || least > most)) {
                const bool is_bracketed = least > most && most < limit;
                job->best.clump.record.stop =
                    gives_up || is_bracketed ? MSS_STOP_OUT_OF_REACH : made.clump.record.stop;
                return MSS_OK;
            }
        }
        if (met && least + least / 200 > most)
            break;
        /* A growing stride keeps a poor prediction from creeping up on the answer. */
        const size_t stride_now = MSS_MIN(stride - 1, (most - least) / 2);
        count = predict(count, made.overshoots ? 1 / made.excess : made.excess, least + stride_now,
                        most - stride_now);
    }
    job->best.clump.record.stop = mss_stop_at_goal(&job->options);
    return MSS_OK;
}

/* Places spheres up to where the search should start, or to the end if there is no goal. */
static mss_status place_first(pipeline *job) {
    const mss_options *options = &job->options;
    double dice = options->dice;
    if (dice > 0 && options->refine)
        dice = fmax(1 - (1 - dice) * (options->confine ? 1 : REFINEMENT_FACTOR), 0.5);
    if (mss_has_goal(options) && dice == 0)
        dice = 0.5;
    /* The search goes on from here, and sees if a goal is out of reach. */
    const size_t most = options->max_spheres     ? options->max_spheres
                        : !mss_has_goal(options) ? 0
                        : options->refine        ? FEWEST_REFINED
                                                 : FEWEST_PLACED / 4;
    MSS_TRY(mss_generator_run(job->context, job->generator, most, dice, NULL));
    if (job->generator->clump.count)
        return MSS_OK;
    if (options->min_radius > 0)
        return MSS_FAIL(job->context, MSS_ERROR_SHAPE,
                        "no sphere of the minimum radius, %s, fits in the shape; lower it",
                        MSS_NUMBER(options->min_radius));
    if (!job->target->scanned_count)
        return MSS_FAIL(job->context, MSS_ERROR_SHAPE,
                        "no sphere fits in the shape that covers a voxel; use smaller voxels");
    /* The smooth surface of a speck can be too thin for the rule, which takes no sphere under half
     * a voxel. */
    mss_sphere balls[MSS_SAMPLED_BALLS];
    mss_target_sample_balls(&job->generator->target, mss_largest_radius(options), balls);
    MSS_TRY(mss_generator_add(job->context, job->generator, balls));
    job->generator->clump.record.stop = MSS_STOP_EXHAUSTED;
    return MSS_OK;
}

static mss_status find_clump(pipeline *job, const mss_grid *grid) {
    mss_context *context = job->context;
    const mss_options *options = &job->options;
    mss_generator_free(job->generator);
    job->generator = NULL;
    MSS_TRY(mss_generator_over(context, grid, options, &job->generator));
    const size_t given = job->generator->clump.count;
    MSS_TRY(place_first(job));

    const size_t placed = job->generator->clump.count;
    if (mss_has_goal(options)) {
        const size_t most =
            options->max_spheres ? MSS_MAX(options->max_spheres, given) : SIZE_MAX / 4;
        MSS_TRY(find_fewest(job, placed, MSS_MAX(given, 1), MSS_MIN(most, SIZE_MAX / 4)));
    } else {
        const mss_stop stop = job->generator->clump.record.stop;
        const size_t wanted =
            options->refine && stop == MSS_STOP_EXHAUSTED ? options->max_spheres : 0;
        /* Refinement can find room where the rule cannot, but not for any number. */
        MSS_TRY(make_clump(job, MSS_CLAMP(wanted, placed, 2 * placed + 100), &job->best.clump));
        if (job->best.clump.count != options->max_spheres)
            job->best.clump.record.stop = stop;
    }
    return MSS_OK;
}

/* Spheres that will be refined freely may start from a large grain's voxels, which is quicker. A
 * minimum radius that the smooth surface has no room for may still fit those voxels. */
static mss_status find_first_clump(pipeline *job) {
    const mss_options *plan = &job->options;
    const mss_grid *own = job->target->grid;
    const bool is_free = plan->refine && !plan->confine && plan->min_radius == 0;
    const mss_status status =
        find_clump(job, is_free && own->voxel_size == job->given->voxel_size ? job->given : own);
    if (status != MSS_ERROR_SHAPE || own == job->given || plan->confine || plan->min_radius == 0)
        return status;
    MSS_TRY(find_clump(job, job->given));
    mss_warn(job->context, "spheres of the minimum radius fit only among the voxels, and so stick "
                           "out of the smooth surface");
    return MSS_OK;
}

static bool is_worth_subdividing(const pipeline *job) {
    const mss_target *placed_in = &job->generator->target;
    const double voxels = 8 * mss_mask_voxels(&placed_in->grid->solid);
    return job->target->scanned_count && placed_in->kind->is_continuous &&
           !mss_target_is_speck(job->target) && !job->options.refine &&
           job->best.clump.record.stop == MSS_STOP_EXHAUSTED &&
           voxels <= fmin(MOST_SUBDIVIDED_VOXELS, (double)job->context->limits[MSS_LIMIT_VOXELS]);
}

static mss_status run(void *argument) {
    pipeline *job = argument;
    mss_context *context = job->context;
    const mss_options *plan = &job->options;
    MSS_TRY(find_first_clump(job));
    while (is_worth_subdividing(job)) {
        mss_grid *finer;
        MSS_TRY(mss_grid_subdivide(context, mss_generator_grid(job->generator), &finer));
        mss_grid_free(job->finer);
        MSS_TRY(find_clump(job, job->finer = finer));
    }
    if (plan->refine && plan->rule == MSS_RULE_MASKED)
        mss_warn(context, "refinement lets spheres overlap, whatever overlap placement kept to");
    if (plan->start && job->record.plan.max_spheres &&
        job->best.clump.count > job->record.plan.max_spheres)
        mss_warn(context,
                 "there are more spheres to start with than were asked for, and all were kept");
    return mss_last_check(context, job->judge, &job->best.clump);
}

/* A speck gets no more spheres than it has voxels. Orbits are placed by refinement, which keeps
 * them strictly inside if it was not asked for. */
static mss_options working_options(const mss_target *target, mss_options plan) {
    if (mss_target_is_speck(target) &&
        (!plan.max_spheres || plan.max_spheres > target->scanned_count))
        plan.max_spheres = (size_t)target->scanned_count;
    if (mss_is_symmetric(&plan) && !plan.refine)
        plan.refine = plan.confine = 1;
    return plan;
}

static mss_status fit(mss_context *context, mss_judge *judge, const mss_grid *grid,
                      const mss_options *plan, mss_clump **clump) {
    const mss_target *target = judge->evaluator.target;
    const mss_options options = working_options(target, *plan);
    pipeline job = {context, grid, target, options, .record.plan = *plan, .judge = judge};
    job.record.plan.start = NULL;
    mss_stand_for(&job.record, target);
    mss_status status = mss_with_team(context, run, &job);
    if (status == MSS_OK)
        status = mss_clump_copy(context, &job.best.clump, clump);
    mss_generator_free(job.generator);
    mss_grid_free(job.finer);
    free(job.best.clump.spheres);
    free(job.latest.clump.spheres);
    return status;
}

mss_status mss_fit_clump_by(mss_context *context, mss_judge *judge, const mss_grid *grid,
                            const mss_options *plan, mss_clump **clump) {
    mss_options settled = *plan;
    MSS_TRY(mss_settle_symmetry(context, judge, &settled));
    MSS_TRY(fit(context, judge, grid, &settled, clump));
    if (settled.symmetry != MSS_SYMMETRY_AXIS)
        return MSS_OK;
    const size_t warnings = context->warning_count;
    mss_clump *unbound = NULL;
    settled.symmetry = MSS_SYMMETRY_NONE;
    mss_status status = fit(context, judge, grid, &settled, &unbound);
    context->warning_count = warnings; /* That clump's are of no concern. */
    if (status == MSS_OK)
        status = mss_note_cost_of_axis(context, judge, unbound, *clump);
    mss_clump_free(unbound);
    if (status != MSS_OK) {
        mss_clump_free(*clump);
        *clump = NULL;
    }
    return status;
}

mss_status mss_fit_clump(mss_context *context, const mss_grid *grid, const mss_options *plan,
                         mss_clump **clump) {
    const mss_target target = mss_target_of(grid, MSS_SURFACE_SMOOTH);
    mss_judge judge = {.evaluator.target = &target};
    const mss_status status = mss_fit_clump_by(context, &judge, grid, plan, clump);
    mss_judge_free(&judge);
    return status;
}

mss_status mss_clump_from_grid(mss_context *context, const mss_grid *target,
                               const mss_options *options, mss_clump **clump) {
    MSS_REQUIRE_OUTPUT(context, clump);
    MSS_REQUIRE(context, target);
    mss_options plan;
    MSS_TRY(
        mss_plan(context, options, MSS_TO_PLACE, mss_space_of(target->solid.planar), NULL, &plan));
    return mss_fit_clump(context, target, &plan, clump);
}
