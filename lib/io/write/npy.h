/* NumPy's .npy, version 1. */
#ifndef MSS_IO_WRITE_NPY_H
#define MSS_IO_WRITE_NPY_H

#include "io/write/output.h"

/* The values follow, with the last index fastest. A figure's first index is left out. */
void mss_put_npy_header(mss_output *output, const char *type, const size_t shape[3], bool planar);

#endif
