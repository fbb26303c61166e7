/* From a body's volume integrals to its mass properties. */
#ifndef MSS_BASE_INERTIA_H
#define MSS_BASE_INERTIA_H

#include "base/context.h"
#include "base/vector.h"

/* The integrals of 1, p and p p^T over a body, with p measured from `about`. That must be near the
 * body, or the moments of one far from the origin would be lost to rounding. */
typedef struct mss_moments {
    vec3 about;
    double volume;
    vec3 first;
    double second[3][3];
} mss_moments;

static inline vec3 mss_moments_centroid(const mss_moments *moments) {
    return vec3_along(moments->about, moments->first, 1 / moments->volume);
}

/* Adds those of another body, by the parallel axis theorem. */
void mss_moments_add(mss_moments *moments, const mss_moments *other);

/* Adds the integrals over the triangle of `about`, a and b, which lie in a plane of constant z and
 * are measured from `about`. It counts as positive if it runs anticlockwise. */
void mss_moments_add_triangle(mss_moments *moments, vec3 a, vec3 b);

/* The integrals in the world's axes, of ones that were taken along `axes`. */
mss_moments mss_moments_from_axes(const mss_moments *moments, const vec3 axes[3]);

/* The properties at density 1, all but `bounding_radius`. The volume must be positive. */
mss_mass_properties mss_moments_properties(const mss_moments *moments);

/* The same from the tensor about the centroid. */
mss_mass_properties mss_body_of_tensor(double volume, vec3 centroid, const double inertia[3][3]);

/* The reverse, about the centroid. */
mss_moments mss_body_moments(const mss_mass_properties *body);

static inline void mss_load_principal_axes(const mss_mass_properties *body, vec3 axes[3]) {
    for (int a = 0; a < 3; a++)
        axes[a] = vec3_load(body->principal_axes[a]);
}

/* That of the ball of the same volume. */
static inline double mss_equivalent_diameter(const mss_mass_properties *body) {
    return mss_cube_root(6 * body->volume / MSS_PI);
}

/* The same body with its mass and inertia multiplied by `factor`. */
mss_mass_properties mss_body_weighed(mss_mass_properties body, double factor);

/* Gives the caller of a public function the properties `unit`, of density 1, at `density`. */
mss_status mss_properties_deliver(mss_context *context, mss_mass_properties unit, double density,
                                  mss_mass_properties *theirs);

#endif
