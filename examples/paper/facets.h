/* A box, a torus or a capsule as triangles whose corners lie on its surface. */
#ifndef PAPER_FACETS_H
#define PAPER_FACETS_H

#include "shapes.h"

typedef struct facets {
    double (*corners)[3]; /* Three for each triangle; the caller frees them. */
    size_t count;
} facets;

facets facets_of(const shape *form);
mss_grid *facets_voxels(const report *out, const facets *mesh, double voxel_size);

/* Whether a sphere touches two distinct points of the mesh and crosses it nowhere, which puts its
 * centre on the mesh's own medial axis. */
bool facets_hold_maximal(const facets *mesh, const mss_sphere *sphere);

#endif
