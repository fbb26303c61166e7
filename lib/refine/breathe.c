/* The search for a better clump. Relaxing alone finds the nearest local optimum, where some spheres
 * crowd each other while a corner goes bare. So the clump breathes: it takes in a few spheres at
 * its worst gaps, relaxes, gives up as many of those missed least, relaxes again, and keeps the
 * result if it is better. */
#include "base/random.h"
#include "refine/refiner.h"

#define SETTLING ((mss_schedule){16, 40, 1.2, 0.5})
#define BREATHING_IN ((mss_schedule){8, 40, 1.2, 0.5})
#define BREATHING_OUT ((mss_schedule){12, 40, 1.2, 0.3})
#define POLISHING ((mss_schedule){32, 128, 1.0, 0.05})

typedef struct search {
    mss_refiner *refiner;
    mss_clump *best, trial;
    double best_dice;
} search;

/* Keeps the trial if it holds together and is the best so far. */
static mss_status judge(search *state) {
    bool connected;
    MSS_TRY(mss_reconnect(state->refiner, &state->trial, &connected));
    const double dice = connected ? mss_refiner_score(state->refiner, &state->trial) : 0;
    if (dice > state->best_dice) {
        state->best_dice = dice;
        return mss_copy_spheres(state->refiner->context, &state->trial, state->best);
    }
    MSS_TRY(mss_copy_spheres(state->refiner->context, state->best, &state->trial));
    mss_refiner_score(state->refiner, &state->trial);
    return MSS_OK;
}

/* Goes by a quarter of the spheres at most, so that the rest can adapt. */
static mss_status resize(mss_refiner *refiner, mss_clump *clump, size_t count) {
    for (size_t before = 0; clump->count != count && clump->count != before;) {
        before = clump->count;
        const size_t most = before / 4 + 1;
        mss_refiner_score(refiner, clump);
        MSS_TRY(before < count ? mss_insert_spheres(refiner, clump, MSS_MIN(count - before, most))
                               : mss_remove_spheres(refiner, clump, MSS_MIN(before - count, most)));
        MSS_TRY(mss_relax(refiner, clump, BREATHING_IN));
        MSS_TRY(mss_progress(refiner->context, "refining", 0));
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
    return judge(state);
}

static mss_status run(search *state, size_t count) {
    mss_refiner *refiner = state->refiner;
    mss_context *context = refiner->context;
    MSS_TRY(mss_copy_spheres(context, state->best, &state->trial));
    if (state->best->count <= count)
        state->best_dice = mss_refiner_score(refiner, state->best);
    MSS_TRY(mss_relax(refiner, &state->trial, SETTLING));
    MSS_TRY(resize(refiner, &state->trial, count));
    MSS_TRY(judge(state));

    const int breaths = (int)24;
    for (int breath = 0; breath < breaths; breath++) {
        const double done = (double)breath / breaths;
        MSS_TRY(mss_progress(context, "refining", done));
        const double share = 0.2 * (1 - done) * (1 - done) + 0.02;
        const double depth = share * (double)count + mss_random_between(&refiner->random, 1, 2);
        MSS_TRY(breathe(state, count, (size_t)depth));
    }
    MSS_TRY(mss_relax(refiner, &state->trial, POLISHING));
    state->best_dice -= 0.02 * (1 - state->best_dice);
    MSS_TRY(judge(state));
    return mss_remove_useless(refiner, state->best);
}

mss_status mss_optimise(mss_refiner *refiner, mss_clump *clump, size_t count) {
    search state = {.refiner = refiner, .best = clump};
    const mss_status status = run(&state, count);
    free(state.trial.spheres);
    return status;
}
