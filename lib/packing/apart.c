/* Moves overlapping clumps' spheres apart at the least cost to their fit.
 *
 * Near its optimum, a clump's misfit grows as the squared distance that its surface moves. That is
 * the quadratic form of each sphere's Gauss-Newton block, over its exposed patch. The sum of these
 * is minimised over all spheres at once, subject to no overlap between clumps and to each clump
 * holding together. The method is Hildreth's, with each constraint linearised anew
 * whenever it is visited. A constraint that binds ends with a gap of zero, so contacts survive. */
#include "packing/apart.h"

#include "base/options.h"
#include "base/parallel.h"
#include "base/random.h"
#include "clump/neighbours.h"
#include "packing/assemblage.h"
#include "solve/hildreth.h"

#include <string.h>

enum { DIRECTIONS = 96, MOST_SWEEPS = 200, MOST_ROUNDS = 4, SPHERES_PER_TASK = 256 };

/* In resolutions: how near spheres must be to be watched, and an error in a gap that does not
 * matter. */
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
    mss_clump **clumps;
    const double *stiffness;
    const mss_space *space;
    double resolution, tolerance;
    mss_assemblage *all;
    size_t *left; /* For each clump, how many of its spheres have not been dropped. */
    vec3 directions[DIRECTIONS];
    mss_inverse_hessian *metrics;
    constraint *constraints;
    size_t count, capacity;
} parting;

static const mss_options *plan_of(const parting *job, size_t sphere) {
    return &job->clumps[job->all->owners[sphere]]->record.plan;
}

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
    const double area = job->stiffness[all->owners[index]] * own->radius * own->radius /
                        (job->resolution * job->resolution);
    for (int k = 0; k < DIRECTIONS; k++)
        mss_add_gauss_newton(sum, job->directions[k], area * (hidden[k] ? HIDDEN_WEIGHT : 1));
    /* A sphere that only shrinks keeps within whatever confined it. */
    const mss_options *plan = plan_of(job, index);
    if (plan->confine || (!plan->refine && plan->min_radius == 0))
        return (mss_inverse_hessian){.at[3][3] = 1 / sum[3][3]};
    mss_inverse_hessian metric = mss_invert_gauss_newton((const double(*)[4])sum, 0);
    for (int axis = job->space->dimensions; axis < 3; axis++)
        for (int a = 0; a < 4; a++)
            metric.at[axis][a] = metric.at[a][axis] = 0;
    return metric;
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
                        fmax(links[best].limit, -20 * job->tolerance)));
        last = links[best].first;
        links[best] = links[--left];
    }
    return MSS_OK;
}

static mss_status add_own_constraints(parting *job) {
    const mss_assemblage *all = job->all;
    constraint *links;
    MSS_TRY(MSS_ALLOCATE(job->context, links, all->count));
    mss_status status = MSS_OK;
    for (size_t i = 0; i < all->count && status == MSS_OK; i++) {
        const mss_options *options = plan_of(job, i);
        const double radius = all->spheres[i].radius;
        const double largest = options->confine || !options->refine ? radius : options->max_radius;
        status = add(
            job, i, i, SMALLEST,
            fmin(fmax(LEAST_RADIUS * radius, options->min_radius + 3 * job->tolerance), radius));
        if (status == MSS_OK && largest > 0)
            status = add(job, i, i, LARGEST, largest);
        if (status == MSS_OK && (i + 1 == all->count || all->owners[i + 1] != all->owners[i]))
            status = join_clump(job, first_of_clump(all, i), i + 1, links);
    }
    free(links);
    return status;
}

static double spare_radius(const parting *job, size_t index) {
    return job->all->spheres[index].radius - plan_of(job, index)->min_radius;
}

/* Spheres that cannot shrink by what the solution leaves are held that much further apart. */
static mss_status watch(void *state, size_t first, size_t second, double gap) {
    (void)gap;
    parting *job = state;
    const bool may_shrink =
        spare_radius(job, first) + spare_radius(job, second) > 3 * job->tolerance;
    return add(job, first, second, APART, may_shrink ? 0 : 10 * job->tolerance);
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
    if (mss_is_slack(excess, own->multiplier))
        return 0;

    mss_constrained moved[2];
    for (int side = 0; side < sides; side++) {
        const vec3 toward = vec3_scale(apart, distance > 0 ? (side ? -sign : sign) / distance : 0);
        moved[side] = (mss_constrained){.metric = &job->metrics[side ? own->second : own->first],
                                        .normal = {toward.x, toward.y, toward.z, sign}};
    }
    const double change = mss_hildreth_visit(excess, &own->multiplier, moved, sides);
    for (int side = 0; side < sides; side++) {
        vec3_store(spheres[side]->centre,
                   vec3_add(mss_centre(spheres[side]), vec3_load(moved[side].move)));
        spheres[side]->radius += moved[side].move[3];
    }
    return change;
}

