/* Keeps spheres within the bounds. A confined sphere's radius is at most its centre's distance from
 * the boundary plus the protrusion allowed, so no point of it is further outside than that. */
#ifndef MSS_REFINE_CONFINE_H
#define MSS_REFINE_CONFINE_H

#include "refine/refiner.h"
#include "solve/gauss_newton.h"

enum { MSS_ACTIVE_CONSTRAINTS = 6 };

/* The boundary points that have lately been nearest to one sphere. */
typedef struct mss_active_constraints {
    int count;
    vec3 points[MSS_ACTIVE_CONSTRAINTS];
} mss_active_constraints;

/* Shrinks a sphere as far as the bounds demand. Returns false if that leaves it too small. */
bool mss_keep_bounds(const mss_refiner *refiner, mss_sphere *sphere);

/* Moves a sphere by the step nearest to `step` that keeps the bounds, and stores that step. */
void mss_step_within_bounds(const mss_refiner *refiner, const mss_inverse_hessian *inverse_hessian,
                            mss_active_constraints *active, double step[4], mss_sphere *sphere);

#endif
