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
#include "clump/share.h"
#include "clump/union.h"

enum { BATCH = 64, PARALLEL_FROM = 256 };

typedef struct integration {
    const mss_neighbours *neighbours;
    mss_share *shares;
} integration;

static mss_status integrate_batch(void *shared, size_t batch, int worker) {
    (void)worker;
    const integration *job = shared;
    const size_t end = MSS_MIN((batch + 1) * BATCH, job->neighbours->count);
    mss_polyhedron cell = {0};
    mss_status status = MSS_OK;
    for (size_t i = batch * BATCH; i < end && status == MSS_OK; i++) {
        status = mss_power_cell(job->neighbours, i, &cell);
        if (status == MSS_OK)
            job->shares[i] =
                mss_integrate_share(&cell, job->neighbours->spheres[i].radius, NULL, NULL);
    }
    mss_polyhedron_free(&cell);
    return status;
}

static mss_moments add_shares(const mss_sphere *spheres, const mss_share *shares, size_t count) {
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

/* Free the shares even if this fails. */
static mss_status find_shares(mss_context *context, const mss_neighbours *neighbours,
                              mss_share **shares) {
    const size_t count = neighbours->count;
    MSS_TRY(MSS_ALLOCATE(context, *shares, count));
    integration job = {neighbours, *shares};
    if (!mss_parallel_try(context, count < PARALLEL_FROM ? 1 : context->threads,
                          (count + BATCH - 1) / BATCH, integrate_batch, &job))
        return MSS_FAIL(context, MSS_ERROR_MEMORY, "out of memory while measuring the clump");
    return MSS_OK;
}

mss_status mss_union_integrate(mss_context *context, const mss_neighbours *neighbours,
                               mss_moments *moments, double *volumes) {
    mss_share *shares;
    const mss_status status = find_shares(context, neighbours, &shares);
    if (status == MSS_OK)
        *moments = add_shares(neighbours->spheres, shares, neighbours->count);
    for (size_t i = 0; status == MSS_OK && volumes && i < neighbours->count; i++)
        volumes[i] = shares[i].volume;
    free(shares);
    return status;
}

mss_status mss_union_area(mss_context *context, const mss_clump *clump, mss_moments *moments,
                          double *area) {
    mss_neighbours neighbours;
    mss_share *shares = NULL;
    mss_status status = mss_neighbours_create(context, clump->spheres, clump->count, &neighbours);
    if (status == MSS_OK)
        status = find_shares(context, &neighbours, &shares);
    if (status == MSS_OK)
        *moments = add_shares(clump->spheres, shares, clump->count);
    *area = 0;
    for (size_t i = 0; status == MSS_OK && i < clump->count; i++)
        *area += shares[i].area;
    free(shares);
    mss_neighbours_free(&neighbours);
    return status;
}

mss_status mss_clump_moments(mss_context *context, const mss_clump *clump, mss_moments *moments) {
    mss_neighbours neighbours;
    mss_status status = mss_neighbours_create(context, clump->spheres, clump->count, &neighbours);
    if (status == MSS_OK)
        status = mss_clump_space(clump)->integrate(context, &neighbours, moments, NULL);
    mss_neighbours_free(&neighbours);
    return status;
}

mss_status mss_clump_mass_properties(mss_context *context, const mss_clump *clump, double density,
                                     mss_mass_properties *properties) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, properties);
    MSS_TRY(mss_clump_check(context, clump));
    mss_moments moments;
    MSS_TRY(mss_clump_moments(context, clump, &moments));
    mss_mass_properties body = mss_moments_properties(&moments);
    body.bounding_radius =
        mss_spheres_reach(clump->spheres, clump->count, vec3_load(body.centroid));
    return mss_properties_deliver(context, body, density, properties);
}
