/* Allocation with checked sizes. */
#include "base/memory.h"

#include "base/number.h"
#include "base/system.h"

static void report(mss_context *context, size_t count, size_t size) {
    mss_set_error(context, "out of memory: could not allocate %s MB",
                  MSS_NUMBER((double)count * (double)size / 1e6));
}

void *mss_allocate(mss_context *context, size_t count, size_t size) {
    void *block = count <= PTRDIFF_MAX / size ? calloc(count ? count : 1, size) : NULL;
    if (!block)
        report(context, count, size);
    return block;
}

static void *align(void *start, size_t unit) {
    return start ? (char *)start + -(uintptr_t)start % unit : NULL;
}

void *mss_allocate_pages(mss_context *context, size_t size, mss_pages *block) {
    const size_t cache_line = 64;
    if (size >= MSS_LARGE_PAGE / 2 && size <= PTRDIFF_MAX) {
        const size_t mapped = (size / MSS_LARGE_PAGE + 2) * MSS_LARGE_PAGE;
        *block = (mss_pages){mss_system_map(mapped), mapped};
        if (block->start)
            return align(block->start, MSS_LARGE_PAGE);
    }
    *block = (mss_pages){mss_allocate(context, size / cache_line + 2, cache_line), 0};
    return align(block->start, cache_line);
}

void mss_pages_free(mss_pages block) {
    if (block.mapped)
        mss_system_unmap(block.start, block.mapped);
    else
        free(block.start);
}

void *mss_grow(mss_context *context, void *block, size_t *capacity, size_t count, size_t size) {
    const size_t roomy = *capacity + *capacity / 2 + 16, wanted = count > roomy ? count : roomy;
    void *grown = wanted <= PTRDIFF_MAX / size ? realloc(block, wanted * size) : NULL;
    if (!grown) {
        report(context, wanted, size);
        return block;
    }
    *capacity = wanted;
    return grown;
}

void mss_memory_free(void *data) {
    free(data);
}
