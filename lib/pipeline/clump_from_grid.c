/* From a shape to its finished clump in one call, with the search for the fewest spheres that meet
 * the goals. */
#include "base/number.h"
#include "base/options.h"
#include "base/parallel.h"
#include "fit/contact/contact.h"
#include "generate/generator.h"
#include "grid/boundary.h"
#include "refine/refine.h"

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
    bool matched;
    bool overshoots; /* It has too much volume, which more spheres would only add to. */
    double excess;   /* The worst of the errors over what its goal allows: met if at most 1. */
} attempt;

typedef struct pipeline {
    mss_context *context;
    mss_options options;
    mss_dice_evaluator evaluator;
    mss_poses poses;
    mss_generator *generator;
    const mss_grid *start_on;
    bool may_subdivide;
    mss_grid *finer; /* Takes the target's place in placement. */
    attempt best, latest;
} pipeline;

static bool has_mass_goal(const mss_options *options) {
    return options->volume_error > 0 || options->inertia_error > 0;
}

static bool has_goal(const mss_options *options) {
    return options->dice > 0 || options->contact_error > 0 || has_mass_goal(options);
}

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
static mss_status make_clump(pipeline *job, size_t count, attempt *made) {
    mss_context *context = job->context;
    mss_stop stop;
    MSS_TRY(mss_generator_run(context, job->generator, count, 0, &stop));
    mss_clump placed = job->generator->clump;
    placed.count = MSS_MIN(placed.count, count);
    made->matched = true;
    if (job->options.refine) {
        MSS_TRY(mss_refine(context, &job->evaluator, &job->options, &placed, count, &made->clump,
                           &made->matched));
        if (stop == MSS_STOP_EXHAUSTED && made->clump.count == count)
            stop = MSS_STOP_SPHERES;
    } else {
        MSS_TRY(mss_copy_spheres(context, &placed, &made->clump));
        if (job->options.largest_piece)
            MSS_TRY(mss_clump_keep_largest_piece(context, &made->clump));
    }
    made->clump.stop = stop;
    return MSS_OK;
}

static double excess_of(double value, double wanted, double allowed) {
    return allowed > 0 ? fabs(value / wanted - 1) / allowed : 0;
}

static mss_status judge(pipeline *job, attempt *made) {
    const mss_options *goals = &job->options;
    const mss_clump *clump = &made->clump;
    mss_moments moments = {.volume = 0};
    made->excess = 0, made->overshoots = false;
    if (has_mass_goal(goals)) {
        MSS_TRY(mss_clump_moments(job->context, clump, &moments));
        const mss_mass_properties own = mss_moments_properties(&moments);
        const mss_mass_properties target = mss_grid_body(job->evaluator.target);
        made->excess = excess_of(own.volume, target.volume, goals->volume_error);
        for (int a = 0; a < 3; a++)
            made->excess =
                fmax(made->excess, excess_of(own.principal_moments[a], target.principal_moments[a],
                                             goals->inertia_error));
        made->overshoots =
            !goals->refine && goals->dice == 0 && made->excess > 1 && own.volume > target.volume &&
            (goals->inertia_error == 0 || own.principal_moments[0] > target.principal_moments[0]);
    }
    if (goals->contact_error > 0) {
        mss_contact_error error;
        MSS_TRY(mss_measure_grain_contact(job->context, clump, job->evaluator.target, &job->poses,
                                          &error));
        made->excess = fmax(made->excess, error.grain_rms / goals->contact_error);
    }
    if (goals->dice > 0) {
        mss_intersection intersection;
        MSS_TRY(mss_dice_evaluator_measure(job->context, &job->evaluator, clump->spheres,
                                           clump->count, moments.volume, &intersection));
        made->excess = fmax(made->excess, (1 - mss_intersection_dice(intersection)) /
                                              fmax(1 - goals->dice, 1e-15));
    }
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
        MSS_TRY(make_clump(job, count, &job->latest));
        MSS_TRY(judge(job, &job->latest));
        const attempt made = job->latest;
        const bool ran_out = made.clump.stop != MSS_STOP_SPHERES && made.clump.count < count;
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
                job->best.clump.stop =
                    gives_up || is_bracketed ? MSS_STOP_OUT_OF_REACH : made.clump.stop;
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
    job->best.clump.stop = job->options.dice > 0          ? MSS_STOP_DICE
                           : has_mass_goal(&job->options) ? MSS_STOP_MASS
                                                          : MSS_STOP_CONTACT;
    return MSS_OK;
}

