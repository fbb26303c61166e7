/* Keeps spheres within the limits. A confined sphere's radius is at most its centre's distance from
 * the boundary plus the protrusion allowed, so no point of it is further outside than that. */
#ifndef MSS_REFINE_CONFINE_H
#define MSS_REFINE_CONFINE_H

#include "refine/refiner.h"

enum { MSS_CONTACTS = 6 };

/* The boundary points that have lately been nearest to one sphere. */
typedef struct mss_contacts {
    int count;
    vec3 points[MSS_CONTACTS];
} mss_contacts;

/* How readily each of x, y, z and the radius gives way to a push: an inverse Hessian. */
typedef struct mss_compliance {
    double at[4][4];
} mss_compliance;

/* Shrinks a sphere as far as the limits demand. Returns false if that leaves it too small. */
bool mss_keep_limits(const mss_refiner *refiner, mss_sphere *sphere);

/* Moves a sphere by the step nearest to `step` that keeps the limits, and stores that step. */
void mss_step_within_limits(const mss_refiner *refiner, const mss_compliance *compliance,
                            mss_contacts *contacts, double step[4], mss_sphere *sphere);

/* In the world's units. */
static inline double mss_bounded_radius(const mss_options *options, double radius) {
    radius = MSS_MAX(radius, options->min_radius);
    return options->max_radius > 0 ? MSS_MIN(radius, options->max_radius) : radius;
}

#endif
