/* Moves overlapping clumps' spheres apart at the least cost to their fit.
 *
 * Near its optimum, a clump's misfit grows as the squared distance that its surface moves. That is
 * the quadratic form of each sphere's Gauss-Newton block, over its exposed patch. The sum of these
 * is minimised over all spheres at once, subject to no overlap between clumps and to each clump
 * holding together. The method is Hildreth's, as in confine.c, with each constraint linearised anew
 * whenever it is visited. A constraint that binds ends with a gap of zero, so contacts survive. */
#include "refine/apart.h"

#include "base/parallel.h"
#include "base/random.h"
#include "clump/neighbours.h"
#include "refine/gauss_newton.h"

enum { DIRECTIONS = 96, MOST_SWEEPS = 200, MOST_ROUNDS = 4, SPHERES_PER_TASK = 256 };

/* In voxels: how near spheres must be to be watched, and an error in a gap that does not matter. */
#define WATCHED_GAP 0.5
#define TOLERANCE 1e-3

/* As shares of a sphere's surface. Hidden parts come to light as it moves, so they cost a little.
 */
#define HIDDEN_WEIGHT 0.03

/* No sphere shrinks to less than this share of itself, unless nothing else will do. */
#define LEAST_RADIUS 0.25

typedef enum constraint_kind { APART, JOINED, SMALLEST, LARGEST } constraint_kind;

typedef struct constraint {
    uint32_t first, second;
    constraint_kind kind;
    double limit, multiplier;
} constraint;

typedef struct parting {
    mss_context *context;
    mss_assemblage *all;
    const mss_options *options;
    double voxel;
    vec3 directions[DIRECTIONS];
    mss_inverse_hessian *metrics;
    constraint *constraints;
    size_t count, capacity;
} parting;

static size_t first_of_clump(const mss_assemblage *all, size_t index) {
    while (index && all->owners[index - 1] == all->owners[index])
        index--;
    return index;
}

static mss_inverse_hessian measure_patch(const parting *job, size_t index) {
    const mss_assemblage *all = job->all;
    const mss_sphere *own = &all->spheres[index];
    bool hidden[DIRECTIONS] = {false};
    for (size_t i = first_of_clump(all, index);
         i < all->count && all->owners[i] == all->owners[index]; i++) {
        const vec3 apart = vec3_sub(mss_centre(&all->spheres[i]), mss_centre(own));
        const double other = all->spheres[i].radius,
                     beyond =
                         (vec3_dot(apart, apart) + (own->radius - other) * (own->radius + other)) /
                         (2 * own->radius);
        for (int k = 0; k < DIRECTIONS && i != index && beyond < vec3_length(apart); k++)
            hidden[k] |= vec3_dot(job->directions[k], apart) > beyond;
    }
    double sum[4][4] = {{0}};
    const double area = own->radius * own->radius / (job->voxel * job->voxel);
    for (int k = 0; k < DIRECTIONS; k++)
        mss_add_gauss_newton(sum, job->directions[k], area * (hidden[k] ? HIDDEN_WEIGHT : 1));
    /* A sphere that only shrinks keeps within whatever confined it. */
    if (job->options->confine || !job->options->refine)
        return (mss_inverse_hessian){.at[3][3] = 1 / sum[3][3]};
    return mss_invert_gauss_newton((const double(*)[4])sum, 0);
}

static void measure_patches(void *shared, size_t task, int worker) {
    (void)worker;
    const parting *job = shared;
    for (size_t i = task * SPHERES_PER_TASK;
         i < MSS_MIN((task + 1) * SPHERES_PER_TASK, job->all->count); i++)
        job->metrics[i] = measure_patch(job, i);
}

static mss_status add(parting *job, size_t first, size_t second, constraint_kind kind,
                      double limit) {
    MSS_TRY(MSS_RESERVE(job->context, job->constraints, job->capacity, job->count + 1));
    job->constraints[job->count++] =
        (constraint){(uint32_t)first, (uint32_t)second, kind, limit, 0};
    return MSS_OK;
}

static double gap_between(const mss_sphere *a, const mss_sphere *b) {
    return mss_sphere_distance(a, mss_centre(b)) - b->radius;
}

