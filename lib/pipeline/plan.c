/* Completes the options with what the work, the space and a clump's history imply. */
#include "pipeline/plan.h"

static mss_status check_for_cut(mss_context *context, const mss_options *plan) {
    if (plan->match_volume || plan->match_packing || plan->max_protrusion > 0)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "fragments must not overlap, so their spheres stay strictly inside; they "
                        "cannot protrude, or match a volume or a packing");
    if (mss_is_symmetric(plan))
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the fragments of a cut are given no symmetry");
    if (plan->start)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "a cut takes no spheres to start with");
    return MSS_OK;
}

/* A clump keeps its goals. Refining replaces its bounds and its finish, where amending only adds to
 * them. What the options give has the last word. */
static void inherit(const mss_options *earlier, const mss_options *given, mss_purpose purpose,
                    mss_options *plan) {
    const mss_options own = *plan;
    for (int field = 0; field < (purpose == MSS_TO_REFINE ? MSS_KEPT_FIELDS : MSS_PLAN_FIELDS);
         field++)
        if (mss_plan_get(given, field) == 0 && mss_plan_get(earlier, field) != 0)
            mss_plan_set(plan, field, mss_plan_get(earlier, field));
    if (own.confine)
        plan->max_protrusion = own.max_protrusion;
    plan->min_radius = fmin(plan->min_radius, mss_largest_radius(&own));
    if (plan->max_radius > 0)
        plan->max_radius = fmax(plan->max_radius, plan->min_radius);
}

mss_status mss_plan(mss_context *context, const mss_options *options, mss_purpose purpose,
                    const mss_space *space, const mss_options *earlier, mss_options *plan) {
    MSS_TRY((earlier ? mss_options_read : mss_options_resolve)(context, options, plan));
    plan->planar = space->dimensions == 2;
    MSS_TRY(mss_options_check(context, plan));
    MSS_TRY(purpose == MSS_TO_CUT ? check_for_cut(context, plan) : MSS_OK);
    plan->array_name = NULL;
    plan->refine |= purpose == MSS_TO_REFINE;
    if (earlier) {
        plan->start = NULL;
        mss_options given;
        MSS_TRY(mss_struct_read(context, "mss_options", options, &given, sizeof given));
        inherit(earlier, &given, purpose, plan);
    }
    return MSS_OK;
}
