/* Finds where two clouds first meet, by branch and bound on both trees at once. Two balls meet no
 * later than any of the points in them do. */
#include "fit/contact/cloud.h"

enum { PAIRS = LANES * LANES };

MSS_INLINE void turn(const mss_cloud_node *node, const float rows[3][3], flanes turned[3]) {
    const flanes centre[3] = {f_load(node->x), f_load(node->y), f_load(node->z)};
    MSS_UNROLL
    for (int a = 0; a < 3; a++)
        turned[a] = f_dot(
            centre, (const flanes[3]){f_all(rows[a][0]), f_all(rows[a][1]), f_all(rows[a][2])});
}

/* Stores the distance at which each ball of one node meets each of the other's, and returns a bit
 * for each pair that may beat the best so far. */
MSS_INLINE uint64_t meet(const mss_cloud_query *query, size_t lower, size_t upper,
                         float distances[PAIRS]) {
    const mss_cloud_node *nodes = query->cloud->nodes;
    flanes below[3], above[3];
    float fixed[3][LANES];
    turn(&nodes[lower], query->turns[0], below);
    turn(&nodes[upper], query->turns[1], above);
    for (int a = 0; a < 3; a++)
        f_store(fixed[a], below[a]);
    const flanes radii = f_add(f_load(nodes[upper].radius), f_all(query->gap));
    uint64_t promising = 0;
    MSS_UNROLL
    for (size_t i = 0; i < LANES; i++) {
        const flanes dx = f_sub(above[0], f_all(fixed[0][i])),
                     dy = f_sub(above[1], f_all(fixed[1][i]));
        const flanes reach = f_add(radii, f_all(nodes[lower].radius[i]));
        const flanes square = f_sub(f_mul(reach, reach), f_add(f_mul(dx, dx), f_mul(dy, dy)));
        const flanes distance = f_if_less(
            f_all(0), square, f_add(f_sub(f_all(fixed[2][i]), above[2]), f_sqrt(f_abs(square))));
        f_store(distances + LANES * i, distance);
        promising |= (uint64_t)f_less(f_all(query->distance), distance) << LANES * i;
    }
    return promising;
}

/* The pair that meets first, of those that have a bit. The distances of the rest are lower. */
MSS_INLINE int first_to_meet(const float distances[PAIRS], uint64_t pairs) {
    int best = mss_lowest_bit(pairs);
    float greatest = distances[best];
    for (uint64_t rest = pairs & (pairs - 1); rest; rest &= rest - 1) {
        const int pair = mss_lowest_bit(rest);
        best = distances[pair] > greatest ? pair : best;
        greatest = MSS_MAX(distances[pair], greatest);
    }
    return best;
}

MSS_INLINE uint64_t still_promising(const mss_cloud_query *query, const float distances[PAIRS]) {
    uint64_t promising = 0;
    MSS_UNROLL
    for (size_t i = 0; i < LANES; i++)
        promising |= (uint64_t)f_less(f_all(query->distance), f_load(distances + LANES * i)) << LANES * i;
    return promising;
}

/* NOLINTNEXTLINE(misc-no-recursion): the tree is a few levels deep. */
static void descend(mss_cloud_query *query, size_t lower, size_t upper) {
    float distances[PAIRS];
    bool has_gained = true;
    for (uint64_t left = meet(query, lower, upper, distances); left;) {
        /* Once a pair has gained nothing, the rest will seldom do so, and their order is idle. */
        const int best = has_gained ? first_to_meet(distances, left) : mss_lowest_bit(left);
        const size_t below = LANES * lower + (size_t)best / LANES,
                     above = LANES * upper + (size_t)best % LANES;
        if (lower >= query->cloud->first_leaf) {
            query->distance = distances[best];
            query->points[0] = below, query->points[1] = above;
            return;
        }
        const float before = query->distance;
        descend(query, below + 1, above + 1);
        left &= ~(UINT64_C(1) << best);
        has_gained = query->distance > before;
        if (has_gained)
            left &= still_promising(query, distances);
    }
}

void MSS_KERNEL(mss_cloud_approach)(mss_cloud_query *query) {
    query->distance = 0;
    query->points[0] = query->points[1] = LANES * query->cloud->first_leaf;
    descend(query, 0, 0);
}
