/* 64-bit digests, which tell whether options and files have changed. They are no defence against
 * forgery. */
#ifndef MSS_CLUMP_DIGEST_H
#define MSS_CLUMP_DIGEST_H

#include "arguments/request.h"

/* Stands for what is missing or cannot be read twice, and so never matches. */
enum { NO_DIGEST = 0 };

/* Each continues from an earlier digest, and NO_DIGEST sticks. */
uint64_t digest_bytes(uint64_t digest, const void *data, size_t size);
uint64_t digest_text(uint64_t digest, const char *text);

/* The content of a file, or of the files in a folder. */
uint64_t digest_path(uint64_t digest, const char *path);

/* The content of a large file, on the context's threads, into each of some digests. */
void digest_large_file(mss_context *context, uint64_t *digests, size_t digest_count,
                       const char *path);

/* A header's values are in another file, which only its reader knows. So it never matches. */
uint64_t digest_detached(uint64_t digest, const char *path);

#endif
