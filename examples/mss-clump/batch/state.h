/* The file from which --resume learns what has been done: a line with the format's version, and
 * then a record for each finished particle, appended as it finishes. */
#ifndef MSS_CLUMP_STATE_H
#define MSS_CLUMP_STATE_H

#include "batch/record.h"

typedef struct state {
    record **earlier; /* By key. */
    size_t count, capacity;
    bool has_earlier; /* Some are of an earlier release. */
    FILE *journal;
} state;

/* Adds the records of a file. One that is missing, damaged or of another version only means that
 * work is done again. Returns false for another version, or what is no state file. */
bool state_load(state *done, const char *path);

/* Finding needs sorting first, and yields NULL if there is no such record. */
void state_sort(state *done);
const record *state_find(const state *done, uint64_t key);

/* Replaces the file with the records loaded, and keeps it open for more. */
outcome state_begin(mss_context *context, state *done, const char *path);

/* Any thread may call this. It does nothing unless the file is open and the record is reusable. */
void state_append(const state *done, const record *result);

/* Replaces the file with these records, whose order owes nothing to threads. If `results` is
 * NULL, removes it. */
outcome state_finish(mss_context *context, state *done, const char *path, record *const *results,
                     size_t count);

void state_free(state *done);

#endif
