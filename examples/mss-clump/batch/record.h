/* What became of one particle of a batch. A record is one block without pointers, so that it can be
 * appended to the state file or sent to another process as it is. */
#ifndef MSS_CLUMP_RECORD_H
#define MSS_CLUMP_RECORD_H

#include "arguments/request.h"

typedef struct body {
    double volume, mass, centroid[3], moments[3];
} body;

/* The `size` of one that was not measured is zero. */
typedef struct shapes {
    mss_descriptors target, clump;
} shapes;

/* Releases 1.0.0 and 1.1.0 wrote the same, with zero for `is_current` and `unmet`. */
typedef struct record {
    uint64_t checksum; /* The digest of all that follows. */
    uint64_t size;     /* In bytes, with all that follows. */
    uint64_t key;      /* The digest of all that the result depends on. */
    uint64_t files;    /* The digest of the particle's outputs. */
    uint64_t sphere_count, spheres_held;
    int32_t status, stop;
    uint32_t warning_count;
    uint8_t resumed;    /* Set only on a copy, on its way to being collected. */
    uint8_t is_current; /* The key is this release's. */
    uint16_t unmet;
    double dice;
    body target, clump;
    /* A grain's, in those releases. Then come the error and each warning, with their NULs; and last
     * the shapes and a grain's serialised clump or, in release 1.1.0, its mass properties. */
    mss_sphere spheres[];
} record;

/* Completes `head` with the context's messages, the shapes, and a serialised clump of `size` bytes.
 */
record *record_make(const record *head, const mss_context *context, const shapes *described,
                    const char *clump, size_t size);
record *record_copy(const record *original);

/* Brings the checksum up to date. */
record *record_seal(record *result);

/* Returns NULL at the end of the file, or at a record that is torn or damaged. */
record *record_read(FILE *file);

static inline const char *record_error(const record *result) {
    return (const char *)(result->spheres + result->spheres_held);
}

/* The warning that follows the error or another warning. */
const char *record_next_message(const char *message);

/* These two are empty in a file's record from an earlier release. */
shapes record_shapes(const record *result);
const char *record_clump(const record *result, size_t *size);

#endif
