/* Telling binary STL, which has no signature, from other bytes. */
#ifndef MSS_IO_READ_STL_H
#define MSS_IO_READ_STL_H

#include "io/read/source.h"

/* Each takes the first bytes of a file of `size` bytes: at least 134, or all of them. */

/* Whether the file is as long as its count of triangles implies, but for a short tail. */
bool mss_stl_size_matches(const uint8_t *head, uint64_t size);

/* Whether a likely triangle stands where the first one should. */
bool mss_stl_starts_well(const uint8_t *head, uint64_t size);

#endif
