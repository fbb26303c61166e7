/* Finds where two clouds first meet, by branch and bound on both trees at once. Two balls meet no
 * later than any of the points in them do. Balls fit flat leaves loosely, so those are also tested
 * against the plane that separates the best two points so far. */
#include "fit/contact/cloud.h"

#include <float.h>

enum { PAIRS = LANES * LANES };

MSS_INLINE void turn(const mss_cloud_query *query, int copy, size_t index, flanes turned[3]) {
    const mss_cloud_node *node = &query->cloud->nodes[index];
    const float(*rows)[3] = query->turns[copy];
    const flanes centre[3] = {f_load(node->x), f_load(node->y), f_load(node->z)};
    MSS_UNROLL
    for (int a = 0; a < 3; a++)
        turned[a] = f_dot(
            centre, (const flanes[3]){f_all(rows[a][0]), f_all(rows[a][1]), f_all(rows[a][2])});
}

/* Where a ball meets each of eight that come down on it, or 0. Theirs are radii with the gap. */
MSS_INLINE flanes meeting(const float centre[3], float radius, const flanes above[3],
                          flanes radii) {
    const flanes dx = f_sub(above[0], f_all(centre[0])), dy = f_sub(above[1], f_all(centre[1]));
    const flanes reach = f_add(radii, f_all(radius));
    const flanes square = f_sub(f_mul(reach, reach), f_add(f_mul(dx, dx), f_mul(dy, dy)));
    return f_if_less(f_all(0), square,
                     f_add(f_sub(f_all(centre[2]), above[2]), f_sqrt(f_abs(square))));
}

/* Stores the distance at which each ball of one node meets each of the other's, and returns a bit
 * for each pair that may beat the best so far. */
MSS_INLINE uint64_t meet(const mss_cloud_query *query, size_t lower, size_t upper,
                         float distances[PAIRS]) {
    const mss_cloud_node *nodes = query->cloud->nodes;
    flanes below[3], above[3];
    float fixed[3][LANES];
    turn(query, 0, lower, below);
    turn(query, 1, upper, above);
    for (int a = 0; a < 3; a++)
        f_store(fixed[a], below[a]);
    const flanes radii = f_add(f_load(nodes[upper].radius), f_all(query->gap));
    uint64_t promising = 0;
    MSS_UNROLL
    for (size_t i = 0; i < LANES; i++) {
        const flanes distance = meeting((float[3]){fixed[0][i], fixed[1][i], fixed[2][i]},
                                        nodes[lower].radius[i], above, radii);
        f_store(distances + LANES * i, distance);
        promising |= (uint64_t)f_less(f_all(query->distance), distance) << LANES * i;
    }
    return promising;
}

/* The pair that meets first, of those that have a bit. */
MSS_INLINE int first_to_meet(const float *distances, uint64_t pairs) {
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
        promising |= (uint64_t)f_less(f_all(query->distance), f_load(distances + LANES * i))
                     << LANES * i;
    return promising;
}

typedef struct search {
    mss_cloud_query *query;
    float outward[2][3]; /* The plane's normal in each copy's own frame, towards the other. */
    float rise;          /* Its z in the pose's frame; zero while there is no plane. */
} search;

static void take_pair(search *job, size_t below, size_t above, float distance) {
    mss_cloud_query *query = job->query;
    query->distance = distance;
    query->points[0] = below, query->points[1] = above;
    vec3 rows[2][3], turned[2];
    for (int copy = 0; copy < 2; copy++) {
        const mss_cloud_node *node = &query->cloud->nodes[query->points[copy] / LANES];
        const size_t lane = query->points[copy] % LANES;
        for (int a = 0; a < 3; a++) {
            const float *row = query->turns[copy][a];
            rows[copy][a] = vec3_of(row[0], row[1], row[2]);
        }
        turned[copy] =
            vec3_into_axes(rows[copy], vec3_of(node->x[lane], node->y[lane], node->z[lane]));
    }
    const vec3 apart = vec3_add(vec3_sub(turned[1], turned[0]), vec3_of(0, 0, distance)),
               normal = vec3_scale(apart, 1 / (vec3_length(apart) + FLT_MIN));
    job->rise = (float)normal.z;
    for (int copy = 0; copy < 2; copy++)
        for (int a = 0; a < 3; a++)
            job->outward[copy][a] =
                (float)((copy ? -1 : 1) * vec3_from_axes(rows[copy], normal).at[a]);
}

/* How far each of a node's eight leaves reaches in a direction. */
MSS_INLINE flanes support(const mss_cloud *cloud, size_t node, const float direction[3]) {
    const flanes toward[3] = {f_all(direction[0]), f_all(direction[1]), f_all(direction[2])};
    const mss_cloud_node *own = &cloud->transposed[LANES * node + 1 - cloud->first_leaf];
    flanes furthest = f_all(-FLT_MAX);
    MSS_UNROLL
    for (int k = 0; k < LANES; k++) {
        const flanes centre[3] = {f_load(own[k].x), f_load(own[k].y), f_load(own[k].z)};
        furthest = f_max(furthest, f_add(f_dot(centre, toward), f_load(own[k].radius)));
    }
    return furthest;
}

