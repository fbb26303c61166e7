/* The exact volume integrals of a union of spheres.
 *
 * A sphere's share of the union is the part of it in its power cell (Avis, Bhattacharya and
 * Imai, "Computing the volume of the union of spheres", Vis. Comput. 3, 1988). Let g = (|p - c|^2 -
 * r^2) / 2 in each share. That is continuous from share to share and zero on the union's surface,
 * so the integrals of grad g and grad (g p) over the union vanish, which gives
 *
 *     integral of p     = sum of V c,
 *     integral of p p^T = sum of c (V c + M)^T - G I,
 *
 * where V, M and G integrate 1, p - c and g over a share. The divergence theorem turns those three
 * into sums over the cell's edges. Each term is continuous in the cell's corners, so touching and
 * symmetric arrangements need no special care. */
#include "base/parallel.h"
#include "clump/power_cell.h"
#include "clump/union.h"

enum { BATCH = 64, PARALLEL_FROM = 256 };

/* Integrals over the triangle between an edge and the foot of the sphere's centre on a face. Those
 * of a face's edges add up to the face's own. */
typedef struct wedge {
    double area, power; /* Of 1 and g, over the part inside the sphere. */
    double solid_angle; /* Of the part outside; negative if the centre is beyond the face. */
} wedge;

static double disc_squared(const mss_half_space *face, double radius) {
    return (radius - face->offset) * (radius + face->offset);
}

static void add_inner_stretch(wedge *sum, const mss_half_space *face, double radius, vec3 a,
                              vec3 b) {
    a = vec3_along(a, face->normal, -face->offset), b = vec3_along(b, face->normal, -face->offset);
    const double area = vec3_dot(vec3_cross(a, b), face->normal) / 2;
    const double mean_square = (vec3_dot(a, a) + vec3_dot(a, b) + vec3_dot(b, b)) / 6;
    sum->area += area;
    sum->power += area * (mean_square - disc_squared(face, radius)) / 2;
}

static void add_outer_stretch(wedge *sum, const mss_half_space *face, double radius, vec3 a,
                              vec3 b) {
    const double height = fabs(face->offset), disc = disc_squared(face, radius);
    const double cross = vec3_dot(vec3_cross(a, b), face->normal), dot = vec3_dot(a, b);
    const double to_a = vec3_length(a), to_b = vec3_length(b);
    double solid_angle = 2 * atan2(cross, to_a * to_b + dot + height * (to_a + to_b));
    if (disc > 0) {
        const double sector = atan2(cross, dot - height * height);
        solid_angle -= sector * (1 - height / radius);
        sum->area += sector * disc / 2;
        sum->power -= sector * disc * disc / 8;
    }
    sum->solid_angle += face->offset < 0 ? -solid_angle : solid_angle;
}

static wedge integrate_edge(const mss_half_space *face, double radius, vec3 a, vec3 b) {
    wedge sum = {0};
    double enters, leaves;
    if (!mss_segment_in_ball(a, b, radius, &enters, &leaves)) {
        add_outer_stretch(&sum, face, radius, a, b);
        return sum;
    }
    const vec3 first = vec3_along(a, vec3_sub(b, a), enters);
    const vec3 last = vec3_along(a, vec3_sub(b, a), leaves);
    add_inner_stretch(&sum, face, radius, first, last);
    if (enters > 0)
        add_outer_stretch(&sum, face, radius, a, first);
    if (leaves < 1)
        add_outer_stretch(&sum, face, radius, last, b);
    return sum;
}

/* V, M and G. */
typedef struct share {
    double volume;
    vec3 first;
    double power;
} share;

static share integrate_cell(const mss_polyhedron *cell, double radius) {
    share sum = {0};
    for (size_t i = 0; i < cell->corner_count; i++)
        for (int edge = 0; edge < 3; edge++) {
            const mss_corner *corner = &cell->corners[i];
            const mss_half_space *face = &cell->planes[corner->face[edge]];
            const wedge part =
                integrate_edge(face, radius, corner->at, cell->corners[corner->next[edge]].at);
            sum.volume += face->offset * part.area + radius * radius * radius * part.solid_angle;
            sum.first = vec3_along(sum.first, face->normal, part.power);
            sum.power += face->offset * part.power;
        }
    sum.volume /= 3;
    sum.power = (sum.power - radius * radius * sum.volume) / 5;
    return sum;
}

