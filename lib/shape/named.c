/* Each shape gives a surface that lies within it, and the integrals of the shape itself. */
#include "shape/named.h"

#include "mesh/repair/closed_mesh.h"
#include "shape/hull.h"
#include "shape/rings.h"

/* The vertices in a ring. Rotations of most low orders take them to each other. */
enum { AROUND = 120, QUARTER = AROUND / 4 };

#define GOLDEN_RATIO 1.6180339887498949

typedef struct mss_shape_maker {
    mss_context *context;
    mss_surface surface;
    double volume;
    vec3 spread; /* The integrals of x^2, y^2 and z^2. */
} maker;

static double signed_power(double value, double exponent) {
    return exponent == 1 || value == 0 ? value : copysign(pow(fabs(value), exponent), value);
}

/* A superellipse with these half axes, at the height `half.z`. An exponent of 1 is an ellipse. */
static mss_status add_ring(maker *job, vec3 half, double exponent) {
    for (int i = 0; i < (half.x > 0 ? AROUND : 1); i++) {
        const vec3 turn = mss_turn(i, AROUND);
        MSS_TRY(mss_surface_add_vertex(job->context, &job->surface,
                                       vec3_of(half.x * signed_power(turn.x, exponent),
                                               half.y * signed_power(turn.y, exponent), half.z)));
    }
    return MSS_OK;
}

static mss_status add_circle(maker *job, double radius, double z) {
    return add_ring(job, vec3_of(radius, radius, z), 1);
}

/* ---- Superquadrics */

static double beta(double a, double b) {
    return tgamma(a) * tgamma(b) / tgamma(a + b);
}

/* The integral of x^p y^q z^r over the superellipsoid with half axes of 1, for even powers (Jaklic
 * and Solina, IEEE Trans. Syst. Man Cybern. B 33, 2003). */
static double superquadric_moment(double along, double across, int p, int q, int r) {
    return 2 * along * across / (p + q + 2) *
           beta((r + 1) * along / 2, (p + q + 2) * along / 2 + 1) *
           beta((q + 1) * across / 2, (p + 1) * across / 2);
}

/* (|x/a|^n2 + |y/b|^n2)^(n1/n2) + |z/c|^n1 = 1. */
static mss_status make_superquadric(maker *job, const double *sizes) {
    const vec3 half = vec3_scale(vec3_load(sizes), 0.5);
    if (fmin(half.x, fmin(half.y, half.z)) == 0 || fmin(sizes[3], sizes[4]) < 1 ||
        fmax(sizes[3], sizes[4]) > 100)
        return MSS_ERROR_ARGUMENT;
    const double along = 2 / sizes[3], across = 2 / sizes[4], box = half.x * half.y * half.z;
    job->volume = box * superquadric_moment(along, across, 0, 0, 0);
    for (int a = 0; a < 3; a++)
        job->spread.at[a] = box * half.at[a] * half.at[a] *
                            superquadric_moment(along, across, a < 2 ? 2 : 0, 0, a < 2 ? 0 : 2);
    for (int ring = -QUARTER; ring <= QUARTER; ring++) {
        const vec3 latitude = mss_turn(AROUND + ring, AROUND);
        const double width = signed_power(latitude.x, along);
        MSS_TRY(add_ring(
            job, vec3_of(half.x * width, half.y * width, half.z * signed_power(latitude.y, along)),
            across));
    }
    return mss_join_rings(job->context, &job->surface, AROUND, true);
}

static mss_status make_ellipsoid(maker *job, const double *sizes) {
    return make_superquadric(job, (double[]){sizes[0], sizes[1], sizes[2], 2, 2});
}

static mss_status make_sphere(maker *job, const double *sizes) {
    return make_ellipsoid(job, (double[]){sizes[0], sizes[0], sizes[0]});
}

/* ---- Other bodies of revolution */

/* Adds the integrals of a hollow cylinder about the origin. */
static void weigh_cylinder(maker *job, double radius, double bore_radius, double length) {
    const double volume = MSS_PI * (radius - bore_radius) * (radius + bore_radius) * length,
                 across = (radius * radius + bore_radius * bore_radius) / 4;
    job->volume += volume;
    job->spread = vec3_along(job->spread, vec3_of(across, across, length * length / 12), volume);
}

/* Adds those of two spherical caps. They are polynomials of degree four in the depth below the
 * apex, for which Gauss's rule of three points is exact. */
