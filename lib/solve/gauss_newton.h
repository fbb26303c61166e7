/* One sphere's block of a Gauss-Newton system. Its unknowns are x, y, z and the radius, and a point
 * of its surface with the normal n moves outwards by J . step, where J is n followed by 1. */
#ifndef MSS_SOLVE_GAUSS_NEWTON_H
#define MSS_SOLVE_GAUSS_NEWTON_H

#include "base/vector.h"

/* It is also the metric in which steps are projected onto constraints. */
typedef struct mss_inverse_hessian {
    double at[4][4];
} mss_inverse_hessian;

static inline double mss_dot4(const double a[4], const double b[4]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/* Adds J J^T to a sum. */
static inline void mss_add_gauss_newton(double sum[4][4], vec3 normal, double weight) {
    const double j[4] = {normal.x, normal.y, normal.z, 1};
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++)
            sum[a][b] += weight * j[a] * j[b];
}

/* Inverts such a sum, with the centre damped, by eliminating the radius and taking cofactors. */
static inline mss_inverse_hessian mss_invert_gauss_newton(const double sum[4][4], double damping) {
    const double count = sum[3][3];
    const vec3 mean = vec3_scale(vec3_load(sum[3]), 1 / count);
    vec3 rows[3];
    for (int a = 0; a < 3; a++) {
        rows[a] = vec3_along(vec3_load(sum[a]), mean, -count * mean.at[a]);
        rows[a].at[a] += damping;
    }
    const double scale = 1 / vec3_dot(rows[0], vec3_cross(rows[1], rows[2]));
    mss_inverse_hessian inverse;
    inverse.at[3][3] = 1 / count;
    for (int a = 0; a < 3; a++) {
        const vec3 row = vec3_scale(vec3_cross(rows[(a + 1) % 3], rows[(a + 2) % 3]), scale);
        vec3_store(inverse.at[a], row);
        inverse.at[a][3] = inverse.at[3][a] = -vec3_dot(row, mean);
        inverse.at[3][3] += mean.at[a] * vec3_dot(row, mean);
    }
    return inverse;
}

/* Turns the last step into the next: `rate` of a Newton step against `descent`, which is minus the
 * gradient, on top of Polyak's momentum (USSR Comput. Math. Math. Phys. 4, 1964). Neither the
 * centre nor the radius moves by more than a small share of `radius`. */
static inline void mss_gauss_newton_step(const mss_inverse_hessian *inverse,
                                         const double descent[4], double rate, double radius,
                                         double step[4]) {
    const double momentum = 0.6, longest_share = 0.15;
    for (int a = 0; a < 4; a++) {
        step[a] *= momentum;
        for (int b = 0; b < 4; b++)
            step[a] += rate * inverse->at[a][b] * descent[b];
    }
    const double length = fmax(vec3_length(vec3_load(step)), fabs(step[3]));
    for (int a = 0; a < 4 && length > longest_share * radius; a++)
        step[a] *= longest_share * radius / length;
}

/* Damping that grows with the samples, from a floor that keeps a sum of few of them regular. */
static inline double mss_damping(double per_sample, double samples) {
    const double least = 0.3;
    return per_sample * samples + least;
}

#endif
