/* Moves all spheres at once by damped Gauss-Newton steps with momentum: block Jacobi iteration, in
 * which each sphere's four unknowns are one block, with Levenberg's damping (Quart. Appl. Math. 2,
 * 164-168, 1944).
 *
 * On a small patch, moving the centre outwards and growing the radius do nearly the same, so plain
 * gradient descent is slow. Multiplying the gradient by the inverse of the sum of J J^T cures that,
 * and the patch's mean distance from the surface gives the step its length. */
#include "refine/confine.h"
#include "refine/survey.h"

#define DAMPING 0.0005 /* Added to J J^T for each sample. */
#define SOFTNESS 0.15  /* As a share of the patch's mean distance from the surface. */

/* What a sphere carries from one step to the next. */
typedef struct mover {
    double velocity[4];
    double gap; /* Its patch's mean distance from the surface. */
    mss_active_constraints active;
} mover;

typedef struct relaxation {
    mss_survey survey;
    mss_sphere *spheres;
    mover *movers;
    double rate;
    double bias; /* Dice values a solid voxel gained above an empty one spared, by this share. */
} relaxation;

/* Keeps a step, and each correction of it for the bounds, on a site. */
static void restrict_to_site(const mss_matrix *site, mss_inverse_hessian *metric) {
    for (int pass = 0; pass < 2; pass++) {
        const mss_inverse_hessian old = *metric;
        for (int a = 0; a < 4; a++) {
            const vec3 row = mss_apply(site, vec3_load(old.at[a]));
            for (int b = 0; b < 4; b++)
                metric->at[b][a] = b < 3 ? row.at[b] : old.at[a][3];
        }
    }
}

/* With a symmetry there is a task for each orbit, and otherwise one for each sphere. */
static void move_sphere(void *shared, size_t task, int worker) {
    const relaxation *state = shared;
    mss_listed_orbit *orbit = state->survey.orbits.all ? &state->survey.orbits.all[task] : NULL;
    const size_t index = orbit ? orbit->first : task;
    mover *own = &state->movers[task];
    mss_sphere *sphere = &state->spheres[index];
    const mss_patch patch =
        mss_survey_patch(&state->survey, index, SOFTNESS * own->gap + 1e-3, worker);
    if (!patch.samples)
        return;
    own->gap = patch.gap / patch.samples;
    mss_inverse_hessian inverse_hessian =
        mss_invert_gauss_newton(patch.gauss_newton, mss_damping(DAMPING, patch.samples));
    if (orbit)
        restrict_to_site(&orbit->images.site, &inverse_hessian);
    double descent[4];
    for (int a = 0; a < 4; a++)
        descent[a] = patch.gradient[a] + state->bias * patch.gauss_newton[3][a];
    mss_gauss_newton_step(&inverse_hessian, descent, state->rate * own->gap, sphere->radius,
                          own->velocity);
    mss_step_within_bounds(state->survey.refiner, &inverse_hessian, &own->active, own->velocity,
                           sphere);
    if (orbit)
        mss_write_orbit(state->survey.refiner->group, &orbit->images, *sphere, sphere);
}

static mss_status run(relaxation *state, mss_schedule schedule) {
    mss_survey *survey = &state->survey;
    const size_t tasks = survey->orbits.all ? survey->orbits.count : survey->count;
    MSS_TRY(MSS_ALLOCATE(survey->refiner->context, state->movers, tasks));
    for (size_t i = 0; i < tasks; i++)
        state->movers[i].gap = 0.3;
    for (int step = 0; step < schedule.steps; step++) {
        state->rate = mss_rate_at(schedule, step);
        MSS_TRY(mss_survey_each(survey, tasks, move_sphere, state));
        mss_keep_level(survey->refiner, state->spheres, survey->count);
    }
    return MSS_OK;
}

mss_status mss_relax(mss_refiner *refiner, mss_clump *clump, mss_schedule schedule) {
    relaxation state = {.spheres = clump->spheres, .bias = refiner->error};
    mss_status status = mss_survey_create(refiner, clump, schedule.samples, &state.survey);
    if (status == MSS_OK)
        status = run(&state, schedule);
    mss_survey_free(&state.survey);
    free(state.movers);
    return status;
}
