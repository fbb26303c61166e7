/* Moves a clump onto its target by their principal frames. Those leave the axes' signs open, and
 * whole turns where moments are nearly equal; the Dice coefficient settles them. */
#include "base/random.h"
#include "fit/dice.h"

/* Moments that differ by less than this share do not fix their axes. */
#define NEARLY_EQUAL 0.1

enum { TURNS_ABOUT_AXIS = 36, FREE_TURNS = 300, HALVINGS = 8 };

typedef struct alignment {
    mss_context *context;
    mss_dice_evaluator evaluator;
    const mss_clump *given;
    mss_mass_properties own, target;
    mss_sphere *moved;
    vec3 best[3]; /* The rotation from the clump's principal frame to the target's. */
    double dice;
} alignment;

static void move(const alignment *job, const vec3 turn[3]) {
    vec3 own_axes[3], target_axes[3];
    for (int a = 0; a < 3; a++)
        own_axes[a] = vec3_load(job->own.principal_axes[a]),
        target_axes[a] = vec3_load(job->target.principal_axes[a]);
    for (size_t i = 0; i < job->given->count; i++) {
        const vec3 arm = vec3_into_axes(
            own_axes, vec3_sub(mss_centre(&job->given->spheres[i]), vec3_load(job->own.centroid)));
        job->moved[i].radius = job->given->spheres[i].radius;
        vec3_store(job->moved[i].centre,
                   vec3_add(vec3_load(job->target.centroid),
                            vec3_from_axes(target_axes, vec3_into_axes(turn, arm))));
    }
}

static mss_status try_turn(alignment *job, const vec3 turn[3]) {
    mss_intersection intersection;
    move(job, turn);
    MSS_TRY(mss_dice_evaluator_measure(job->context, &job->evaluator, job->moved, job->given->count,
                                       job->own.volume, &intersection));
    if (mss_intersection_dice(intersection) > job->dice + 1e-9) {
        job->dice = mss_intersection_dice(intersection);
        for (int a = 0; a < 3; a++)
            job->best[a] = turn[a];
    }
    return mss_progress(job->context, "aligning", 0);
}

static mss_status try_about(alignment *job, const vec3 from[3], int axis, double angle) {
    const int b = (axis + 1) % 3, c = (axis + 2) % 3;
    vec3 turn[3] = {from[0], from[1], from[2]};
    turn[b] = vec3_along(vec3_scale(from[b], cos(angle)), from[c], sin(angle));
    turn[c] = vec3_along(vec3_scale(from[c], cos(angle)), from[b], -sin(angle));
    return try_turn(job, turn);
}

static bool is_free_about(const mss_mass_properties *body, int axis) {
    const double a = body->principal_moments[(axis + 1) % 3],
                 b = body->principal_moments[(axis + 2) % 3];
    return fabs(a - b) < NEARLY_EQUAL * fmax(a, b);
}

static mss_status search(alignment *job) {
    const bool planar = job->given->planar;
    bool is_free[3];
    for (int a = 0; a < 3; a++)
        is_free[a] =
            (!planar || a == 2) && (is_free_about(&job->own, a) || is_free_about(&job->target, a));
    for (int signs = 0; signs < (planar ? 2 : 4); signs++) {
        const double x = signs & 1 ? -1 : 1, z = signs & 2 ? -1 : 1;
        const vec3 flipped[3] = {vec3_of(x, 0, 0), vec3_of(0, x * z, 0), vec3_of(0, 0, z)};
        MSS_TRY(try_turn(job, flipped));
        for (int a = 0; a < 3; a++)
            for (int step = 1; is_free[a] && step < TURNS_ABOUT_AXIS / 2; step++)
                MSS_TRY(try_about(job, flipped, a, 2 * MSS_PI * step / TURNS_ABOUT_AXIS));
    }
    const bool all_free = is_free[0] && is_free[2];
    uint64_t random = 0;
    for (int i = 0; all_free && i < FREE_TURNS; i++) {
        vec3 turn[3];
        mss_random_axes(&random, turn);
        MSS_TRY(try_turn(job, turn));
    }
    /* A pattern search, twice round the axes at each step. */
    for (int round = 0; round < 2 * HALVINGS; round++)
        for (int side = 0; side < 6; side++)
            if (all_free || is_free[side / 2])
                MSS_TRY(try_about(job, job->best, side / 2,
                                  ldexp(side % 2 ? -0.2 : 0.2, -(round / 2))));
    return MSS_OK;
}

mss_status mss_clump_align(mss_context *context, mss_clump *clump, const mss_grid *target) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, target);
    target = mss_grid_target(target);
    MSS_TRY(mss_clump_check_target(context, clump, target));
    mss_clump given = *clump;
    given.planar = target->solid.planar;
    mss_moments moments;
    MSS_TRY(mss_clump_moments(context, &given, &moments));
    alignment job = {context,
                     {.target = target},
                     &given,
                     mss_moments_properties(&moments),
                     mss_grid_body(target),
                     .dice = -1};
    MSS_TRY(MSS_ALLOCATE(context, job.moved, clump->count));
    const mss_status status = search(&job);
    if (status == MSS_OK) {
        move(&job, job.best);
        for (size_t i = 0; i < clump->count; i++)
            clump->spheres[i] = job.moved[i];
        clump->planar = given.planar;
    }
    mss_dice_evaluator_free(&job.evaluator);
    free(job.moved);
    return status;
}
