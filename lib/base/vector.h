/* Points and directions in space, and other small maths. */
#ifndef MSS_BASE_VECTOR_H
#define MSS_BASE_VECTOR_H

#include <float.h>
#include <math.h>
#include <stdbool.h>

#define MSS_PI 3.14159265358979323846

/* These evaluate their arguments twice, and unlike fmin() and fmax() need no call. */
#define MSS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define MSS_MAX(a, b) ((a) > (b) ? (a) : (b))
#define MSS_CLAMP(value, low, high) MSS_MIN(MSS_MAX(value, low), high)

typedef union vec3 {
    struct {
        double x, y, z;
    };
    double at[3];
} vec3;

static inline vec3 vec3_of(double x, double y, double z) {
    return (vec3){{x, y, z}};
}

static inline vec3 vec3_load(const double at[3]) {
    return vec3_of(at[0], at[1], at[2]);
}

static inline void vec3_store(double at[3], vec3 a) {
    at[0] = a.x, at[1] = a.y, at[2] = a.z;
}

static inline vec3 vec3_add(vec3 a, vec3 b) {
    return vec3_of(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline vec3 vec3_sub(vec3 a, vec3 b) {
    return vec3_of(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline vec3 vec3_scale(vec3 a, double factor) {
    return vec3_of(a.x * factor, a.y * factor, a.z * factor);
}

/* The point `length` steps from `from`. */
static inline vec3 vec3_along(vec3 from, vec3 step, double length) {
    return vec3_add(from, vec3_scale(step, length));
}

static inline double vec3_dot(vec3 a, vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return vec3_of(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double vec3_length(vec3 a) {
    return sqrt(vec3_dot(a, a));
}

static inline double vec3_distance(vec3 a, vec3 b) {
    return vec3_length(vec3_sub(a, b));
}

static inline vec3 vec3_unit(vec3 a) {
    return vec3_scale(a, 1 / vec3_length(a));
}

static inline vec3 vec3_min(vec3 a, vec3 b) {
    return vec3_of(MSS_MIN(a.x, b.x), MSS_MIN(a.y, b.y), MSS_MIN(a.z, b.z));
}

static inline vec3 vec3_max(vec3 a, vec3 b) {
    return vec3_of(MSS_MAX(a.x, b.x), MSS_MAX(a.y, b.y), MSS_MAX(a.z, b.z));
}

/* Completes a right-handed orthonormal basis whose third axis is the unit vector `pole`, and whose
 * first is along `across`, which must be perpendicular to it. */
static inline void vec3_basis(vec3 pole, vec3 across, vec3 axes[3]) {
    axes[0] = vec3_unit(across);
    axes[1] = vec3_cross(pole, axes[0]);
    axes[2] = pole;
}

/* The same with any first axis. */
static inline void vec3_basis_about(vec3 pole, vec3 axes[3]) {
    vec3_basis(pole, vec3_cross(pole, fabs(pole.x) < 0.6 ? vec3_of(1, 0, 0) : vec3_of(0, 1, 0)),
               axes);
}

/* The same for a direction of any length. For z, or for zero, the basis is x, y, z. */
static inline void vec3_basis_along(vec3 direction, vec3 axes[3]) {
    const bool is_zero = vec3_dot(direction, direction) <= DBL_MIN;
    const vec3 pole = is_zero ? vec3_of(0, 0, 1) : vec3_unit(direction);
    vec3_basis(pole, vec3_cross(fabs(pole.y) < 0.7 ? vec3_of(0, 1, 0) : vec3_of(1, 0, 0), pole),
               axes);
}

/* The components of `a` along three orthonormal axes, and the reverse. */
static inline vec3 vec3_into_axes(const vec3 axes[3], vec3 a) {
    return vec3_of(vec3_dot(axes[0], a), vec3_dot(axes[1], a), vec3_dot(axes[2], a));
}

static inline vec3 vec3_from_axes(const vec3 axes[3], vec3 a) {
    return vec3_along(vec3_along(vec3_scale(axes[0], a.x), axes[1], a.y), axes[2], a.z);
}

/* Maths libraries differ in the last bits of cbrt(), and refinement would magnify that. So only its
 * first 24 bits are taken, and Newton's method finds the rest. */
static inline double mss_cube_root(double value) {
    if (!isnormal(value))
        return cbrt(value);
    int exponent;
    double root = round(0x1p24 * frexp(cbrt(value), &exponent));
    root = ldexp(root, exponent - 24);
    for (int step = 0; step < 2; step++)
        root += (value / (root * root) - root) / 3;
    return root;
}

#endif
