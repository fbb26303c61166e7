/* Moves all spheres at once by damped Gauss-Newton steps with momentum: block Jacobi iteration, in
 * which each sphere's four unknowns are one block, with Levenberg's damping (Quart. Appl. Math. 2,
 * 164-168, 1944).
 *
 * On a small patch, moving the centre outwards and growing the radius do nearly the same, so plain
 * gradient descent is slow. Multiplying the gradient by the inverse of the sum of J J^T cures that,
 * and the patch's mean distance from the surface gives the step its length. */
#include "base/parallel.h"
#include "base/random.h"
#include "clump/neighbours.h"
#include "refine/confine.h"
#include "refine/patch.h"

#define DAMPING 0.0005 /* Added to J J^T for each sample. */
#define SOFTNESS 0.05  /* As a share of the patch's mean distance from the surface. */

enum { TURNED_SPHERES, BLOCKS, FIRST_WORKERS_CAPS };

/* What a sphere carries from one step to the next. */
typedef struct mover {
    double velocity[4];
    double exposed, gap; /* The share of its surface, and that patch's mean distance. */
    vec3 middle;         /* Its mean normal. */
    mss_active_constraints active;
} mover;

typedef struct relaxation {
    const mss_refiner *refiner;
    size_t count;
    mss_sphere *spheres;
    mover *movers;
    float *quads; /* In the places below. */
    uint32_t *orders;

    /* This step's. */
    size_t first; /* Of the spheres that are being moved. */
    vec3 axes[3];
    double rate;
    double bias; /* Dice values a solid voxel gained above an empty one spared, by this share. */
    int samples;
} relaxation;

/* Room for the kernel to overrun, and to keep workers off each other's cache lines. */
static size_t padded(size_t count) {
    return count + 2 * (size_t)LANES;
}

static mss_quads quads_at(const relaxation *state, int place) {
    const size_t length = padded(state->count);
    float *x = state->quads + 4 * length * (size_t)place;
    return (mss_quads){x, x + length, x + 2 * length, x + 3 * length};
}

static mss_patch measure(const relaxation *state, size_t index, int worker) {
    mover *own = &state->movers[index];
    int level = 0;
    while (level + 1 < state->refiner->directions->levels &&
           1.4 * own->exposed * mss_level_groups(level) * LANES < state->samples)
        level++;
    mss_patch_query query = {.distance = &state->refiner->distance,
                             .directions = state->refiner->directions,
                             .level = level,
                             .spheres = quads_at(state, TURNED_SPHERES),
                             .blocks = quads_at(state, BLOCKS),
                             .count = state->count,
                             .index = index,
                             .softness = (float)(SOFTNESS * own->gap + 1e-3),
                             .caps = quads_at(state, FIRST_WORKERS_CAPS + worker),
                             .order = state->orders + 2 * padded(state->count) * (size_t)worker};
    for (int a = 0; a < 3; a++) {
        query.centre[a] = (float)state->spheres[index].centre[a];
        query.middle[a] = (float)vec3_dot(own->middle, state->axes[a]);
        for (int b = 0; b < 3; b++)
            query.axes[a][b] = (float)state->axes[a].at[b];
    }
    mss_patch patch;
    MSS_DISPATCH(state->refiner->context, mss_measure_patch)(&query, &patch);
    own->exposed = (patch.samples + 1.0) / (mss_level_groups(level) * LANES);
    return patch;
}

static void move_sphere(void *shared, size_t index, int worker) {
    const relaxation *state = shared;
    index += state->first;
    const mss_patch patch = measure(state, index, worker);
    mover *own = &state->movers[index];
    mss_sphere *sphere = &state->spheres[index];
    if (!patch.samples)
        return;
    own->gap = patch.gap / patch.samples;
    own->middle = vec3_scale(vec3_load(patch.gauss_newton[3]), 1.0 / patch.samples);
    const mss_inverse_hessian inverse_hessian =
        mss_invert_gauss_newton(patch.gauss_newton, mss_damping(DAMPING, patch.samples));
    double descent[4];
    for (int a = 0; a < 4; a++)
        descent[a] = patch.gradient[a] + state->bias * patch.gauss_newton[3][a];
    mss_gauss_newton_step(&inverse_hessian, descent, state->rate * own->gap, sphere->radius,
                          own->velocity);
    mss_step_within_bounds(state->refiner, &inverse_hessian, &own->active, own->velocity, sphere);
}