static mss_status solve(parting *job) {
    double largest = HUGE_VAL;
    for (int sweep = 0; sweep < MOST_SWEEPS && largest > job->tolerance; sweep++) {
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

/* Drops the smaller of two spheres, or the one that is not the last of its clump. */
static mss_status drop_one(parting *job, size_t first, size_t second) {
    const mss_assemblage *all = job->all;
    const bool is_first = job->left[all->owners[second]] == 1 ||
                          (job->left[all->owners[first]] > 1 &&
                           all->spheres[first].radius < all->spheres[second].radius);
    const size_t dropped = is_first ? first : second;
    all->spheres[dropped].radius = 0;
    if (--job->left[all->owners[dropped]])
        return MSS_OK;
    return MSS_FAIL(job->context, MSS_ERROR_SHAPE,
                    "two clumps cannot be kept apart, as their spheres have the same centre or may "
                    "neither move nor shrink; relax the bounds");
}

/* Takes what overlap is left, and a little for rounding, from both radii. They are changed in a
 * copy, as the search is reading them. Spheres that were parted before stay as they are. */
static mss_status shrink(void *state, size_t first, size_t second, double gap) {
    (void)gap;
    parting *job = state;
    mss_sphere *a = &job->all->spheres[first], *b = &job->all->spheres[second];
    const double distance = vec3_distance(mss_centre(a), mss_centre(b)),
                 rounding = 1e-9 * distance + 8 * DBL_EPSILON * vec3_length(mss_centre(a)),
                 excess = a->radius + b->radius + rounding - distance;
    const double spare_a = spare_radius(job, first), spare_b = spare_radius(job, second);
    if (excess <= rounding / 2 || a->radius == 0 || b->radius == 0)
        return MSS_OK;
    if (excess >= spare_a + spare_b)
        return excess > 2 * rounding ? drop_one(job, first, second) : MSS_OK;
    a->radius -= excess * spare_a / (spare_a + spare_b);
    b->radius -= excess * spare_b / (spare_a + spare_b);
    return MSS_OK;
}

static void bound_radii(const parting *job) {
    for (size_t i = 0; i < job->all->count; i++)
        job->all->spheres[i].radius =
            mss_bounded_radius(plan_of(job, i), fmax(job->all->spheres[i].radius, DBL_MIN));
}

static mss_status remove_last_overlaps(parting *job) {
    mss_assemblage found = *job->all;
    bound_radii(job);
    MSS_TRY(MSS_ALLOCATE(job->context, found.spheres, found.count));
    memcpy(found.spheres, job->all->spheres, found.count * sizeof *found.spheres);
    const mss_status status = mss_visit_pairs(job->context, &found, job->tolerance, shrink, job);
    free(found.spheres);
    return status;
}

static mss_status find_metrics(parting *job) {
    uint64_t random = 0;
    for (int k = 0; k < DIRECTIONS; k += 6) {
        vec3 axes[3];
        job->space->random_axes(&random, vec3_of(0, 0, 1), axes);
        for (int i = 0; i < 6; i++)
            job->directions[k + i] = vec3_scale(axes[i / 2], i % 2 ? -1 : 1);
    }
    MSS_TRY(MSS_ALLOCATE(job->context, job->metrics, job->all->count));
    return mss_parallel_phase(job->context, "parting",
                              (job->all->count + SPHERES_PER_TASK - 1) / SPHERES_PER_TASK,
                              measure_patches, job);
}

static mss_status run(parting *job, size_t count) {
    mss_assemblage *all = job->all;
    MSS_TRY(mss_assemblage_create(job->context, (const mss_clump *const *)job->clumps, count, all));
    if (!all->count)
        return MSS_OK;
    job->space = mss_clump_space(job->clumps[all->owners[0]]);
    MSS_TRY(MSS_ALLOCATE(job->context, job->left, count));
    for (size_t i = 0; i < all->count; i++)
        job->left[all->owners[i]]++;
    bound_radii(job);
    MSS_TRY(find_metrics(job));
    MSS_TRY(add_own_constraints(job));

    /* A sphere that moves far can meet one that was not watched. */
    double overlap = HUGE_VAL;
    for (int round = 0; round < MOST_ROUNDS && overlap > 10 * job->tolerance; round++) {
        MSS_TRY(mss_visit_pairs(job->context, all,
                                round ? -10 * job->tolerance : WATCHED_GAP * job->resolution, watch,
                                job));
        MSS_TRY(solve(job));
        overlap = 0;
        MSS_TRY(mss_visit_pairs(job->context, all, 0, note_overlap, &overlap));
    }
    MSS_TRY(remove_last_overlaps(job));
    for (size_t i = 0; i < all->count; i++) {
        mss_clump *owner = job->clumps[all->owners[i]];
        if (!i || all->owners[i] != all->owners[i - 1])
            owner->count = 0;
        if (all->spheres[i].radius > 0)
            owner->spheres[owner->count++] = all->spheres[i];
    }
    return MSS_OK;
}

mss_status mss_keep_apart(mss_context *context, mss_clump **clumps, const double *stiffness,
                          size_t count, double resolution) {
    mss_assemblage all;
    parting job = {context,
                   clumps,
                   stiffness,
                   .resolution = resolution,
                   .tolerance = TOLERANCE * resolution,
                   .all = &all};
    const mss_status status = run(&job, count);
    mss_assemblage_free(&all);
    free(job.left);
    free(job.metrics);
    free(job.constraints);
    return status;
}
