/* Finds the size of container that some grains need, or the grains that a container holds. */
#include "packing/grow/fill.h"

#include "base/random.h"
#include "packing/grow/grow.h"

/* What jammed spheres of similar sizes were measured to fill, and the depth, in diameters, of an
 * empty layer that would cost as much as a wall does. */
#define BULK_FRACTION 0.645
#define WALL_LAYER 0.125

/* A new try has this much more than is expected to fit, so that it ends jammed once trimmed. */
#define SURPLUS 0.003

/* A packing that could grow by no more than this is jammed; or, for brisk work, near enough. */
#define JAMMED 1.5e-3
#define NEARLY_JAMMED 4e-3

/* An estimate is not to be trusted if it is lower than what has fitted by this share. */
#define WEDGED 0.02

/* A try is cheap with few grains, and its luck then matters more. */
enum { PROBES = 2, USUAL_TRIES = 5, GRAINS_FOR_EXTRA_TRIES = 2000, MOST_TRIES = 30 };

typedef struct filling {
    mss_context *context;
    const mss_recipe *recipe;
    mss_container *container;
    uint64_t random;
    size_t most_grains;
    bool is_brisk;
    mss_population trial, *best;
    mss_grown grown; /* Of the trial. */
    bool has_jammed;
} filling;

static mss_status try_growing(filling *job, mss_growth_goal goal) {
    const size_t count = job->trial.count;
    goal.is_brisk = job->is_brisk;
    MSS_TRY(mss_grow_grains(job->context, job->container, &job->recipe->templates, goal,
                            &job->random, &job->trial, &job->grown));
    job->has_jammed |=
        !job->grown.is_clear || job->grown.growth != goal.wanted || job->trial.count < count;
    return MSS_OK;
}

static void keep_trial(filling *job) {
    const mss_population former = *job->best;
    *job->best = job->trial, job->trial = former;
}

static mss_status fail_to_fit(const filling *job) {
    return MSS_FAIL(job->context, MSS_ERROR_SHAPE,
                    "no way was found to fit a grain into the container; use a larger container "
                    "or smaller grains, and check that their lengths are in one unit");
}

/* To shrink all grains by a factor is to enlarge everything else by it. */
static mss_status resize_container(filling *job, mss_amount amount) {
    const bool is_densest = amount.solid_fraction == 0;
    MSS_TRY(mss_choose_by_count(job->context, job->recipe, amount.count, &job->trial));
    *job->container = mss_container_holding(*job->container, amount, job->trial.volume);
    for (int tries = 0; !job->grown.is_clear; tries++) {
        if (tries == USUAL_TRIES)
            return fail_to_fit(job);
        MSS_TRY(try_growing(job, (mss_growth_goal){.wanted = is_densest ? HUGE_VAL : 1}));
    }
    const double factor = 1 / job->grown.growth;
    *job->container = mss_container_scaled(*job->container, factor);
    keep_trial(job);
    for (mss_grain_pose *pose = job->best->poses; pose < job->best->poses + job->best->count;
         pose++)
        vec3_store(pose->centroid, vec3_scale(vec3_load(pose->centroid), factor));
    return MSS_OK;
}

/* At least one grain, and no more than were asked for. */
static mss_status choose_volume(filling *job, double volume) {
    MSS_TRY(mss_choose_by_volume(job->context, job->recipe, volume, &job->trial));
    const size_t count = MSS_CLAMP(job->trial.count, 1, job->most_grains);
    return count == job->trial.count
               ? MSS_OK
               : mss_choose_by_count(job->context, job->recipe, count, &job->trial);
}

/* The volume to try next, from where the last trial jammed. Each failure makes it more cautious. */
static double next_volume(const filling *job, int failures) {
    const double growth = job->grown.growth, volume = job->trial.volume,
                 grain = volume / (double)job->trial.count,
                 expected = volume * growth * growth * growth;
    if (job->grown.is_clear || growth > 1)
        return fmax(expected * (1 + SURPLUS), volume + grain);
    const double fewer =
        fmin(expected * (1 + SURPLUS * (2 - failures * failures / 2.0)), volume - grain);
    /* Grains that were wedged give too low an estimate, as the best packing may show. */
    return expected < (1 - WEDGED) * job->best->volume ? (volume + job->best->volume) / 2 : fewer;
}

/* Starts from `volume`, and never tries more than `most`. */
static mss_status find_densest(filling *job, double volume, double most, int tries) {
    for (int failures = 0; tries < MOST_TRIES; tries++) {
        MSS_TRY(choose_volume(job, fmin(volume, most)));
        const int extra = (int)(GRAINS_FOR_EXTRA_TRIES / job->trial.count);
        if (job->best->count &&
            (job->trial.volume <= job->best->volume * (1 + 1e-9) || tries >= USUAL_TRIES + extra))
            break;
        /* As the last resort, do not squeeze the grains, which might wedge them for good. */
        const double wanted = volume >= most || failures > USUAL_TRIES ? 1 : HUGE_VAL;
        MSS_TRY(try_growing(
            job, (mss_growth_goal){wanted, .is_fixed = true, .is_probe = tries < PROBES}));
        failures += !job->grown.is_clear && job->grown.growth <= 1;
        volume = next_volume(job, failures);
        if (job->grown.is_clear && job->trial.volume > job->best->volume)
            keep_trial(job);
        const bool is_enough = job->is_brisk
                                   ? job->grown.growth < 1 + NEARLY_JAMMED && tries >= extra / 4
                                   : job->grown.growth < 1 + JAMMED && tries > extra;
        if (job->grown.is_clear && is_enough)
            break;
    }
    return job->best->count ? MSS_OK : fail_to_fit(job);
}

/* The volume of grains that is expected to jam. Walls loosen the layer next to them. */
static double first_volume(const filling *job) {
    const mss_container *container = job->container;
    const double diameter = mss_cube_root(6 / MSS_PI * mss_recipe_mean(job->recipe).volume);
    return BULK_FRACTION * (1 + SURPLUS) *
           fmax(container->volume - WALL_LAYER * diameter * container->area, container->volume / 2);
}

static mss_status fill(filling *job, mss_amount amount) {
    const double room = job->container->volume;
    if (amount.resizes)
        return resize_container(job, amount);
    if (mss_is_unlimited(amount))
        return find_densest(job, first_volume(job), room, 0);
    MSS_TRY(amount.count ? mss_choose_by_count(job->context, job->recipe, amount.count, &job->trial)
                         : choose_volume(job, amount.solid_fraction * room));
    const double asked = job->trial.volume;
    MSS_TRY(try_growing(job, (mss_growth_goal){.wanted = 1, .is_fixed = true}));
    if (!job->grown.is_clear)
        return find_densest(job, next_volume(job, 1), asked, 1);
    keep_trial(job);
    return MSS_OK;
}

mss_status mss_fill_container(mss_context *context, const mss_recipe *recipe, mss_amount amount,
                              uint64_t seed, mss_container *container, mss_population *grains,
                              bool *has_jammed) {
    filling job = {context,
                   recipe,
                   container,
                   mss_random_bits(&seed),
                   amount.count ? amount.count : SIZE_MAX,
                   amount.is_brisk,
                   .best = grains};
    const mss_status status = fill(&job, amount);
    *has_jammed = job.has_jammed;
    free(job.trial.poses);
    return status;
}
