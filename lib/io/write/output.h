/* The one way to write: to a path, a stream or memory. A file is replaced whole or not at all. */
#ifndef MSS_IO_WRITE_OUTPUT_H
#define MSS_IO_WRITE_OUTPUT_H

#include "io/write/file.h"

/* The first failure sticks, and later writes do nothing, so only closing needs a check. */
typedef struct mss_output {
    mss_context *context;
    mss_status status;
    const char *path; /* For messages; NULL for a stream or memory. */
    mss_file file;    /* Without a stream, everything stays in `data`. */
    char *data;
    size_t size, capacity;
} mss_output;

/* Close an output even if opening it failed. The path must last until then. */
mss_output mss_output_to_path(mss_context *context, const char *path);
mss_output mss_output_to_stream(mss_context *context, FILE *stream);
mss_output mss_output_to_memory(mss_context *context);

void mss_put(mss_output *output, const void *bytes, size_t size);

/* Print doubles with MSS_EXACT(), and the user's text through io/write/text.h. */
void mss_print(mss_output *output, const char *format, ...) MSS_PRINTF(2, 3);

/* The low `size` bytes of `value`, the least significant first. */
void mss_put_little_endian(mss_output *output, uint64_t value, int size);

void mss_put_double(mss_output *output, double value);

/* Keeps what was written if `status` and every write were good, and otherwise discards it. Returns
 * the first failure. An output to memory that is kept hands over `data`, with a NUL after `size`.
 */
mss_status mss_output_close(mss_output *output, mss_status status);

/* The same for files that belong together: none is replaced until all have been written. */
mss_status mss_outputs_close(mss_output *outputs, size_t count, mss_status status);

#endif
