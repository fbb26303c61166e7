/* An axis of symmetry is a stationary point of every moment of a solid, as a function of direction
 * (Martinet, Soler, Holzschuch and Sillion, ACM Trans. Graph. 25, 2006). The fourth moment shows
 * the axes of a tetrahedron and a cube, and the sixth those of an icosahedron. */
#include "shape/poles.h"

#include "base/spiral.h"

enum { HIGHEST = 6, DIRECTIONS = 256, CLIMBING_STEPS = 300 };

/* A form in x, y and z of some degree: at[i][j] multiplies x^i, y^j and the power of z that is
 * left. */
typedef struct form {
    double at[HIGHEST + 1][HIGHEST + 1];
} form;

/* Over a tetrahedron with one corner at the origin, the integral of (w . p)^n is in proportion to
 * its volume and to the sum of all products of n of the other corners' w . p. */
static void add_tetrahedron(mss_triangle corners, form moments[HIGHEST + 1]) {
    form sums[HIGHEST + 1] = {{{{vec3_dot(corners.at[0], mss_triangle_normal(corners))}}}};
    for (const vec3 *p = corners.at; p < corners.at + 3; p++)
        for (int n = 0; n < HIGHEST; n++)
            for (int i = 0; i <= n; i++)
                for (int j = 0; i + j <= n; j++) {
                    sums[n + 1].at[i + 1][j] += p->x * sums[n].at[i][j];
                    sums[n + 1].at[i][j + 1] += p->y * sums[n].at[i][j];
                    sums[n + 1].at[i][j] += p->z * sums[n].at[i][j];
                }
    for (int n = 4; n <= HIGHEST; n += 2)
        for (int i = 0; i <= n; i++)
            for (int j = 0; i + j <= n; j++)
                moments[n].at[i][j] += sums[n].at[i][j];
}

static vec3 gradient(const form *moment, int degree, vec3 w) {
    double powers[3][HIGHEST + 2]; /* From the power -1 on, which only ever multiplies 0. */
    for (int a = 0; a < 3; a++)
        for (int k = 0; k < HIGHEST + 2; k++)
            powers[a][k] = k < 2 ? 1 : powers[a][k - 1] * w.at[a];
    const double *x = powers[0] + 1, *y = powers[1] + 1, *z = powers[2] + 1;
    vec3 sum = {{0, 0, 0}};
    for (int i = 0; i <= degree; i++)
        for (int j = 0, k = degree - i; k >= 0; j++, k--)
            sum = vec3_along(sum,
                             vec3_of(i * x[i - 1] * y[j] * z[k], j * x[i] * y[j - 1] * z[k],
                                     k * x[i] * y[j] * z[k - 1]),
                             moment->at[i][j]);
    return sum;
}

/* Starts from the best of many directions. On a circle a form's curvature is at most its degree
 * squared times half its range, which gives a step that cannot overshoot. */
static void find_extremes(const form *moment, int degree, vec3 extremes[2]) {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (int i = 0; i < DIRECTIONS; i++) {
        const vec3 w = mss_spiral_direction(i, 2 * DIRECTIONS);
        const double value = vec3_dot(gradient(moment, degree, w), w) / degree;
        if (value < low)
            low = value, extremes[0] = w;
        if (value > high)
            high = value, extremes[1] = w;
    }
    for (int step = 0; step < 2 * CLIMBING_STEPS && high - low > 1e-12 * high; step++) {
        vec3 *w = &extremes[step % 2];
        const vec3 slope = gradient(moment, degree, *w);
        const double rate = (step % 2 ? 2 : -2) / (degree * degree * (high - low));
        *w = vec3_unit(vec3_along(*w, vec3_along(slope, *w, -vec3_dot(slope, *w)), rate));
    }
}

void mss_find_poles(const mss_mesh *mesh, vec3 poles[MSS_POLES]) {
    form moments[HIGHEST + 1] = {0};
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        mss_triangle corners = mss_triangle_from(mss_surface_triangle(&mesh->boundary.surface, t),
                                                 vec3_load(mesh->body.centroid));
        for (int k = 0; k < 3; k++)
            corners.at[k] = vec3_scale(corners.at[k], 1 / mesh->body.bounding_radius);
        add_tetrahedron(corners, moments);
    }
    find_extremes(&moments[4], 4, poles);
    find_extremes(&moments[6], 6, poles + 2);
}
