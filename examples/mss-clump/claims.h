/* The paths that a run will read and write, checked before it starts. */
#ifndef MSS_CLUMP_CLAIMS_H
#define MSS_CLUMP_CLAIMS_H

#include "request.h"

typedef struct claims {
    struct claim *all;
    size_t count, capacity;
} claims;

/* The path may be NULL. */
void claim_input(claims *paths, const char *path);

/* Both claim an output. The second fails if that file, or folder, plainly cannot be written. */
void claim_path(claims *paths, const char *path);
outcome claim_output(claims *paths, const char *path, bool is_folder);

/* Claims the paths that the command line names. */
outcome claim_request(claims *paths, const command_request *request);

/* Refuses an output that is an input or another output. */
outcome claims_check(claims *paths);

void claims_free(claims *paths);

#endif
