/* Refines a clump, and makes sure by the reported measure that it is no worse for it. */
#include "refine/refine.h"

#include "base/options.h"
#include "base/parallel.h"
#include "refine/confine.h"
#include "refine/orbits.h"

/* The search's own score is not in doubt once the error is below this share of what it was, less
 * this much. On a continuous target the latter falls with the spacing of the score's lines. */
#define CLEAR_GAIN 0.8
#define LEAST_CLEAR_GAIN 0.002

#define SWELLING 1.005
enum { MOST_SWELLINGS = 20 };

typedef struct refinement {
    mss_refiner refiner;
    mss_target_notes notes;
    const mss_options *options;
    const mss_clump *given;
    size_t count;
    mss_clump working, before, world;
    bool matched, fell_back;
    mss_subgroups groups; /* Those to choose from, in the world's coordinates. */
    size_t chosen;
    mss_group group; /* That one, on the lattice. */
} refinement;

static mss_status working_dice(refinement *job, double *dice) {
    MSS_TRY(mss_refiner_export(&job->refiner, &job->working, job->options, &job->world));
    return mss_measure_dice(job->refiner.context, job->notes.evaluator, &job->world, 0, dice);
}

/* The lattice can misjudge a clump that is close to perfect. The given one then stands: without
 * its useless spheres, unless the lattice misjudges those too. */
static mss_status fall_back(refinement *job, double given_dice) {
    double dice;
    job->fell_back = true;
    MSS_TRY(mss_refiner_import(&job->refiner, job->given, &job->working));
    MSS_TRY(mss_remove_useless(&job->refiner, &job->working));
    MSS_TRY(working_dice(job, &dice));
    return dice < given_dice - 1e-12 ? mss_refiner_import(&job->refiner, job->given, &job->working)
                                     : MSS_OK;
}

/* A coarse lattice rounds the shape off, and so leaves the spheres too small. They all grow for as
 * long as the exact measure gains by it. */
static mss_status swell(refinement *job, double dice) {
    mss_refiner *refiner = &job->refiner;
    for (int step = 0; step < MOST_SWELLINGS; step++) {
        MSS_TRY(mss_copy_spheres(refiner->context, &job->working, &job->before));
        for (size_t i = 0; i < job->working.count; i++) {
            mss_sphere grown = job->working.spheres[i];
            grown.radius = fmin(grown.radius * SWELLING, refiner->bounds.max_radius);
            if (mss_keep_bounds(refiner, &grown))
                job->working.spheres[i] = grown;
        }
        double swollen;
        MSS_TRY(working_dice(job, &swollen));
        if (swollen <= dice)
            return mss_copy_spheres(refiner->context, &job->before, &job->working);
        dice = swollen, job->fell_back = false;
    }
    return MSS_OK;
}

/* Compares the clump with the one before it, by the reported measure. */
static mss_status confirm(refinement *job) {
    double before, after;
    MSS_TRY(mss_refiner_export(&job->refiner, &job->before, job->options, &job->world));
    MSS_TRY(mss_measure_dice(job->refiner.context, job->notes.evaluator, &job->world, 0, &before));
    MSS_TRY(working_dice(job, &after));
    if (after < before || (after == before && job->working.count >= job->before.count))
        MSS_TRY(fall_back(job, before));
    return job->refiner.is_coarse && !job->refiner.bounds.confined ? swell(job, fmax(before, after))
                                                                   : MSS_OK;
}

static mss_status optimise_freely(refinement *job) {
    mss_refiner *refiner = &job->refiner;
    MSS_TRY(mss_scorer_error(refiner->context, &refiner->scorer, &job->working, &refiner->error));
    const double given_error = refiner->error;
    MSS_TRY(mss_copy_spheres(refiner->context, &job->working, &job->before));
    MSS_TRY(mss_optimise(refiner, &job->working, job->count));
    const bool is_clear =
        !refiner->is_coarse &&
        refiner->error <= CLEAR_GAIN * given_error - LEAST_CLEAR_GAIN * refiner->coarseness;
    return is_clear ? MSS_OK : confirm(job);
}

