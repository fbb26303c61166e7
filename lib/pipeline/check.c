/* Holds a finished clump to its bounds, and measures it for its goals. */
#include "pipeline/check.h"

#include "base/options.h"
#include "clump/bonds.h"
#include "fit/holes.h"

/* A clump with a lower Dice coefficient cannot stand for its shape. */
#define LEAST_LIKENESS 0.5
enum { MOST_IN_SKETCH = 4 };

void mss_judge_free(mss_judge *judge) {
    mss_dice_evaluator_free(&judge->evaluator);
    free(judge->poses.all);
    mss_bulk_model_free(&judge->bulk);
    free(judge->symmetry);
}

/* Spheres only shrink or go, so clumps that were apart stay so. */
static mss_status keep_bounds(mss_context *context, const mss_target *target, mss_clump *clump) {
    const mss_options *plan = &clump->record.plan;
    size_t kept = 0;
    for (size_t i = 0; i < clump->count; i++) {
        mss_sphere sphere = clump->spheres[i];
        if (plan->confine && target)
            sphere.radius =
                fmin(sphere.radius, target->kind->depth(target, &sphere) + plan->max_protrusion);
        const double rounding =
            1e-12 * plan->min_radius + 16 * DBL_EPSILON * vec3_length(mss_centre(&sphere));
        if (sphere.radius > 0 && sphere.radius >= plan->min_radius - rounding) {
            sphere.radius = mss_bounded_radius(plan, sphere.radius);
            clump->spheres[kept++] = sphere;
        }
    }
    if (!kept)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "no sphere fits in the shape within the bounds; relax them");
    clump->count = kept;
    return plan->largest_piece ? mss_drop_lesser_pieces(context, clump) : MSS_OK;
}

static void compare_bodies(const mss_clump *clump, const mss_moments *moments,
                           mss_verdict *verdict) {
    const mss_mass_properties own = mss_moments_properties(moments), *body = &clump->record.body;
    double *errors = verdict->errors;
    verdict->volume_excess = own.volume / body->volume - 1;
    errors[MSS_VOLUME_ERROR] = fabs(verdict->volume_excess);
    errors[MSS_INERTIA_ERROR] = 0;
    for (int a = 0; a < 3; a++)
        errors[MSS_INERTIA_ERROR] =
            fmax(errors[MSS_INERTIA_ERROR],
                 fabs(own.principal_moments[a] / body->principal_moments[a] - 1));
    const mss_options *plan = &clump->record.plan;
    const bool is_off =
        (plan->volume_error > 0 && errors[MSS_VOLUME_ERROR] > plan->volume_error) ||
        (plan->inertia_error > 0 && errors[MSS_INERTIA_ERROR] > plan->inertia_error);
    verdict->is_heavy =
        is_off && own.volume > body->volume &&
        (plan->inertia_error == 0 || own.principal_moments[0] > body->principal_moments[0]);
    verdict->mismatch = fmax(errors[MSS_VOLUME_ERROR],
                             vec3_distance(vec3_load(own.centroid), vec3_load(body->centroid)) /
                                 mss_clump_space(clump)->root(body->volume));
}

mss_status mss_check_goals(mss_context *context, mss_judge *judge, mss_clump *clump,
                           mss_verdict *verdict) {
    const mss_target *target = judge->evaluator.target;
    const mss_options *plan = &clump->record.plan;
    *verdict =
        (mss_verdict){.errors = {HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL},
                      .allowed = {plan->dice > 0 ? fmax(1 - plan->dice, 1e-15) : 0,
                                  plan->volume_error, plan->inertia_error, plan->contact_error},
                      .mismatch = HUGE_VAL};
    MSS_TRY(judge->only_measures ? MSS_OK : keep_bounds(context, target, clump));
    mss_moments moments = {.volume = 0};
    if ((mss_has_mass_goal(plan) || plan->match_volume || plan->match_packing) &&
        mss_has_body(&clump->record)) {
        MSS_TRY(mss_clump_moments(context, clump, &moments));
        compare_bodies(clump, &moments, verdict);
    }
    if (plan->contact_error > 0 && target && target->space->dimensions == 3) {
        mss_contact_error error;
        MSS_TRY(mss_measure_grain_contact(context, clump, target, &judge->poses, &error));
        verdict->errors[MSS_CONTACT_ERROR] = error.grain_rms;
    }
    if (plan->dice > 0 && target) {
        MSS_TRY(
            mss_measure_dice(context, &judge->evaluator, clump, moments.volume, &verdict->dice));
        verdict->errors[MSS_DICE_ERROR] = 1 - verdict->dice;
    }
    for (int i = 0; i < MSS_ERRORS; i++)
        if (verdict->allowed[i] > 0)
            verdict->excess = fmax(verdict->excess, verdict->errors[i] / verdict->allowed[i]);
    return MSS_OK;
}

