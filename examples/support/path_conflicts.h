/* The paths that a run will read and write, checked before it starts. */
#ifndef MSS_SUPPORT_PATH_CONFLICTS_H
#define MSS_SUPPORT_PATH_CONFLICTS_H

#include "support/outputs.h"

typedef struct path_uses {
    struct path_use *all;
    size_t count, capacity;
} path_uses;

/* The path may be NULL. */
void note_input(path_uses *paths, const char *path);

/* Both note an output. The second fails if that file, or folder, plainly cannot be written. */
void note_output(path_uses *paths, const char *path);
outcome note_writable_output(path_uses *paths, const char *path, bool is_folder);

/* The same for all that have a path, with their companions. */
outcome note_outputs(path_uses *paths, const output_list *outputs);

/* Refuses an output that is an input or another output. */
outcome refuse_path_conflicts(path_uses *paths);

void path_uses_free(path_uses *paths);

#endif
