/* The connected pieces of a clump. */
#include "base/disjoint_sets.h"
#include "clump/union.h"

#include <float.h>

typedef struct joining {
    uint32_t *parents;
    uint32_t index;
} joining;

static bool join(void *state, size_t index) {
    const joining *job = state;
    mss_set_join(job->parents, job->index, (uint32_t)index);
    return true;
}

/* The gap that rounding may have opened between this sphere and one that it touches. */
static double slack(const mss_sphere *sphere) {
    return 1e-9 * sphere->radius + 16 * DBL_EPSILON * vec3_length(mss_centre(sphere));
}

mss_status mss_union_pieces(mss_context *context, const mss_neighbours *neighbours, size_t *piece,
                            size_t *piece_count) {
    joining job = {0};
    MSS_TRY(mss_sets_create(context, neighbours->count, &job.parents));
    for (; job.index < neighbours->count; job.index++) {
        const mss_sphere *sphere = &neighbours->spheres[job.index];
        mss_neighbours_visit(neighbours, mss_centre(sphere), sphere->radius + slack(sphere), join,
                             &job);
    }
    *piece_count = mss_sets_number(job.parents, neighbours->count, piece);
    free(job.parents);
    return MSS_OK;
}

mss_status mss_find_pieces(mss_context *context, const mss_sphere *spheres, size_t count,
                           size_t *piece, size_t *piece_count) {
    *piece_count = 0;
    if (count == 0)
        return MSS_OK;
    mss_neighbours neighbours;
    mss_status status = mss_neighbours_create(context, spheres, count, &neighbours);
    if (status == MSS_OK)
        status = mss_union_pieces(context, &neighbours, piece, piece_count);
    mss_neighbours_free(&neighbours);
    return status;
}

/* Of pieces that are equal but for rounding, the first. */
static mss_status find_largest(mss_context *context, const mss_neighbours *neighbours,
                               const mss_space *space, size_t *piece, size_t *largest) {
    size_t piece_count;
    MSS_TRY(mss_union_pieces(context, neighbours, piece, &piece_count));
    *largest = 0;
    if (piece_count == 1)
        return MSS_OK;
    double *shares;
    MSS_TRY(MSS_ALLOCATE(context, shares, neighbours->count + piece_count));
    double *volumes = shares + neighbours->count;
    mss_moments moments;
    const mss_status status = space->integrate(context, neighbours, &moments, shares);
    for (size_t i = 0; i < neighbours->count; i++)
        volumes[piece[i]] += shares[i];
    for (size_t p = 1; p < piece_count; p++)
        *largest = volumes[p] > volumes[*largest] * (1 + 1e-12) ? p : *largest;
    free(shares);
    return status;
}

mss_status mss_drop_lesser_pieces(mss_context *context, mss_clump *clump) {
    size_t *piece, largest = 0;
    MSS_TRY(MSS_ALLOCATE(context, piece, clump->count));
    mss_neighbours neighbours;
    mss_status status = mss_neighbours_create(context, clump->spheres, clump->count, &neighbours);
    if (status == MSS_OK)
        status = find_largest(context, &neighbours, mss_clump_space(clump), piece, &largest);
    mss_neighbours_free(&neighbours);
    if (status == MSS_OK) {
        size_t kept = 0;
        for (size_t i = 0; i < clump->count; i++)
            if (piece[i] == largest)
                clump->spheres[kept++] = clump->spheres[i];
        clump->count = kept;
    }
    free(piece);
    return status;
}
