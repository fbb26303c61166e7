/* The particles of a batch: the grains of a scan, or files. */
#ifndef MSS_CLUMP_ROSTER_H
#define MSS_CLUMP_ROSTER_H

#include "request.h"

typedef struct entry {
    int64_t id;   /* A grain's label, or a file's place among the inputs, from 1. */
    char *path;   /* NULL for a grain. */
    size_t grain; /* Its index in the scan. */
    bool on_border;
    char *name; /* Of its files, before the extension. No other particle has it. */
} entry;

typedef struct roster {
    mss_scan *scan;
    entry *entries;
    size_t count, capacity;
    size_t skipped; /* Specks, and grains on the border. */
} roster;

/* Lists the particles of all shards. Free the roster whatever happens. */
outcome roster_read(mss_context *context, const command_request *request, roster *particles);
void roster_free(roster *particles);

/* Names files after their inputs, with a number where two would clash. */
void roster_name_files(roster *particles);

void roster_keep_shard(roster *particles, const command_request *request);

#endif
