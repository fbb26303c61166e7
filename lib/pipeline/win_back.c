/* Wins back the goals that parting costs a clump. One that has lost its volume is swollen again.
 * One that has lost another goal starts over, stiffer than its neighbours, and if its shape is at
 * hand is fitted anew to a stricter goal. */
#include "pipeline/win_back.h"

#include "base/options.h"
#include "grid/scan.h"
#include "pipeline/check.h"
#include "pipeline/clump_from_grid.h"

#include <string.h>

enum { MOST_RESTARTS = 6, MOST_CUTS = 8 };

/* A restart multiplies a clump's stiffness by the first, and the errors allowed by the second. */
#define STIFFENING 3
#define TIGHTENING 0.6

/* Swelling ends for a clump once so many rounds have left more than this share of its error. */
#define LEAST_PROGRESS 0.9
enum { PATIENCE = 3 };

static bool have_same_spheres(const mss_clump *a, const mss_clump *b) {
    return a->count == b->count &&
           memcmp(a->spheres, b->spheres, a->count * sizeof *a->spheres) == 0;
}

/* Smoothing a grain again is the most of a check's work. Where only likeness depends on the shape,
 * its voxels can usually vouch for that, and `grid` is left NULL. */
static mss_status find_shape(mss_context *context, const mss_parting *job, size_t index,
                             mss_grid **grid) {
    const mss_record *record = &job->parted[index]->record;
    const size_t grain = mss_listed_grain(job->grains, index);
    *grid = NULL;
    if (!job->scan)
        return MSS_OK;
    if (record->plan.dice == 0 && record->plan.contact_error == 0 && !record->plan.match_packing &&
        !record->plan.confine && mss_has_body(record) && !(record->unmet & MSS_GOAL_LIKENESS)) {
        const mss_scan *scan = job->scan;
        mss_scan rough = {.array = scan->array,
                          .runs = scan->runs,
                          .geometry = scan->geometry,
                          .options = scan->options,
                          .grains = scan->grains,
                          .meshes = scan->meshes,
                          .count = scan->count};
        rough.options.surface = MSS_SURFACE_VOXELS;
        mss_grid *voxels;
        MSS_TRY(mss_grid_from_scan(context, &rough, grain, &voxels));
        const mss_target target = mss_target_of(voxels, MSS_SURFACE_VOXELS);
        const double dice = mss_estimate_dice(job->parted[index], &target, target.body.volume);
        mss_grid_free(voxels);
        if (dice >= MSS_CLEAR_LIKENESS)
            return MSS_OK;
    }
    return mss_grid_from_scan(context, job->scan, grain, grid);
}

/* One Newton step towards the true body's volume and centroid. */
static mss_status swell(mss_context *context, const mss_target *target, mss_parted_clump *own) {
    mss_clump *clump = &own->parted;
    const mss_options *plan = &clump->record.plan;
    const mss_space *space = mss_clump_space(clump);
    const mss_mass_properties *body = &clump->record.body;
    mss_moments moments;
    MSS_TRY(mss_clump_moments(context, clump, &moments));
    const vec3 shift = mss_space_project(
        space, vec3_sub(vec3_load(body->centroid), mss_moments_centroid(&moments)));
    const double error = fmax(fabs(moments.volume / body->volume - 1),
                              vec3_length(shift) / space->root(body->volume));
    own->idle += error > LEAST_PROGRESS * own->volume_error;
    own->volume_error = error;
    own->has_changed = own->idle < PATIENCE && (target || !plan->confine);
    for (size_t i = 0; own->has_changed && i < clump->count; i++) {
        mss_sphere sphere = {.radius = clump->spheres[i].radius *
                                       space->root(body->volume / moments.volume)};
        vec3_store(sphere.centre, vec3_add(mss_centre(&clump->spheres[i]), shift));
        if (plan->confine && target)
            sphere.radius =
                fmin(sphere.radius, target->kind->depth(target, &sphere) + plan->max_protrusion);
        if (sphere.radius > plan->min_radius)
            clump->spheres[i] = sphere;
    }
    return MSS_OK;
}

