/* The bytes of a file, a pipe or the caller's memory, and the numbers stored in them. */
#ifndef MSS_IO_READ_SOURCE_H
#define MSS_IO_READ_SOURCE_H

#include "base/context.h"
#include "io/read/word.h"

#include <string.h>

/* The most that one view may span. */
enum { MSS_SOURCE_WINDOW = 1 << 15 };

/* A file is read through a small window, so that nothing large is allocated before its header has
 * been checked. Memory, and a pipe once drained, lie in the window whole. */
typedef struct mss_source {
    mss_context *context;
    const char *path; /* NULL for memory. */
    uint64_t size;    /* Never zero. */
    FILE *file;       /* NULL if the window holds everything. */
    const uint8_t *window;
    uint64_t window_start, window_end;
    uint8_t *storage; /* The window, unless that is the caller's. */
} mss_source;

/* A source that failed to open needs no closing. */
mss_status mss_source_open(mss_context *context, const char *path, mss_source *source);
mss_status mss_source_open_memory(mss_context *context, const void *data, size_t size,
                                  mss_source *source);

/* Passes on `status`, the outcome of reading, with the path put before the message of a failure. */
mss_status mss_source_close(mss_source *source, mss_status status);

/* Brings all of a file into the window, and gives it as text. */
mss_status mss_source_hold(mss_source *source, mss_word *whole);

/* Opens the file that a header names, relative to the header's own folder. Close it with
 * mss_source_close() if this succeeds, and free `path` in any case. */
mss_status mss_source_open_beside(const mss_source *header, mss_word name, char **path,
                                  mss_source *source);

/* Whether the path, less any ".gz", ends in `extension`, such as ".stl", in any letter case. */
bool mss_source_named(const mss_source *source, const char *extension);

/* Here and below, reaching past the end is reported as a truncated file. */
mss_status mss_source_check_reach(const mss_source *source, uint64_t offset, uint64_t count);

/* Copies bytes out. */
mss_status mss_source_read(mss_source *source, uint64_t offset, size_t count, void *bytes);

/* Behind mss_source_view(). */
mss_status mss_source_slide(mss_source *source, uint64_t offset, size_t count);

/* Points at bytes, which last until the next view. */
static inline mss_status mss_source_view(mss_source *source, uint64_t offset, size_t count,
                                         const uint8_t **bytes) {
    if (offset < source->window_start || offset + count > source->window_end)
        MSS_TRY(mss_source_slide(source, offset, count));
    *bytes = source->window + (offset - source->window_start);
    return MSS_OK;
}

static inline bool mss_host_is_big_endian(void) {
    const uint16_t one = 1;
    return *(const uint8_t *)&one == 0;
}

static inline uint64_t mss_load_unsigned(const uint8_t *bytes, size_t size, bool big_endian) {
    uint64_t value = 0;
    if (!big_endian && !mss_host_is_big_endian())
        memcpy(&value, bytes, size);
    else
        for (size_t i = 0; i < size; i++)
            value = value << 8 | bytes[big_endian ? i : size - 1 - i];
    return value;
}

/* Loads a float or a double, unless it is infinite or NaN; even widening a NaN may trap. */
static inline bool mss_load_finite(const uint8_t *bytes, size_t size, bool big_endian,
                                   double *value) {
    if (size == sizeof(double)) {
        const uint64_t bits = mss_load_unsigned(bytes, sizeof bits, big_endian);
        memcpy(value, &bits, sizeof bits);
        return (bits >> 52 & 0x7ff) != 0x7ff;
    }
    uint32_t bits = (uint32_t)mss_load_unsigned(bytes, sizeof bits, big_endian);
    const bool finite = (bits >> 23 & 0xff) != 0xff;
    bits = finite ? bits : 0;
    float narrow;
    memcpy(&narrow, &bits, sizeof bits);
    *value = narrow;
    return finite;
}

#endif
