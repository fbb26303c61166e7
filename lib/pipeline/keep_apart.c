/* Keeps clumps apart without losing their goals. Each round parts them all, checks those that
 * changed, and changes those again that have lost a goal. The last round only parts and checks. */
#include "clump/bonds.h"
#include "grid/scan.h"
#include "packing/apart.h"
#include "packing/fabric.h"
#include "pipeline/check.h"
#include "pipeline/plan.h"
#include "pipeline/win_back.h"

enum { MOST_ROUNDS = 40 };

/* With no scan, shapes are taken to be known to this share of the mean radius. */
#define RESOLUTION 0.1

/* A clump that the options ask nothing new of needs no check until it changes. */
static mss_status enlist(mss_context *context, mss_parting *job, size_t index,
                         const mss_options *options) {
    const mss_clump *given = job->given[index];
    mss_parted_clump *own = &job->members[index];
    mss_clump *clump = job->parted[index] = &own->parted;
    MSS_TRY(mss_clump_assign(context, given, clump));
    MSS_TRY(job->scan ? mss_clump_set_planar(context, clump, job->scan->options.planar) : MSS_OK);
    MSS_TRY(mss_copy_spheres(context, clump, &own->checked));
    MSS_TRY(mss_plan(context, options, MSS_TO_AMEND, mss_clump_space(clump), &given->record.plan,
                     &clump->record.plan));
    own->has_changed = !given->record.plan.size;
    for (int field = 0; field < MSS_PLAN_FIELDS; field++)
        own->has_changed |=
            mss_plan_get(&clump->record.plan, field) != mss_plan_get(&given->record.plan, field);
    if (!given->record.plan.size)
        MSS_TRY(mss_last_check_by(context, (mss_judge){.only_measures = true, .is_silent = true},
                                  clump));
    clump->record.stop = given->record.stop;
    own->before = clump->record, own->volume_error = HUGE_VAL;
    job->stiffness[index] = 1;
    return MSS_OK;
}

static double resolution_of(const mss_parting *job) {
    if (job->scan)
        return mss_geometry_finest(&job->scan->geometry);
    double radii = 0, count = 0;
    for (size_t i = 0; i < job->count; i++)
        for (size_t k = 0; job->parted[i] && k < job->parted[i]->count; k++)
            radii += job->parted[i]->spheres[k].radius, count++;
    return RESOLUTION * radii / fmax(count, 1);
}

static void warn_of_losses(mss_context *context, const mss_parting *job) {
    for (int goal = 1; mss_goal_name((mss_goal)goal); goal *= 2) {
        size_t count = 0;
        for (size_t i = 0; i < job->count; i++)
            count += job->parted[i] &&
                     job->parted[i]->record.unmet & ~job->given[i]->record.unmet & goal;
        if (count)
            mss_warn(context, "once kept apart, %zu more of the clumps %s the goal \"%s\"", count,
                     count == 1 ? "misses" : "miss", mss_goal_name((mss_goal)goal));
    }
}

static mss_status run(mss_context *context, mss_parting *job, const mss_options *options) {
    MSS_TRY(MSS_ALLOCATE(context, job->members, job->count));
    MSS_TRY(MSS_ALLOCATE(context, job->stiffness, job->count));
    job->parted = mss_allocate(context, job->count, sizeof(mss_clump *));
    if (!job->parted)
        return MSS_ERROR_MEMORY;
    for (size_t i = 0; i < job->count; i++)
        MSS_TRY(job->given[i] && job->given[i]->count ? enlist(context, job, i, options) : MSS_OK);
    MSS_TRY(mss_check_clumps(context, (const mss_clump *const *)job->parted, job->count));

    const double resolution = resolution_of(job);
    bool has_changed = true;
    for (int round = 1; has_changed; round++) {
        job->is_last_round = round == MOST_ROUNDS;
        MSS_TRY(mss_keep_apart(context, job->parted, job->stiffness, job->count, resolution));
        MSS_TRY(mss_batch_run(context, job->count, mss_win_back, NULL, job));
        has_changed = false;
        for (size_t i = 0; i < job->count; i++)
            has_changed |= job->members[i].has_changed;
    }
    warn_of_losses(context, job);
    for (size_t i = 0; i < job->count; i++)
        if (job->parted[i]) {
            mss_lose_bonds(context, job->given[i]);
            const mss_clump old = *job->given[i];
            *job->given[i] = *job->parted[i], *job->parted[i] = old;
        }
    return MSS_OK;
}

static mss_status keep_apart(mss_context *context, mss_parting job, const mss_options *options) {
    MSS_TRY(mss_options_check(context, options));
    if (!job.count)
        return MSS_OK;
    mss_clump **clumps = job.given;
    MSS_REQUIRE(context, clumps);
    const mss_status status = run(context, &job, options);
    for (size_t i = 0; job.members && i < job.count; i++) {
        free(job.members[i].parted.spheres);
        free(job.members[i].checked.spheres);
    }
    free(job.members);
    free(job.stiffness);
    free(job.parted);
    return status;
}

mss_status mss_clumps_keep_apart(mss_context *context, mss_clump **clumps, size_t count,
                                 const mss_options *options) {
    return keep_apart(context, (mss_parting){.given = clumps, .count = count}, options);
}

mss_status mss_scan_keep_apart(mss_context *context, const mss_scan *scan, const size_t *grains,
                               size_t count, const mss_options *options, mss_clump **clumps) {
    MSS_REQUIRE(context, scan);
    MSS_TRY(mss_scan_check_grains(context, scan, grains, count));
    return keep_apart(context, (mss_parting){scan, grains, clumps, .count = count}, options);
}
