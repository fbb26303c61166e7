/* The second objective: the squared error of the contact distance over random poses of two copies,
 * with the union's volume held fixed.
 *
 * In each pose one sphere of each copy makes the contact, so the error is a least-squares problem
 * in those spheres. Contacts say nothing of the surface between them, so its squared distance from
 * the target's is added, with a small weight. The sum is minimised by stochastic block Gauss-Newton
 * steps on batches of poses, and each step solves for the Lagrange multiplier of the volume.
 *
 * The constants' lengths are in diameters of the ball that has the target's volume. */
#include "refine/confine.h"
#include "refine/survey.h"

/* A packing favours the poses that bring grains close. One at this distance counts half, and one
 * beyond it soon counts for nothing. */
#define NEIGHBOURLY 0.8

/* A near miss that only the clump or only the target makes is no guide to where a surface should
 * go. Nor does the surface's pull grow beyond this distance (Huber, Ann. Math. Stat. 35, 1964). */
#define FAR_OFF 0.25

#define SURFACE_WEIGHT 0.2 /* For the area of that ball, against all the contacts. */
#define MOST_PRESSURE 0.1  /* Bounds on the spheres can put the volume out of reach. */
#define VOLUME_RATE 0.5    /* The share of the volume's error that a Newton step removes. */

enum { BATCHES = 15 }; /* Each step takes every so many poses. */
#define MEMORY 0.8     /* The share of the contacts' J J^T that carries over to the next step. */
#define DAMPING 0.02   /* Added to J J^T for each contact. */

/* One sphere's block of the system, in units of one contact. */
typedef struct mover {
    double contacts[4][4]; /* Their J J^T. */
    double descent[4], velocity[4];
    double swelling[4]; /* The gradient of the union's volume. */
    mss_inverse_hessian inverse;
    mss_active_constraints active;
} mover;

typedef struct fitting {
    const mss_poses *poses;
    mss_survey survey;
    mss_clump *clump, world;
    mover *movers;
    mss_touch *touches;      /* In the poses of one step. */
    double diameter, volume; /* These two are on the lattice. */
    double batch;            /* The poses of one step. */
    double mean_weight;
} fitting;

static double weight_of(const mss_poses *poses, size_t pose) {
    double power = poses->all[pose].distance / (NEIGHBOURLY * poses->diameter);
    for (int squaring = 0; squaring < 3; squaring++)
        power *= power;
    return 1 / (1 + power);
}

/* Returns whether the copies touch anywhere near where the target's do. */
static bool add_pose(fitting *job, mss_touch touch, size_t index, double share) {
    const mss_lattice *lattice = &job->survey.refiner->distance.lattice;
    const mss_pose *pose = &job->poses->all[index];
    /* How far the surfaces overlap when the copies are where the target's touch. */
    const double overlap =
        (touch.distance - pose->distance) * touch.normal.z / mss_lattice_unit(lattice);
    if (pose->distance == 0 || touch.distance == 0 || fabs(overlap) > FAR_OFF * job->diameter)
        return false;
    const double weight = weight_of(job->poses, index) / job->mean_weight;
    for (int copy = 0; copy < 2; copy++) {
        mover *own = &job->movers[touch.spheres[copy]];
        const vec3 outward =
            vec3_scale(vec3_from_axes(pose->turns[copy], touch.normal), copy ? -1 : 1);
        const vec3 normal = vec3_into_axes(lattice->target->grid->axes, outward);
        mss_add_gauss_newton(own->contacts, normal, share * weight);
        for (int a = 0; a < 4; a++)
            own->descent[a] -= weight * overlap / 2 * (a < 3 ? normal.at[a] : 1);
    }
    return true;
}

typedef struct posing {
    mss_posable clump;
    size_t first;
    mss_touch *touches;
} posing;

static void find_touch(void *shared, size_t index, int worker) {
    (void)worker;
    const posing *job = shared;
    job->touches[index] = mss_clump_touch(&job->clump, job->first + index * BATCHES);
}

static mss_status add_contacts(fitting *job, int step, double *agreement) {
    const mss_refiner *refiner = job->survey.refiner;
    for (mover *own = job->movers; own < job->movers + job->clump->count; own++)
        for (int a = 0; a < 4; a++) {
            own->descent[a] = 0;
            for (int b = 0; b < 4; b++)
                own->contacts[a][b] *= MEMORY;
        }
    posing posed = {.first = (size_t)(step % BATCHES), .touches = job->touches};
    MSS_TRY(mss_refiner_to_world(refiner, job->clump, &job->world));
    MSS_TRY(mss_posable_create(refiner->context, job->poses, &job->world, &posed.clump));
    const size_t count = (job->poses->count - posed.first + BATCHES - 1) / BATCHES;
    mss_parallel_for(refiner->context, refiner->context->threads, count, find_touch, &posed);
    double near = 0;
    for (size_t i = 0; i < count; i++)
        near += add_pose(job, job->touches[i], posed.first + i * BATCHES, step ? 1 - MEMORY : 1);
    free(posed.clump.cloud.nodes);
    *agreement = near / job->batch;
    return MSS_OK;
}