static void weigh_caps(maker *job, double curve_radius, double height, double apex) {
    for (int node = -1; node <= 1; node++) {
        const double depth = height * (1 + node * sqrt(0.6)) / 2, z = apex - depth,
                     square = depth * (2 * curve_radius - depth),
                     volume = MSS_PI * square * height * (node ? 5 : 8) / 9;
        job->volume += volume;
        job->spread = vec3_along(job->spread, vec3_of(square / 4, square / 4, z * z), volume);
    }
}

static mss_status make_tablet(maker *job, const double *sizes) {
    const double radius = sizes[0] / 2, band = sizes[1], cap = sizes[2], apex = band / 2 + cap;
    if (radius == 0 || apex == 0 || cap > radius)
        return MSS_ERROR_ARGUMENT;
    const double curve_radius = cap > 0 ? (radius * radius + cap * cap) / (2 * cap) : 0,
                 arc = 2 * atan(cap / radius);
    weigh_cylinder(job, radius, 0, band);
    weigh_caps(job, curve_radius, cap, apex);

    /* Each half has `rings` rings, from its apex to the band. With no band they share the last. */
    const int rings = cap > 0 ? QUARTER : 1;
    for (int i = 0; i < 2 * rings + 2; i++) {
        const int ring = MSS_MIN(i, 2 * rings + 1 - i);
        const double side = i <= rings ? -1 : 1, half_chord = sin(arc * ring / rings / 2);
        if (ring < rings)
            MSS_TRY(add_circle(job, curve_radius * sin(arc * ring / rings),
                               side * (apex - 2 * curve_radius * half_chord * half_chord)));
        else if (band > 0 || side < 0)
            MSS_TRY(add_circle(job, radius, side * band / 2));
    }
    return mss_join_rings(job->context, &job->surface, AROUND, true);
}

static mss_status make_cylinder(maker *job, const double *sizes) {
    return make_tablet(job, (double[]){sizes[0], sizes[1], 0});
}

static mss_status make_capsule(maker *job, const double *sizes) {
    return sizes[1] < sizes[0]
               ? MSS_ERROR_ARGUMENT
               : make_tablet(job, (double[]){sizes[0], sizes[1] - sizes[0], sizes[0] / 2});
}

static mss_status make_tube(maker *job, const double *sizes) {
    const double radius = sizes[0] / 2, end = sizes[2] / 2,
                 around_bore = sizes[1] / 2 / cos(MSS_PI / AROUND);
    if (around_bore == 0 || sizes[1] > 0.999 * sizes[0] || end == 0)
        return MSS_ERROR_ARGUMENT;
    weigh_cylinder(job, radius, sizes[1] / 2, sizes[2]);
    for (int corner = 0; corner < 4; corner++)
        MSS_TRY(add_circle(job, corner < 2 ? radius : around_bore, corner % 3 ? end : -end));
    return mss_join_rings(job->context, &job->surface, AROUND, false);
}

/* ---- Polyhedra */

/* Which copies of a corner a polyhedron has: those with any signs, with an even number of minus
 * signs, or with any signs and its coordinates in any cyclic order. */
typedef enum copies { SIGNS, EVEN_SIGNS, CYCLES } copies;

static mss_status make_polyhedron(maker *job, const vec3 *corners, int count, copies which,
                                  double scale) {
    static const vec3 axes[3] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    if (scale == 0)
        return MSS_ERROR_ARGUMENT;
    vec3 points[2 * 24];
    size_t used = 0;
    for (int k = 0; k < 24 * count; k++) {
        const int cycle = which == CYCLES ? k / 8 % 3 : 0;
        for (int a = 0; a < 3; a++)
            points[used].at[a] =
                (k >> a & 1 ? -scale : scale) * corners[k / 24].at[(a + cycle) % 3];
        used += which != EVEN_SIGNS || (k ^ k >> 1 ^ k >> 2) % 2 == 0;
    }
    MSS_TRY(mss_convex_hull(job->context, points, used, axes, &job->surface));
    double area;
    const mss_moments about_any = mss_surface_moments(&job->surface, &area);
    mss_moments moments = {.volume = 0};
    mss_moments_add(&moments, &about_any);
    job->volume = moments.volume;
    for (int a = 0; a < 3; a++)
        job->spread.at[a] = which == SIGNS ? moments.volume * (scale * corners->at[a]) *
                                                 (scale * corners->at[a]) / 3
                                           : moments.second[0][0];
    return MSS_OK;
}

