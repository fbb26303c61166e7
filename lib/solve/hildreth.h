/* Projection onto inequality constraints, by Hildreth's method for quadratic programs (Naval Res.
 * Logist. Quart. 4, 79-85, 1957): each constraint in turn adjusts its Lagrange multiplier, until
 * none has to. */
#ifndef MSS_SOLVE_HILDRETH_H
#define MSS_SOLVE_HILDRETH_H

#include "solve/gauss_newton.h"

/* A sphere that a constraint acts on. */
typedef struct mss_constrained {
    const mss_inverse_hessian *metric;
    double normal[4]; /* The constraint's gradient. */
    double move[4];   /* Receives how far the sphere must go. */
} mss_constrained;

/* A constraint that holds, and pushes on nothing, needs no visit. */
static inline bool mss_is_slack(double excess, double multiplier) {
    return excess <= 0 && multiplier == 0;
}

/* Visits a constraint that is violated by `excess`. Returns by how much that changes its value. */
static inline double mss_hildreth_visit(double excess, double *multiplier, mss_constrained *spheres,
                                        int count) {
    double response = 0;
    for (mss_constrained *own = spheres; own < spheres + count; own++) {
        for (int a = 0; a < 4; a++)
            own->move[a] = mss_dot4(own->metric->at[a], own->normal);
        response += mss_dot4(own->move, own->normal);
    }
    const double change = MSS_MAX(excess / response, -*multiplier);
    *multiplier += change;
    for (int k = 0; k < 4 * count; k++)
        spheres[k / 4].move[k % 4] *= -change;
    return fabs(change * response);
}

#endif
