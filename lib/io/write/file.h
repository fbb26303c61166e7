/* What writing asks of the operating system. Writers use io/write/output.h, which is built on it.
 */
#ifndef MSS_IO_WRITE_FILE_H
#define MSS_IO_WRITE_FILE_H

#include "base/context.h"

/* A regular file is written under a temporary name beside its destination. A device, a pipe or an
 * inherited descriptor cannot be replaced, and is written directly. */
typedef struct mss_file {
    FILE *stream;
    bool owned;        /* The stream is open, and ours to close. */
    char *destination; /* The path, with symbolic links followed. */
    char *temporary;   /* NULL unless that file exists. */
} mss_file;

/* The steps, in order. Release a file whatever failed: that removes it unless it was committed.
 * Messages leave out the path. */
mss_status mss_file_open(mss_context *context, const char *path, mss_file *file);
mss_status mss_file_write(mss_context *context, mss_file *file, const void *data, size_t size);
mss_status mss_file_finish(mss_context *context, mss_file *file);
mss_status mss_file_commit(mss_context *context, mss_file *file);
void mss_file_release(mss_file *file);

/* What follows the path's last folder. */
const char *mss_file_name(const char *path);

/* Makes a folder unless it is there, and stores whether it did. */
mss_status mss_folder_make(mss_context *context, const char *path, bool *made);

/* Removes a folder if it is empty. */
void mss_folder_remove(const char *path);

#endif
