/* Memory, text and paths. */
#ifndef MSS_CLUMP_SYSTEM_H
#define MSS_CLUMP_SYSTEM_H

#include "console.h"

/* These end the process when memory runs out, and their results are for free(). Only the library
 * makes large allocations, and it reports their failure. */
void *allocate(size_t count, size_t size);
void *resize(void *block, size_t size);
char *text_of(const char *format, ...) LIKE_PRINTF(1, 2);

/* Whether the path is "-", which stands for standard input or output. */
bool is_standard(const char *path);

/* The path by which the library can read an input. */
const char *readable(const char *path);

/* What follows the last folder, and a copy of that without its extension. */
const char *file_name(const char *path);
char *file_stem(const char *path);

/* A copy of the path of the folder that holds a file. */
char *folder_of(const char *path);

/* A copy that is the same for all paths to one file, which need not exist yet. */
char *canonical(const char *path);

typedef enum file_kind { MISSING, REGULAR, FOLDER, DEVICE } file_kind;

file_kind kind_of(const char *path);

/* Makes a folder and those above it. */
outcome make_folders(const char *path);

/* Calls `visit` with the path of each entry of a folder, in no order. */
void visit_folder(const char *path, void (*visit)(const char *entry, void *user), void *user);

/* Removes a file, or a folder of files. */
void remove_output(const char *path);

/* Keeps Windows from changing line ends on standard output. */
void use_binary_output(void);

#endif
