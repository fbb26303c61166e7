/* Memory, text and paths. */
#ifndef MSS_SUPPORT_SYSTEM_H
#define MSS_SUPPORT_SYSTEM_H

#include "support/console.h"

#include <stdarg.h>

/* These end the process when memory runs out, and their results are for free(). Only the library
 * makes large allocations, and it reports their failure. */
void *allocate(size_t count, size_t size);
char *text_of(const char *format, ...) LIKE_PRINTF(1, 2);
char *text_of_list(const char *format, va_list arguments) LIKE_PRINTF(1, 0);

/* Returns an array of `count` elements with room for one more. */
void *make_room(void *array, size_t count, size_t *capacity, size_t size);

bool has_ends(const char *text, const char *start, const char *end);

/* Whether the path is "-", which stands for standard input or output. */
bool is_standard(const char *path);

/* The path by which the library can read an input. */
const char *readable(const char *path);

/* What follows the last folder, and a copy of that without its extension. */
const char *file_name(const char *path);
char *file_stem(const char *path);

/* Any of some that spaces part, in either letter case, and with or without .gz after it. */
bool has_extension(const char *path, const char *extensions);
bool folder_holds(const char *path, const char *extensions);

/* A copy of the path of the folder that holds a file, and the path of a file in a folder. */
char *folder_of(const char *path);
char *path_in(const char *folder, const char *name);

/* A copy of the path of a format's second file, or NULL if it has none. */
char *companion_of(const char *path, const mss_format_info *format);

/* A copy that is the same for all paths to one file, which need not exist yet. */
char *canonical(const char *path);

typedef enum file_kind { MISSING, REGULAR, FOLDER, DEVICE } file_kind;

file_kind kind_of(const char *path);

/* Whether the path is a file or could become one, unlike "-", a device or a descriptor. */
bool is_replaceable(const char *path);

/* Makes a folder and those above it. */
outcome make_folders(const char *path);

/* Calls `visit` with the path of each entry of a folder, in no order. */
void visit_folder(const char *path, void (*visit)(const char *entry, void *user), void *user);

/* Removes a file, or a folder with all that it holds. Links are not followed. */
void remove_output(const char *path);

/* Whether a file is a replacement under way, or what a killed run left of one. */
bool is_temporary(const char *path);

/* Keeps Windows from changing line ends on standard output. */
void use_binary_output(void);

#endif
