/* A list of paths in a text file, as editors and shells save it. */
#ifndef MSS_SUPPORT_LINES_H
#define MSS_SUPPORT_LINES_H

#include "support/console.h"

typedef struct text_lines {
    char *text; /* UTF-8, which the lines point into. */
    const char **lines;
    size_t count, capacity;
} text_lines;

/* Reads UTF-8 or UTF-16 with any line ends, from standard input if the path is "-". Leaves out
 * blank lines, comments, and blanks and quotes around a path. Free the list whatever happens. */
outcome read_path_list(const char *path, text_lines *list);
void text_lines_free(text_lines *list);

#endif
