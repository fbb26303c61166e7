/* Sets refinement up, and carries spheres between the world and the lattice. */
#include "refine/refiner.h"

#include "base/options.h"
#include "base/parallel.h"
#include "refine/confine.h"

/* Nodes inside the target for each hundred spheres, and the most in its box. */
#define DISTANCE_NODES 300e3
#define COVERAGE_NODES 80e3
#define ORBIT_COVERAGE_NODES 25e3
#define SCORE_NODES 900e3
#define MOST_NODES 6e6
#define MOST_SCORE_NODES 100e6
#define FEWEST_SPHERES 50 /* Fewer get as many nodes as these. */
#define SHARPENING 4      /* The factor in the coverage's nodes. */

/* A scanned grain's surface is known only to a share of a voxel, which hides the last of the gain,
 * and it is one of thousands. So one of fewer voxels than this gets less work in proportion. */
#define DETAILED_VOXELS 600e3
#define DETAILED_SPHERES 400.0 /* Unless it is to have so many spheres. */
#define LEAST_EFFORT 0.05

static double effort_for(const mss_target *target, size_t spheres) {
    const double voxels = (double)target->scanned_count;
    return voxels > 0
               ? MSS_CLAMP(fmax(voxels / DETAILED_VOXELS, (double)spheres / DETAILED_SPHERES),
                           LEAST_EFFORT, 1)
               : 1;
}

typedef struct sampling {
    mss_refiner *refiner;
    mss_lattice frame, coarse, fine;
    size_t spheres;
} sampling;

static mss_status sample_distance(mss_context *context, void *shared) {
    const sampling *job = shared;
    return mss_signed_distance_create(context, job->frame, &job->refiner->distance);
}

static mss_status prepare_search(mss_context *context, void *shared) {
    const sampling *job = shared;
    mss_refiner *refiner = job->refiner;
    MSS_TRY(mss_coverage_create(context, &job->coarse, &job->frame, &refiner->coverage));
    MSS_TRY(mss_scorer_create(context, &job->fine, &job->frame, &refiner->scorer));
    MSS_TRY(MSS_ALLOCATE(context, refiner->directions, 1));
    mss_directions_init(refiner->directions, job->frame.target->space->dimensions, job->spheres);
    return MSS_OK;
}

mss_status mss_refiner_create(mss_context *context, const mss_target *target,
                              const mss_options *options, size_t spheres, mss_refiner *refiner) {
    *refiner = (mss_refiner){.context = context, .effort = effort_for(target, spheres)};
    const double share =
        MSS_MAX((double)spheres, FEWEST_SPHERES) / 100 *
        (target->kind->is_continuous && target->space->dimensions == 3 ? refiner->effort : 1);
    if (options->match_packing) /* The volume fit is then only a start. */
        refiner->effort = LEAST_EFFORT;
    const mss_lattice frame = mss_lattice_over(target, DISTANCE_NODES * share, MOST_NODES);
    refiner->coverage_nodes =
        (mss_is_symmetric(options) ? ORBIT_COVERAGE_NODES : COVERAGE_NODES) * share;
    const mss_lattice coarse = mss_lattice_over(target, refiner->coverage_nodes, MOST_NODES);
    const mss_lattice fine = mss_lattice_over(target, SCORE_NODES * share, MOST_SCORE_NODES);

    const double unit = mss_lattice_unit(&frame);
    const double due = fmin(DISTANCE_NODES * share, MOST_NODES / 2);
    refiner->is_coarse = target->kind->is_continuous &&
                         frame.spacing > 2 * mss_lattice_over(target, due, HUGE_VAL).spacing;
    refiner->coarseness =
        target->kind->is_continuous
            ? fmin(fine.spacing / mss_lattice_over(target, SCORE_NODES, MOST_SCORE_NODES).spacing,
                   1)
            : 1;
    const double across = vec3_length(vec3_of(frame.shape[0], frame.shape[1], frame.shape[2]));
    const double min_radius = options->min_radius / unit;
    if (min_radius > across)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the minimum radius is larger than the whole shape; check its units");
    const double max_radius = fmin(mss_largest_radius(options) / unit, across);
    refiner->bounds = (mss_sphere_bounds){min_radius, max_radius, options->confine != 0,
                                          options->max_protrusion / unit};

    MSS_TRY(mss_progress(context, "refining", 0));
    return mss_parallel_steps(context, sample_distance, prepare_search,
                              &(sampling){refiner, frame, coarse, fine, spheres});
}

mss_status mss_refiner_sharpen(mss_refiner *refiner) {
    const mss_lattice *frame = &refiner->distance.lattice;
    const mss_lattice finer =
        mss_lattice_over(frame->target, SHARPENING * refiner->coverage_nodes, MOST_NODES);
    mss_coverage_free(&refiner->coverage);
    return mss_coverage_create(refiner->context, &finer, frame, &refiner->coverage);
}

void mss_refiner_free(mss_refiner *refiner) {
    mss_signed_distance_free(&refiner->distance);
    mss_coverage_free(&refiner->coverage);
    mss_scorer_free(&refiner->scorer);
    free(refiner->directions);
}

static bool reaches_lattice(const mss_lattice *lattice, const mss_sphere *sphere) {
    for (int a = 0; a < 3; a++)
        if (fabs(sphere->centre[a] - lattice->shape[a] / 2.0) >
            lattice->shape[a] / 2.0 + sphere->radius)
            return false;
    return true;
}

mss_status mss_refiner_import(mss_refiner *refiner, const mss_clump *world, mss_clump *working) {
    const mss_lattice *lattice = &refiner->distance.lattice;
    MSS_TRY(mss_find_pieces(refiner->context, world->spheres, world->count, NULL,
                            &refiner->most_pieces));
    MSS_TRY(mss_copy_spheres(refiner->context, world, working));
    working->count = 0;
    for (size_t i = 0; i < world->count; i++) {
        const mss_ball ball = mss_grid_ball(lattice->target->grid, world->spheres[i]);
        mss_sphere sphere = {.radius =
                                 MSS_CLAMP(ball.radius / lattice->spacing,
                                           refiner->bounds.min_radius, refiner->bounds.max_radius)};
        vec3_store(sphere.centre, mss_lattice_from_voxel(lattice, ball.centre));
        if (reaches_lattice(lattice, &sphere) && mss_keep_bounds(refiner, &sphere))
            working->spheres[working->count++] = sphere;
    }
    if (!working->count)
        return MSS_FAIL(refiner->context, MSS_ERROR_SHAPE,
                        "no sphere lies in the target and within the bounds given; check that "
                        "spheres and target have the same units and frame");
    return MSS_OK;
}

mss_status mss_refiner_to_world(const mss_refiner *refiner, const mss_clump *working,
                                mss_clump *world) {
    const mss_lattice *lattice = &refiner->distance.lattice;
    MSS_TRY(mss_copy_spheres(refiner->context, working, world));
    for (mss_sphere *sphere = world->spheres; sphere < world->spheres + world->count; sphere++) {
        const mss_ball ball = {mss_lattice_to_voxel(lattice, mss_centre(sphere)),
                               sphere->radius * lattice->spacing};
        *sphere = mss_grid_sphere(lattice->target->grid, ball);
    }
    return MSS_OK;
}

mss_status mss_refiner_export(const mss_refiner *refiner, const mss_clump *working,
                              const mss_options *options, mss_clump *world) {
    MSS_TRY(mss_refiner_to_world(refiner, working, world));
    for (size_t i = 0; i < world->count; i++)
        world->spheres[i].radius = mss_bounded_radius(options, world->spheres[i].radius);
    return MSS_OK;
}
