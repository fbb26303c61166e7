/* Moves all spheres at once by damped Newton steps, each from its own patch.
 *
 * On a small patch, moving the centre outwards and growing the radius do nearly the same, so plain
 * gradient descent crawls. Dividing the pull by the sum of J J^T removes that, and the patch's mean
 * distance from the surface gives the step its length. */
#include "base/parallel.h"
#include "base/random.h"
#include "clump/neighbours.h"
#include "refine/confine.h"
#include "refine/patch.h"

#include <string.h>

enum {
    MOST_REMEMBERED = 48, /* Neighbours; a sphere with more searches for them at every step. */
    SIZE_CLASSES = 16
};

#define STEPS_PER_SEARCH 3
#define MOMENTUM 0.6
#define DAMPING 0.0005    /* Added to J J^T for each sample. */
#define LONGEST_STEP 0.15 /* As a share of the radius. */
#define SOFTNESS 0.15     /* As a share of the patch's mean distance from the surface. */

/* What a sphere carries from one step to the next. */
typedef struct mover {
    double velocity[4];
    double exposed, gap; /* The share of its surface, and that patch's mean distance. */
    size_t neighbour_count;
    uint32_t neighbours[MOST_REMEMBERED]; /* Those that hid something at the last search. */
    mss_contacts contacts;
} mover;

typedef struct relaxation {
    const mss_refiner *refiner;
    size_t count;
    mss_sphere *spheres, *moved, *searched; /* Now, after this step, and as in `tree`. */
    mss_neighbours tree;
    mover *movers;
    mss_cap *caps; /* Twice `count` for each worker. */

    /* This step's. */
    vec3 axes[3];
    double rate;
    double bias; /* Dice values a solid voxel gained above an empty one spared, by this share. */
    int samples;
    bool searching;
} relaxation;

typedef struct cap_list {
    const relaxation *state;
    size_t sphere, count;
    mss_cap *caps;
} cap_list;

static bool add_cap(void *visitor, size_t neighbour) {
    cap_list *list = visitor;
    const mss_sphere *own = &list->state->spheres[list->sphere];
    const mss_sphere *other = &list->state->spheres[neighbour];
    const vec3 apart = vec3_sub(mss_centre(other), mss_centre(own));
    const double squared = vec3_dot(apart, apart);
    if (neighbour == list->sphere)
        return true;
    const double inverse = 1 / sqrt(squared + 1e-18);
    const double cosine = (squared + own->radius * own->radius - other->radius * other->radius) *
                          inverse / (2 * own->radius);
    const vec3 toward = vec3_scale(vec3_into_axes(list->state->axes, apart), inverse);
    if (cosine < 1)
        list->caps[list->count++] = (mss_cap){{(float)toward.x, (float)toward.y, (float)toward.z},
                                              (float)MSS_MAX(cosine, -1.01),
                                              (uint32_t)neighbour,
                                              false};
    return true;
}

static size_t size_class(const mss_cap *cap) {
    return (size_t)(MSS_CLAMP(cap->limit + 0.5F, 0, 1.49F) * (SIZE_CLASSES / 1.5F));
}

/* Searches the tree, and sorts what it finds roughly by size into the list's second half. */
static void search_caps(cap_list *list) {
    const relaxation *state = list->state;
    const mss_sphere *own = &state->spheres[list->sphere];
    mss_neighbours_visit(&state->tree, mss_centre(own), own->radius, add_cap, list);
    size_t starts[SIZE_CLASSES + 1] = {0};
    for (size_t i = 0; i < list->count; i++)
        starts[size_class(&list->caps[i]) + 1]++;
    for (int class = 1; class < SIZE_CLASSES; class ++)
        starts[class] += starts[class - 1];
    mss_cap *sorted = list->caps + state->count;
    for (size_t i = 0; i < list->count; i++)
        sorted[starts[size_class(&list->caps[i])]++] = list->caps[i];
    list->caps = sorted;
}

static void remember_neighbours(const cap_list *list, mover *own) {
    own->neighbour_count = 0;
    for (size_t i = 0; i < list->count; i++)
        if (list->caps[i].hides && own->neighbour_count++ < MOST_REMEMBERED)
            own->neighbours[own->neighbour_count - 1] = list->caps[i].neighbour;
}

static mss_patch measure(const relaxation *state, size_t index, int worker) {
    mover *own = &state->movers[index];
    const mss_sphere *sphere = &state->spheres[index];
    cap_list list = {state, index, 0, state->caps + 2 * state->count * (size_t)worker};
    const bool searching = state->searching || own->neighbour_count > MOST_REMEMBERED;
    if (searching)
        search_caps(&list);
    for (size_t i = 0; !searching && i < own->neighbour_count; i++)
        add_cap(&list, own->neighbours[i]);

    int level = 0;
    while (level + 1 < MSS_DIRECTION_LEVELS &&
           1.4 * own->exposed * mss_level_groups(level) * LANES < state->samples)
        level++;
    mss_patch_query query = {.depth = &state->refiner->depth,
                             .groups = state->refiner->directions + mss_level_start(level),
                             .group_count = mss_level_groups(level),
                             .radius = (float)sphere->radius,
                             .softness = (float)(SOFTNESS * own->gap + 1e-3),
                             .caps = list.caps,
                             .cap_count = list.count};
    for (int a = 0; a < 3; a++) {
        query.centre[a] = (float)sphere->centre[a];
        for (int b = 0; b < 3; b++)
            query.axes[a][b] = (float)state->axes[a].at[b];
    }
    mss_patch patch;
    MSS_DISPATCH(state->refiner->context, mss_measure_patch)(&query, &patch);
    if (searching)
        remember_neighbours(&list, own);
    own->exposed = (patch.samples + 1.0) / (query.group_count * LANES);
    return patch;
}