typedef struct integration {
    const mss_neighbours *neighbours;
    share *shares;
    atomic_bool failed;
} integration;

static void integrate_batch(void *shared, size_t batch, int worker) {
    (void)worker;
    integration *job = shared;
    const size_t end = MSS_MIN((batch + 1) * BATCH, job->neighbours->count);
    mss_polyhedron cell = {0};
    for (size_t i = batch * BATCH; i < end; i++)
        if (mss_power_cell(job->neighbours, i, &cell) == MSS_OK)
            job->shares[i] = integrate_cell(&cell, job->neighbours->spheres[i].radius);
        else
            atomic_store(&job->failed, true);
    mss_polyhedron_free(&cell);
}

static mss_moments add_shares(const mss_sphere *spheres, const share *shares, size_t count) {
    size_t largest = 0;
    for (size_t i = 1; i < count; i++)
        largest = spheres[i].radius > spheres[largest].radius ? i : largest;
    mss_moments sum = {.about = mss_centre(&spheres[largest])};
    for (size_t i = 0; i < count; i++) {
        const vec3 centre = vec3_sub(mss_centre(&spheres[i]), sum.about);
        const vec3 first = vec3_along(shares[i].first, centre, shares[i].volume);
        sum.volume += shares[i].volume;
        sum.first = vec3_along(sum.first, centre, shares[i].volume);
        for (int a = 0; a < 3; a++) {
            for (int b = 0; b < 3; b++)
                sum.second[a][b] += (centre.at[a] * first.at[b] + centre.at[b] * first.at[a]) / 2;
            sum.second[a][a] -= shares[i].power;
        }
    }
    return sum;
}

mss_status mss_union_integrate(mss_context *context, const mss_neighbours *neighbours,
                               mss_moments *moments, double *volumes) {
    const size_t count = neighbours->count;
    integration job = {neighbours, NULL, false};
    MSS_TRY(MSS_ALLOCATE(context, job.shares, count));
    mss_parallel_for(context, count < PARALLEL_FROM ? 1 : context->threads,
                     (count + BATCH - 1) / BATCH, integrate_batch, &job);
    *moments = add_shares(neighbours->spheres, job.shares, count);
    for (size_t i = 0; volumes && i < count; i++)
        volumes[i] = job.shares[i].volume;
    free(job.shares);
    if (atomic_load(&job.failed))
        return MSS_FAIL(context, MSS_ERROR_MEMORY, "out of memory while measuring the clump");
    return MSS_OK;
}

mss_status mss_clump_moments(mss_context *context, const mss_clump *clump, mss_moments *moments) {
    mss_neighbours neighbours;
    mss_status status = mss_neighbours_create(context, clump->spheres, clump->count, &neighbours);
    if (status == MSS_OK)
        status = (clump->planar ? mss_discs_integrate : mss_union_integrate)(context, &neighbours,
                                                                             moments, NULL);
    mss_neighbours_free(&neighbours);
    return status;
}

mss_status mss_union_moments(mss_context *context, const mss_sphere *spheres, size_t count,
                             mss_moments *moments) {
    return mss_clump_moments(
        context, &(mss_clump){.spheres = (mss_sphere *)spheres, .count = count}, moments);
}

mss_status mss_clump_mass_properties(mss_context *context, const mss_clump *clump, double density,
                                     mss_mass_properties *properties) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, properties);
    MSS_TRY(mss_clump_check(context, clump));
    mss_moments moments;
    MSS_TRY(mss_clump_moments(context, clump, &moments));
    mss_mass_properties body = mss_moments_properties(&moments);
    for (size_t i = 0; i < clump->count; i++) {
        const mss_sphere *sphere = &clump->spheres[i];
        const double reach =
            vec3_distance(mss_centre(sphere), vec3_load(body.centroid)) + sphere->radius;
        body.bounding_radius = MSS_MAX(body.bounding_radius, reach);
    }
    return mss_properties_deliver(context, body, density, properties);
}
