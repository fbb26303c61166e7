/* A handle as bytes. One set of functions both stores and loads each part, so the two cannot
 * differ. Everything is in little-endian words of 64 bits, after the format's mark and before a
 * checksum. */
#ifndef MSS_IO_WRITE_ARCHIVE_H
#define MSS_IO_WRITE_ARCHIVE_H

#include "io/write/output.h"

enum { MSS_WORD = 8 };

typedef struct mss_archive {
    mss_context *context;
    const char *name; /* Of what it holds, as in "grid". */
    uint64_t mark;
    mss_output *output; /* NULL when loading. */
    const uint8_t *next, *end;
    bool is_damaged;
} mss_archive;

typedef mss_status mss_transfer(mss_archive *file, void *state);

/* These take an archive that has only its context, name and mark. */
mss_status mss_archive_store(mss_archive file, mss_transfer *transfer, void *state, char **data,
                             size_t *size);
mss_status mss_archive_load(mss_archive file, mss_transfer *transfer, void *state, const void *data,
                            size_t size);

/* Stores `value`, or loads one in its place. */
uint64_t mss_archive_word(mss_archive *file, uint64_t value);
void mss_archive_words(mss_archive *file, void *values, size_t size);

/* A count of things that take at least so many words each. */
size_t mss_archive_count(mss_archive *file, size_t count, size_t words);

/* An array of structs of doubles, given the address of its pointer. */
mss_status mss_archive_array(mss_archive *file, void *pointer, size_t *count, size_t size);

mss_status mss_archive_check(const mss_archive *file);

/* The word that follows the others. */
uint64_t mss_archive_checksum(const uint8_t *bytes, size_t size);

#endif