/* The smooth surface of a speck can be too thin for the rule, which takes no sphere under half a
 * voxel. It gets the largest ball that grows from any of its voxels. */
static mss_status place_in_speck(pipeline *job) {
    const mss_grid *grid = mss_generator_grid(job->generator);
    const mss_mask *solid = &grid->solid;
    mss_ball best = {.radius = 0};
    for (int row = 0; row < solid->shape[0] * solid->shape[1]; row++)
        for (int z = 0, x = row / solid->shape[1], y = row % solid->shape[1]; z < solid->shape[2];
             z++)
            if (mss_mask_get(solid, x, y, z)) {
                const mss_ball ball = mss_boundary_grow(
                    grid, vec3_of(x, y, z), 1, job->generator->max_radius / grid->voxel_size);
                best = ball.radius > best.radius ? ball : best;
            }
    const mss_sphere sphere = mss_grid_sphere(grid, best);
    MSS_TRY(mss_generator_add(job->context, job->generator, &sphere));
    job->generator->clump.stop = MSS_STOP_EXHAUSTED;
    return MSS_OK;
}

/* Places spheres up to where the search should start, or to the end if there is no goal. */
static mss_status place_first(pipeline *job) {
    const mss_options *options = &job->options;
    double dice = options->dice;
    if (dice > 0 && options->refine)
        dice = fmax(1 - (1 - dice) * (options->confine ? 1 : REFINEMENT_FACTOR), 0.5);
    if (has_goal(options) && dice == 0)
        dice = 0.5;
    /* The search goes on from here, and sees if a goal is out of reach. */
    const size_t most = options->max_spheres ? options->max_spheres
                        : !has_goal(options) ? 0
                        : options->refine    ? FEWEST_REFINED
                                             : FEWEST_PLACED / 4;
    MSS_TRY(mss_generator_run(job->context, job->generator, most, dice, NULL));
    if (job->generator->clump.count)
        return MSS_OK;
    if (options->min_radius > 0)
        return MSS_FAIL(job->context, MSS_ERROR_SHAPE,
                        "no sphere of the minimum radius, %s, fits in the shape; lower it",
                        MSS_NUMBER(options->min_radius));
    if (mss_grid_scanned_count(job->evaluator.target))
        return place_in_speck(job);
    return MSS_FAIL(job->context, MSS_ERROR_SHAPE,
                    "no sphere fits in the shape that covers a voxel; use smaller voxels");
}

static void warn_of_miss(const pipeline *job) {
    const mss_stop stop = job->best.clump.stop;
    const char *remedy = job->options.refine ? "relax the goal or the bounds"
                                             : "refine (--refine), or relax the goal";
    if (stop == MSS_STOP_OUT_OF_REACH)
        mss_warn(job->context,
                 "the accuracy asked for was not reached, and more spheres would hardly bring it "
                 "nearer; %s",
                 remedy);
    else if (stop != MSS_STOP_SPHERES)
        mss_warn(job->context,
                 "the accuracy asked for was not reached, as no useful sphere was left; use "
                 "smaller voxels or a smaller minimum radius, or %s",
                 remedy);
}

static mss_status find_clump(pipeline *job, const mss_grid *grid) {
    mss_context *context = job->context;
    const mss_options *options = &job->options;
    mss_field *field;
    mss_generator_free(job->generator);
    job->generator = NULL;
    MSS_TRY(mss_check_placement_memory(context, grid));
    MSS_TRY(mss_field_create(context, grid, &field));
    const mss_status status = mss_generator_create(context, field, options, &job->generator);
    mss_field_free(field);
    MSS_TRY(status);
    const size_t given = job->generator->clump.count;
    MSS_TRY(place_first(job));

    const size_t placed = job->generator->clump.count;
    if (has_goal(options)) {
        const size_t most =
            options->max_spheres ? MSS_MAX(options->max_spheres, given) : SIZE_MAX / 4;
        MSS_TRY(find_fewest(job, placed, MSS_MAX(given, 1), MSS_MIN(most, SIZE_MAX / 4)));
    } else {
        const mss_stop stop = job->generator->clump.stop;
        const size_t wanted =
            options->refine && stop == MSS_STOP_EXHAUSTED ? options->max_spheres : 0;
        /* Refinement can find room where the rule cannot, but not for any number. */
        MSS_TRY(make_clump(job, MSS_CLAMP(wanted, placed, 2 * placed + 100), &job->best));
        const bool shed =
            stop == MSS_STOP_SPHERES && job->best.clump.count < placed && !options->largest_piece;
        if (job->best.clump.count != options->max_spheres)
            job->best.clump.stop = shed ? MSS_STOP_EXHAUSTED : stop;
    }
    return MSS_OK;
}

