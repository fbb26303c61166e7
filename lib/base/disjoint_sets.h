/* Disjoint sets (union-find) with path halving: Tarjan and van Leeuwen, "Worst-case analysis of set
 * union algorithms", J. ACM 31 (1984). A set is named by its lowest member, so the names do not
 * depend on the order of joining. */
#ifndef MSS_BASE_DISJOINT_SETS_H
#define MSS_BASE_DISJOINT_SETS_H

#include "base/memory.h"
#include "base/vector.h"

/* Puts each of `count` items in a set of its own. Release `*parents` with free(). */
static inline mss_status mss_sets_create(mss_context *context, size_t count, uint32_t **parents) {
    MSS_TRY(MSS_ALLOCATE(context, *parents, count));
    for (size_t i = 0; i < count; i++)
        (*parents)[i] = (uint32_t)i;
    return MSS_OK;
}

static inline uint32_t mss_set_find(uint32_t *parents, uint32_t item) {
    for (; parents[item] != item; item = parents[item])
        parents[item] = parents[parents[item]];
    return item;
}

/* Returns whether the two were in different sets. */
static inline bool mss_set_join(uint32_t *parents, uint32_t a, uint32_t b) {
    a = mss_set_find(parents, a), b = mss_set_find(parents, b);
    parents[MSS_MAX(a, b)] = MSS_MIN(a, b);
    return a != b;
}

/* Returns the number of sets. Unless `set` is NULL, it receives each item's, numbered from 0 in
 * order of first appearance. */
static inline size_t mss_sets_number(const uint32_t *parents, size_t count, size_t *set) {
    size_t sets = 0;
    for (size_t i = 0; i < count; i++) {
        if (set)
            set[i] = parents[i] == i ? sets : set[parents[i]]; /* No parent is after its child. */
        sets += parents[i] == i;
    }
    return sets;
}

/* Replaces the parent of each item from 1 to `last` by its set's number, counted from 1 in order of
 * first appearance, and returns how many there are. Item 0 must be alone. */
static inline uint32_t mss_sets_to_labels(uint32_t *parents, uint32_t last) {
    uint32_t count = 0;
    for (size_t i = 1; i <= last; i++)
        parents[i] = parents[i] == i ? ++count : parents[parents[i]];
    return count;
}

#endif