/* What a unit of area counts for if the ball's whole area is to count as all the contacts do. */
static double contacts_per_area(const fitting *job) {
    return 2 * job->batch / (MSS_PI * job->diameter * job->diameter);
}

static void add_surface(void *shared, size_t index, int worker) {
    const fitting *job = shared;
    mover *own = &job->movers[index];
    const double far_off = FAR_OFF * job->diameter;
    const mss_patch patch = mss_survey_patch(&job->survey, index, far_off, worker);
    const double weight = SURFACE_WEIGHT * contacts_per_area(job) * patch.sample_area;
    double sum[4][4];
    for (int a = 0; a < 4; a++) {
        own->descent[a] += weight * far_off * patch.gradient[a];
        own->swelling[a] = patch.sample_area * patch.gauss_newton[3][a];
        for (int b = 0; b < 4; b++)
            sum[a][b] = own->contacts[a][b] + weight * patch.gauss_newton[a][b];
    }
    sum[3][3] += 1; /* So that a sphere that seldom touches does not leap when it does. */
    own->inverse =
        mss_invert_gauss_newton((const double(*)[4])sum, mss_damping(DAMPING, sum[3][3]));
}

/* The multiplier with which a Newton step changes the volume as it should. The volume itself comes
 * from the patches too, by the divergence theorem. */
static double find_pressure(const fitting *job) {
    const mss_lattice *lattice = &job->survey.refiner->distance.lattice;
    const vec3 centroid = mss_lattice_from_world(lattice, job->poses->centroid);
    double volume = 0, unforced = 0, compliance = DBL_MIN;
    for (size_t i = 0; i < job->clump->count; i++) {
        const mover *own = &job->movers[i];
        const mss_sphere *sphere = &job->clump->spheres[i];
        volume += (vec3_dot(vec3_sub(mss_centre(sphere), centroid), vec3_load(own->swelling)) +
                   sphere->radius * own->swelling[3]) /
                  3;
        for (int a = 0; a < 4; a++) {
            unforced += own->swelling[a] * mss_dot4(own->inverse.at[a], own->descent);
            compliance += own->swelling[a] * mss_dot4(own->inverse.at[a], own->swelling);
        }
    }
    const double wanted = VOLUME_RATE * (job->volume - volume) - unforced,
                 most = MOST_PRESSURE * job->diameter * contacts_per_area(job) * compliance;
    return MSS_CLAMP(wanted, -most, most) / compliance;
}

static void move_spheres(fitting *job, double rate) {
    const double pressure = find_pressure(job);
    for (size_t i = 0; i < job->clump->count; i++) {
        mover *own = &job->movers[i];
        mss_sphere *sphere = &job->clump->spheres[i];
        for (int a = 0; a < 4; a++)
            own->descent[a] += pressure * own->swelling[a];
        mss_gauss_newton_step(&own->inverse, own->descent, rate, sphere->radius, own->velocity);
        mss_step_within_bounds(job->survey.refiner, &own->inverse, &own->active, own->velocity,
                               sphere);
    }
    mss_average_orbits(job->survey.refiner, &job->survey.orbits, job->clump);
}

static mss_status run(fitting *job, mss_schedule schedule, double *agreement) {
    MSS_TRY(MSS_ALLOCATE(job->survey.refiner->context, job->movers, job->clump->count));
    MSS_TRY(
        MSS_ALLOCATE(job->survey.refiner->context, job->touches, job->poses->count / BATCHES + 1));
    for (size_t pose = 0; pose < job->poses->count; pose++)
        job->mean_weight += weight_of(job->poses, pose) / (double)job->poses->count;
    for (int step = 0; step < schedule.steps; step++) {
        MSS_TRY(add_contacts(job, step, agreement));
        MSS_TRY(mss_survey_each(&job->survey, job->clump->count, add_surface, job));
        move_spheres(job, mss_rate_at(schedule, step));
    }
    return MSS_OK;
}

mss_status mss_match_contact(mss_refiner *refiner, const mss_poses *poses, mss_schedule schedule,
                             double volume_share, mss_clump *clump, double *agreement) {
    const double diameter = poses->diameter / mss_lattice_unit(&refiner->distance.lattice);
    fitting job = {.poses = poses,
                   .clump = clump,
                   .diameter = diameter,
                   .volume = volume_share * MSS_PI / 6 * diameter * diameter * diameter,
                   .batch = (double)poses->count / BATCHES};
    mss_status status = mss_survey_create(refiner, clump, schedule.samples, &job.survey);
    if (status == MSS_OK)
        status = run(&job, schedule, agreement);
    mss_survey_free(&job.survey);
    free(job.movers);
    free(job.touches);
    free(job.world.spheres);
    return status;
}
