/* Decides which symmetry a clump is to have, and checks that it has one. */
#include "base/number.h"
#include "base/options.h"
#include "pipeline/check.h"

#include <string.h>

/* As a share of the volume's root. */
#define MOST_OFFSET 1e-6

/* Losing this much of the Dice coefficient to the axis is worth a warning. */
#define COSTLY_AXIS 0.05

/* `judge->symmetry` stays NULL unless the target has a surface. */
static mss_status find_symmetry(mss_context *context, mss_judge *judge, const mss_options *plan) {
    const mss_target *target = judge->evaluator.target;
    if (!target || !target->kind->find_symmetry ||
        (judge->symmetry && judge->symmetry_tolerance == plan->symmetry_tolerance))
        return MSS_OK;
    MSS_TRY(judge->symmetry ? MSS_OK : MSS_ALLOCATE(context, judge->symmetry, 1));
    judge->symmetry_tolerance = plan->symmetry_tolerance;
    return target->kind->find_symmetry(context, target, plan->symmetry_tolerance, judge->symmetry);
}

mss_status mss_settle_symmetry(mss_context *context, mss_judge *judge, mss_options *plan) {
    const mss_target *target = judge->evaluator.target;
    if (plan->symmetry == MSS_SYMMETRY_DEFAULT && target->is_named &&
        !mss_keeps_placed_spheres(plan))
        plan->symmetry = MSS_SYMMETRY_AUTO;
    if (mss_target_is_speck(target))
        plan->symmetry = MSS_SYMMETRY_NONE;
    if (mss_is_symmetric(plan)) {
        MSS_TRY(find_symmetry(context, judge, plan));
        if (!judge->symmetry)
            return MSS_FAIL_ADVISING(context, MSS_ERROR_UNSUPPORTED, MSS_REMEDY_SMOOTH_SURFACE,
                                     "this volume has only its voxels; to find its symmetry, give "
                                     "it a smooth surface");
        if (plan->symmetry == MSS_SYMMETRY_AUTO && !mss_has_symmetry(judge->symmetry))
            plan->symmetry = MSS_SYMMETRY_NONE;
    }
    /* Where none is the default, the record is the same whether that was said or not. */
    if (plan->symmetry == MSS_SYMMETRY_NONE && !target->is_named)
        plan->symmetry = MSS_SYMMETRY_DEFAULT;
    return MSS_OK;
}

mss_status mss_note_cost_of_axis(mss_context *context, mss_judge *judge, const mss_clump *unbound,
                                 mss_clump *clump) {
    double dice, *free_dice = &clump->record.free_dice;
    MSS_TRY(mss_measure_dice(context, &judge->evaluator, unbound, 0, free_dice));
    MSS_TRY(mss_measure_dice(context, &judge->evaluator, clump, 0, &dice));
    if (dice < *free_dice - COSTLY_AXIS)
        mss_warn(context,
                 "keeping to the axis costs much of the fit: the Dice coefficient is %s, where %zu "
                 "spheres with no symmetry reach %s",
                 mss_number_text(dice, 3).text, unbound->count,
                 mss_number_text(*free_dice, 3).text);
    return MSS_OK;
}

mss_status mss_check_symmetry(mss_context *context, mss_judge *judge, const mss_clump *clump,
                              mss_verdict *verdict) {
    const mss_record *record = &clump->record;
    const bool is_axial = record->plan.symmetry == MSS_SYMMETRY_AXIS;
    MSS_TRY(find_symmetry(context, judge, &record->plan));
    if (judge->symmetry && !is_axial && !mss_has_symmetry(judge->symmetry))
        return MSS_OK;

    mss_moments moments;
    mss_sphere_symmetry own;
    MSS_TRY(mss_clump_moments(context, clump, &moments));
    const vec3 centroid = mss_moments_centroid(&moments),
               wanted = mss_has_body(record) ? vec3_load(record->body.centroid) : centroid;
    MSS_TRY(mss_measure_symmetry(context, clump, wanted, &own));
    const double allowed = MOST_OFFSET * mss_clump_space(clump)->root(moments.volume) +
                           16 * DBL_EPSILON * vec3_length(wanted);
    verdict->has_large_orbits = own.has_any && !own.is_round;
    const mss_group *shape = judge->symmetry ? &judge->symmetry->group : NULL;
    /* With no shape at hand, it cannot be shown to have gained what it lacked. */
    const bool is_enough =
        shape
            ? own.centroid_freedom <= mss_centroid_freedom(mss_group_census(shape), shape->is_round)
            : !(record->unmet & MSS_GOAL_SYMMETRY);
    if (is_axial && shape && !shape->is_round)
        verdict->symmetry = MSS_NOT_ROUND;
    else if (!(is_axial ? own.is_round : own.has_any) || !is_enough ||
             vec3_distance(centroid, wanted) > allowed)
        verdict->symmetry = MSS_LOPSIDED;
    return MSS_OK;
}

mss_status mss_describe_symmetry(mss_context *context, mss_judge *judge, const mss_clump *clump,
                                 mss_symmetry_info *info) {
    const mss_target *target = judge->evaluator.target;
    mss_mass_properties body = {.size = sizeof body};
    if (target)
        body = target->body;
    else
        MSS_TRY(mss_clump_body(context, clump, 1, &body));
    mss_sphere_symmetry own;
    MSS_TRY(mss_measure_symmetry(context, clump, vec3_load(body.centroid), &own));
    MSS_TRY(find_symmetry(context, judge, &clump->record.plan));
    *info = (mss_symmetry_info){.size = sizeof *info, .free_dice = clump->record.free_dice};
    memcpy(info->clump_group, own.name.text, sizeof own.name);
    if (judge->symmetry) {
        memcpy(info->target_group, mss_name_symmetry(judge->symmetry).text, sizeof own.name);
        info->tolerance = judge->symmetry->tolerance;
    }
    return MSS_OK;
}

mss_status mss_clump_symmetry(mss_context *context, const mss_clump *clump, const mss_grid *target,
                              mss_symmetry_info *info) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, info);
    mss_target boundary;
    MSS_TRY(target ? mss_target_for(context, clump, target, MSS_SURFACE_SMOOTH, &boundary)
                   : mss_clump_check(context, clump));
    const mss_clump in_space = target ? mss_clump_in(&boundary, clump) : *clump;
    mss_judge judge = {.evaluator.target = target ? &boundary : NULL};
    mss_symmetry_info found;
    const mss_status status = mss_describe_symmetry(context, &judge, &in_space, &found);
    mss_judge_free(&judge);
    MSS_TRY(status);
    return mss_struct_write(context, "mss_symmetry_info", info, &found, sizeof found);
}
