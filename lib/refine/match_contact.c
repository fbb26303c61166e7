/* The second objective: the squared error of the contact distance, over random poses of two copies.
 *
 * In each pose one sphere of each copy makes the contact, so the error is a least-squares problem
 * in those spheres. It is solved by stochastic block Gauss-Newton steps on batches of poses. A
 * sphere that never touches has no gradient, and stays where the volume fit put it. */
#include "fit/contact/contact.h"
#include "refine/confine.h"

#include <string.h>

enum { SURFACE_POINTS = 3600, LEAST_POSES = 1280, POSES_PER_SPHERE = 12, MOST_POSES = 1 << 12 };

/* A pass over the poses takes this many steps. */
enum { STEPS_PER_PASS = 8, PASSES = 4 };

#define MEMORY 0.8   /* The share of a sphere's J J^T that carries over to the next step. */
#define DAMPING 0.02 /* Added to J J^T for each contact. */

/* The share of a Newton step that each of the two rounds starts with. */
#define FIRST_RATE 0.7
#define SECOND_RATE 0.4

/* A matched clump keeps at least this share of its Dice coefficient. A few spheres in a slender
 * shape could touch as it does only by swelling far beyond it. */
#define LEAST_KEPT 0.75

/* Contacts say little of how deep a sphere lies. So each is tied to where the volume fit put it, as
 * firmly as this many contacts of a step would hold it. */
#define ANCHORING 0.3

/* The error that remains is roughness, which makes grains stand off from each other: a bed packs
 * as if they were larger by this share of it. So the clump aims that much smaller. */
#define STANDOFF 0.03

typedef struct mover {
    double gauss_newton[4][4], descent[4], velocity[4];
    mss_active_constraints active;
    mss_sphere anchor;
} mover;

typedef struct fitting {
    mss_refiner *refiner;
    mss_poses poses; /* On the lattice. */
    mss_clump *kept, trial;
    mover *movers;
    double standoff;    /* How much smaller to aim. */
    double first_error; /* 1 - Dice of the volume fit. */
    bool matched;
} fitting;

static void reframe(const mss_lattice *lattice, mss_poses *poses) {
    const mss_grid *grid = lattice->target->grid;
    const double scale = 1 / mss_lattice_unit(lattice);
    poses->centroid = mss_lattice_from_world(lattice, poses->centroid);
    poses->gap *= scale, poses->diameter *= scale;
    for (mss_pose *pose = poses->all; pose < poses->all + poses->count; pose++) {
        for (int row = 0; row < 6; row++)
            pose->turns[row / 3][row % 3] =
                vec3_into_axes(grid->axes, pose->turns[row / 3][row % 3]);
        pose->distance *= scale;
        pose->touch = vec3_scale(vec3_into_axes(grid->axes, pose->touch), scale);
    }
}

/* How far the surfaces overlap, along their normal, when the copies are where the target's touch.
 */
static double excess_in(const fitting *job, size_t pose, const mss_posable *clump,
                        mss_touch *touch) {
    *touch = mss_clump_touch(clump, pose);
    const double wanted = job->poses.all[pose].distance, most = 0.25 * job->poses.diameter;
    /* A near miss that one makes and the other does not is no guide to where a surface should go.
     */
    const double excess = (touch->distance - wanted) * touch->normal.z;
    return wanted > 0 && fabs(excess) < most ? excess : 0;
}

static void add_pose(fitting *job, const mss_posable *trial, size_t pose) {
    mss_touch touch;
    const double excess = excess_in(job, pose, trial, &touch);
    for (int copy = 0; copy < 2 && excess != 0; copy++) {
        mover *own = &job->movers[touch.spheres[copy]];
        const vec3 normal = vec3_scale(
            vec3_from_axes(job->poses.all[pose].turns[copy], touch.normal), copy ? -1 : 1);
        mss_add_gauss_newton(own->gauss_newton, normal, 1 - MEMORY);
        for (int a = 0; a < 4; a++)
            own->descent[a] -= (excess + job->standoff) / 2 * (a < 3 ? normal.at[a] : 1);
    }
}

