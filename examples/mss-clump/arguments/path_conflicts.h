/* The paths that a run will read and write, checked before it starts. */
#ifndef MSS_CLUMP_PATH_CONFLICTS_H
#define MSS_CLUMP_PATH_CONFLICTS_H

#include "arguments/request.h"

typedef struct path_uses {
    struct path_use *all;
    size_t count, capacity;
} path_uses;

/* The path may be NULL. */
void note_input(path_uses *paths, const char *path);

/* Both note an output. The second fails if that file, or folder, plainly cannot be written. */
void note_output(path_uses *paths, const char *path);
outcome note_writable_output(path_uses *paths, const char *path, bool is_folder);

/* Notes the paths that the command line names. */
outcome note_request_paths(path_uses *paths, const command_request *request);

/* Refuses an output that is an input or another output. */
outcome refuse_path_conflicts(path_uses *paths);

void path_uses_free(path_uses *paths);

/* All of that, for a run that has no other paths. */
outcome check_request_paths(const command_request *request);

#endif
