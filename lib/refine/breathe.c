/* The search for a better clump, after breathing k-means (Fritzke, arXiv:2006.15666, 2020).
 *
 * Relaxation alone finds the nearest local optimum, where some spheres crowd each other while a
 * corner has none. So each breath adds a few spheres at the largest gaps, relaxes, removes as many
 * of those that contribute least, and relaxes again. A breath that made the fit worse is undone. */
#include "base/random.h"
#include "refine/confine.h"

#define SETTLING ((mss_schedule){16, 60, 1.2, 0.05})
#define BREATHING_IN ((mss_schedule){8, 24, 1.4, 1.4})
#define BREATHING_OUT ((mss_schedule){8, 40, 1.4, 0.05})
#define POLISHING ((mss_schedule){48, 128, 1, 0.02})

/* For a target that is worth less than this share of the usual work. */
#define LITTLE_EFFORT 0.2
#define BRIEF_POLISHING ((mss_schedule){16, 64, 1, 0.02})

/* Breathing ends when so many in a row have gained less than this share of the error. Under 100
 * spheres a breath is cheap and pays more seldom, so up to twice as many are tried. */
#define PATIENCE 7
#define LEAST_GAIN 0.003
#define MOST_BREATHS 64
#define FEWEST_BREATHS 2

/* Among more spheres than this, gaps are below what the coverage shows, and a breath gains nothing.
 * New spheres then get less time to settle, and the search for more ends sooner. Their patches are
 * so near the surface that they bear longer steps. */
#define MULTITUDE 5000
#define JOINING_MULTITUDE ((mss_schedule){6, 32, 1.2, 0.5})
#define POLISHING_MULTITUDE ((mss_schedule){32, 64, 3, 0.02})
#define LEAST_GROWTH 0.01

/* A breath takes one or two spheres and a share of the clump. The share falls from the first figure
 * towards the second, and is half way after so many breaths. */
#define HALVING_BREATHS 16
#define DEEPEST 0.1
#define SHALLOWEST 0.01

/* An error at which one sphere may do as well as all, and a difference that does not pay for more.
 */
#define NEARLY_PERFECT 0.004
#define NEGLIGIBLE 2e-4

/* The shape of a speck is not known to better than this. */
#define SPECK_DOUBT 0.05

#define REFILLING ((mss_schedule){8, 128, 0.4, 0.02})
#define MOST_REFILLS 4

typedef struct search {
    mss_refiner *refiner;
    mss_clump *kept, trial;
} search;

/* Keeps the trial if it holds together and is good enough, and otherwise undoes it. */
static mss_status judge(search *state, double tolerance) {
    mss_context *context = state->refiner->context;
    bool connected;
    MSS_TRY(mss_reconnect(state->refiner, &state->trial, &connected));
    double error = HUGE_VAL;
    if (connected)
        MSS_TRY(mss_scorer_error(context, &state->refiner->scorer, &state->trial, &error));
    if (error >= state->refiner->error + tolerance)
        return mss_copy_spheres(context, state->kept, &state->trial);
    state->refiner->error = error;
    return mss_copy_spheres(context, &state->trial, state->kept);
}

/* Goes by a quarter of the spheres at most, so that the rest can adapt. */
static mss_status resize(mss_refiner *refiner, mss_clump *clump, size_t count) {
    for (size_t before = 0; clump->count != count && clump->count != before;) {
        before = clump->count;
        const size_t most = before / 4 + 1;
        MSS_TRY(before < count ? mss_insert_spheres(refiner, clump, MSS_MIN(count - before, most))
                               : mss_remove_spheres(refiner, clump, MSS_MIN(before - count, most)));
        const bool is_last =
            clump->count == count || (before > MULTITUDE && before < count &&
                                      (double)clump->count < (1 + LEAST_GROWTH) * (double)before);
        MSS_TRY(mss_relax(refiner, clump,
                          count > MULTITUDE && !is_last ? JOINING_MULTITUDE : BREATHING_OUT));
        if (is_last)
            break;
    }
    return MSS_OK;
}

static mss_status breathe(search *state, size_t count, size_t depth) {
    mss_refiner *refiner = state->refiner;
    mss_clump *trial = &state->trial;
    MSS_TRY(mss_insert_spheres(refiner, trial, depth));
    MSS_TRY(mss_relax(refiner, trial, BREATHING_IN));
    if (trial->count > count)
        MSS_TRY(mss_remove_spheres(refiner, trial, trial->count - count));
    MSS_TRY(mss_relax(refiner, trial, BREATHING_OUT));
    return judge(state, MSS_BREATH_TOLERANCE * refiner->error);
}

/* Past 100 spheres a breath costs more for each sphere, as each overlaps more others. */
static int breaths_for(const mss_refiner *refiner, size_t count) {
    if (count > MULTITUDE)
        return 0;
    return (int)fmax(MOST_BREATHS * refiner->effort * fmin(100 / (double)count, 1), FEWEST_BREATHS);
}

bool mss_whole_sphere(const mss_refiner *refiner, mss_sphere *whole) {
    const mss_lattice *lattice = &refiner->distance.lattice;
    const mss_mass_properties body = lattice->target->body;
    const double *moments = body.principal_moments,
                 gyration = sqrt((moments[0] + moments[1] + moments[2]) / (2 * body.volume));
    whole->radius = fmax(1.2 * gyration / mss_lattice_unit(lattice), refiner->bounds.min_radius);
    vec3_store(whole->centre, mss_lattice_from_world(lattice, vec3_load(body.centroid)));
    return mss_keep_bounds(refiner, whole);
}

