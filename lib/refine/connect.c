/* Joins up a clump that optimisation has let come apart, as it will across a thin neck. */
#include "refine/confine.h"

enum { MOST_JOINS = 64 };

/* How far joined spheres overlap, in spacings, so that rounding cannot part them. */
#define GRIP 1e-3

typedef struct sphere_pair {
    size_t smaller, larger;
    double gap;
} sphere_pair;

/* The nearest two spheres of which only one is in the last piece. */
static sphere_pair nearest_across(const mss_clump *clump, const size_t *piece, size_t last) {
    const mss_sphere *spheres = clump->spheres;
    sphere_pair best = {0, 0, HUGE_VAL};
    for (size_t i = 0; i < clump->count; i++)
        for (size_t j = 0; piece[i] == last && j < clump->count; j++) {
            const double gap = vec3_distance(mss_centre(&spheres[i]), mss_centre(&spheres[j])) -
                               spheres[i].radius - spheres[j].radius;
            if (piece[j] != last && gap < best.gap)
                best = spheres[i].radius < spheres[j].radius ? (sphere_pair){i, j, gap}
                                                             : (sphere_pair){j, i, gap};
        }
    return best;
}

/* Stretches the smaller sphere to the larger. As far as it may grow, it keeps all that it touched.
 */
static bool join(const mss_refiner *refiner, mss_clump *clump, sphere_pair pair) {
    mss_sphere stretched = clump->spheres[pair.smaller];
    const vec3 toward = vec3_sub(mss_centre(&clump->spheres[pair.larger]), mss_centre(&stretched));
    const double reach = pair.gap + GRIP;
    const double growth = MSS_MIN(reach / 2, refiner->bounds.max_radius - stretched.radius);
    vec3_store(stretched.centre,
               vec3_along(mss_centre(&stretched), toward, (reach - growth) / vec3_length(toward)));
    const double needed = stretched.radius += growth;
    if (!mss_keep_bounds(refiner, &stretched) || stretched.radius < needed - GRIP / 2)
        return false;
    clump->spheres[pair.smaller] = stretched;
    return true;
}

mss_status mss_reconnect(mss_refiner *refiner, mss_clump *clump, bool *connected) {
    size_t *piece, pieces = 0;
    MSS_TRY(MSS_ALLOCATE(refiner->context, piece, clump->count));
    mss_status status;
    int joins = 0;
    do {
        status = mss_find_pieces(refiner->context, clump->spheres, clump->count, piece, &pieces);
        *connected = pieces <= refiner->most_pieces;
    } while (status == MSS_OK && !*connected && joins++ < MOST_JOINS &&
             join(refiner, clump, nearest_across(clump, piece, pieces - 1)));
    free(piece);
    return status;
}
