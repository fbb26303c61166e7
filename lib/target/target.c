/* Tells which kind of target a grid holds, and answers what is the same for all kinds. */
#include "grid/cover.h"
#include "target/kinds.h"

/* Two facets or voxels side by side stop a ball too, short of the shape's own medial axis. So the
 * centre tries a step further, in voxels, and goes on if the radius gains this share of it. */
#define CLIMB_STEP 0.125
#define LEAST_CLIMB 0.3
enum { MOST_CLIMBS = 10, MOST_LEAPS = 6 };

mss_target mss_target_of(const mss_grid *grid, mss_volume_surface surface) {
    if (surface == MSS_SURFACE_SMOOTH && grid->smooth)
        grid = grid->smooth;
    const mss_mesh *mesh = grid->mesh;
    return (mss_target){.kind = !mesh               ? &mss_voxels_kind
                                : mesh->edges       ? &mss_outline_kind
                                : grid->exact.count ? &mss_union_kind
                                                    : &mss_mesh_kind,
                        .space = mss_space_of(grid->solid.planar),
                        .grid = grid,
                        .body = mss_grid_body(grid),
                        .area = mesh ? mesh->area : 0,
                        .scanned_count = mesh ? grid->scanned_count : grid->solid_count,
                        .is_named = mesh && mesh->is_named};
}

mss_status mss_target_for(mss_context *context, const mss_clump *clump, const mss_grid *grid,
                          mss_volume_surface surface, mss_target *target) {
    MSS_TRY(mss_clump_check(context, clump));
    if (clump->planar && !grid->solid.planar)
        return MSS_FAIL_ADVISING(context, MSS_ERROR_ARGUMENT, MSS_REMEDY_PLANAR,
                                 "the clump is of discs, but the target is not planar");
    mss_clump in_space = *clump;
    MSS_TRY(mss_clump_set_planar(context, &in_space, grid->solid.planar));
    *target = mss_target_of(grid, surface);
    return MSS_OK;
}

double mss_depth_by_nearest(const mss_target *target, const mss_sphere *sphere) {
    const mss_ball ball = mss_grid_ball(target->grid, *sphere);
    const double distance =
        target->grid->voxel_size *
        vec3_distance(ball.centre, mss_target_nearest(target, ball.centre, ball.radius));
    if (mss_target_encloses(target, ball.centre))
        return distance;
    return target->kind->is_continuous ? -distance : -HUGE_VAL;
}

typedef struct growth {
    mss_ball ball;
    vec3 inward; /* The way that its centre went. */
    vec3 touch;  /* What stopped it. */
} growth;

/* Grows the ball about `point` that touches `contact`. */
static growth grow_from(const mss_target *target, vec3 point, vec3 contact, double limit) {
    const double known = vec3_distance(point, contact);
    growth grown = {.ball = {point, MSS_MIN(known, limit)}, .touch = contact};
    /* On the boundary itself there is no telling which way is in. */
    if (known >= limit || known < MSS_COVER_MARGIN)
        return grown;

    grown.inward = vec3_scale(vec3_sub(point, contact), 1 / known);
    grown.ball.radius =
        target->kind->largest_ball(target, contact, grown.inward, known, limit, &grown.touch);
    grown.ball.centre = vec3_along(contact, grown.inward, grown.ball.radius);
    return grown;
}

mss_ball mss_target_inflate(const mss_target *target, vec3 point, double guess, double limit) {
    return grow_from(target, point, mss_target_nearest(target, point, guess), limit).ball;
}

mss_ball mss_target_grow(const mss_target *target, vec3 point, double guess, double limit) {
    growth grown = grow_from(target, point, mss_target_nearest(target, point, guess), limit);
    for (int climb = 0; climb < MOST_CLIMBS && grown.ball.radius < limit; climb++) {
        const vec3 beyond = vec3_along(grown.ball.centre, grown.inward, CLIMB_STEP);
        const double needed = grown.ball.radius + LEAST_CLIMB * CLIMB_STEP;
        const double most = vec3_distance(beyond, grown.touch);
        if (most < needed)
            break;
        const vec3 contact = mss_target_nearest(target, beyond, most + MSS_COVER_MARGIN);
        if (vec3_distance(beyond, contact) < needed)
            break;
        grown = grow_from(target, beyond, contact, limit);
    }
    return grown.ball;
}

/* Facets stop a ball early where they stand for a curved surface, so it tries a few long leaps. */
static mss_ball grow_thoroughly(const mss_target *target, vec3 point, double limit) {
    mss_ball best = mss_target_grow(target, point, 1, limit);
    for (int leap = 0; leap < MOST_LEAPS; leap++) {
        const vec3 inward =
            vec3_sub(best.centre, mss_target_nearest(target, best.centre, best.radius));
        const mss_ball next =
            mss_target_grow(target, vec3_along(best.centre, inward, 0.9), best.radius, limit);
        if (next.radius <= best.radius)
            break;
        best = next;
    }
    return best;
}

void mss_target_sample_balls(const mss_target *target, double limit,
                             mss_sphere balls[MSS_SAMPLED_BALLS]) {
    const mss_grid *grid = target->grid;
    const mss_mask *solid = &grid->solid;
    mss_clump found = {.spheres = balls};
    uint64_t passed = 0, rank = grid->solid_count / MSS_SAMPLED_BALLS / 2;
    for (int x = 0; x < solid->shape[0]; x++)
        for (int y = 0; y < solid->shape[1]; y++)
            for (int from, to = 0;
                 mss_row_next_run(mss_mask_row(solid, x, y), solid->shape[2], &from, &to);) {
                passed += (uint64_t)(to - from);
                while (found.count < MSS_SAMPLED_BALLS && rank < passed) {
                    const vec3 voxel = vec3_of(x, y, to - (double)(passed - rank));
                    balls[found.count++] = mss_grid_sphere(
                        grid, grow_thoroughly(target, voxel, limit / grid->voxel_size));
                    rank = (2 * found.count + 1) * grid->solid_count / MSS_SAMPLED_BALLS / 2;
                }
            }
    mss_sort_spheres(&found);
}

mss_status mss_target_sample(mss_context *context, const mss_target *target,
                             mss_surface_samples *samples) {
    *samples = (mss_surface_samples){.area = target->area};
    return target->kind->sample(context, target, samples);
}

void mss_surface_samples_free(mss_surface_samples *samples) {
    if (!samples->is_borrowed)
        mss_surface_free(&samples->surface);
}

void mss_dice_evaluator_free(mss_dice_evaluator *evaluator) {
    for (int level = 0; level < MSS_RAY_DENSITIES; level++)
        mss_spans_free(&evaluator->inside[level]);
}
