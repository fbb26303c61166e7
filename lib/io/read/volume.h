/* What the volume readers produce: the voxels of a file, held once. */
#ifndef MSS_IO_READ_VOLUME_H
#define MSS_IO_READ_VOLUME_H

#include "grid/array.h"
#include "io/read/kind.h"

typedef struct mss_volume {
    mss_array array;   /* In the host's byte order, with its strides filled in. */
    double voxel_size; /* The options', or else the file's, before scaling; 0 if neither has one. */
    void *storage;     /* For free(). NULL if the array lies in the caller's memory. */
} mss_volume;

/* Reads a .npy, TIFF or raw volume, with resolved options. The volume outlasts the source, but
 * borrows from a source of memory where it can. Free `storage` even if this fails. */
mss_status mss_volume_read(mss_source *source, const mss_options *options, mss_volume *volume);

/* The readers behind it, which start from a zeroed volume. */
mss_status mss_read_npy(mss_source *source, mss_volume *volume);
mss_status mss_read_tiff(mss_source *source, const mss_options *options, mss_volume *volume);
mss_status mss_read_raw(mss_source *source, const mss_options *options, mss_volume *volume);

/* Fails if the array, whose type and shape are set, is past the limits. */
mss_status mss_volume_check_size(mss_context *context, const mss_volume *volume);

/* Makes room for that array, within the limits. */
mss_status mss_volume_allocate(mss_context *context, mss_volume *volume);

/* Takes that array's packed values from `offset` on. */
mss_status mss_volume_load(mss_source *source, uint64_t offset, bool big_endian,
                           mss_volume *volume);

#endif
