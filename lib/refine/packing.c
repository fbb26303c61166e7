/* The second objective: the squared error of the contact distance, over random poses of two copies.
 *
 * In each pose one sphere of each copy makes the contact, so the error is a least-squares problem
 * in those spheres. It is solved by stochastic block Gauss-Newton steps on batches of poses. A
 * sphere that never touches has no gradient, and stays where the volume fit put it. */
#include "base/random.h"
#include "fit/contact/contact.h"
#include "refine/confine.h"

static double P(const char *n, double d) {
    return getenv(n) ? atof(getenv(n)) : d;
}
enum { SURFACE_POINTS = 3600, LEAST_POSES = 1536, POSES_PER_SPHERE = 24, MOST_POSES = 1 << 15 };

/* A pass over the poses takes this many steps. */
enum { STEPS_PER_PASS = 8, SETTLING_PASSES = 4, BREATHING_PASSES = 2, POLISHING_PASSES = 4 };

#define MOMENTUM 0.6
#define MEMORY 0.8 /* The share of a sphere's J J^T that carries over to the next step. */
#define DAMPING P("DAMP", 0.02) /* Added to J J^T for each contact. */
#define LONGEST_STEP 0.15       /* As a share of the radius. */

/* The error that remains is roughness, which makes grains stand off from each other: a bed packs
 * as if they were larger by this share of it. So the clump aims that much smaller. */
#define STANDOFF P("STAND", 0)

typedef struct mover {
    double gauss_newton[4][4], gradient[4], velocity[4];
    mss_active_constraints active;
    mss_sphere anchor;
} mover;

typedef struct fitting {
    mss_refiner *refiner;
    mss_poses poses; /* On the lattice. */
    mss_clump *kept, trial;
    mover *movers;
    mss_posed_sphere *scratch;
    double error, standoff; /* The kept clump's root mean square, and how much smaller to aim. */
} fitting;

static void reframe(const mss_lattice *lattice, mss_poses *poses) {
    const mss_grid *target = lattice->target;
    const double scale = 1 / mss_lattice_unit(lattice);
    poses->centroid = mss_lattice_from_voxel(lattice, mss_grid_to_voxel(target, poses->centroid));
    poses->gap *= scale, poses->diameter *= scale;
    for (mss_pose *pose = poses->all; pose < poses->all + poses->count; pose++) {
        for (int row = 0; row < 6; row++)
            pose->turns[row / 3][row % 3] =
                vec3_into_axes(target->axes, pose->turns[row / 3][row % 3]);
        pose->distance *= scale;
        pose->touch = vec3_scale(vec3_into_axes(target->axes, pose->touch), scale);
    }
}

/* How far the surfaces overlap, along their normal, when the copies are where the target's touch.
 */
static double excess_in(const fitting *job, size_t pose, const mss_clump *clump, mss_touch *touch) {
    *touch = mss_clump_touch(&job->poses, pose, clump->spheres, clump->count, job->scratch);
    const double wanted = job->poses.all[pose].distance, most = 0.25 * job->poses.diameter;
    /* A near miss that one makes and the other does not is no guide to where a surface should go.
     */
    const double excess = (touch->distance - wanted) * touch->normal.z;
    return wanted > 0 && fabs(excess) < most ? excess : 0;
}

static void add_pose(fitting *job, size_t pose) {
    mss_touch touch;
    const double excess = excess_in(job, pose, &job->trial, &touch);
    for (int copy = 0; copy < 2 && excess != 0; copy++) {
        mover *own = &job->movers[touch.spheres[copy]];
        const vec3 normal = vec3_scale(
            vec3_from_axes(job->poses.all[pose].turns[copy], touch.normal), copy ? -1 : 1);
        mss_add_gauss_newton(own->gauss_newton, normal, 1 - MEMORY);
        for (int a = 0; a < 4; a++)
            own->gradient[a] += (excess + job->standoff) / 2 * (a < 3 ? normal.at[a] : 1);
    }
}

static void move_sphere(const mss_refiner *refiner, mover *own, double rate, mss_sphere *sphere) {
    if (own->gauss_newton[3][3] == 0)
        return;
    double sum[4][4], *step = own->velocity;
    for (int a = 0; a < 4; a++)
        own->gradient[a] += P("AN", 0) * ((a < 3 ? sphere->centre[a] : sphere->radius) -
                                          (a < 3 ? own->anchor.centre[a] : own->anchor.radius));
    memcpy(sum, own->gauss_newton, sizeof sum);
    sum[3][3] += 1; /* So that a sphere that seldom touches does not leap when it does. */
    const mss_inverse_hessian inverse =
        mss_invert_gauss_newton((const double(*)[4])sum, DAMPING * sum[3][3] + P("D0", 0.3));
    for (int a = 0; a < 4; a++)
        step[a] = MOMENTUM * step[a] - rate * mss_dot4(inverse.at[a], own->gradient);
    const double length = fmax(vec3_length(vec3_load(step)), fabs(step[3]));
    for (int a = 0; a < 4; a++) {
        step[a] *= fmin(1, LONGEST_STEP * sphere->radius / (length + DBL_MIN));
        own->gradient[a] = 0;
        for (int b = 0; b < 4; b++)
            own->gauss_newton[a][b] *= MEMORY;
    }
    mss_step_within_bounds(refiner, &inverse, &own->active, step, sphere);
}

