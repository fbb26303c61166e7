/* The one way to allocate, and reference counts for shared handles. Blocks are released by free().
 */
#ifndef MSS_BASE_MEMORY_H
#define MSS_BASE_MEMORY_H

#include "base/context.h"

#include <stdatomic.h>
#include <stdlib.h>

/* Points `pointer` at `count` zeroed elements, or at NULL, and yields a status. */
#define MSS_ALLOCATE(context, pointer, count)                                                      \
    (((pointer) = mss_allocate(context, count, sizeof *(pointer))) ? MSS_OK : MSS_ERROR_MEMORY)

/* Makes room for `count` elements in a growing array, and yields a status. The array is unchanged
 * on failure, and new elements are not zeroed. */
#define MSS_RESERVE(context, pointer, capacity, count)                                             \
    (((count) <= (capacity) && (pointer)) ||                                                       \
             ((pointer) = mss_grow(context, pointer, &(capacity), count, sizeof *(pointer)),       \
              (count) <= (capacity) && (pointer))                                                  \
         ? MSS_OK                                                                                  \
         : MSS_ERROR_MEMORY)

/* Behind the macros. Inside a parallel task, pass NULL for the context and report afterwards. */
void *mss_allocate(mss_context *context, size_t count, size_t size);
void *mss_grow(mss_context *context, void *block, size_t *capacity, size_t count, size_t size);

/* The memory behind a large array. A zeroed one holds none. */
typedef struct mss_pages {
    void *start;
    size_t mapped; /* Bytes; zero if it is on the heap. */
} mss_pages;

/* Zeroed bytes for a large array, in large pages where the system has them: faulting it in by small
 * ones would take longer than filling it. Returns NULL on failure. */
void *mss_allocate_pages(mss_context *context, size_t size, mss_pages *block);
void mss_pages_free(mss_pages block);

/* Counts the owners of an immutable handle beyond the first, so a zeroed one has one owner. */
typedef atomic_size_t mss_references;

static inline void mss_retain(const mss_references *references) {
    atomic_fetch_add((mss_references *)references, 1);
}

/* Returns whether that was the last owner. */
static inline bool mss_release(mss_references *references) {
    return atomic_fetch_sub(references, 1) == 0;
}

#endif
