/* A field on a plane of voxels, and its level lines. */
#ifndef PAPER_CONTOURS_H
#define PAPER_CONTOURS_H

#include "report.h"

/* Centred on the origin, with y fastest, and zero all round its edge. */
typedef struct slice {
    int columns, rows;
    double *values;
} slice;

static inline double slice_at(const slice *plane, int column, int row) {
    return plane->values[column * plane->rows + row];
}

/* Writes the closed lines around all that exceeds a positive level as SVG path data, in units of
 * voxels from the first one's centre. */
void write_contours(FILE *svg, const slice *plane, double level);

#endif
