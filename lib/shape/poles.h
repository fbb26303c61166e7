/* Where to look for the axes of a solid whose inertia is the same about all. */
#ifndef MSS_SHAPE_POLES_H
#define MSS_SHAPE_POLES_H

#include "mesh/mesh.h"

enum { MSS_POLES = 4 };

/* Stores the directions in which the solid's moments of the fourth and the sixth degree are least
 * and greatest. */
void mss_find_poles(const mss_mesh *mesh, vec3 poles[MSS_POLES]);

#endif