/* One sphere is the best fit to a ball, and a thin shell is better filled than followed by a few.
 * No breath leads there, so it is tried as a start of its own. */
static mss_status try_one_sphere(search *state, size_t count) {
    mss_refiner *refiner = state->refiner;
    const bool is_speck = mss_target_is_speck(refiner->distance.lattice.target);
    if (!is_speck && refiner->error > NEARLY_PERFECT && refiner->error < MSS_POOR_FIT)
        return MSS_OK;
    mss_sphere whole;
    if (!mss_whole_sphere(refiner, &whole))
        return MSS_OK;
    state->trial.spheres[0] = whole, state->trial.count = 1;
    MSS_TRY(mss_relax(refiner, &state->trial, POLISHING));
    MSS_TRY(mss_relax(refiner, &state->trial, POLISHING));
    MSS_TRY(judge(state, is_speck ? SPECK_DOUBT : NEGLIGIBLE));
    if (state->kept->count > 1 || refiner->error < MSS_POOR_FIT)
        return MSS_OK;
    MSS_TRY(resize(refiner, &state->trial, count));
    return judge(state, 0);
}

/* Removes the useless spheres. If the score misses them, the coverage was too coarse to show what
 * they add, and a finer one decides. A multitude's is as fine as it may be, so there they stay. */
static mss_status thin_out(search *state) {
    mss_refiner *refiner = state->refiner;
    const size_t before = state->kept->count;
    MSS_TRY(mss_remove_useless(refiner, &state->trial));
    if (state->trial.count == before)
        return mss_copy_spheres(refiner->context, &state->trial, state->kept);
    MSS_TRY(judge(state, MSS_POLISH_TOLERANCE * refiner->error));
    if (state->kept->count < before || before > MULTITUDE)
        return MSS_OK;
    MSS_TRY(mss_refiner_sharpen(refiner));
    MSS_TRY(mss_remove_useless(refiner, state->kept));
    return mss_scorer_error(refiner->context, &refiner->scorer, state->kept, &refiner->error);
}

/* Replaces the spheres that were of no use, for as long as new ones are of some. */
static mss_status fill_up(search *state, size_t count) {
    mss_refiner *refiner = state->refiner;
    for (int round = 0;
         round < MOST_REFILLS && state->kept->count < count && refiner->error > NEARLY_PERFECT / 2;
         round++) {
        MSS_TRY(mss_copy_spheres(refiner->context, state->kept, &state->trial));
        MSS_TRY(mss_insert_spheres(refiner, &state->trial, count - state->trial.count));
        MSS_TRY(mss_relax(refiner, &state->trial, REFILLING));
        MSS_TRY(mss_remove_useless(refiner, &state->trial));
        MSS_TRY(judge(state, MSS_POLISH_TOLERANCE * refiner->error));
    }
    return MSS_OK;
}

static mss_status breathe_while_it_pays(search *state, size_t count) {
    mss_refiner *refiner = state->refiner;
    const int most = breaths_for(refiner, count);
    const double patience = PATIENCE * MSS_CLAMP(100 / (double)count, 1, 2);
    double mark = refiner->error;
    for (int breath = 0, idle = 0; breath < most && idle < patience; breath++, idle++) {
        const double left = 1 / (1 + (double)breath / HALVING_BREATHS);
        refiner->fraction = fmax(1 - left, (double)breath / most);
        const double share = SHALLOWEST + (DEEPEST - SHALLOWEST) * left;
        const double depth = share * (double)count + mss_random_between(&refiner->random, 1, 2);
        MSS_TRY(breathe(state, count, (size_t)depth));
        if (refiner->error < (1 - LEAST_GAIN) * mark)
            mark = refiner->error, idle = -1;
    }
    return MSS_OK;
}

static mss_status run(search *state, size_t count) {
    mss_refiner *refiner = state->refiner;
    MSS_TRY(mss_copy_spheres(refiner->context, state->kept, &state->trial));
    MSS_TRY(mss_relax(refiner, &state->trial, SETTLING));
    MSS_TRY(resize(refiner, &state->trial, count));
    MSS_TRY(judge(state, 0));

    MSS_TRY(breathe_while_it_pays(state, count));
    MSS_TRY(mss_relax(refiner, &state->trial,
                      count > MULTITUDE                 ? POLISHING_MULTITUDE
                      : refiner->effort < LITTLE_EFFORT ? BRIEF_POLISHING
                                                        : POLISHING));
    MSS_TRY(judge(state, MSS_POLISH_TOLERANCE * refiner->error));
    MSS_TRY(try_one_sphere(state, count));
    MSS_TRY(thin_out(state));
    return mss_target_is_speck(refiner->distance.lattice.target) ? MSS_OK : fill_up(state, count);
}

mss_status mss_optimise(mss_refiner *refiner, mss_clump *clump, size_t count) {
    search state = {.refiner = refiner, .kept = clump};
    const mss_status status = run(&state, count);
    free(state.trial.spheres);
    return status;
}
