/* Minimises a function of three unknowns that need not be smooth, by the simplex method of Nelder
 * and Mead (Comput. J. 7, 308-313, 1965). */
#ifndef MSS_SOLVE_NELDER_MEAD_H
#define MSS_SOLVE_NELDER_MEAD_H

#include "base/vector.h"

typedef double mss_objective(void *state, vec3 point);

typedef struct mss_trial {
    vec3 point;
    double value;
} mss_trial;

/* Tries the point that is `share` of the way from one to another. */
static inline mss_trial mss_try_between(mss_objective *objective, void *state, vec3 from, vec3 to,
                                        double share) {
    const vec3 point = vec3_along(from, vec3_sub(to, from), share);
    return (mss_trial){point, objective(state, point)};
}

static inline void mss_sort_simplex(mss_trial simplex[4]) {
    for (int i = 1; i < 4; i++)
        for (int k = i; k > 0 && simplex[k].value < simplex[k - 1].value; k--) {
            const mss_trial better = simplex[k];
            simplex[k] = simplex[k - 1], simplex[k - 1] = better;
        }
}

/* The first simplex is the origin and the three `edges` from it. */
static inline mss_trial mss_nelder_mead(mss_objective *objective, void *state, const vec3 edges[3],
                                        int steps) {
    const vec3 origin = {{0, 0, 0}};
    mss_trial simplex[4], *best = simplex, *worst = simplex + 3;
    for (int i = 0; i < 4; i++)
        simplex[i] = mss_try_between(objective, state, origin, i ? edges[i - 1] : origin, 1);
    for (mss_sort_simplex(simplex); steps-- > 0; mss_sort_simplex(simplex)) {
        const vec3 middle = vec3_scale(
            vec3_add(vec3_add(best->point, simplex[1].point), simplex[2].point), 1.0 / 3);
        mss_trial next = mss_try_between(objective, state, middle, worst->point, -1);
        if (next.value < best->value || next.value >= simplex[2].value) {
            const double share = next.value < best->value    ? -2
                                 : next.value < worst->value ? -0.5
                                                             : 0.5;
            const mss_trial other = mss_try_between(objective, state, middle, worst->point, share);
            next = other.value < next.value ? other : next;
        }
        if (next.value < worst->value)
            *worst = next;
        else
            for (int i = 1; i < 4; i++)
                simplex[i] = mss_try_between(objective, state, best->point, simplex[i].point, 0.5);
    }
    return *best;
}

#endif