static bool is_worth_subdividing(const pipeline *job, const mss_grid *grid) {
    const double voxels = 8 * mss_mask_voxels(&grid->solid);
    return job->may_subdivide && !job->options.refine &&
           job->best.clump.stop == MSS_STOP_EXHAUSTED &&
           voxels <= fmin(MOST_SUBDIVIDED_VOXELS, (double)job->context->limits[MSS_LIMIT_VOXELS]);
}

static mss_status run(void *argument) {
    pipeline *job = argument;
    mss_context *context = job->context;
    const mss_options *options = &job->options;
    const mss_grid *grid = job->start_on;
    MSS_TRY(find_clump(job, grid));
    while (is_worth_subdividing(job, grid)) {
        mss_grid *finer;
        MSS_TRY(mss_grid_subdivide(context, grid, &finer));
        mss_grid_free(job->finer);
        grid = job->finer = finer;
        MSS_TRY(find_clump(job, grid));
    }
    if (job->best.excess > 1)
        warn_of_miss(job);
    if (options->refine && options->rule == MSS_RULE_MASKED)
        mss_warn(context, "refinement lets spheres overlap, whatever overlap placement kept to");
    return mss_warn_of_faults(context, &job->best.clump, options, job->best.matched);
}

/* Spheres that will be refined freely may start from a large grain's voxels, which is quicker. */
static const mss_grid *grid_for_placement(const mss_grid *target, const mss_options *options) {
    const bool is_free = options->refine && !options->confine && options->min_radius == 0;
    return is_free && target->smooth && target->smooth->voxel_size == target->voxel_size
               ? target
               : mss_grid_target(target);
}

mss_status mss_clump_from_grid(mss_context *context, const mss_grid *target,
                               const mss_options *options, mss_clump **clump) {
    MSS_REQUIRE_OUTPUT(context, clump);
    MSS_REQUIRE(context, target);
    pipeline job = {.context = context,
                    .evaluator.target = mss_grid_target(target),
                    .may_subdivide = target->smooth && !mss_grid_is_speck(target)};
    MSS_TRY(mss_options_resolve(context, options, &job.options));
    job.options.planar = target->solid.planar;
    MSS_TRY(mss_options_check(context, &job.options));
    job.start_on = grid_for_placement(target, &job.options);
    mss_status status = mss_with_team(context, run, &job);
    if (status == MSS_OK)
        status = mss_clump_copy(context, &job.best.clump, clump);
    mss_generator_free(job.generator);
    mss_grid_free(job.finer);
    mss_dice_evaluator_free(&job.evaluator);
    free(job.poses.all);
    free(job.best.clump.spheres);
    free(job.latest.clump.spheres);
    return status;
}

mss_status mss_clump_from_triangles(mss_context *context, const double *vertices,
                                    size_t vertex_count, const uint32_t *triangles,
                                    size_t triangle_count, const mss_options *options,
                                    mss_clump **clump) {
    MSS_REQUIRE_OUTPUT(context, clump);
    mss_mesh *mesh;
    mss_grid *grid = NULL;
    MSS_TRY(mss_mesh_create(context, vertices, vertex_count, triangles, triangle_count, options,
                            &mesh));
    mss_status status = mss_grid_from_mesh(context, mesh, options, &grid);
    if (status == MSS_OK)
        status = mss_clump_from_grid(context, grid, options, clump);
    mss_grid_free(grid);
    mss_mesh_free(mesh);
    return status;
}
