/* A planar figure as a mesh. It is a prism on the outline, so tall that no question asked in the
 * plane z = 0 reaches its ends. Nearest points, rays and largest balls then need no planar code. */
#ifndef MSS_MESH_FIGURE_H
#define MSS_MESH_FIGURE_H

#include "mesh/mesh.h"

/* The edges form closed loops in the plane z = 0, with the figure all on their left or all on their
 * right. The mesh takes them over, even if this fails. */
mss_status mss_figure_create(mss_context *context, mss_edge *edges, size_t count, mss_mesh **mesh);

#endif
