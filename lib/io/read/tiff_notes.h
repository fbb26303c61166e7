/* What the writer of a TIFF file says of the stack, in the first page's description and tags. */
#ifndef MSS_IO_READ_TIFF_NOTES_H
#define MSS_IO_READ_TIFF_NOTES_H

#include "base/context.h"

typedef struct mss_tiff_notes {
    const char *description; /* Never NULL. */
    double resolution[2];    /* Pixels a unit, across and down; 0 if not stated. */
    enum { MSS_TIFF_NO_UNIT = 1, MSS_TIFF_INCH = 2, MSS_TIFF_CENTIMETRE = 3 } unit;
} mss_tiff_notes;

/* Stores the number of slices, or 0 if none is stated. Fails if the pages are not one volume. */
mss_status mss_tiff_stated_slices(mss_context *context, const mss_tiff_notes *notes,
                                  double *slices);

/* Stores the voxel size in the file's own unit, or 0 if none is stated. Fails if voxels are not
 * cubes. `overridden` tells that the caller has given a size, which settles what is in doubt. */
mss_status mss_tiff_stated_voxel_size(mss_context *context, const mss_tiff_notes *notes,
                                      bool overridden, double *size);

#endif