/* Inverts the damped sum of J J^T, by eliminating the radius and taking cofactors of the rest. */
static mss_compliance compliance_of(const mss_patch *patch) {
    const double count = patch->samples, damping = DAMPING * count + 0.3;
    const vec3 mean = vec3_scale(vec3_load(patch->spread[3]), 1 / count);
    vec3 rows[3];
    for (int a = 0; a < 3; a++) {
        rows[a] = vec3_along(vec3_load(patch->spread[a]), mean, -count * mean.at[a]);
        rows[a].at[a] += damping;
    }
    const double scale = 1 / vec3_dot(rows[0], vec3_cross(rows[1], rows[2]));
    mss_compliance inverse;
    inverse.at[3][3] = 1 / count;
    for (int a = 0; a < 3; a++) {
        const vec3 row = vec3_scale(vec3_cross(rows[(a + 1) % 3], rows[(a + 2) % 3]), scale);
        vec3_store(inverse.at[a], row);
        inverse.at[a][3] = inverse.at[3][a] = -vec3_dot(row, mean);
        inverse.at[3][3] += mean.at[a] * vec3_dot(row, mean);
    }
    return inverse;
}

static void move_sphere(void *shared, size_t index, int worker) {
    const relaxation *state = shared;
    const mss_patch patch = measure(state, index, worker);
    mover *own = &state->movers[index];
    mss_sphere *sphere = &state->moved[index];
    *sphere = state->spheres[index];
    if (!patch.samples)
        return;
    own->gap = patch.gap / patch.samples;
    const mss_compliance compliance = compliance_of(&patch);
    double *step = own->velocity;
    for (int a = 0; a < 4; a++) {
        step[a] *= MOMENTUM;
        for (int b = 0; b < 4; b++)
            step[a] += state->rate * own->gap * compliance.at[a][b] *
                       (patch.pull[b] + state->bias * patch.spread[3][b]);
    }
    const double length = fmax(vec3_length(vec3_load(step)), fabs(step[3]));
    for (int a = 0; a < 4 && length > LONGEST_STEP * sphere->radius; a++)
        step[a] *= LONGEST_STEP * sphere->radius / length;
    mss_step_within_limits(state->refiner, &compliance, &own->contacts, step, sphere);
}

static vec3 random_direction(uint64_t *random) {
    for (;;) {
        vec3 point;
        for (int a = 0; a < 3; a++)
            point.at[a] = mss_random_between(random, -1, 1);
        const double length = vec3_length(point);
        if (length > 0.1 && length < 1)
            return vec3_scale(point, 1 / length);
    }
}

/* Turning the directions anew at each step makes their errors average out. */
static void random_axes(uint64_t *random, vec3 axes[3]) {
    axes[0] = random_direction(random);
    do
        axes[1] = vec3_cross(axes[0], random_direction(random));
    while (vec3_length(axes[1]) < 0.1);
    axes[1] = vec3_scale(axes[1], 1 / vec3_length(axes[1]));
    axes[2] = vec3_cross(axes[0], axes[1]);
}

static mss_status run(mss_refiner *refiner, relaxation *state, mss_schedule schedule) {
    mss_context *context = refiner->context;
    const size_t count = state->count;
    const int threads = mss_threads_for(refiner, count);
    MSS_TRY(MSS_ALLOCATE(context, state->moved, count));
    MSS_TRY(MSS_ALLOCATE(context, state->searched, count));
    MSS_TRY(MSS_ALLOCATE(context, state->movers, count));
    MSS_TRY(MSS_ALLOCATE(context, state->caps, 2 * count * (size_t)threads));
    for (size_t i = 0; i < count; i++)
        state->movers[i].exposed = 1.5 / sqrt((double)count), state->movers[i].gap = 0.3;

    for (int step = 0; step < schedule.steps; step++) {
        state->searching = step % STEPS_PER_SEARCH == 0;
        if (state->searching) {
            memcpy(state->searched, state->spheres, count * sizeof *state->spheres);
            mss_neighbours_free(&state->tree);
            MSS_TRY(mss_neighbours_create(context, state->searched, count, &state->tree));
        }
        const double done = (double)step / MSS_MAX(schedule.steps - 1, 1);
        state->rate = schedule.first_rate + (schedule.last_rate - schedule.first_rate) * done;
        random_axes(&refiner->random, state->axes);
        mss_parallel_for(threads, count, move_sphere, state);
        memcpy(state->spheres, state->moved, count * sizeof *state->spheres);
    }
    return MSS_OK;
}

mss_status mss_relax(mss_refiner *refiner, mss_clump *clump, mss_schedule schedule) {
    relaxation state = {.refiner = refiner,
                        .count = clump->count,
                        .spheres = clump->spheres,
                        .samples = schedule.samples,
                        .bias = refiner->error};
    const mss_status status = run(refiner, &state, schedule);
    mss_neighbours_free(&state.tree);
    free(state.moved);
    free(state.searched);
    free(state.movers);
    free(state.caps);
    return status;
}