/* Holds a clump together along the tree of its deepest overlaps, found by Prim's method. */
static mss_status join_clump(parting *job, size_t first, size_t end, constraint *links) {
    const mss_sphere *spheres = job->all->spheres;
    size_t left = end - first - 1;
    for (size_t i = 0; i < left; i++)
        links[i] = (constraint){.first = (uint32_t)(first + 1 + i), .limit = HUGE_VAL};
    for (uint32_t last = (uint32_t)first; left;) {
        size_t best = 0;
        for (size_t i = 0; i < left; i++) {
            const double gap = gap_between(&spheres[last], &spheres[links[i].first]);
            if (gap < links[i].limit)
                links[i].second = last, links[i].limit = gap;
            best = links[i].limit < links[best].limit ? i : best;
        }
        if (links[best].limit <= 0)
            MSS_TRY(add(job, links[best].first, links[best].second, JOINED,
                        fmax(links[best].limit, -20 * TOLERANCE * job->voxel)));
        last = links[best].first;
        links[best] = links[--left];
    }
    return MSS_OK;
}

static mss_status add_own_constraints(parting *job) {
    const mss_assemblage *all = job->all;
    const mss_options *options = job->options;
    constraint *links;
    MSS_TRY(MSS_ALLOCATE(job->context, links, all->count));
    mss_status status = MSS_OK;
    for (size_t i = 0; i < all->count && status == MSS_OK; i++) {
        const double radius = all->spheres[i].radius;
        const double largest = options->confine || !options->refine ? radius : options->max_radius;
        status =
            add(job, i, i, SMALLEST,
                fmin(fmax(LEAST_RADIUS * radius, options->min_radius + 3 * TOLERANCE * job->voxel),
                     radius));
        if (status == MSS_OK && largest > 0)
            status = add(job, i, i, LARGEST, largest);
        if (status == MSS_OK && (i + 1 == all->count || all->owners[i + 1] != all->owners[i]))
            status = join_clump(job, first_of_clump(all, i), i + 1, links);
    }
    free(links);
    return status;
}

static mss_status watch(void *state, size_t first, size_t second, double gap) {
    (void)gap;
    return add(state, first, second, APART, 0);
}

/* Adjusts a constraint's multiplier, and returns by how much that changed its value. */
static double enforce(const parting *job, constraint *own) {
    mss_sphere *spheres[2] = {&job->all->spheres[own->first], &job->all->spheres[own->second]};
    const int sides = own->kind < SMALLEST ? 2 : 1;
    const vec3 apart = vec3_sub(mss_centre(spheres[1]), mss_centre(spheres[0]));
    const double distance = vec3_length(apart),
                 sign = own->kind == JOINED || own->kind == SMALLEST ? -1 : 1;
    const double excess =
        sign * (sides == 2 ? spheres[0]->radius + spheres[1]->radius + own->limit - distance
                           : spheres[0]->radius - own->limit);
    if (excess <= 0 && own->multiplier == 0)
        return 0;

    double responses[2][4], stiffness = 0;
    for (int side = 0; side < sides; side++) {
        const vec3 toward = vec3_scale(apart, distance > 0 ? (side ? -sign : sign) / distance : 0);
        const double normal[4] = {toward.x, toward.y, toward.z, sign};
        for (int a = 0; a < 4; a++)
            responses[side][a] =
                mss_dot4(job->metrics[side ? own->second : own->first].at[a], normal);
        stiffness += mss_dot4(responses[side], normal);
    }
    const double change = fmax(excess / stiffness, -own->multiplier);
    own->multiplier += change;
    for (int side = 0; side < sides; side++) {
        vec3_store(spheres[side]->centre,
                   vec3_along(mss_centre(spheres[side]), vec3_load(responses[side]), -change));
        spheres[side]->radius -= change * responses[side][3];
    }
    return fabs(change * stiffness);
}

