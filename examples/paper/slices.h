/* The figure that sets the three fields side by side. */
#ifndef PAPER_SLICES_H
#define PAPER_SLICES_H

#include "contours.h"
#include "shapes.h"

enum { TARGET, MASKED, RESIDUAL, FIELDS };

typedef struct comparison {
    const shape *form;
    double voxel_size;
    const mss_sphere *given; /* On the x axis. */
    size_t given_count;
    slice fields[FIELDS];
    mss_sphere next[FIELDS][2]; /* What the MASKED and the RESIDUAL field lead to; of radius 0 if
                                   nothing. */
} comparison;

void draw_comparison(const report *out, const char *name, const comparison *rules);

#endif
