/* Moves a clump onto its target by their principal frames. Those leave the axes' signs open, and
 * whole turns where moments are nearly equal; the Dice coefficient settles them. */
#include "fit/align.h"

#include "base/random.h"
#include "fit/dice.h"

/* Moments that differ by less than this share do not fix their axes. */
#define NEARLY_EQUAL 0.1

enum { TURNS_ABOUT_AXIS = 36, FREE_TURNS = 300, HALVINGS = 8 };

typedef struct alignment {
    mss_context *context;
    mss_dice_evaluator evaluator;
    mss_clump given, moved;
    mss_mass_properties own, target;
    vec3 best[3]; /* The rotation from the clump's principal frame to the target's. */
    double dice;
} alignment;

/* The motion from the clump's principal frame to the target's, with that turn between them. */
static mss_transform motion_of(const alignment *job, const vec3 turn[3]) {
    mss_transform motion = {.scale = 1};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < 9; k++)
                motion.rotation[k / 3][k % 3] += job->target.principal_axes[i][k / 3] *
                                                 turn[i].at[j] * job->own.principal_axes[j][k % 3];
    vec3_store(motion.translation,
               vec3_sub(vec3_load(job->target.centroid),
                        mss_transform_point(&motion, vec3_load(job->own.centroid))));
    return motion;
}

static mss_status move(alignment *job, const vec3 turn[3]) {
    const mss_transform motion = motion_of(job, turn);
    MSS_TRY(mss_clump_assign(job->context, &job->given, &job->moved));
    return mss_clump_transform(job->context, &job->moved, &motion);
}

static mss_status try_turn(alignment *job, const vec3 turn[3]) {
    double dice;
    MSS_TRY(move(job, turn));
    MSS_TRY(mss_measure_dice(job->context, &job->evaluator, &job->moved, job->own.volume, &dice));
    if (dice > job->dice + 1e-9) {
        job->dice = dice;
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
    const int dimensions = job->evaluator.target->space->dimensions;
    bool is_free[3];
    for (int a = 0; a < 3; a++)
        is_free[a] = (dimensions == 3 || a == 2) &&
                     (is_free_about(&job->own, a) || is_free_about(&job->target, a));
    for (int signs = 0; signs < 1 << (dimensions - 1); signs++) {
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
    return move(job, job->best);
}

mss_status mss_align(mss_context *context, const mss_clump *given, const mss_target *target,
                     mss_clump *aligned) {
    alignment job = {context,
                     {.target = target},
                     mss_clump_in(target, given),
                     .target = target->body,
                     .dice = -1};
    mss_moments moments;
    MSS_TRY(mss_clump_moments(context, &job.given, &moments));
    job.own = mss_moments_properties(&moments);
    const mss_status status = search(&job);
    *aligned = job.moved;
    mss_dice_evaluator_free(&job.evaluator);
    return status;
}
