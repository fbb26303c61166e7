/* The Dice coefficient of a clump and its target. */
#include "fit/dice.h"

#include "base/random.h"

enum { MOST_POINTS = 2048, ENOUGH_HITS = 192 };

mss_status mss_measure_dice(mss_context *context, mss_dice_evaluator *evaluator,
                            const mss_clump *clump, double volume, double *dice) {
    mss_intersection intersection;
    MSS_TRY(evaluator->target->kind->intersect(context, evaluator, clump, volume, &intersection));
    *dice = mss_intersection_dice(intersection);
    return MSS_OK;
}

mss_status mss_measure_intersection(mss_context *context, const mss_clump *clump,
                                    const mss_target *target, double volume,
                                    mss_intersection *intersection) {
    mss_dice_evaluator evaluator = {.target = target};
    const mss_status status =
        target->kind->intersect(context, &evaluator, clump, volume, intersection);
    mss_dice_evaluator_free(&evaluator);
    return status;
}

static bool holds(const mss_clump *clump, vec3 point) {
    for (const mss_sphere *own = clump->spheres; own < clump->spheres + clump->count; own++) {
        const vec3 arm = vec3_sub(point, mss_centre(own));
        if (vec3_dot(arm, arm) < own->radius * own->radius)
            return true;
    }
    return false;
}

/* Quasi-Monte Carlo integration over the clump's box. */
double mss_estimate_dice(const mss_clump *clump, const mss_target *target, double body_volume) {
    const mss_space *space = mss_clump_space(clump);
    vec3 low = mss_centre(clump->spheres), high = low, share = {{0.5, 0.5, 0.5}};
    for (const mss_sphere *own = clump->spheres; own < clump->spheres + clump->count; own++) {
        const vec3 reach = mss_space_project(space, vec3_of(own->radius, own->radius, own->radius));
        low = vec3_min(low, vec3_sub(mss_centre(own), reach));
        high = vec3_max(high, vec3_add(mss_centre(own), reach));
    }
    int points = 0, hits = 0, shared = 0;
    for (; hits < ENOUGH_HITS; points++) {
        if (points == MOST_POINTS)
            return 0;
        const vec3 point = mss_next_even_point(&share, low, high);
        if (holds(clump, point)) {
            hits++;
            shared +=
                !target || mss_grid_holds(target->grid, mss_grid_to_voxel(target->grid, point));
        }
    }
    double weight = 1.0 / points;
    for (int a = 0; a < space->dimensions; a++)
        weight *= high.at[a] - low.at[a];
    return mss_intersection_dice(
        (mss_intersection){body_volume, weight * hits, fmin(weight * shared, body_volume)});
}

mss_status mss_clump_dice(mss_context *context, const mss_clump *clump, const mss_grid *target,
                          double *dice) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, target);
    MSS_REQUIRE(context, dice);
    mss_target boundary;
    mss_intersection intersection;
    MSS_TRY(mss_target_for(context, clump, target, clump->record.surface, &boundary));
    MSS_TRY(mss_measure_intersection(context, clump, &boundary, 0, &intersection));
    *dice = mss_intersection_dice(intersection);
    if (*dice == 0)
        mss_warn_of_offset(context);
    return MSS_OK;
}

/* Each step spreads the points that are left evenly over the logarithm of what remains. */
static void choose_counts(size_t total, mss_dice_curve *curve) {
    curve->count = MSS_MIN(total, MSS_CURVE_POINTS);
    curve->spheres[0] = 1;
    for (size_t i = 1; i < curve->count; i++) {
        const double last = (double)curve->spheres[i - 1];
        const double next = last * pow((double)total / last, 1 / (double)(curve->count - i));
        curve->spheres[i] = (size_t)MSS_MAX(next + 0.5, last + 1);
    }
}

mss_status mss_leading_dice(mss_context *context, const mss_clump *clump, const mss_target *target,
                            mss_dice_curve *curve) {
    MSS_TRY(mss_clump_check(context, clump));
    choose_counts(clump->count, curve);
    mss_dice_evaluator evaluator = {.target = target};
    mss_clump leading = *clump;
    mss_status status = MSS_OK;
    for (size_t i = 0; i < curve->count && status == MSS_OK; i++) {
        leading.count = curve->spheres[i];
        status = mss_measure_dice(context, &evaluator, &leading, 0, &curve->dice[i]);
        if (status == MSS_OK)
            status =
                mss_progress(context, "measuring", (double)leading.count / (double)clump->count);
    }
    mss_dice_evaluator_free(&evaluator);
    return status;
}
