/* Sums the series on parallels and meridians, which are both the mesh's vertices and the nodes of a
 * quadrature that is exact for the volume. */
#include "shape/harmonics.h"

#include "base/number.h"
#include "mesh/repair/closed_mesh.h"
#include "shape/rings.h"

/* From pole to pole, for each degree: the cube of the series has three times as many. */
enum { STEPS_PER_DEGREE = 3, FEWEST_STEPS = 60 };

/* A series that is cut short can dip below zero in a thin grain. The radius is kept above this
 * share of its mean, and in at most this share of the directions. */
#define LEAST_RADIUS 1e-3
#define MOST_RAISED 0.1

typedef struct series {
    mss_context *context;
    const mss_complex *coefficients;
    int degree, steps;
    double scale;
    vec3 *turns; /* 2 * steps of them. */
    mss_surface surface;
    mss_moments moments;
    double raised; /* The solid angle in which the radius was. */
} series;

/* Adds up the Fourier coefficients of the radius along a parallel. The normalised Legendre
 * functions come from their usual recurrence in n, which is stable. */
static void sum_degrees(const series *job, double cosine, double sine, mss_complex *orders) {
    double diagonal = job->scale / sqrt(4 * MSS_PI);
    for (int m = 0; m <= job->degree; m++) {
        const double sign = !m ? 0 : m % 2 ? -1 : 1;
        double before = 0, legendre = diagonal, last_factor = 1;
        for (int n = m; n <= job->degree; n++) {
            const mss_complex own = job->coefficients[mss_harmonic_index(n, m)],
                              opposite = job->coefficients[mss_harmonic_index(n, -m)];
            orders[m].real += legendre * (own.real + sign * opposite.real);
            orders[m].imaginary += legendre * (own.imaginary - sign * opposite.imaginary);
            const double factor = sqrt((2.0 * n + 1) * (2 * n + 3) / ((n + 1 - m) * (n + 1 + m))),
                         next = factor * (cosine * legendre - before / last_factor);
            before = legendre, legendre = next, last_factor = factor;
        }
        diagonal *=
            fabs(diagonal) > 1e-100 * job->scale ? -sine * sqrt((2.0 * m + 3) / (2 * m + 2)) : 0;
    }
}

/* The solid angle of a parallel, by the rule of Clenshaw and Curtis (Numer. Math. 2, 1960). */
static double solid_angle(const series *job, int parallel) {
    double sum = 1;
    for (int k = 2; k <= job->steps; k += 2)
        sum -=
            (k < job->steps ? 2 : 1) * job->turns[k * parallel % (2 * job->steps)].x / (k * k - 1);
    return (parallel % job->steps ? 4 : 2) * MSS_PI * sum / job->steps;
}

/* Adds the integrals over a thin cone from the origin. */
static void weigh_cone(mss_moments *moments, vec3 tip, double volume) {
    moments->volume += volume;
    moments->first = vec3_along(moments->first, tip, 0.75 * volume);
    for (int k = 0; k < 9; k++)
        moments->second[k / 3][k % 3] += 0.6 * volume * (tip.at[k / 3] * tip.at[k % 3]);
}

static mss_status add_parallel(series *job, int parallel, double least_radius) {
    const double cosine = job->turns[parallel].x, sine = job->turns[parallel].y;
    const int around = parallel % job->steps ? 2 * job->steps : 1;
    const double weight = solid_angle(job, parallel) / around;
    mss_complex orders[MSS_HIGHEST_DEGREE + 1] = {{0, 0}};
    sum_degrees(job, cosine, sine, orders);
    for (int i = 0; i < around; i++) {
        double radius = 0;
        for (int m = 0; m <= job->degree; m++) {
            const vec3 wave = job->turns[m * i % around];
            radius += orders[m].real * wave.x - orders[m].imaginary * wave.y;
        }
        job->raised += radius < least_radius ? weight : 0;
        radius = fmax(radius, least_radius);
        const vec3 point =
            vec3_scale(vec3_of(sine * job->turns[i].x, sine * job->turns[i].y, cosine), radius);
        weigh_cone(&job->moments, point, weight * radius * radius * radius / 3);
        MSS_TRY(mss_surface_add_vertex(job->context, &job->surface, point));
    }
    return MSS_OK;
}

static mss_status run(series *job, mss_mesh **mesh) {
    mss_context *context = job->context;
    const double mean_radius = job->scale * job->coefficients->real / sqrt(4 * MSS_PI);
    if (!(mean_radius > 1e-30 && mean_radius < 1e30))
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the first coefficient gives a mean radius of %s, which no grain has",
                        MSS_NUMBER(mean_radius));
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_TRIANGLES, 4.0 * job->steps * (job->steps - 1),
                            "the mesh"));
    MSS_TRY(MSS_ALLOCATE(context, job->turns, 2 * (size_t)job->steps));
    for (int i = 0; i < 2 * job->steps; i++)
        job->turns[i] = mss_turn(i, 2 * job->steps);
    for (int parallel = job->steps; parallel >= 0; parallel--)
        MSS_TRY(add_parallel(job, parallel, LEAST_RADIUS * mean_radius));

    const double raised = job->raised / (4 * MSS_PI);
    if (raised > MOST_RAISED)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the series gives a negative radius in %d%% of the directions, so it is no "
                        "grain's; check its convention",
                        (int)round(100 * raised));
    if (raised > 0)
        mss_warn(context,
                 "the series gives a negative radius in %s%% of the directions, which was taken as "
                 "nearly zero",
                 mss_number_text(100 * raised, 2).text);
    MSS_TRY(mss_join_rings(context, &job->surface, 2 * job->steps, true));
    MSS_TRY(mss_mesh_from_shells(context, &job->surface, false, mesh));
    mss_mesh_set_moments(*mesh, &job->moments);
    return MSS_OK;
}

mss_status mss_mesh_from_harmonics(mss_context *context, const mss_complex *coefficients,
                                   int degree, double scale, mss_mesh **mesh) {
    const int steps = MSS_MAX(STEPS_PER_DEGREE * (degree + degree % 2), FEWEST_STEPS);
    series job = {context, coefficients, degree, steps, .scale = scale};
    const mss_status status = run(&job, mesh);
    free(job.turns);
    mss_surface_free(&job.surface);
    return status;
}
