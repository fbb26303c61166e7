/* The table of formats. */
#ifndef MSS_IO_WRITE_FORMATS_H
#define MSS_IO_WRITE_FORMATS_H

#include "io/write/request.h"

typedef struct mss_format_entry {
    mss_format_info info;
    mss_writer *write; /* NULL for a folder, and for what is written only as an assembly. */
} mss_format_entry;

/* NULL for MSS_FORMAT_AUTO or past the last. */
const mss_format_entry *mss_format_entry_of(mss_format format);

/* Whether the path ends in `extension`, which is in lower case, in either case. */
bool mss_has_extension(const char *path, const char *extension);

/* Settles MSS_FORMAT_AUTO by the path, which may be NULL, and checks any other format. */
mss_status mss_format_resolve(mss_context *context, const char *path, mss_format *format);

mss_status mss_format_check_space(mss_context *context, mss_format format, const mss_space *space);

/* Reads and checks the options for a file of many clumps. `path` is NULL for a stream. */
mss_status mss_read_packing_options(mss_context *context, const mss_write_options *given,
                                    const char *path, mss_write_options *options);

#endif