static mss_status make_box(maker *job, const double *sizes) {
    const vec3 corner = vec3_load(sizes);
    return fmin(sizes[0], fmin(sizes[1], sizes[2])) == 0
               ? MSS_ERROR_ARGUMENT
               : make_polyhedron(job, &corner, 1, SIGNS, 0.5);
}

static mss_status make_tetrahedron(maker *job, const double *edge) {
    return make_polyhedron(job, &(vec3){{1, 1, 1}}, 1, EVEN_SIGNS, *edge / sqrt(8));
}

static mss_status make_cube(maker *job, const double *edge) {
    return make_box(job, (double[]){*edge, *edge, *edge});
}

static mss_status make_octahedron(maker *job, const double *edge) {
    return make_polyhedron(job, &(vec3){{1, 0, 0}}, 1, CYCLES, *edge / sqrt(2));
}

static mss_status make_dodecahedron(maker *job, const double *edge) {
    static const vec3 corners[2] = {{{1, 1, 1}}, {{0, 1 / GOLDEN_RATIO, GOLDEN_RATIO}}};
    return make_polyhedron(job, corners, 2, CYCLES, *edge * GOLDEN_RATIO / 2);
}

static mss_status make_icosahedron(maker *job, const double *edge) {
    return make_polyhedron(job, &(vec3){{0, 1, GOLDEN_RATIO}}, 1, CYCLES, *edge / 2);
}

/* ---- All shapes */

const mss_named_shape mss_named_shapes[] = {
    {"sphere", "D", "a positive diameter", 1, 1, make_sphere},
    {"ellipsoid", "X,Y,Z", "three positive extents", 3, 3, make_ellipsoid},
    {"superquadric", "X,Y,Z,N1,N2", "three positive extents and two blockinesses from 1 to 100", 5,
     3, make_superquadric},
    {"box", "X,Y,Z", "three positive sides", 3, 3, make_box},
    {"cylinder", "D,L", "a positive diameter and length", 2, 2, make_cylinder},
    {"capsule", "D,L", "a positive diameter and a whole length that is no less", 2, 2,
     make_capsule},
    {"tube", "D,BORE,L", "a positive diameter, bore and length, with the bore at most 0.999 D", 3,
     3, make_tube},
    {"tablet", "D,BAND,CAP",
     "a positive diameter, the height of the band, and that of each cap, which is at most D/2; one "
     "height may be 0",
     3, 3, make_tablet},
    {"tetrahedron", "EDGE", "a positive length", 1, 1, make_tetrahedron},
    {"cube", "EDGE", "a positive length", 1, 1, make_cube},
    {"octahedron", "EDGE", "a positive length", 1, 1, make_octahedron},
    {"dodecahedron", "EDGE", "a positive length", 1, 1, make_dodecahedron},
    {"icosahedron", "EDGE", "a positive length", 1, 1, make_icosahedron},
    {.name = NULL},
};

mss_status mss_refuse_dimensions(mss_context *context, const mss_named_shape *shape,
                                 const char *fault) {
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "%s; %s:%s takes %s", fault, shape->name,
                    shape->dimensions, shape->meaning);
}

mss_status mss_named_shape_create(mss_context *context, const mss_named_shape *shape,
                                  const double *dimensions, double scale, mss_mesh **mesh) {
    double sizes[MSS_MOST_DIMENSIONS];
    bool is_in_range = true;
    for (size_t i = 0; i < shape->count; i++) {
        sizes[i] = dimensions[i] * (i < shape->lengths ? scale : 1);
        is_in_range &=
            isfinite(sizes[i]) && (sizes[i] == 0 || (sizes[i] > 1e-30 && sizes[i] < 1e30));
    }
    maker job = {.context = context};
    mss_status status = is_in_range ? shape->make(&job, sizes) : MSS_ERROR_ARGUMENT;
    if (status == MSS_OK)
        status = mss_mesh_from_shells(context, &job.surface, false, mesh);
    mss_surface_free(&job.surface);
    if (status == MSS_ERROR_SHAPE)
        return mss_refuse_dimensions(context, shape, "the shape is too thin to have a volume");
    if (status == MSS_ERROR_ARGUMENT)
        return mss_refuse_dimensions(context, shape, "a dimension is out of range");
    MSS_TRY(status);
    mss_mesh_set_moments(
        *mesh, &(mss_moments){
                   .volume = job.volume,
                   .second = {{job.spread.x, 0, 0}, {0, job.spread.y, 0}, {0, 0, job.spread.z}}});
    (*mesh)->is_named = true;
    return MSS_OK;
}
