/* Cutting a closed surface by a plane. */
#ifndef MSS_MESH_CLIP_H
#define MSS_MESH_CLIP_H

#include "mesh/surface.h"

/* Fills an empty surface with the part where normal . p <= offset, closed by flat caps. Free it
 * even if this fails. */
mss_status mss_surface_clip(mss_context *context, const mss_surface *whole, const mss_plane *plane,
                            mss_surface *part);

/* ---- cap.c */

typedef struct mss_cap_edge {
    uint32_t from, to;
} mss_cap_edge;

/* Adds triangles that fill closed loops of edges, which lie in a plane and have the cap on their
 * left as seen from where `normal` points. The edges are used up. */
mss_status mss_surface_cap(mss_context *context, mss_surface *surface, mss_cap_edge *edges,
                           size_t count, vec3 normal);

#endif