static void store_turned(const relaxation *state, int place, size_t i, vec3 centre, double radius) {
    const mss_quads quads = quads_at(state, place);
    const vec3 turned = vec3_into_axes(state->axes, centre);
    quads.x[i] = (float)turned.x, quads.y[i] = (float)turned.y, quads.z[i] = (float)turned.z;
    quads.w[i] = (float)radius;
}

static void turn_spheres(const relaxation *state) {
    const mss_sphere *spheres = state->spheres;
    for (size_t first = 0; first < state->count; first += MSS_BLOCK_SPHERES) {
        const size_t end = MSS_MIN(first + MSS_BLOCK_SPHERES, state->count);
        const vec3 middle = mss_centre(&spheres[(first + end) / 2]);
        double reach = 0;
        for (size_t i = first; i < end; i++) {
            store_turned(state, TURNED_SPHERES, i, mss_centre(&spheres[i]), spheres[i].radius);
            const double own = vec3_distance(middle, mss_centre(&spheres[i])) + spheres[i].radius;
            reach = MSS_MAX(reach, own);
        }
        store_turned(state, BLOCKS, first / MSS_BLOCK_SPHERES, middle, reach);
    }
}

/* Puts spheres that are near each other in the same blocks. */
static mss_status sort_by_place(mss_context *context, mss_clump *clump) {
    mss_clump unsorted = {.count = 0};
    mss_neighbours tree = {.count = 0};
    mss_status status = mss_copy_spheres(context, clump, &unsorted);
    if (status == MSS_OK)
        status = mss_neighbours_create(context, unsorted.spheres, unsorted.count, &tree);
    for (size_t i = 0; status == MSS_OK && i < clump->count; i++)
        clump->spheres[i] = unsorted.spheres[tree.order[i]];
    mss_neighbours_free(&tree);
    free(unsorted.spheres);
    return status;
}

static mss_status run(mss_refiner *refiner, relaxation *state, mss_schedule schedule) {
    mss_context *context = refiner->context;
    const size_t count = state->count;
    const int threads = mss_threads_for(refiner, count);
    MSS_TRY(MSS_ALLOCATE(context, state->movers, count));
    MSS_TRY(MSS_ALLOCATE(context, state->quads,
                         4 * padded(count) * (size_t)(FIRST_WORKERS_CAPS + threads)));
    MSS_TRY(MSS_ALLOCATE(context, state->orders, 2 * padded(count) * (size_t)threads));
    for (size_t i = 0; i < count; i++)
        state->movers[i].exposed = 1.5 / sqrt((double)count), state->movers[i].gap = 0.3;

    for (int step = 0; step < schedule.steps; step++) {
        const double done = (double)step / MSS_MAX(schedule.steps - 1, 1);
        state->rate = schedule.first_rate + (schedule.last_rate - schedule.first_rate) * done;
        /* Turning the directions anew at each step makes their errors average out. */
        refiner->distance.lattice.target->space->random_axes(&refiner->random, vec3_of(1, 0, 0),
                                                             state->axes);
        turn_spheres(state);
        for (state->first = 0; state->first < count; state->first += MSS_SPHERES_PER_REPORT) {
            MSS_TRY(mss_refiner_report(refiner));
            mss_parallel_for(context, threads,
                             MSS_MIN(count - state->first, MSS_SPHERES_PER_REPORT), move_sphere,
                             state);
        }
    }
    return MSS_OK;
}

mss_status mss_relax(mss_refiner *refiner, mss_clump *clump, mss_schedule schedule) {
    if (clump->count > 4 * (size_t)MSS_BLOCK_SPHERES)
        MSS_TRY(sort_by_place(refiner->context, clump));
    relaxation state = {.refiner = refiner,
                        .count = clump->count,
                        .spheres = clump->spheres,
                        .samples = schedule.samples,
                        .bias = refiner->error};
    const mss_status status = run(refiner, &state, schedule);
    free(state.movers);
    free(state.quads);
    free(state.orders);
    return status;
}
