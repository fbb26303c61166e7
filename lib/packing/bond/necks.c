/* A parted neck is where a piece comes nearest to the rest. A neck of one sphere is an articulation
 * point of the bonds, found by the depth-first search of Hopcroft and Tarjan (Commun. ACM 16,
 * 372-378, 1973). */
#include "packing/bond/necks.h"

#include "clump/bonds.h"
#include "clump/neighbours.h"

/* Fewer spheres that hang by one are mere roughness. */
enum { LEAST_LOBE = 20 };

/* A sphere in the search. */
typedef struct node {
    size_t next, end; /* Its bonds that are yet to be followed, among `partners`. */
    uint32_t parent;
    uint32_t order;   /* When it was reached, from 1. */
    uint32_t lowest;  /* The earliest that a bond from its subtree leads to. */
    uint32_t size;    /* Of that subtree, */
    uint32_t unspent; /* and without what lies beyond the necks that were found in it. */
} node;

typedef struct searching {
    mss_context *context;
    const mss_clump *clump;
    mss_necks *necks;
    size_t *piece, *sizes, pieces;
    mss_sphere *rest;
    node *nodes;
    uint32_t *partners, reached;
} searching;

static void add_neck(mss_necks *necks, vec3 at, bool is_parted) {
    if (necks->count < MSS_MOST_NECKS)
        necks->all[necks->count++] = (mss_neck){at, is_parted};
}

/* ---- Parted necks */

static vec3 nearest_approach(const searching *job, const mss_neighbours *rest, size_t piece) {
    vec3 middle = vec3_of(0, 0, 0);
    double least = HUGE_VAL;
    for (size_t i = 0, nearest = 0; i < job->clump->count; i++) {
        const mss_sphere *own = &job->clump->spheres[i];
        if (job->piece[i] != piece)
            continue;
        const double gap = mss_neighbours_distance(rest, mss_centre(own), -HUGE_VAL, &nearest);
        if (gap < least) {
            least = gap;
            middle = vec3_scale(vec3_add(mss_centre(own), mss_centre(&job->rest[nearest])), 0.5);
        }
    }
    return middle;
}

static mss_status find_parted(searching *job) {
    const mss_clump *clump = job->clump;
    size_t largest = 0;
    for (size_t p = 0; p < job->pieces; p++)
        largest = job->sizes[p] > job->sizes[largest] ? p : largest;
    MSS_TRY(job->pieces > 1 ? MSS_ALLOCATE(job->context, job->rest, clump->count) : MSS_OK);
    for (size_t p = 0; p < job->pieces && job->necks->count < MSS_MOST_NECKS; p++) {
        if (p == largest)
            continue;
        size_t count = 0;
        for (size_t i = 0; i < clump->count; i++)
            if (job->piece[i] != p)
                job->rest[count++] = clump->spheres[i];
        mss_neighbours rest;
        const mss_status status = mss_neighbours_create(job->context, job->rest, count, &rest);
        if (status == MSS_OK)
            add_neck(job->necks, nearest_approach(job, &rest, p), true);
        mss_neighbours_free(&rest);
        MSS_TRY(status);
    }
    return MSS_OK;
}

/* ---- Necks of one sphere */

static mss_status list_partners(searching *job) {
    const mss_bonds *bonds = &job->clump->bonds;
    MSS_TRY(MSS_ALLOCATE(job->context, job->nodes, job->clump->count));
    MSS_TRY(MSS_ALLOCATE(job->context, job->partners, 2 * bonds->count));
    node *nodes = job->nodes;
    for (size_t i = 0; i < bonds->count; i++)
        nodes[bonds->all[i].first].end++, nodes[bonds->all[i].second].end++;
    for (size_t i = 0; i < job->clump->count; i++)
        nodes[i].next = nodes[i].end += i ? nodes[i - 1].end : 0;
    for (size_t i = 0; i < bonds->count; i++) {
        const mss_bond bond = bonds->all[i];
        job->partners[--nodes[bond.first].next] = (uint32_t)bond.second;
        job->partners[--nodes[bond.second].next] = (uint32_t)bond.first;
    }
    return MSS_OK;
}

static uint32_t enter(searching *job, uint32_t sphere, uint32_t parent) {
    node *own = &job->nodes[sphere];
    own->parent = parent;
    own->order = own->lowest = ++job->reached;
    own->size = own->unspent = 1;
    return sphere;
}

/* Returns the parent, which is a neck if it alone holds this subtree, and both sides are lobes. */
static uint32_t leave(searching *job, uint32_t sphere) {
    const node *own = &job->nodes[sphere];
    node *parent = &job->nodes[own->parent];
    const bool is_neck = own->lowest >= parent->order && own->unspent >= LEAST_LOBE &&
                         job->sizes[job->piece[sphere]] - own->size > LEAST_LOBE;
    if (is_neck)
        add_neck(job->necks, mss_centre(&job->clump->spheres[own->parent]), false);
    parent->lowest = MSS_MIN(parent->lowest, own->lowest);
    parent->size += own->size;
    parent->unspent += is_neck ? 0 : own->unspent;
    return own->parent;
}

static void search_from(searching *job, uint32_t root) {
    for (uint32_t at = enter(job, root, root);;) {
        node *own = &job->nodes[at];
        if (own->next < own->end) {
            const uint32_t other = job->partners[own->next++], order = job->nodes[other].order;
            if (order)
                own->lowest = MSS_MIN(own->lowest, order);
            else
                at = enter(job, other, at);
        } else if (at != root) {
            at = leave(job, at);
        } else {
            return;
        }
    }
}

static mss_status find(searching *job) {
    const mss_clump *clump = job->clump;
    MSS_TRY(MSS_ALLOCATE(job->context, job->piece, clump->count));
    MSS_TRY(mss_bonded_pieces(job->context, &clump->bonds, clump->count, job->piece, &job->pieces));
    MSS_TRY(MSS_ALLOCATE(job->context, job->sizes, job->pieces));
    for (size_t i = 0; i < clump->count; i++)
        job->sizes[job->piece[i]]++;
    MSS_TRY(find_parted(job));
    MSS_TRY(list_partners(job));
    for (uint32_t i = 0; i < clump->count; i++)
        if (!job->nodes[i].order)
            search_from(job, i);
    return MSS_OK;
}

mss_status mss_find_necks(mss_context *context, const mss_clump *clump, mss_necks *necks) {
    necks->count = 0;
    searching job = {context, clump, .necks = necks};
    const mss_status status = find(&job);
    free(job.piece);
    free(job.sizes);
    free(job.rest);
    free(job.nodes);
    free(job.partners);
    return status;
}
