/* The whole way from templates to a specimen: the plan, the packing and the last check. */
#include "base/number.h"
#include "base/options.h"
#include "pipeline/specimen_bonds.h"
#include "pipeline/specimen_plan.h"

#define FRACTION_TOLERANCE 0.002
#define SHARE_TOLERANCE 0.01
#define OVERLAP_TOLERANCE 1e-6 /* Of the smallest radius. */

static void convert_unit(mss_specimen *specimen, double scale) {
    specimen->container = mss_container_scaled(specimen->container, scale);
    for (size_t k = 0; k < specimen->recipe.grading.count; k++)
        specimen->recipe.grading.sieves[k].opening *= scale;
    for (size_t i = 0; i < specimen->grains.count; i++) {
        mss_grain_pose *pose = &specimen->grains.poses[i];
        pose->scale *= scale;
        vec3_store(pose->centroid, vec3_scale(vec3_load(pose->centroid), scale));
        mss_container_wrap(&specimen->container, pose->centroid);
    }
}

static int judge_amount(mss_context *context, const mss_specimen *specimen) {
    const mss_specimen_info *info = &specimen->info;
    const double asked = specimen->amount.solid_fraction, found = info->solid_fraction;
    if (info->grains < specimen->amount.count) {
        mss_warn(context,
                 "only %zu of the %zu grains were found to fit, at a solid fraction of %s; ask for "
                 "a solid fraction too, which sizes the container",
                 info->grains, specimen->amount.count, mss_number_text(found, 4).text);
        return MSS_GOAL_COUNT;
    }
    if (asked == 0 || fabs(found - asked) <= FRACTION_TOLERANCE)
        return 0;
    if (specimen->has_jammed)
        mss_warn(context, "the grains jam before a solid fraction of %s; the densest found is %s",
                 MSS_NUMBER(asked), mss_number_text(found, 4).text);
    else
        mss_warn(context,
                 "whole grains give a solid fraction of %s, and not %s; use a larger container, or "
                 "give a count too, which sizes it",
                 mss_number_text(found, 4).text, MSS_NUMBER(asked));
    return MSS_GOAL_SOLID_FRACTION;
}

/* Up to two digits. */
static double rounded_up(double count) {
    double unit = 1;
    while (count > 100 * unit)
        unit *= 10;
    return ceil(count / unit) * unit;
}

static int judge_grading(mss_context *context, const mss_specimen *specimen) {
    const mss_specimen_info *info = &specimen->info;
    if (info->grading_error <= MSS_GRADING_TOLERANCE)
        return 0;
    const double needed =
        fmax(mss_recipe_grains_needed(&specimen->recipe), 1.5 * (double)info->grains);
    mss_warn(context,
             "the sieve curve needs %s grains to be sure of being met within 1 point of percent "
             "passing; with %zu it is missed by %s",
             MSS_EXACT(rounded_up(needed)), info->grains,
             mss_number_text(info->grading_error, 3).text);
    return MSS_GOAL_GRADING;
}

static int judge_shares(mss_context *context, const mss_specimen *specimen) {
    const mss_templates *templates = &specimen->recipe.templates;
    for (size_t t = 0; t < templates->count; t++) {
        const double found = specimen->tallies[t].share, asked = templates->all[t].share;
        if (fabs(found - asked) > SHARE_TOLERANCE) {
            mss_warn(context, "template %zu has %s%% of the mass, and not %s%%; use more grains",
                     t + 1, mss_number_text(100 * found, 3).text,
                     mss_number_text(100 * asked, 3).text);
            return MSS_GOAL_SHARES;
        }
    }
    return 0;
}

/* No overlap is a bound, and the rest are goals. */
static mss_status check(mss_context *context, const mss_specimen_options *options,
                        mss_specimen *specimen) {
    mss_specimen_info *info = &specimen->info;
    MSS_TRY(mss_specimen_measure(context, specimen));
    if (!isnormal(info->mass) ||
        info->max_overlap > OVERLAP_TOLERANCE * mss_least_radius(specimen->spheres, info->spheres))
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "doubles cannot hold the specimen: its grains are too small for their "
                        "distance from the origin, or its unit is extreme");
    info->unmet = judge_amount(context, specimen);
    info->unmet |= judge_grading(context, specimen);
    info->unmet |= options->shares ? judge_shares(context, specimen) : 0;
    return mss_check_bonds(context, specimen);
}

static mss_status make(mss_context *context, const mss_clump *const *templates, size_t count,
                       const mss_specimen_options *given, mss_specimen *specimen) {
    mss_specimen_options options;
    MSS_TRY(mss_struct_read(context, "mss_specimen_options", given, &options, sizeof options));
    MSS_TRY(mss_plan_specimen(context, templates, count, &options, specimen));
    MSS_TRY(mss_fill_container(context, &specimen->recipe, specimen->amount, specimen->seed,
                               &specimen->container, &specimen->grains, &specimen->has_jammed));
    MSS_TRY(mss_finish_fill(context, specimen));
    convert_unit(specimen, options.scale);
    MSS_TRY(check(context, &options, specimen));
    specimen->container.shape = (mss_target){.grid = NULL};
    return MSS_OK;
}

mss_status mss_specimen_create(mss_context *context, const mss_clump *const *templates,
                               size_t count, const mss_specimen_options *options,
                               mss_specimen **specimen) {
    MSS_REQUIRE_OUTPUT(context, specimen);
    if (count)
        MSS_REQUIRE(context, templates);
    mss_specimen *made;
    MSS_TRY(MSS_ALLOCATE(context, made, 1));
    const mss_status status = make(context, templates, count, options, made);
    if (status == MSS_OK)
        *specimen = made;
    else
        mss_specimen_free(made);
    return status;
}
