/* The outer surface of a union of spheres, as triangles. */
#ifndef MSS_TESSELLATE_TESSELLATE_H
#define MSS_TESSELLATE_TESSELLATE_H

#include "clump/clump.h"
#include "mesh/surface.h"

enum { MSS_MIN_FINENESS = 12, MSS_MAX_FINENESS = 256 };

/* The surface is closed, manifold and faces out. It stays so when its vertices are stored as
 * floats, so move the spheres to their final frame first, and not the surface afterwards.
 *
 * `fineness` is the number of edges round the largest sphere, and is brought within the bounds
 * above; 0 is the default, and a negative one an error. `count` must not be zero. Reports progress
 * as "meshing". A failed call leaves the surface empty; otherwise use mss_surface_free(). */
mss_status mss_union_surface(mss_context *context, const mss_sphere *spheres, size_t count,
                             int fineness, mss_surface *surface);

#endif
