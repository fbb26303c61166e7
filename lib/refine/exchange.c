/* Adds spheres where the clump leaves the most uncovered, and removes those that do the least. */
#include "base/parallel.h"
#include "base/random.h"
#include "clump/neighbours.h"
#include "refine/confine.h"

#define TRIES_PER_SPHERE 8

/* How closely spheres are looked at, in lines of the lattice to a radius. */
#define ROWS_FOR_ADDING 6
#define ROWS_FOR_REMOVING 14

/* Spheres closer than this share of their radii's sum do much of each other's work. */
#define EXCLUSION_DISTANCE 0.5

/* Gains vary at random by this share, so that the same spheres are not always the first to go. */
#define SCORE_JITTER 0.3

typedef struct rated {
    double gain;
    mss_sphere sphere;
    size_t index; /* In the clump, or in the order of trying. */
    bool chosen;
} rated;

static int by_ascending_gain(const void *first, const void *second) {
    const rated *a = first, *b = second;
    if (a->gain != b->gain)
        return a->gain < b->gain ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static bool are_too_close(const mss_sphere *a, const mss_sphere *b) {
    const vec3 apart = vec3_sub(mss_centre(a), mss_centre(b));
    const double reach = EXCLUSION_DISTANCE * (a->radius + b->radius);
    return vec3_dot(apart, apart) < reach * reach;
}

/* Chooses up to `wanted` from the front of the list, no two too close together. `chosen` is scratch
 * for that many spheres, and receives them. Returns how many. */
static size_t choose_apart(rated *list, size_t count, size_t wanted, mss_sphere *chosen) {
    size_t taken = 0;
    for (size_t i = 0; i < count && taken < wanted; i++) {
        size_t other = 0;
        while (other < taken && !are_too_close(&chosen[other], &list[i].sphere))
            other++;
        if (other == taken && !list[i].chosen) {
            list[i].chosen = true;
            chosen[taken++] = list[i].sphere;
        }
    }
    return taken;
}

/* A sphere that covers a gap and just reaches the surface, from the side of the nearest sphere. */
static mss_sphere sphere_for_gap(mss_refiner *refiner, const mss_neighbours *tree, vec3 gap) {
    size_t nearest = 0;
    const double clear = mss_neighbours_distance(tree, gap, 0, &nearest);
    const mss_sphere *beside = &tree->spheres[nearest];
    const vec3 outward = vec3_sub(gap, mss_centre(beside));
    const double depth = fmax(
        *mss_signed_distance_node(&refiner->distance, (size_t)gap.x, (size_t)gap.y, (size_t)gap.z),
        0.3);
    const double share = mss_random_between(&refiner->random, 0.3, 0.9);
    /* A gap far from every sphere is a part of its own, and gets one of its own size. */
    const double radius =
        clear > 0.5 * beside->radius ? 2 * share * depth : MSS_MAX(share * beside->radius, depth);
    mss_sphere sphere = {
        .radius = MSS_CLAMP(radius, refiner->bounds.min_radius, refiner->bounds.max_radius)};
    const double back = MSS_MAX(sphere.radius - depth, 0);
    vec3_store(sphere.centre, vec3_along(gap, outward, -back / (vec3_length(outward) + 1e-9)));
    return sphere;
}

/* Rates spheres for gaps picked at random, so by their volume. Returns how many are of any use. */
static size_t try_gaps(mss_refiner *refiner, const mss_neighbours *tree, rated *tries,
                       size_t count) {
    const mss_coverage *coverage = &refiner->coverage;
    const uint64_t uncovered = coverage->solid_count - coverage->shared;
    mss_gap_walk walk = {0, 0};
    size_t useful = 0;
    for (size_t i = 0; uncovered && i < count; i++) {
        const double place =
            ((double)i + mss_random_between(&refiner->random, 0, 1)) / (double)count;
        const uint64_t rank = MSS_MIN((uint64_t)(place * (double)uncovered), uncovered - 1);
        mss_sphere sphere = sphere_for_gap(refiner, tree, mss_coverage_gap(coverage, &walk, rank));
        if (!mss_keep_bounds(refiner, &sphere))
            continue;
        const double gain =
            mss_marginal_gain(refiner->context, coverage, coverage->once, &sphere, ROWS_FOR_ADDING);
        if (gain > 0)
            tries[useful++] = (rated){-gain, sphere, i, false};
    }
    return useful;
}

mss_status mss_insert_spheres(mss_refiner *refiner, mss_clump *clump, size_t count) {
    mss_context *context = refiner->context;
    const size_t try_count = TRIES_PER_SPHERE * count;
    MSS_TRY(MSS_RESERVE(context, clump->spheres, clump->capacity, clump->count + count));
    mss_coverage_count(context, &refiner->coverage, clump->spheres, clump->count);
    rated *tries;
    MSS_TRY(MSS_ALLOCATE(context, tries, try_count));
    mss_neighbours tree;
    const mss_status status = mss_neighbours_create(context, clump->spheres, clump->count, &tree);
    if (status == MSS_OK) {
        const size_t useful = try_gaps(refiner, &tree, tries, try_count);
        qsort(tries, useful, sizeof *tries, by_ascending_gain);
        clump->count += choose_apart(tries, useful, count, clump->spheres + clump->count);
    }
    mss_neighbours_free(&tree);
    free(tries);
    return status;
}

typedef struct rating {
    const mss_refiner *refiner;
    rated *members;
    int rows;
} rating;

static void rate_member(void *shared, size_t index, int worker) {
    (void)worker;
    const rating *job = shared;
    const mss_coverage *coverage = &job->refiner->coverage;
    rated *member = &job->members[index];
    member->gain *= mss_marginal_gain(job->refiner->context, coverage, coverage->twice,
                                      &member->sphere, job->rows);
}

/* Lists the clump's spheres by about what removing each would lose, the least first. */
static mss_status rate_members(mss_refiner *refiner, const mss_clump *clump, int rows,
                               rated **members) {
    MSS_TRY(MSS_ALLOCATE(refiner->context, *members, clump->count));
    mss_coverage_count(refiner->context, &refiner->coverage, clump->spheres, clump->count);
    for (size_t i = 0; i < clump->count; i++) {
        const double jitter =
            mss_random_between(&refiner->random, 1 - SCORE_JITTER, 1 + SCORE_JITTER);
        (*members)[i] = (rated){jitter, clump->spheres[i], i, false};
    }
    rating job = {refiner, *members, rows};
    mss_parallel_for(refiner->context, mss_threads_for(refiner, clump->count), clump->count,
                     rate_member, &job);
    qsort(*members, clump->count, sizeof **members, by_ascending_gain);
    return MSS_OK;
}

/* Makes the clump those of its `count` members that were not chosen, the most valuable first. */
static void keep_unchosen(const rated *members, size_t count, mss_clump *clump) {
    clump->count = 0;
    while (count--)
        if (!members[count].chosen)
            clump->spheres[clump->count++] = members[count].sphere;
}

mss_status mss_remove_spheres(mss_refiner *refiner, mss_clump *clump, size_t count) {
    for (const size_t goal = clump->count - count; clump->count > goal;) {
        rated *members;
        MSS_TRY(rate_members(refiner, clump, ROWS_FOR_REMOVING, &members));
        /* Rather than reach far up the list for spheres that are apart, rate them all again. */
        const size_t wanted = clump->count - goal;
        choose_apart(members, MSS_MIN(3 * wanted, clump->count), wanted, clump->spheres);
        keep_unchosen(members, clump->count, clump);
        free(members);
    }
    return MSS_OK;
}

/* Removes a sphere if it is still of no use and the clump holds together without it. */
static mss_status remove_if_useless(mss_refiner *refiner, mss_clump *clump, rated *members,
                                    size_t count, size_t index) {
    const mss_coverage *coverage = &refiner->coverage;
    if (clump->count == 1 || mss_marginal_gain(refiner->context, coverage, coverage->twice,
                                               &members[index].sphere, 0) > 0)
        return MSS_OK;
    members[index].chosen = true;
    keep_unchosen(members, count, clump);
    size_t pieces;
    MSS_TRY(mss_find_pieces(refiner->context, clump->spheres, clump->count, NULL, &pieces));
    members[index].chosen = pieces <= refiner->most_pieces;
    keep_unchosen(members, count, clump);
    if (members[index].chosen)
        mss_coverage_count(refiner->context, &refiner->coverage, clump->spheres, clump->count);
    return MSS_OK;
}

mss_status mss_remove_useless(mss_refiner *refiner, mss_clump *clump) {
    const size_t count = clump->count;
    rated *members;
    MSS_TRY(rate_members(refiner, clump, 0, &members));
    keep_unchosen(members, count, clump);
    mss_status status = MSS_OK;
    for (size_t i = 0; status == MSS_OK && i < count && members[i].gain <= 0; i++)
        status = remove_if_useless(refiner, clump, members, count, i);
    free(members);
    return status;
}
