/* Steps towards the minimum of a smooth function of many unknowns, by the limited-memory BFGS
 * method (Nocedal, Math. Comp. 35, 773-782, 1980). The caller keeps the unknowns, and takes turns:
 *
 *     mss_lbfgs_propose(); take `step`, or change it to what was taken; fill `gradient`;
 *     mss_lbfgs_learn()
 *
 * Unknowns should be scaled so that the second derivatives are about 1. */
#ifndef MSS_SOLVE_LBFGS_H
#define MSS_SOLVE_LBFGS_H

#include "base/lanes.h"
#include "base/memory.h"

enum { MSS_LBFGS_MEMORY = 5 };

typedef struct mss_secant {
    float *step, *change; /* The change is the gradient's. */
    double curvature;     /* Their dot product. */
} mss_secant;

typedef struct mss_lbfgs {
    const mss_context *context;
    int threads;
    size_t size; /* A multiple of LANES. */
    float *gradient, *step;

    mss_secant secants[MSS_LBFGS_MEMORY + 1]; /* The step under way, then the newest first. */
    size_t known;
    double compliance; /* The inverse Hessian, in the directions that no secant tells of. */
    float *storage;
    double *sums;
} mss_lbfgs;

/* Free it even if this fails. No result depends on `threads`. */
mss_status mss_lbfgs_create(mss_context *context, size_t unknowns, int threads, mss_lbfgs *solver);
void mss_lbfgs_free(mss_lbfgs *solver);

void mss_lbfgs_propose(mss_lbfgs *solver);
void mss_lbfgs_learn(mss_lbfgs *solver);

/* Makes the next step one of steepest descent. */
void mss_lbfgs_forget(mss_lbfgs *solver);

/* Stores scale * (a + factor * b) in `result`, and returns its dot product with `with`. */
typedef struct mss_combination {
    float *result;
    const float *a, *b, *with;
    float scale, factor;
} mss_combination;

MSS_DECLARE_KERNEL(double, mss_combine, const mss_combination *job, size_t from, size_t to);

#endif
