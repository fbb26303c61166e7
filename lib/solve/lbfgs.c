/* The two-loop recursion of L-BFGS. Sums are taken in fixed blocks, whatever the threads. */
#include "solve/lbfgs.h"

#include "base/parallel.h"
#include "base/vector.h"

#include <string.h>

enum { BLOCK = 128 * LANES, SECANTS = MSS_LBFGS_MEMORY + 1 };

/* For a first step, which must not overshoot. */
#define CAUTIOUS_COMPLIANCE 0.25

static size_t block_count(const mss_lbfgs *solver) {
    return (solver->size + BLOCK - 1) / BLOCK;
}

mss_status mss_lbfgs_create(mss_context *context, size_t unknowns, int threads, mss_lbfgs *solver) {
    const size_t size = (unknowns + LANES - 1) / LANES * LANES;
    *solver = (mss_lbfgs){.context = context, .threads = threads, .size = size};
    MSS_TRY(MSS_ALLOCATE(context, solver->storage, (2 * SECANTS + 1) * size));
    MSS_TRY(MSS_ALLOCATE(context, solver->sums, block_count(solver)));
    solver->gradient = solver->storage;
    for (size_t i = 0; i < SECANTS; i++) {
        solver->secants[i].step = solver->storage + (2 * i + 1) * size;
        solver->secants[i].change = solver->secants[i].step + size;
    }
    mss_lbfgs_forget(solver);
    return MSS_OK;
}

void mss_lbfgs_free(mss_lbfgs *solver) {
    free(solver->storage);
    free(solver->sums);
}

void mss_lbfgs_forget(mss_lbfgs *solver) {
    solver->known = 0;
    solver->compliance = CAUTIOUS_COMPLIANCE;
}

typedef struct combining {
    const mss_lbfgs *solver;
    mss_combination job;
} combining;

static void combine_block(void *shared, size_t block, int worker) {
    (void)worker;
    const combining *work = shared;
    const mss_lbfgs *solver = work->solver;
    solver->sums[block] = MSS_DISPATCH(solver->context, mss_combine)(
        &work->job, block * BLOCK, MSS_MIN((block + 1) * BLOCK, solver->size));
}

static double combine(const mss_lbfgs *solver, float *result, double scale, const float *a,
                      double factor, const float *b, const float *with) {
    combining work = {solver, {result, a, b, with, (float)scale, (float)factor}};
    mss_parallel_for(solver->context, solver->threads, block_count(solver), combine_block, &work);
    double sum = 0;
    for (size_t block = 0; block < block_count(solver); block++)
        sum += solver->sums[block];
    return sum;
}

/* Each pass also takes the dot product that the next one needs. */
void mss_lbfgs_propose(mss_lbfgs *solver) {
    const mss_secant *past = solver->secants + 1;
    const size_t known = solver->known;
    float *step = solver->step = solver->secants->step, *before = solver->secants->change;
    double shares[MSS_LBFGS_MEMORY];
    double dot = combine(solver, before, -1, solver->gradient, 0, solver->gradient, past->step);
    if (!known)
        combine(solver, step, solver->compliance, before, 0, before, before);
    for (size_t i = 0; i < known; i++) {
        const bool is_last = i + 1 == known;
        shares[i] = dot / past[i].curvature;
        dot = combine(solver, step, is_last ? solver->compliance : 1, i ? step : before, -shares[i],
                      past[i].change, is_last ? past[i].change : past[i + 1].step);
    }
    for (size_t i = known; i-- > 0;)
        dot = combine(solver, step, 1, step, shares[i] - dot / past[i].curvature, past[i].step,
                      past[i ? i - 1 : 0].change);
}

void mss_lbfgs_learn(mss_lbfgs *solver) {
    mss_secant taken = solver->secants[0];
    float *change = taken.change;
    taken.curvature = combine(solver, change, 1, change, 1, solver->gradient, taken.step);
    const double squared = combine(solver, change, 1, change, 0, change, change);
    /* Where the function is not convex, a secant would lead uphill. */
    if (!(taken.curvature > 0 && squared > 0))
        return;
    solver->compliance = taken.curvature / squared;
    solver->known = MSS_MIN(solver->known + 1, MSS_LBFGS_MEMORY);
    solver->secants[0] = solver->secants[SECANTS - 1];
    memmove(solver->secants + 2, solver->secants + 1, (SECANTS - 2) * sizeof taken);
    solver->secants[1] = taken;
}
