/* Shapes whose medial axes are known exactly, and their voxels. */
#ifndef PAPER_SHAPES_H
#define PAPER_SHAPES_H

#include "report.h"

/* The paper counts a centre this near to the medial axis as on it. */
#define TOLERANCE 1e-9

/* Each is centred on the origin, and all but the box are round about x. */
typedef enum shape_kind { BOX, TORUS, CAPSULE, TWO_DISCS } shape_kind;

typedef struct shape {
    const char *name;
    shape_kind kind;
    double half[3];      /* Half the sides of the bounding box, before turning. */
    mss_sphere discs[2]; /* Of TWO_DISCS. */
    bool turned;         /* So that it shares no symmetry with the grid. */
    bool planar;         /* Only its section at z = 0, as a figure. */
    int facets;          /* Around a round shape's mesh. */
} shape;

/* A voxel is solid if its centre is inside. An upright box fills its grid exactly; any other shape
 * has a voxel centred on the origin. */
mss_grid *shape_voxels(const report *out, const shape *form, double voxel_size);

/* From a point inside the shape to its medial axis. Not for TWO_DISCS. */
double shape_axis_distance(const shape *form, const double point[3]);

/* A torus or a capsule is all that lies within this radius of its medial axis. */
double shape_tube_radius(const shape *form);

void shape_to_world(const shape *form, const double local[3], double world[3]);
double distance_between(const double a[3], const double b[3]);

#endif
