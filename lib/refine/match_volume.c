/* Makes the union's volume and centroid, or its centroid alone, those of the target. A refined
 * clump is within a percent or two already, and at an optimum, so so small a change costs almost no
 * Dice. */
#include "refine/confine.h"
#include "refine/orbits.h"
#include "refine/refine.h"

enum { MOST_ROUNDS = 24 };

/* Matching may cost this much of the Dice coefficient. A clump that needs more is far from the
 * shape, and would only be moved further off it. */
#define MOST_LOSS 0.03

/* Confined spheres are further off, and their centroid may cost this much. */
#define MOST_CENTRING_LOSS 0.1

#define AIM 2e-5 /* In volume, and in the centroid as a share of the volume's cube root. */
#define CENTROID_AIM 1e-10

static void adjust(const mss_refiner *refiner, mss_clump *clump, vec3 shift, double swell) {
    for (size_t i = 0; i < clump->count; i++) {
        mss_sphere sphere = clump->spheres[i];
        vec3_store(sphere.centre, mss_lattice_project(&refiner->distance.lattice,
                                                      vec3_add(mss_centre(&sphere), shift)));
        sphere.radius = fmax(sphere.radius * swell, refiner->bounds.min_radius);
        if (mss_keep_bounds(refiner, &sphere))
            clump->spheres[i] = sphere;
    }
}

static mss_status match_both(mss_refiner *refiner, mss_clump *clump, bool *matched) {
    const mss_lattice *lattice = &refiner->distance.lattice;
    const mss_target *target = lattice->target;
    const double volume =
        target->body.volume / mss_space_power(target->space, mss_lattice_unit(lattice));
    const vec3 centroid = mss_lattice_from_world(lattice, vec3_load(target->body.centroid));

    /* How fast the volume's excess grows with the radii, found by secants. */
    double response = 3, last_excess = 0, swell = 0;
    for (int round = 0;; round++) {
        mss_moments moments;
        MSS_TRY(mss_lattice_moments(refiner->context, clump, &moments));
        const double excess = moments.volume / volume - 1;
        const vec3 shift = vec3_sub(centroid, mss_moments_centroid(&moments));
        const double error = fmax(fabs(excess), vec3_length(shift) / target->space->root(volume));
        *matched = error <= MSS_MATCHED_VOLUME;
        if (error <= AIM || round == MOST_ROUNDS)
            return MSS_OK;

        if (fabs(swell) > AIM)
            response = MSS_CLAMP((excess - last_excess) / swell, 0.2, 5);
        swell = MSS_CLAMP(-excess / response, -0.2, 0.2);
        last_excess = excess;
        adjust(refiner, clump, shift, 1 + swell);
        mss_keep_level(refiner, clump->spheres, clump->count);
        bool connected;
        MSS_TRY(mss_reconnect(refiner, clump, &connected));
        MSS_TRY(mss_refiner_report(refiner));
    }
}

/* Shrinks the spheres that lie towards `heavy` from the centroid, the furthest by `share`. */
static void lighten(const mss_refiner *refiner, mss_clump *clump, vec3 centroid, vec3 heavy,
                    double share) {
    double reach = DBL_MIN;
    for (size_t i = 0; i < clump->count; i++)
        reach = fmax(reach, vec3_dot(vec3_sub(mss_centre(&clump->spheres[i]), centroid), heavy));
    for (mss_sphere *own = clump->spheres; own < clump->spheres + clump->count; own++) {
        const double lean = fmax(vec3_dot(vec3_sub(mss_centre(own), centroid), heavy), 0) / reach;
        own->radius = fmax(own->radius * (1 - share * lean), refiner->bounds.min_radius);
    }
    mss_keep_level(refiner, clump->spheres, clump->count);
}

/* Whether the bounds let all spheres move by `shift` as they are. */
static bool has_room(const mss_refiner *refiner, const mss_clump *clump, vec3 shift) {
    for (size_t i = 0; i < clump->count; i++) {
        mss_sphere moved = clump->spheres[i];
        vec3_store(moved.centre, vec3_add(mss_centre(&moved), shift));
        if (!mss_keep_bounds(refiner, &moved) || moved.radius < clump->spheres[i].radius)
            return false;
    }
    return true;
}

/* The clump is shifted if it has room, and otherwise its heavy side shrinks. */
static mss_status match_centroid(mss_refiner *refiner, mss_clump *clump, bool *matched) {
    const mss_lattice *lattice = &refiner->distance.lattice;
    const vec3 centroid =
        mss_lattice_from_world(lattice, vec3_load(lattice->target->body.centroid));
    double response = 0.3, share = 0; /* How far the centroid goes for each share, by secants. */
    vec3 last = {{0, 0, 0}};
    for (int round = 0;; round++) {
        mss_moments moments;
        MSS_TRY(mss_lattice_moments(refiner->context, clump, &moments));
        const double size = lattice->target->space->root(moments.volume);
        const vec3 offset = vec3_sub(mss_moments_centroid(&moments), centroid);
        const double error = vec3_length(offset) / size;
        *matched = error <= MSS_MATCHED_CENTROID;
        if (error <= CENTROID_AIM || round == MOST_ROUNDS)
            return MSS_OK;

        if (share > 0)
            response = MSS_CLAMP(vec3_distance(offset, last) / size / share, 0.02, 2);
        share = fmin(error / response, 0.1), last = offset;
        if (has_room(refiner, clump, vec3_scale(offset, -1)))
            adjust(refiner, clump, vec3_scale(offset, -1), 1);
        else
            lighten(refiner, clump, centroid, offset, share);
        MSS_TRY(mss_refiner_report(refiner));
    }
}

typedef mss_status matcher(mss_refiner *refiner, mss_clump *clump, bool *matched);

static mss_status try_to_match(mss_refiner *refiner, matcher *match, double most_loss,
                               mss_clump *clump, mss_clump *trial) {
    mss_context *context = refiner->context;
    double before, after;
    size_t pieces;
    bool matched;
    MSS_TRY(mss_copy_spheres(context, clump, trial));
    MSS_TRY(match(refiner, trial, &matched));
    MSS_TRY(mss_scorer_error(context, &refiner->scorer, clump, &before));
    MSS_TRY(mss_scorer_error(context, &refiner->scorer, trial, &after));
    MSS_TRY(mss_find_pieces(context, trial->spheres, trial->count, NULL, &pieces));
    matched &= after <= before + most_loss && pieces <= refiner->most_pieces;
    return matched ? mss_copy_spheres(context, trial, clump) : MSS_OK;
}

mss_status mss_match_volume(mss_refiner *refiner, mss_clump *clump) {
    mss_clump trial = {.count = 0};
    const mss_status status = try_to_match(refiner, match_both, MOST_LOSS, clump, &trial);
    free(trial.spheres);
    return status;
}

mss_status mss_match_centroid(mss_refiner *refiner, mss_clump *clump) {
    mss_clump trial = {.count = 0};
    const mss_status status =
        try_to_match(refiner, match_centroid, MOST_CENTRING_LOSS, clump, &trial);
    free(trial.spheres);
    return status;
}
