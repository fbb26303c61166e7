/* Makes the union's volume and centroid those of the target. A refined clump is within a percent or
 * two already, and at an optimum, so so small a change costs almost no Dice. */
#include "refine/confine.h"

enum { MOST_ROUNDS = 24 };

#define AIM 2e-5     /* In volume, and in the centroid as a share of the volume's cube root. */
#define PROMISE 1e-3 /* What still counts as matched. */

static void adjust(const mss_refiner *refiner, mss_clump *clump, vec3 shift, double swell) {
    for (size_t i = 0; i < clump->count; i++) {
        mss_sphere sphere = clump->spheres[i];
        vec3_store(sphere.centre, vec3_add(mss_centre(&sphere), shift));
        sphere.radius = fmax(sphere.radius * swell, refiner->bounds.min_radius);
        if (mss_keep_bounds(refiner, &sphere))
            clump->spheres[i] = sphere;
    }
}

mss_status mss_match_volume(mss_refiner *refiner, mss_clump *clump, bool *matched) {
    const mss_lattice *lattice = &refiner->distance.lattice;
    const mss_mass_properties body = mss_grid_body(lattice->target);
    const double unit = mss_lattice_unit(lattice), volume = body.volume / (unit * unit * unit);
    const vec3 centroid = mss_lattice_from_voxel(
        lattice, mss_grid_to_voxel(lattice->target, vec3_load(body.centroid)));

    /* How fast the volume's excess grows with the radii, found by secants. */
    double response = 3, last_excess = 0, swell = 0;
    for (int round = 0;; round++) {
        mss_moments moments;
        MSS_TRY(mss_union_moments(refiner->context, clump->spheres, clump->count, &moments));
        const double excess = moments.volume / volume - 1;
        const vec3 shift =
            vec3_sub(centroid, vec3_along(moments.about, moments.first, 1 / moments.volume));
        const double error = fmax(fabs(excess), vec3_length(shift) / cbrt(volume));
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
        MSS_TRY(mss_progress(refiner->context, "refining", 1));
    }
}
