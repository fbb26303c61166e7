/* What became of one particle of a batch. A record is one block without pointers, so that it can be
 * appended to the state file or sent to another process as it is. */
#ifndef MSS_CLUMP_RECORD_H
#define MSS_CLUMP_RECORD_H

#include "arguments/request.h"

typedef struct body {
    double volume, mass, centroid[3], moments[3];
} body;

/* A change to this needs a new version of the state file. */
typedef struct record {
    uint64_t checksum; /* The digest of all that follows. */
    uint64_t size;     /* In bytes, with the spheres and messages. */
    uint64_t key;      /* The digest of all that the result depends on. */
    uint64_t files;    /* The digest of the particle's outputs. */
    uint64_t sphere_count, spheres_held;
    int32_t status, stop;
    uint32_t warning_count;
    uint32_t resumed; /* Set only on a copy, on its way to being collected. */
    double dice;
    body target, clump;
    mss_sphere
        spheres[]; /* Then the error and each warning, with their NULs, and perhaps a body. */
} record;

/* Completes `head` with the context's messages, and with spheres and the grain's mass
 * properties unless those are NULL. */
record *record_make(const record *head, const mss_context *context, const mss_clump *clump,
                    const mss_mass_properties *grain);
record *record_copy(const record *original);

/* Returns NULL at the end of the file, or at a record that is torn or damaged. */
record *record_read(FILE *file);

static inline const char *record_error(const record *result) {
    return (const char *)(result->spheres + result->spheres_held);
}

/* The warning that follows the error or another warning. */
const char *record_next_message(const char *message);

/* Returns whether the record has the grain's mass properties. */
bool record_grain(const record *result, mss_mass_properties *grain);

#endif
