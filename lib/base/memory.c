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
    if (block)
        mss_system_prefer_large_pages(block, count * size);
    else
        report(context, count, size);
    return block;
}

void *mss_allocate_pages(mss_context *context, size_t size, void **block) {
    const size_t cache_line = 64, unit = size < MSS_LARGE_PAGE / 4 ? cache_line : MSS_LARGE_PAGE;
    *block = mss_allocate(context, size / unit + 2, unit);
    return *block ? (char *)*block + -(uintptr_t)*block % unit : NULL;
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
