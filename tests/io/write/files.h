/* Looks at what the writers left behind. */
#ifndef MSS_TESTS_IO_WRITE_FILES_H
#define MSS_TESTS_IO_WRITE_FILES_H

#include "support/harness.h"

/* A file's bytes and a NUL, which the caller frees. `size` may be NULL. */
char *read_file(const char *path, size_t *size);

void make_file(const char *path, const char *text);
void assert_holds(const char *path, const char *text);

/* Hidden ones too; -1 if there is no such folder. */
int count_entries(const char *folder);

#endif
