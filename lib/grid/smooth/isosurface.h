/* The surface of the region where two fields are both positive. */
#ifndef MSS_GRID_SMOOTH_ISOSURFACE_H
#define MSS_GRID_SMOOTH_ISOSURFACE_H

#include "grid/smooth/samples.h"
#include "mesh/surface.h"

typedef struct mss_grain_fields {
    mss_samples solid; /* Positive in any grain, and negative all round the box's edge. */
    mss_samples own; /* Positive where this grain is nearer than any other; empty if it is alone. */
} mss_grain_fields;

/* Fills an empty surface, in coordinates in which the nodes are the whole numbers. It is closed and
 * faces out. The level of `solid` is chosen to enclose `volume`.
 *
 * Fields of one plane give their outline: the first two corners of each triangle are an edge. */
mss_status mss_isosurface(mss_context *context, const mss_grain_fields *fields, double volume,
                          mss_surface *surface);

#endif
