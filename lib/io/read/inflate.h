/* Data compressed by DEFLATE (RFC 1951), with the memory limit applied to what it expands to. */
#ifndef MSS_IO_READ_INFLATE_H
#define MSS_IO_READ_INFLATE_H

#include "io/read/source.h"

typedef enum mss_wrapping {
    MSS_WRAPPING_NONE,  /* As in a zip archive. */
    MSS_WRAPPING_HEADER /* zlib's (RFC 1950) or gzip's (RFC 1952), with its checksum. */
} mss_wrapping;

/* Makes a source of what `length` bytes expand to, or of the first `most` bytes of that. It holds
 * them in its `storage`, which is the caller's to free if this succeeds. */
mss_status mss_inflate(mss_source *source, uint64_t offset, uint64_t length, mss_wrapping wrapping,
                       size_t most, mss_source *inflated);

/* If the source is a gzip file, makes it stand for what that holds. */
mss_status mss_source_unpack(mss_source *source);

#endif