static void move_sphere(const mss_refiner *refiner, mover *own, double rate, mss_sphere *sphere) {
    if (own->gauss_newton[3][3] == 0)
        return;
    double sum[4][4];
    for (int a = 0; a < 4; a++)
        own->descent[a] -= ANCHORING * ((a < 3 ? sphere->centre[a] : sphere->radius) -
                                        (a < 3 ? own->anchor.centre[a] : own->anchor.radius));
    memcpy(sum, own->gauss_newton, sizeof sum);
    sum[3][3] += 1; /* So that a sphere that seldom touches does not leap when it does. */
    const mss_inverse_hessian inverse =
        mss_invert_gauss_newton((const double(*)[4])sum, mss_damping(DAMPING, sum[3][3]));
    mss_gauss_newton_step(&inverse, own->descent, rate, sphere->radius, own->velocity);
    for (int a = 0; a < 4; a++) {
        own->descent[a] = 0;
        for (int b = 0; b < 4; b++)
            own->gauss_newton[a][b] *= MEMORY;
    }
    mss_step_within_bounds(refiner, &inverse, &own->active, own->velocity, sphere);
}

/* The rate falls to zero, so that the batches' noise dies away. */
static mss_status relax(fitting *job, double rate) {
    const size_t batch = job->poses.count / STEPS_PER_PASS;
    memset(job->movers, 0, job->trial.count * sizeof *job->movers);
    for (size_t i = 0; i < job->trial.count; i++)
        job->movers[i].anchor = job->trial.spheres[i];
    for (int step = 0, steps = PASSES * STEPS_PER_PASS; step < steps; step++) {
        MSS_TRY(mss_refiner_report(job->refiner));
        mss_posable trial;
        MSS_TRY(mss_posable_create(job->refiner->context, &job->poses, &job->trial, &trial));
        for (size_t i = 0; i < batch; i++)
            add_pose(job, &trial, (size_t)(step % STEPS_PER_PASS) * batch + i);
        free(trial.cloud.nodes);
        for (size_t i = 0; i < job->trial.count; i++)
            move_sphere(job->refiner, &job->movers[i], rate * (steps - step) / steps,
                        &job->trial.spheres[i]);
    }
    return MSS_OK;
}

/* Also counts the poses in which the clump touches anywhere near where the target does. */
static mss_status measure_error(const fitting *job, double *root_mean_square, size_t *near) {
    mss_posable trial;
    MSS_TRY(mss_posable_create(job->refiner->context, &job->poses, &job->trial, &trial));
    double squares = 0;
    *near = 0;
    for (size_t pose = 0; pose < job->poses.count; pose++) {
        mss_touch touch;
        const double excess = excess_in(job, pose, &trial, &touch);
        squares += excess * excess, *near += excess != 0;
    }
    free(trial.cloud.nodes);
    *root_mean_square = sqrt(squares / (double)job->poses.count);
    return MSS_OK;
}

/* Keeps the trial if it can be made to hold together on the shape, and otherwise undoes it. */
static mss_status relax_whole(fitting *job, double rate) {
    mss_context *context = job->refiner->context;
    bool connected;
    double error;
    MSS_TRY(relax(job, rate));
    MSS_TRY(mss_reconnect(job->refiner, &job->trial, &connected));
    MSS_TRY(mss_scorer_error(context, &job->refiner->scorer, &job->trial, &error));
    if (!connected || 1 - error < LEAST_KEPT * (1 - job->first_error))
        return mss_copy_spheres(context, job->kept, &job->trial);
    job->matched = true;
    return mss_copy_spheres(context, &job->trial, job->kept);
}

static mss_status run(fitting *job) {
    mss_refiner *refiner = job->refiner;
    mss_context *context = refiner->context;
    const size_t count = job->kept->count;
    MSS_TRY(mss_poses_create(context, refiner->distance.lattice.target,
                             MSS_MIN(LEAST_POSES + POSES_PER_SPHERE * count, MOST_POSES),
                             SURFACE_POINTS, 0, &job->poses));
    reframe(&refiner->distance.lattice, &job->poses);
    MSS_TRY(MSS_ALLOCATE(context, job->movers, count));
    MSS_TRY(mss_copy_spheres(context, job->kept, &job->trial));
    MSS_TRY(mss_scorer_error(context, &refiner->scorer, job->kept, &job->first_error));
    MSS_TRY(relax_whole(job, FIRST_RATE));
    size_t near;
    MSS_TRY(measure_error(job, &job->standoff, &near));
    job->standoff *= STANDOFF;
    MSS_TRY(relax_whole(job, SECOND_RATE));
    job->matched &= 2 * near > job->poses.count;
    return MSS_OK;
}

mss_status mss_match_contact(mss_refiner *refiner, mss_clump *clump, bool *matched) {
    fitting job = {.refiner = refiner, .kept = clump};
    const mss_status status = run(&job);
    *matched = job.matched;
    free(job.poses.all);
    free(job.trial.spheres);
    free(job.movers);
    return status;
}