/* A bit for each pair of two nodes' leaves that the plane does not keep apart. */
MSS_INLINE uint64_t crossing_plane(const search *job, size_t lower, size_t upper) {
    const mss_cloud_query *query = job->query;
    float below[LANES];
    f_store(below, support(query->cloud, lower, job->outward[0]));
    const flanes needed = f_sub(f_all(query->distance * job->rise - query->gap),
                                support(query->cloud, upper, job->outward[1]));
    uint64_t crossing = 0;
    MSS_UNROLL
    for (size_t i = 0; i < LANES; i++)
        crossing |= (uint64_t)f_less(needed, f_all(below[i])) << LANES * i;
    return crossing;
}

/* NOLINTNEXTLINE(misc-no-recursion): the tree is a few levels deep. */
static void descend(search *job, size_t lower, size_t upper) {
    const mss_cloud_query *query = job->query;
    const size_t first_leaf = query->cloud->first_leaf;
    const bool has_leaves = lower < first_leaf && LANES * lower + 1 >= first_leaf;
    uint64_t left = has_leaves && job->rise > 0 ? crossing_plane(job, lower, upper) : UINT64_MAX;
    float distances[PAIRS];
    bool has_gained = true;
    for (left &= left ? meet(query, lower, upper, distances) : 0; left;) {
        /* Once a pair has gained nothing, the rest will seldom do so, and their order is idle. */
        const int best = has_gained ? first_to_meet(distances, left) : mss_lowest_bit(left);
        const size_t below = LANES * lower + (size_t)best / LANES,
                     above = LANES * upper + (size_t)best % LANES;
        if (lower >= first_leaf) {
            take_pair(job, below, above, distances[best]);
            return;
        }
        const float before = query->distance;
        descend(job, below + 1, above + 1);
        left &= ~(UINT64_C(1) << best);
        has_gained = query->distance > before;
        if (has_gained)
            left &= still_promising(query, distances);
        if (has_gained && left && has_leaves && job->rise > 0)
            left &= crossing_plane(job, lower, upper);
    }
}

void MSS_KERNEL(mss_cloud_approach)(mss_cloud_query *query) {
    query->distance = 0;
    query->points[0] = query->points[1] = LANES * query->cloud->first_leaf;
    descend(&(search){.query = query}, 0, 0);
}

/* A bit for each ball of the lower copy that is high enough to beat the query's distance. */
MSS_INLINE uint64_t high_enough(const mss_cloud_query *query, size_t groups, const float *heights,
                                flanes above[][3]) {
    const mss_cloud_node *nodes = query->cloud->nodes;
    flanes deepest = f_all(0);
    for (size_t g = 0; g < groups; g++)
        deepest = f_max(deepest, f_sub(f_load(nodes[g].radius), above[g][2]));
    float depths[LANES], depth = 0;
    f_store(depths, deepest);
    for (int lane = 0; lane < LANES; lane++)
        depth = MSS_MAX(depth, depths[lane]);
    uint64_t chosen = 0;
    for (size_t g = 0; g < groups; g++)
        chosen |= (uint64_t)f_less(f_all(query->distance - depth - query->gap),
                                   f_add(f_load(heights + LANES * g), f_load(nodes[g].radius)))
                  << LANES * g;
    return chosen;
}

void MSS_KERNEL(mss_list_approach)(mss_cloud_query *query, size_t groups) {
    const mss_cloud_node *nodes = query->cloud->nodes;
    flanes above[LANES][3];
    float fixed[3][MSS_FEW_SPHERES];
    for (size_t g = 0; g < groups; g++) {
        flanes below[3];
        turn(query, 0, g, below);
        turn(query, 1, g, above[g]);
        for (int a = 0; a < 3; a++)
            f_store(fixed[a] + LANES * g, below[a]);
    }
    /* Pairs are tried in the order of their codes, so each lane's best has its greatest. */
    flanes best = f_all(query->distance), codes = f_all(0);
    for (uint64_t left = high_enough(query, groups, fixed[2], above); left; left &= left - 1) {
        const size_t i = (size_t)mss_lowest_bit(left);
        for (size_t g = 0; g < groups; g++) {
            const flanes distance = meeting((float[3]){fixed[0][i], fixed[1][i], fixed[2][i]},
                                            nodes[i / LANES].radius[i % LANES], above[g],
                                            f_add(f_load(nodes[g].radius), f_all(query->gap)));
            codes = f_max(codes, f_if_less(best, distance, f_all((float)(int)(LANES * i + g))));
            best = f_max(best, distance);
        }
    }
    float distances[LANES], pairs[LANES];
    f_store(distances, best), f_store(pairs, codes);
    const size_t lane = (size_t)first_to_meet(distances, ALL_LANES), code = (size_t)pairs[lane];
    query->distance = distances[lane];
    query->points[0] = code / LANES;
    query->points[1] = code % LANES * LANES + lane;
}
