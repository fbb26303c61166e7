/* What the writer of a TIFF file says of the stack, in the first page's description and tags. */
#ifndef MSS_IO_READ_TIFF_NOTES_H
#define MSS_IO_READ_TIFF_NOTES_H

#include "io/read/volume.h"

typedef struct mss_tiff_notes {
    const char *description; /* Never NULL. */
    double resolution[2];    /* Pixels a unit, across and down; 0 if not stated. */
    enum { MSS_TIFF_NO_UNIT = 1, MSS_TIFF_INCH = 2, MSS_TIFF_CENTIMETRE = 3 } unit;
} mss_tiff_notes;

/* Stores the number of slices, or 0 if none is stated. Fails if the pages are not one volume. */
mss_status mss_tiff_stated_slices(mss_context *context, const mss_tiff_notes *notes,
                                  double *slices);

/* Stores which slice each of `count` pages is. */
mss_status mss_tiff_stated_order(mss_context *context, const mss_tiff_notes *notes, size_t count,
                                 size_t *order);

/* Stores the line that takes a stored value to the one that ImageJ shows. */
mss_status mss_tiff_stated_calibration(mss_context *context, const mss_tiff_notes *notes,
                                       double *slope, double *intercept);

/* Sets the spacing and the unit of a volume that has its shape. */
mss_status mss_tiff_stated_geometry(mss_context *context, const mss_tiff_notes *notes,
                                    mss_volume *volume);

#endif