static mss_status optimise_symmetrically(refinement *job) {
    mss_refiner *refiner = &job->refiner;
    mss_context *context = refiner->context;
    const mss_shape_symmetry *symmetry = job->notes.symmetry;
    const bool is_axial = job->options->symmetry == MSS_SYMMETRY_AXIS;
    MSS_TRY(is_axial ? mss_list_axis(context, symmetry, &job->notes.evaluator->target->body,
                                     &job->groups)
                     : mss_list_subgroups(context, symmetry, job->count, &job->groups));
    refiner->rests[0] = symmetry->rests[0], refiner->rests[1] = symmetry->rests[1];
    MSS_TRY(mss_optimise_symmetric(refiner, &job->groups, job->count, &job->working, &job->group,
                                   &job->chosen));
    if (!refiner->group)
        return is_axial ? MSS_FAIL(context, MSS_ERROR_SHAPE,
                                   "no sphere on the axis fits in the shape within the bounds")
                        : optimise_freely(job);
    if (!refiner->is_coarse || refiner->bounds.confined)
        return MSS_OK;
    double dice;
    MSS_TRY(working_dice(job, &dice));
    return swell(job, dice);
}

/* A piece that is the image of another goes at the cost of the symmetry. */
static mss_status keep_largest_piece(refinement *job) {
    mss_refiner *refiner = &job->refiner;
    MSS_TRY(mss_drop_lesser_pieces(refiner->context, &job->working));
    refiner->most_pieces = 1;
    if (refiner->group && !mss_starts_with_orbit(refiner->group, &job->working))
        refiner->group = NULL;
    return MSS_OK;
}

static mss_status run(void *argument) {
    refinement *job = argument;
    mss_refiner *refiner = &job->refiner;
    MSS_TRY(mss_refiner_import(refiner, job->given, &job->working));
    MSS_TRY(mss_is_symmetric(job->options) ? optimise_symmetrically(job) : optimise_freely(job));
    if (job->options->largest_piece)
        MSS_TRY(keep_largest_piece(job));
    if (job->options->match_packing)
        MSS_TRY(mss_match_packing(refiner, job->notes.bulk, &job->working, &job->matched));
    else if (job->options->match_volume)
        MSS_TRY(mss_match_volume(refiner, &job->working));
    if (refiner->group)
        return mss_match_centroid(refiner, &job->working);
    mss_sort_spheres(&job->working);
    return MSS_OK;
}

/* Takes each orbit's images anew in the world, where they then mirror each other exactly. */
static mss_status deliver_orbits(const refinement *job, mss_clump *result) {
    const mss_group *group = &job->groups.all[job->chosen].group;
    MSS_TRY(mss_refiner_export(&job->refiner, &job->working, job->options, result));
    for (size_t first = 0; first < result->count;) {
        const mss_orbit orbit = mss_orbit_at(&job->group, &job->working, first);
        const mss_orbit in_world = mss_images_of(group, &result->spheres[first]);
        if (in_world.size == orbit.size)
            mss_write_orbit(group, &in_world, result->spheres[first], result->spheres + first);
        first += (size_t)orbit.size;
    }
    mss_sort_spheres(result);
    return MSS_OK;
}

/* A clump that stands whole is spared the rounding of a trip to the lattice and back. */
static mss_status deliver(const refinement *job, mss_clump *result) {
    const mss_options *options = job->options;
    if (job->refiner.group)
        return deliver_orbits(job, result);
    if (!job->fell_back || job->working.count != job->given->count || options->confine ||
        options->match_volume || options->match_packing)
        return mss_refiner_export(&job->refiner, &job->working, options, result);
    MSS_TRY(mss_copy_spheres(job->refiner.context, job->given, result));
    for (size_t i = 0; i < result->count; i++)
        result->spheres[i].radius = mss_bounded_radius(options, result->spheres[i].radius);
    return MSS_OK;
}

mss_status mss_refine(mss_context *context, mss_target_notes notes, const mss_options *options,
                      const mss_clump *given, size_t count, mss_clump *result) {
    refinement job = {
        .notes = notes, .options = options, .given = given, .count = count, .matched = true};
    mss_status status =
        mss_refiner_create(context, notes.evaluator->target, options, count, &job.refiner);
    if (status == MSS_OK)
        status = mss_with_team(context, run, &job);
    if (status == MSS_OK)
        status = deliver(&job, result);
    result->record.is_unmatched = !job.matched;
    mss_refiner_free(&job.refiner);
    free(job.working.spheres);
    free(job.before.spheres);
    free(job.world.spheres);
    free(job.groups.all);
    return status;
}