/* A fit that fails leaves the clump that was given. */
static mss_status restart(mss_context *context, const mss_parting *job, size_t index,
                          const mss_grid *grid) {
    mss_parted_clump *own = &job->members[index];
    const mss_clump *given = job->given[index];
    mss_options stricter = own->before.plan;
    const double share = pow(TIGHTENING, ++own->restarts);
    stricter.dice += stricter.dice > 0 ? (1 - share) * (1 - stricter.dice) : 0;
    stricter.volume_error *= share, stricter.inertia_error *= share,
        stricter.contact_error *= share;
    const size_t most = 2 * own->parted.count + 2;
    stricter.max_spheres = stricter.max_spheres ? MSS_MIN(stricter.max_spheres, most) : most;

    mss_clump *fitted = NULL;
    if (grid && given->record.plan.size && mss_has_goal(&stricter)) {
        const mss_status status = mss_fit_clump(context, grid, &stricter, &fitted);
        MSS_TRY(status == MSS_ERROR_MEMORY || status == MSS_ERROR_CANCELLED ? status : MSS_OK);
    }
    own->parted.record = own->before;
    own->parted.record.is_unmatched = (fitted ? fitted : given)->record.is_unmatched;
    own->has_changed = true, own->idle = 0, own->volume_error = HUGE_VAL;
    job->leeways[index].stiffness *= STIFFENING;
    const mss_status status = mss_copy_spheres(context, fitted ? fitted : given, &own->parted);
    mss_clump_free(fitted);
    return status;
}

static double sum_of_radii(const mss_clump *clump) {
    double sum = 0;
    for (size_t i = 0; i < clump->count; i++)
        sum += clump->spheres[i].radius;
    return sum;
}

/* Lets a confined clump move in the next round. It needs one if it could not move before, or if the
 * check has shrunk it, which opens its contacts. A minimum radius leaves no room for that. */
static mss_status renew_planes(mss_context *context, const mss_parting *job, size_t index,
                               const mss_target *target, double shrinkage) {
    mss_parted_clump *own = &job->members[index];
    const mss_options *plan = &own->parted.record.plan;
    if (!target || !plan->confine || plan->min_radius > 0 || !job->network.count ||
        !target->kind->is_continuous || mss_target_is_speck(target))
        return MSS_OK;
    const double diameter = job->network.diameters[index];
    if (!job->is_last_round && own->cuts < MOST_CUTS &&
        (!own->cuts || shrinkage > mss_contact_gap(diameter, diameter) / 10))
        own->cuts++, own->has_changed = true;
    return mss_find_cutting_planes(context, target, &own->parted, &job->leeways[index].planes);
}

static mss_status win_back_goals(mss_context *context, const mss_parting *job, size_t index,
                                 const mss_target *shape, mss_grid **grid) {
    mss_parted_clump *own = &job->members[index];
    const mss_record *record = &own->parted.record;
    const int lost = job->is_last_round ? 0 : record->unmet & ~own->before.unmet;
    /* A matched packing and a symmetry have no goal to tighten, and no room to grow back into. */
    const int beyond_help = MSS_GOAL_SYMMETRY | (job->scan ? 0 : MSS_GOAL_DICE) |
                            (job->scan && record->plan.contact_error > 0 ? 0 : MSS_GOAL_CONTACT);
    const int by_swelling = record->plan.refine && mss_has_body(record) ? MSS_GOAL_VOLUME : 0;
    if (lost & ~beyond_help & ~by_swelling && own->restarts < MOST_RESTARTS) {
        if (!*grid && job->scan)
            MSS_TRY(
                mss_grid_from_scan(context, job->scan, mss_listed_grain(job->grains, index), grid));
        return restart(context, job, index, *grid);
    }
    return lost & by_swelling ? swell(context, shape, own) : MSS_OK;
}

static mss_status check_and_win_back(mss_context *context, const mss_parting *job, size_t index,
                                     mss_grid **grid) {
    mss_parted_clump *own = &job->members[index];
    mss_record *record = &own->parted.record;
    mss_target target;
    record->unmet = own->before.unmet, record->stop = own->before.stop;
    MSS_TRY(find_shape(context, job, index, grid));
    if (*grid) {
        MSS_TRY(mss_target_for(context, &own->parted, *grid, record->surface, &target));
        record->body = mss_has_body(record) ? record->body : target.body;
    }
    const mss_target *shape = *grid ? &target : NULL;
    const double radii = sum_of_radii(&own->parted);
    MSS_TRY(mss_last_check_by(context, (mss_judge){.evaluator.target = shape, .is_silent = true},
                              &own->parted));
    MSS_TRY(mss_copy_spheres(context, &own->parted, &own->checked));
    MSS_TRY(win_back_goals(context, job, index, shape, grid));
    return renew_planes(context, job, index, shape, radii - sum_of_radii(&own->checked));
}

mss_status mss_win_back(void *user, mss_context *context, size_t index) {
    const mss_parting *job = user;
    mss_parted_clump *own = &job->members[index];
    const bool is_due =
        job->parted[index] && (own->has_changed || !have_same_spheres(&own->parted, &own->checked));
    own->has_changed = false;
    mss_grid *grid = NULL;
    const mss_status status = is_due ? check_and_win_back(context, job, index, &grid) : MSS_OK;
    mss_grid_free(grid);
    return status;
}
