/* Chooses how densely each patch is sampled, and lays the spheres out for the kernel. */
#include "refine/survey.h"

#include "clump/neighbours.h"

/* The places in `quads`. */
enum { TURNED_SPHERES, BLOCKS, FIRST_WORKERS_CAPS };

/* Room for the kernel to overrun, and to keep workers off each other's cache lines. */
static size_t padded(size_t count) {
    return count + 2 * (size_t)LANES;
}

static mss_quads quads_at(const mss_survey *survey, int place) {
    const size_t length = padded(survey->count);
    float *x = survey->quads + 4 * length * (size_t)place;
    return (mss_quads){x, x + length, x + 2 * length, x + 3 * length};
}

mss_patch mss_survey_patch(const mss_survey *survey, size_t index, double softness, int worker) {
    mss_patch_guess *own = &survey->guesses[index];
    int level = 0;
    while (level + 1 < survey->refiner->directions->levels &&
           1.4 * own->exposed * mss_level_groups(level) * LANES < survey->samples)
        level++;
    mss_patch_query query = {.distance = &survey->refiner->distance,
                             .directions = survey->refiner->directions,
                             .level = level,
                             .spheres = quads_at(survey, TURNED_SPHERES),
                             .blocks = quads_at(survey, BLOCKS),
                             .count = survey->count,
                             .index = index,
                             .softness = (float)softness,
                             .caps = quads_at(survey, FIRST_WORKERS_CAPS + worker),
                             .order = survey->orders + 2 * padded(survey->count) * (size_t)worker};
    for (int a = 0; a < 3; a++) {
        query.centre[a] = (float)survey->spheres[index].centre[a];
        query.middle[a] = (float)vec3_dot(own->middle, survey->axes[a]);
        for (int b = 0; b < 3; b++)
            query.axes[a][b] = (float)survey->axes[a].at[b];
    }
    mss_patch patch;
    MSS_DISPATCH(survey->refiner->context, mss_measure_patch)(&query, &patch);
    const int directions = mss_level_groups(level) * LANES;
    const double radius = survey->spheres[index].radius;
    patch.sample_area = 4 * MSS_PI * radius * radius / directions;
    own->exposed = (patch.samples + 1.0) / directions;
    if (patch.samples)
        own->middle = vec3_scale(vec3_load(patch.gauss_newton[3]), 1.0 / patch.samples);
    return patch;
}

static void store_turned(const mss_survey *survey, int place, size_t i, vec3 centre,
                         double radius) {
    const mss_quads quads = quads_at(survey, place);
    const vec3 turned = vec3_into_axes(survey->axes, centre);
    quads.x[i] = (float)turned.x, quads.y[i] = (float)turned.y, quads.z[i] = (float)turned.z;
    quads.w[i] = (float)radius;
}

static void turn_spheres(const mss_survey *survey) {
    const mss_sphere *spheres = survey->spheres;
    for (size_t first = 0; first < survey->count; first += MSS_BLOCK_SPHERES) {
        const size_t end = MSS_MIN(first + MSS_BLOCK_SPHERES, survey->count);
        const vec3 middle = mss_centre(&spheres[(first + end) / 2]);
        double reach = 0;
        for (size_t i = first; i < end; i++) {
            store_turned(survey, TURNED_SPHERES, i, mss_centre(&spheres[i]), spheres[i].radius);
            const double own = vec3_distance(middle, mss_centre(&spheres[i])) + spheres[i].radius;
            reach = MSS_MAX(reach, own);
        }
        store_turned(survey, BLOCKS, first / MSS_BLOCK_SPHERES, middle, reach);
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

typedef struct stretch_of_tasks {
    mss_task task;
    void *shared;
    size_t first;
} stretch_of_tasks;

static void run_task(void *shared, size_t index, int worker) {
    const stretch_of_tasks *stretch = shared;
    stretch->task(stretch->shared, stretch->first + index, worker);
}

mss_status mss_survey_each(mss_survey *survey, size_t count, mss_task task, void *shared) {
    mss_refiner *refiner = survey->refiner;
    /* Turning the directions anew each time makes their errors average out. */
    refiner->distance.lattice.target->space->random_axes(&refiner->random, vec3_of(1, 0, 0),
                                                         survey->axes);
    turn_spheres(survey);
    for (size_t first = 0; first < count; first += MSS_SPHERES_PER_REPORT) {
        MSS_TRY(mss_refiner_report(refiner));
        mss_parallel_for(refiner->context, survey->threads,
                         MSS_MIN(count - first, MSS_SPHERES_PER_REPORT), run_task,
                         &(stretch_of_tasks){task, shared, first});
    }
    return MSS_OK;
}

mss_status mss_survey_create(mss_refiner *refiner, mss_clump *clump, int samples,
                             mss_survey *survey) {
    mss_context *context = refiner->context;
    const size_t count = clump->count;
    const int threads =
        mss_threads_for(refiner, count / (refiner->group ? (size_t)refiner->group->order : 1));
    *survey = (mss_survey){refiner, clump->spheres, count, threads, .samples = samples};
    if (refiner->group)
        MSS_TRY(mss_list_orbits(refiner, clump, &survey->orbits));
    else if (count > 4 * (size_t)MSS_BLOCK_SPHERES)
        MSS_TRY(sort_by_place(context, clump));
    MSS_TRY(MSS_ALLOCATE(context, survey->guesses, count));
    MSS_TRY(MSS_ALLOCATE(context, survey->quads,
                         4 * padded(count) * (size_t)(FIRST_WORKERS_CAPS + threads)));
    MSS_TRY(MSS_ALLOCATE(context, survey->orders, 2 * padded(count) * (size_t)threads));
    for (size_t i = 0; i < count; i++)
        survey->guesses[i].exposed = 1.5 / sqrt((double)count);
    return MSS_OK;
}

void mss_survey_free(mss_survey *survey) {
    free(survey->guesses);
    free(survey->quads);
    free(survey->orders);
    free(survey->orbits.all);
}
