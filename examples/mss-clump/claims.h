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

/* Fails if the file, or the folder, plainly cannot be written. */
outcome claim_output(claims *paths, const char *path, bool is_folder);

/* Claims the paths that the command line names. */
outcome claim_request(claims *paths, const command_request *request);

/* Frees the claims. Unless `so_far` is a failure, refuses an output that is claimed twice. */
outcome claims_settle(claims *paths, outcome so_far);

#endif
