/* Disjoint sets of indices, in an array that holds each one's parent. */
#ifndef MSS_CLUMP_SETS_H
#define MSS_CLUMP_SETS_H

#include <stddef.h>

static inline void mss_sets_start(size_t *parent, size_t count) {
    for (size_t i = 0; i < count; i++)
        parent[i] = i;
}

/* A set's root is its lowest member. */
static inline size_t mss_sets_root(size_t *parent, size_t member) {
    while (parent[member] != member) {
        parent[member] = parent[parent[member]];
        member = parent[member];
    }
    return member;
}

static inline void mss_sets_join(size_t *parent, size_t a, size_t b) {
    a = mss_sets_root(parent, a), b = mss_sets_root(parent, b);
    parent[a < b ? b : a] = a < b ? a : b;
}

/* Replaces each parent by the set's number, in order of first appearance, and counts the sets. */
static inline size_t mss_sets_number(size_t *parent, size_t count) {
    size_t sets = 0;
    for (size_t i = 0; i < count; i++)
        parent[i] = parent[i] == i ? sets++ : parent[parent[i]];
    return sets;
}

#endif
