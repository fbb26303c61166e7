/* The particles of a batch: the grains of a scan, or files. */
#ifndef MSS_CLUMP_PARTICLE_LIST_H
#define MSS_CLUMP_PARTICLE_LIST_H

#include "arguments/request.h"

#define MESH_EXTENSIONS ".stl .obj .ply .off .vtk .vtp .vtu"

typedef struct entry {
    int64_t id;   /* A grain's label, or a file's place among the inputs, from 1. */
    char *path;   /* NULL for a grain. */
    size_t grain; /* Its index in the scan. */
    bool on_border;
    char *name; /* Of its files, before the extension. No other particle has it. */
} entry;

typedef struct particle_list {
    mss_scan *scan;
    entry *entries;
    size_t count, capacity;
    size_t skipped; /* Specks, grains on the border, and files that are no shapes. */
    bool silent;    /* Another process gives the warnings. */
} particle_list;

/* Lists the particles of all shards. Free the particle_list whatever happens. */
outcome particle_list_read(mss_context *context, const command_request *request,
                           particle_list *particles);
void particle_list_free(particle_list *particles);

/* Names files after their inputs, with a number where two would clash. */
void particle_list_name_files(particle_list *particles);

/* Dealing the particles out in turn spreads large and small ones evenly. */
static inline bool is_in_shard(const command_request *request, size_t index) {
    return !request->shard_count || index % request->shard_count == request->shard - 1;
}

void particle_list_keep_shard(particle_list *particles, const command_request *request);

#endif
