/* Sets refinement up, and carries spheres between the world and the lattice. */
#include "refine/refiner.h"

#include "refine/confine.h"

#include <string.h>

mss_status mss_refiner_create(mss_context *context, const mss_grid *target,
                              const mss_options *options, size_t spheres, mss_refiner *refiner) {
    *refiner = (mss_refiner){.context = context, .tally.lattice = &refiner->lattice};
    mss_lattice *lattice = &refiner->lattice;
    MSS_TRY(mss_progress(context, "refining", 0));
    MSS_TRY(mss_lattice_create(context, target, spheres, lattice));

    const double unit = mss_lattice_unit(lattice);
    const double across =
        vec3_length(vec3_of(lattice->shape[0], lattice->shape[1], lattice->shape[2]));
    const double min_radius = options->min_radius / unit;
    if (min_radius > across)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the minimum radius is larger than the whole shape; check its units");
    const double max_radius =
        options->max_radius > 0 ? fmin(options->max_radius / unit, across) : across;
    refiner->limits =
        (mss_limits){min_radius, max_radius, options->confine != 0, options->max_protrusion / unit};

    mss_tally *tally = &refiner->tally;
    tally->words =
        (size_t)(mss_mask_row(&lattice->solid, lattice->shape[0], 0) - lattice->solid.words);
    MSS_TRY(MSS_ALLOCATE(context, tally->once, tally->words + 1));
    MSS_TRY(MSS_ALLOCATE(context, tally->twice, tally->words + 1));
    MSS_TRY(MSS_ALLOCATE(context, refiner->directions, MSS_ALL_GROUPS));
    mss_spread_directions(refiner->directions);
    return MSS_OK;
}

void mss_refiner_free(mss_refiner *refiner) {
    mss_lattice_free(&refiner->lattice);
    free(refiner->tally.once);
    free(refiner->tally.twice);
    free(refiner->directions);
}

mss_status mss_copy_spheres(mss_context *context, const mss_clump *from, mss_clump *to) {
    MSS_TRY(MSS_RESERVE(context, to->spheres, to->capacity, from->count));
    for (size_t i = 0; i < from->count; i++)
        to->spheres[i] = from->spheres[i];
    to->count = from->count;
    return MSS_OK;
}

static bool reaches_lattice(const mss_lattice *lattice, const mss_sphere *sphere) {
    for (int a = 0; a < 3; a++)
        if (fabs(sphere->centre[a] - lattice->shape[a] / 2.0) >
            lattice->shape[a] / 2.0 + sphere->radius)
            return false;
    return true;
}

mss_status mss_refiner_import(mss_refiner *refiner, const mss_clump *world, mss_clump *working) {
    const mss_lattice *lattice = &refiner->lattice;
    MSS_TRY(mss_find_pieces(refiner->context, world->spheres, world->count, NULL,
                            &refiner->most_pieces));
    MSS_TRY(mss_copy_spheres(refiner->context, world, working));
    working->count = 0;
    for (size_t i = 0; i < world->count; i++) {
        const mss_ball ball = mss_grid_ball(lattice->target, world->spheres[i]);
        mss_sphere sphere = {.radius =
                                 MSS_CLAMP(ball.radius / lattice->spacing,
                                           refiner->limits.min_radius, refiner->limits.max_radius)};
        vec3_store(sphere.centre, mss_lattice_from_voxel(lattice, ball.centre));
        if (reaches_lattice(lattice, &sphere) && mss_keep_limits(refiner, &sphere))
            working->spheres[working->count++] = sphere;
    }
    if (!working->count)
        return MSS_FAIL(refiner->context, MSS_ERROR_SHAPE,
                        "no sphere lies in the target and within the bounds given; check that "
                        "spheres and target have the same units and frame");
    return MSS_OK;
}

mss_status mss_refiner_export(const mss_refiner *refiner, const mss_clump *working,
                              const mss_options *options, mss_clump *world) {
    const mss_lattice *lattice = &refiner->lattice;
    MSS_TRY(mss_copy_spheres(refiner->context, working, world));
    for (mss_sphere *sphere = world->spheres; sphere < world->spheres + world->count; sphere++) {
        const mss_ball ball = {mss_lattice_to_voxel(lattice, mss_centre(sphere)),
                               sphere->radius * lattice->spacing};
        *sphere = mss_grid_sphere(lattice->target, ball);
        sphere->radius = mss_bounded_radius(options, sphere->radius);
    }
    return MSS_OK;
}

double mss_refiner_score(mss_refiner *refiner, const mss_clump *clump) {
    MSS_DISPATCH(refiner->context, mss_tally_count)(&refiner->tally, clump->spheres, clump->count);
    return mss_tally_dice(&refiner->tally);
}
