/* The Dice coefficient: from rays for a mesh, and from voxel centres for a volume. */
#include "fit/dice.h"

#include "fit/chords.h"
#include "grid/cover.h"

/* Each level has four times the rays of the one before, and takes four times the spheres. */
enum { FIRST_LEVEL_RAYS = 4096, FIRST_LEVEL_SPHERES = 128 };

void mss_dice_evaluator_free(mss_dice_evaluator *evaluator) {
    for (int level = 0; level < MSS_RAY_DENSITIES; level++)
        mss_spans_free(&evaluator->inside[level]);
    *evaluator = (mss_dice_evaluator){.target = evaluator->target};
}

/* Both volumes are exact, so the rays need only say what fraction of either is shared. They say it
 * best of the body that has less to itself, and exactly of one that has nothing. */
static double shared_volume(mss_intersection volumes, mss_intersection lengths, bool all_seen) {
    if (lengths.shared == 0)
        return 0;
    double shared = volumes.target * (lengths.shared / lengths.target);
    const double outside = lengths.clump - lengths.shared;
    const double uncovered = MSS_MAX(lengths.target - lengths.shared, 0);
    if (all_seen) {
        const double by_clump = volumes.clump * (lengths.shared / lengths.clump);
        const double weight = outside > 0 ? outside / (outside + uncovered) : 0;
        shared = by_clump + weight * (shared - by_clump);
    }
    return MSS_MIN(shared, MSS_MIN(volumes.target, volumes.clump));
}

/* For spheres so small that they slip between the rays. */
static double fraction_of_centres_inside(const mss_mesh *mesh, const mss_sphere *spheres,
                                         size_t count) {
    double all = 0, inside = 0;
    for (size_t i = 0; i < count; i++) {
        const double weight = spheres[i].radius * spheres[i].radius * spheres[i].radius;
        all += weight;
        inside += mss_mesh_contains(mesh, mss_centre(&spheres[i])) ? weight : 0;
    }
    return inside / all;
}

static mss_status measure_on_rays(mss_context *context, mss_dice_evaluator *evaluator,
                                  const mss_sphere *spheres, size_t count, double volume,
                                  mss_intersection *intersection) {
    const mss_mesh *mesh = evaluator->target->mesh;
    int level = 0;
    while (level + 1 < MSS_RAY_DENSITIES && count > (size_t)FIRST_LEVEL_SPHERES << 2 * level)
        level++;
    mss_rays *rays = &evaluator->rays[level];
    if (!evaluator->inside[level].first) {
        mss_spans inside = {0};
        MSS_TRY(mss_chords_cast(context, mesh, FIRST_LEVEL_RAYS << 2 * level, rays, &inside));
        evaluator->inside[level] = inside;
    }
    mss_intersection lengths;
    bool all_seen;
    MSS_TRY(mss_chords_sum(context, rays, &evaluator->inside[level], spheres, count, &lengths,
                           &all_seen));
    *intersection = (mss_intersection){.target = mesh->body.volume, .clump = volume};
    intersection->shared = lengths.clump > 0
                               ? shared_volume(*intersection, lengths, all_seen)
                               : volume * fraction_of_centres_inside(mesh, spheres, count);
    return MSS_OK;
}

static mss_status paint(mss_context *context, mss_cover *cover, const mss_sphere *spheres,
                        size_t count, mss_intersection *intersection) {
    for (size_t i = 0; i < count; i++)
        MSS_TRY(mss_cover_add(context, cover, mss_grid_ball(cover->target, spheres[i])));
    *intersection = (mss_intersection){(double)cover->target->solid_count, (double)cover->total,
                                       (double)cover->shared};
    return MSS_OK;
}

mss_status mss_dice_evaluator_measure(mss_context *context, mss_dice_evaluator *evaluator,
                                      const mss_sphere *spheres, size_t count, double volume,
                                      mss_intersection *intersection) {
    if (evaluator->target->mesh) {
        mss_moments moments = {.volume = volume};
        if (volume == 0)
            MSS_TRY(mss_clump_moments(context,
                                      &(mss_clump){.spheres = (mss_sphere *)spheres,
                                                   .count = count,
                                                   .planar = evaluator->target->solid.planar},
                                      &moments));
        return measure_on_rays(context, evaluator, spheres, count, moments.volume, intersection);
    }
    mss_cover cover;
    mss_status status = mss_cover_create(context, evaluator->target, &cover);
    if (status == MSS_OK)
        status = paint(context, &cover, spheres, count, intersection);
    mss_cover_free(&cover);
    return status;
}

mss_status mss_measure_intersection(mss_context *context, const mss_clump *clump,
                                    const mss_grid *target, double volume,
                                    mss_intersection *intersection) {
    mss_dice_evaluator evaluator = {.target = target};
    const mss_status status = mss_dice_evaluator_measure(context, &evaluator, clump->spheres,
                                                         clump->count, volume, intersection);
    mss_dice_evaluator_free(&evaluator);
    return status;
}

mss_status mss_clump_dice(mss_context *context, const mss_clump *clump, const mss_grid *target,
                          double *dice) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, target);
    target = mss_clump_target(clump, target);
    MSS_REQUIRE(context, dice);
    MSS_TRY(mss_clump_check_target(context, clump, target));
    mss_intersection intersection;
    MSS_TRY(mss_measure_intersection(context, clump, target, 0, &intersection));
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

mss_status mss_leading_dice(mss_context *context, const mss_clump *clump, const mss_grid *target,
                            mss_dice_curve *curve) {
    MSS_TRY(mss_clump_check(context, clump));
    choose_counts(clump->count, curve);
    mss_dice_evaluator evaluator = {.target = target};
    mss_cover cover = {0};
    mss_status status = target->mesh ? MSS_OK : mss_cover_create(context, target, &cover);
    for (size_t i = 0, done = 0; i < curve->count && status == MSS_OK; done = curve->spheres[i++]) {
        const size_t count = curve->spheres[i];
        mss_intersection intersection;
        status = target->mesh
                     ? mss_dice_evaluator_measure(context, &evaluator, clump->spheres, count, 0,
                                                  &intersection)
                     : paint(context, &cover, clump->spheres + done, count - done, &intersection);
        if (status == MSS_OK) {
            curve->dice[i] = mss_intersection_dice(intersection);
            status = mss_progress(context, "measuring", (double)count / (double)clump->count);
        }
    }
    mss_cover_free(&cover);
    mss_dice_evaluator_free(&evaluator);
    return status;
}
