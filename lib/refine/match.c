/* Makes the union's volume and centroid those of the target. A refined clump is within a percent or
 * two already, and at an optimum, so so small a change costs almost no Dice. */
#include "refine/confine.h"

enum { MOST_ROUNDS = 24 };

/* Matching may cost this much of the Dice coefficient. A clump that needs more is far from the
 * shape, and would only be moved further off it. */
#define MOST_LOSS 0.03

#define AIM 2e-5     /* In volume, and in the centroid as a share of the volume's cube root. */
#define PROMISE 1e-3 /* What still counts as matched. */

static void adjust(const mss_refiner *refiner, mss_clump *clump, vec3 shift, double swell) {
    for (size_t i = 0; i < clump->count; i++) {
        mss_sphere sphere = clump->spheres[i];
        vec3_store(sphere.centre, vec3_add(mss_centre(&sphere), shift));
        sphere.centre[0] = clump->planar ? 0 : sphere.centre[0];
        sphere.radius = fmax(sphere.radius * swell, refiner->bounds.min_radius);
        if (mss_keep_bounds(refiner, &sphere))
            clump->spheres[i] = sphere;
    }
}

/* The lattice has a figure's plane across its first axis, where the world has it across z. */
static mss_status measure(mss_context *context, const mss_clump *clump, mss_moments *moments) {
    if (!clump->planar)
        return mss_clump_moments(context, clump, moments);
    static const vec3 axes[3] = {{{0, 1, 0}}, {{0, 0, 1}}, {{1, 0, 0}}};
    mss_clump turned = {.count = 0};
    MSS_TRY(mss_copy_spheres(context, clump, &turned));
    for (size_t i = 0; i < clump->count; i++)
        vec3_store(turned.spheres[i].centre, vec3_into_axes(axes, mss_centre(&clump->spheres[i])));
    const mss_status status = mss_clump_moments(context, &turned, moments);
    free(turned.spheres);
    MSS_TRY(status);
    moments->about = vec3_from_axes(axes, moments->about);
    *moments = mss_moments_from_axes(moments, axes);
    return MSS_OK;
}

static mss_status iterate(mss_refiner *refiner, mss_clump *clump, bool *matched) {
    const mss_lattice *lattice = &refiner->distance.lattice;
    const mss_mass_properties body = mss_grid_body(lattice->target);
    const double unit = mss_lattice_unit(lattice),
                 volume = body.volume / (unit * unit * (clump->planar ? 1 : unit));
    const vec3 centroid = mss_lattice_from_voxel(
        lattice, mss_grid_to_voxel(lattice->target, vec3_load(body.centroid)));

    /* How fast the volume's excess grows with the radii, found by secants. */
    double response = 3, last_excess = 0, swell = 0;
    for (int round = 0;; round++) {
        mss_moments moments;
        MSS_TRY(measure(refiner->context, clump, &moments));
        const double excess = moments.volume / volume - 1;
        const vec3 shift =
            vec3_sub(centroid, vec3_along(moments.about, moments.first, 1 / moments.volume));
        const double error =
            fmax(fabs(excess), vec3_length(shift) / mss_mask_root(&lattice->target->solid, volume));
        *matched = error <= PROMISE;
        if (error <= AIM || round == MOST_ROUNDS)
            return MSS_OK;

        if (fabs(swell) > AIM)
            response = MSS_CLAMP((excess - last_excess) / swell, 0.2, 5);
        swell = MSS_CLAMP(-excess / response, -0.2, 0.2);
        last_excess = excess;
        adjust(refiner, clump, shift, 1 + swell);
        bool connected;
        MSS_TRY(mss_reconnect(refiner, clump, &connected));
        MSS_TRY(mss_refiner_report(refiner));
    }
}

static mss_status try_to_match(mss_refiner *refiner, mss_clump *clump, mss_clump *trial,
                               bool *matched) {
    mss_context *context = refiner->context;
    double before, after;
    size_t pieces;
    MSS_TRY(mss_copy_spheres(context, clump, trial));
    MSS_TRY(iterate(refiner, trial, matched));
    MSS_TRY(mss_scorer_error(context, &refiner->scorer, clump, &before));
    MSS_TRY(mss_scorer_error(context, &refiner->scorer, trial, &after));
    MSS_TRY(mss_find_pieces(context, trial->spheres, trial->count, NULL, &pieces));
    *matched &= after <= before + MOST_LOSS && pieces <= refiner->most_pieces;
    return *matched ? mss_copy_spheres(context, trial, clump) : MSS_OK;
}

mss_status mss_match_volume(mss_refiner *refiner, mss_clump *clump, bool *matched) {
    mss_clump trial = {.count = 0};
    const mss_status status = try_to_match(refiner, clump, &trial, matched);
    free(trial.spheres);
    return status;
}
