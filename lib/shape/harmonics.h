/* A star-shaped grain as a series of spherical harmonics (Garboczi, Cem. Concr. Res. 32, 2002):
 *
 *     r(theta, phi) = the sum over n, and m from -n to n, of a(n, m) Y(n, m; theta, phi).
 *
 * Y is orthonormal and has the Condon-Shortley phase, and theta is measured from z. */
#ifndef MSS_SHAPE_HARMONICS_H
#define MSS_SHAPE_HARMONICS_H

#include "mesh/mesh.h"

enum { MSS_HIGHEST_DEGREE = 200 };

typedef struct mss_complex {
    double real, imaginary;
} mss_complex;

/* Where a(n, m) is in the list of coefficients. */
static inline size_t mss_harmonic_index(int n, int m) {
    const int index = n * (n + 1) + m;
    return (size_t)index;
}

/* Takes the real part of the series up to `degree`. The mesh has the series' own mass properties.
 */
mss_status mss_mesh_from_harmonics(mss_context *context, const mss_complex *coefficients,
                                   int degree, double scale, mss_mesh **mesh);

#endif