/* The rate falls to zero, so that the batches' noise dies away. */
static mss_status relax(fitting *job, int passes, double rate) {
    const size_t batch = job->poses.count / STEPS_PER_PASS;
    memset(job->movers, 0, job->trial.count * sizeof *job->movers);
    for (size_t i = 0; i < job->trial.count; i++)
        job->movers[i].anchor = job->trial.spheres[i];
    for (int step = 0, steps = passes * STEPS_PER_PASS; step < steps; step++) {
        MSS_TRY(mss_refiner_report(job->refiner));
        for (size_t i = 0; i < batch; i++)
            add_pose(job, (size_t)(step % STEPS_PER_PASS) * batch + i);
        for (size_t i = 0; i < job->trial.count; i++)
            move_sphere(job->refiner, &job->movers[i], rate * (steps - step) / steps,
                        &job->trial.spheres[i]);
    }
    return MSS_OK;
}

static double error_of(const fitting *job, const mss_clump *clump) {
    double squares = 0;
    for (size_t pose = 0; pose < job->poses.count; pose++) {
        mss_touch touch;
        const double excess = excess_in(job, pose, clump, &touch);
        squares += excess == 0 ? 0 : (excess + job->standoff) * (excess + job->standoff);
    }
    return sqrt(squares / (double)job->poses.count);
}

/* Keeps the trial if it holds together and is better, and otherwise undoes it. */
static mss_status judge(fitting *job) {
    mss_context *context = job->refiner->context;
    bool connected;
    MSS_TRY(mss_reconnect(job->refiner, &job->trial, &connected));
    const double error = connected ? error_of(job, &job->trial) : HUGE_VAL;
    if (error >= job->error)
        return mss_copy_spheres(context, job->kept, &job->trial);
    job->error = error;
    return mss_copy_spheres(context, &job->trial, job->kept);
}

/* Adds a sphere where the clump falls furthest short, in a sample of the poses. */
static void add_at_corner(fitting *job) {
    enum { TRIES = 48 };
    size_t worst = 0;
    double least = HUGE_VAL;
    mss_touch touch, found = {.distance = 0};
    for (int i = 0; i < TRIES; i++) {
        const size_t pose = (size_t)(mss_random_bits(&job->refiner->random) % job->poses.count);
        const double excess = excess_in(job, pose, &job->trial, &touch);
        if (excess < least)
            least = excess, worst = pose, found = touch;
    }
    const mss_sphere *beside = &job->trial.spheres[found.spheres[0]];
    const vec3 corner = vec3_add(job->poses.centroid, job->poses.all[worst].touch),
               inward = vec3_sub(mss_centre(beside), corner);
    mss_sphere added = {.radius = fmax(0.5 * beside->radius, job->refiner->bounds.min_radius)};
    vec3_store(added.centre,
               vec3_along(corner, inward, added.radius / (vec3_length(inward) + 1e-9)));
    if (mss_keep_bounds(job->refiner, &added))
        job->trial.spheres[job->trial.count++] = added;
}

/* Spheres that add least to the volume go to corners, as in refine/breathe.c. */
static mss_status breathe(fitting *job) {
    const size_t depth = 1 + job->kept->count / 24;
    MSS_TRY(mss_remove_spheres(job->refiner, &job->trial, depth));
    for (size_t i = 0; i < depth; i++)
        add_at_corner(job);
    MSS_TRY(relax(job, BREATHING_PASSES, P("R2", 0.5)));
    return judge(job);
}

static mss_status run(fitting *job) {
    mss_refiner *refiner = job->refiner;
    mss_context *context = refiner->context;
    const size_t count = job->kept->count;
    MSS_TRY(mss_poses_create(context, refiner->distance.lattice.target,
                             MSS_MIN(LEAST_POSES + POSES_PER_SPHERE * count, MOST_POSES),
                             SURFACE_POINTS, &job->poses));
    reframe(&refiner->distance.lattice, &job->poses);
    MSS_TRY(MSS_ALLOCATE(context, job->movers, count));
    MSS_TRY(MSS_ALLOCATE(context, job->scratch, 2 * count));
    MSS_TRY(mss_copy_spheres(context, job->kept, &job->trial));
    job->error = HUGE_VAL;
    MSS_TRY(relax(job, SETTLING_PASSES, P("R1", 0.7)));
    MSS_TRY(judge(job));
    for (int breath = 0; breath < P("BR", 3) && count > 2; breath++)
        MSS_TRY(breathe(job));
    job->standoff = STANDOFF * error_of(job, job->kept);
    job->error = error_of(job, job->kept);
    MSS_TRY(relax(job, POLISHING_PASSES, P("R3", 0.4)));
    return judge(job);
}

mss_status mss_match_packing(mss_refiner *refiner, mss_clump *clump) {
    fitting job = {.refiner = refiner, .kept = clump};
    const mss_status status = run(&job);
    free(job.poses.all);
    free(job.trial.spheres);
    free(job.movers);
    free(job.scratch);
    return status;
}