/* With no target, the two volumes give the most that the Dice coefficient can be. */
static mss_status measure_likeness(mss_context *context, mss_judge *judge, const mss_clump *clump,
                                   double *dice) {
    const mss_target *target = judge->evaluator.target;
    const double volume = clump->record.body.volume;
    *dice = volume > 0 ? mss_estimate_dice(clump, target, volume) : 1;
    if (*dice >= MSS_CLEAR_LIKENESS)
        return MSS_OK;
    if (target)
        return mss_measure_dice(context, &judge->evaluator, clump, 0, dice);
    mss_moments moments;
    MSS_TRY(mss_clump_moments(context, clump, &moments));
    *dice = mss_intersection_dice(
        (mss_intersection){volume, moments.volume, fmin(volume, moments.volume)});
    return MSS_OK;
}

static mss_status measure_packing(mss_context *context, mss_judge *judge, const mss_clump *clump,
                                  mss_verdict *verdict) {
    const mss_target *target = judge->evaluator.target;
    verdict->bulk_bias = HUGE_VAL;
    if (!target || target->space->dimensions < 3)
        return MSS_OK;
    mss_bulk_prediction expected;
    MSS_TRY(mss_predict_bulk(context, target, &judge->bulk, clump, &expected));
    verdict->bulk_bias = expected.of_grains - 1;
    mss_holes holes = {.count = 0};
    const mss_status status = mss_find_holes(context, target, clump, &holes);
    verdict->has_holes = holes.count > 0;
    free(holes.all);
    return status;
}

static mss_stop true_stop(const mss_clump *clump, const mss_verdict *verdict) {
    const mss_options *plan = &clump->record.plan;
    const mss_stop stop = clump->record.stop;
    /* A symmetric clump is full once it has no room for another orbit. */
    const size_t next = clump->count + 1 + mss_is_symmetric(plan);
    const bool is_full =
        plan->max_spheres && (next > plan->max_spheres || verdict->has_large_orbits);
    if (mss_has_goal(plan) && verdict->excess <= 1 && stop != MSS_STOP_NONE)
        return mss_stop_at_goal(plan);
    if (mss_has_goal(plan) &&
        (stop == MSS_STOP_DICE || stop == MSS_STOP_MASS || stop == MSS_STOP_CONTACT))
        return is_full ? MSS_STOP_SPHERES : MSS_STOP_OUT_OF_REACH;
    const bool was_shed =
        stop == MSS_STOP_SPHERES && plan->size && !is_full && !plan->largest_piece;
    return was_shed && (plan->max_spheres || mss_has_goal(plan)) ? MSS_STOP_EXHAUSTED : stop;
}

/* Whoever only places a handful of spheres asks for a sketch. Programs of earlier releases do, and
 * take any warning for a failure. */
static double least_likeness(const mss_options *plan) {
    const bool is_sketch =
        !plan->refine && plan->max_spheres && plan->max_spheres <= MOST_IN_SKETCH;
    return is_sketch ? LEAST_LIKENESS / 2 : LEAST_LIKENESS;
}

mss_status mss_last_check(mss_context *context, mss_judge *judge, mss_clump *clump) {
    const mss_target *target = judge->evaluator.target;
    mss_record *record = &clump->record;
    mss_verdict verdict;
    MSS_TRY(mss_check_goals(context, judge, clump, &verdict));
    MSS_TRY(mss_count_pieces(context, clump, &verdict.pieces));
    if (verdict.errors[MSS_DICE_ERROR] == HUGE_VAL)
        MSS_TRY(measure_likeness(context, judge, clump, &verdict.dice));
    if (record->plan.match_packing && !record->is_unmatched)
        MSS_TRY(measure_packing(context, judge, clump, &verdict));
    if (mss_is_symmetric(&record->plan))
        MSS_TRY(mss_check_symmetry(context, judge, clump, &verdict));

    int unmet = target ? 0 : record->unmet & MSS_GOAL_LIKENESS;
    for (int i = 0; i < MSS_ERRORS; i++)
        if (verdict.allowed[i] > 0 && verdict.errors[i] > verdict.allowed[i])
            unmet |= 1 << i;
    if (record->plan.match_volume && verdict.mismatch > MSS_MATCHED_VOLUME)
        unmet |= MSS_GOAL_VOLUME;
    if (record->plan.match_packing && fabs(verdict.volume_excess) > MSS_SOUND_VOLUME)
        unmet |= MSS_GOAL_VOLUME;
    if (record->is_unmatched || verdict.has_holes || fabs(verdict.bulk_bias) > MSS_MATCHED_BULK)
        unmet |= MSS_GOAL_CONTACT;
    if (verdict.pieces > 1)
        unmet |= MSS_GOAL_CONNECTED;
    if (verdict.dice < least_likeness(&record->plan))
        unmet |= MSS_GOAL_LIKENESS;
    if (verdict.symmetry != MSS_SYMMETRIC)
        unmet |= MSS_GOAL_SYMMETRY;
    record->unmet = unmet;
    record->stop = true_stop(clump, &verdict);
    return judge->is_silent ? MSS_OK : mss_warn_of_unmet(context, target, clump, &verdict, unmet);
}
