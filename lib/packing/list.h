/* Clumps under ids, each of which is used once. */
#ifndef MSS_PACKING_LIST_H
#define MSS_PACKING_LIST_H

#include "base/hash_table.h"
#include "clump/clump.h"

typedef struct mss_listed {
    int64_t id;
    mss_clump clump;
} mss_listed;

/* Start from a zeroed one. */
typedef struct mss_clump_list {
    mss_listed *all;
    size_t count, capacity;
    mss_key_table places; /* From an id to one more than its index. */
} mss_clump_list;

/* Finds the clump of an id, or adds an empty one. The pointer lasts until the next call. */
mss_status mss_list_find(mss_context *context, mss_clump_list *list, int64_t id, mss_clump **clump);
void mss_list_free(mss_clump_list *list);

/* Where a clump that was found is in the list. */
static inline size_t mss_list_index(const mss_clump_list *list, const mss_clump *clump) {
    return (size_t)((const char *)clump - (const char *)&list->all->clump) / sizeof *list->all;
}

static inline mss_key mss_key_of_id(int64_t id) {
    return (mss_key){{(uint32_t)id, (uint32_t)((uint64_t)id >> 32)}};
}

#endif
