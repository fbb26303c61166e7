/* Gathers every figure of how well a clump matches its target. */
#include "base/options.h"
#include "clump/bonds.h"
#include "clump/union.h"
#include "fit/deviation.h"
#include "fit/dice.h"

static void compare_bodies(const mss_mass_properties *clump, const mss_mass_properties *target,
                           mss_fit *fit) {
    fit->volume_error = clump->volume / target->volume - 1;
    fit->centroid_error = vec3_distance(vec3_load(clump->centroid), vec3_load(target->centroid));
    for (int a = 0; a < 3; a++)
        fit->moment_errors[a] = clump->principal_moments[a] / target->principal_moments[a] - 1;
}

static mss_status compare_surfaces(mss_context *context, const mss_neighbours *clump,
                                   const mss_target *target, mss_fit *fit) {
    mss_surface_samples samples;
    mss_status status = mss_target_sample(context, target, &samples);
    if (status == MSS_OK)
        fit->max_gap = mss_max_gap(&samples.surface, clump);
    /* Voxels are known only at their centres, but a mesh may be pierced between the rays. */
    if (status == MSS_OK && (target->kind->is_continuous || fit->outside > 0))
        status = mss_max_protrusion(context, target, &samples, clump, &fit->max_protrusion);
    mss_surface_samples_free(&samples);
    return status;
}

static mss_status measure(mss_context *context, const mss_clump *clump,
                          const mss_neighbours *neighbours, const mss_target *target,
                          mss_fit *fit) {
    MSS_TRY(mss_progress(context, "measuring", 0));
    MSS_TRY(clump->bonds.count ? mss_count_pieces(context, clump, &fit->pieces)
                               : mss_union_pieces(context, neighbours, NULL, &fit->pieces));
    mss_moments moments;
    MSS_TRY(target->space->integrate(context, neighbours, &moments, NULL));
    const mss_mass_properties body = mss_moments_properties(&moments);
    compare_bodies(&body, &target->body, fit);

    MSS_TRY(mss_progress(context, "measuring", 0.4));
    mss_intersection intersection;
    MSS_TRY(mss_measure_intersection(context, clump, target, moments.volume, &intersection));
    fit->dice = mss_intersection_dice(intersection);
    fit->covered = intersection.shared / intersection.target;
    fit->outside = (intersection.clump - intersection.shared) / intersection.target;

    MSS_TRY(mss_progress(context, "measuring", 0.6));
    MSS_TRY(compare_surfaces(context, neighbours, target, fit));
    return mss_progress(context, "measuring", 1);
}

mss_status mss_measure_fit(mss_context *context, const mss_clump *clump, const mss_target *target,
                           mss_fit *fit) {
    *fit = (mss_fit){.size = sizeof *fit};
    mss_neighbours neighbours;
    mss_status status = mss_neighbours_create(context, clump->spheres, clump->count, &neighbours);
    if (status == MSS_OK)
        status = measure(context, clump, &neighbours, target, fit);
    mss_neighbours_free(&neighbours);
    return status;
}

mss_status mss_clump_fit(mss_context *context, const mss_clump *clump, const mss_grid *target,
                         mss_fit *fit) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, target);
    MSS_REQUIRE(context, fit);
    mss_target boundary;
    mss_fit found;
    MSS_TRY(mss_target_for(context, clump, target, clump->record.surface, &boundary));
    MSS_TRY(mss_measure_fit(context, clump, &boundary, &found));
    return mss_struct_write(context, "mss_fit", fit, &found, sizeof found);
}