static mss_status solve(parting *job) {
    double largest = HUGE_VAL;
    for (int sweep = 0; sweep < MOST_SWEEPS && largest > TOLERANCE * job->voxel; sweep++) {
        MSS_TRY(mss_progress(job->context, "parting", (double)sweep / MOST_SWEEPS));
        largest = 0;
        /* The bounds on radii are first in the list, and must have the last word. */
        for (size_t i = job->count; i--;)
            largest = fmax(largest, enforce(job, &job->constraints[i]));
    }
    return MSS_OK;
}

static mss_status note_overlap(void *state, size_t first, size_t second, double gap) {
    (void)first, (void)second;
    *(double *)state = fmax(*(double *)state, -gap);
    return MSS_OK;
}

/* Takes what overlap is left, and a little for rounding, from both radii. They are changed in a
 * copy, as the search is reading them. */
static mss_status shrink(void *state, size_t first, size_t second, double gap) {
    (void)gap;
    const parting *job = state;
    mss_sphere *a = &job->all->spheres[first], *b = &job->all->spheres[second];
    const double distance = vec3_distance(mss_centre(a), mss_centre(b));
    const double room = distance * (1 - 1e-9) - 8 * DBL_EPSILON * vec3_length(mss_centre(a)),
                 excess = a->radius + b->radius - room;
    if (excess <= 0)
        return MSS_OK;
    if (room <= 0)
        return MSS_FAIL(job->context, MSS_ERROR_SHAPE,
                        "spheres of two grains have the same centre, so they cannot be kept apart");
    double least = job->options->min_radius;
    if (2 * least >= room) {
        mss_warn(job->context, "some spheres had to go below the minimum radius to be kept apart");
        least = 0;
    }
    const double spare_a = fmax(a->radius - least, 0), spare_b = fmax(b->radius - least, 0);
    a->radius -= excess * spare_a / (spare_a + spare_b);
    b->radius -= excess * spare_b / (spare_a + spare_b);
    return MSS_OK;
}

static mss_status finish(parting *job) {
    mss_assemblage found = *job->all;
    MSS_TRY(MSS_ALLOCATE(job->context, found.spheres, found.count));
    for (size_t i = 0; i < found.count; i++)
        found.spheres[i] = job->all->spheres[i];
    const mss_status status =
        mss_visit_pairs(job->context, &found, TOLERANCE * job->voxel, shrink, job);
    free(found.spheres);
    return status;
}

static mss_status run(parting *job) {
    mss_assemblage *all = job->all;
    uint64_t random = 0;
    for (int k = 0; k < DIRECTIONS; k += 6) {
        vec3 axes[3];
        mss_random_axes(&random, axes);
        if (job->options->planar)
            vec3_basis(vec3_of(0, 0, 1), vec3_of(axes[0].x, axes[0].y, 0), axes);
        for (int i = 0; i < 6; i++)
            job->directions[k + i] = vec3_scale(axes[i / 2], i % 2 ? -1 : 1);
    }
    MSS_TRY(MSS_ALLOCATE(job->context, job->metrics, all->count));
    MSS_TRY(mss_parallel_phase(job->context, "parting",
                               (all->count + SPHERES_PER_TASK - 1) / SPHERES_PER_TASK,
                               measure_patches, job));
    for (size_t i = 0; job->options->planar && i < all->count; i++)
        for (int a = 0; a < 4; a++)
            job->metrics[i].at[2][a] = job->metrics[i].at[a][2] = 0;
    MSS_TRY(add_own_constraints(job));

    /* A sphere that moves far can meet one that was not watched. */
    double overlap = HUGE_VAL;
    for (int round = 0; round < MOST_ROUNDS && overlap > 10 * TOLERANCE * job->voxel; round++) {
        MSS_TRY(mss_visit_pairs(job->context, all,
                                round ? -10 * TOLERANCE * job->voxel : WATCHED_GAP * job->voxel,
                                watch, job));
        MSS_TRY(solve(job));
        overlap = 0;
        MSS_TRY(mss_visit_pairs(job->context, all, 0, note_overlap, &overlap));
    }
    return finish(job);
}

mss_status mss_keep_apart(mss_context *context, mss_assemblage *all, const mss_options *options,
                          double voxel) {
    parting job = {.context = context, .all = all, .options = options, .voxel = voxel};
    const mss_status status = run(&job);
    free(job.metrics);
    free(job.constraints);
    return status;
}
