/* The separate solids that one surface bounds. */
#ifndef MSS_MESH_BODIES_H
#define MSS_MESH_BODIES_H

#include "mesh/mesh.h"

typedef struct mss_bodies {
    mss_surface *surfaces; /* In the order of their first triangles. */
    size_t count;
} mss_bodies;

/* Shells belong together if they share a vertex, cross, or one lies in the other's solid. Free the
 * bodies even if this fails. */
mss_status mss_find_bodies(mss_context *context, const mss_mesh *mesh, mss_bodies *bodies);
void mss_bodies_free(mss_bodies *bodies);

#endif
