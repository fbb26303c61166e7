/* A table of spherical harmonics: rows of n, m, and a coefficient's real and imaginary parts. */
#ifndef MSS_IO_READ_HARMONICS_H
#define MSS_IO_READ_HARMONICS_H

#include "io/read/kind.h"

/* Makes the kind MSS_KIND_HARMONICS if a text's first rows are those of the degrees 0 and 1. */
mss_status mss_detect_harmonics(mss_source *source, mss_kind *kind);

mss_status mss_read_harmonics(mss_source *source, const mss_options *options, mss_mesh **mesh);

#endif
