/* What the mesh parsers produce: vertices and faces, just as the file has them. */
#ifndef MSS_IO_READ_SURFACE_H
#define MSS_IO_READ_SURFACE_H

#include "io/read/kind.h"
#include "io/read/text.h"

typedef struct mss_surface {
    vec3 *vertices;
    size_t vertex_count, vertex_capacity;
    uint32_t (*triangles)[3]; /* NULL if each three vertices in turn are a triangle. */
    size_t triangle_count, triangle_capacity;

    /* Faces of over three corners wait here, as their vertices may come later in the file. Each
     * has its corners, their count, and the first of the triangles that are set aside for it. The
     * last `open_corners` entries belong to the face being read. */
    uint32_t *polygons;
    size_t polygon_size, polygon_capacity, open_corners;
} mss_surface;

/* Reads a mesh into a zeroed surface, as triangles. Free the surface even if that failed. */
mss_status mss_surface_read(mss_source *source, mss_kind kind, mss_surface *surface);
void mss_surface_free(mss_surface *surface);

/* The parsers. Each checks that its indices are in range. */
mss_status mss_read_binary_stl(mss_source *source, mss_surface *surface);
mss_status mss_parse_stl(mss_text *text, void *surface);
mss_status mss_parse_obj(mss_text *text, void *surface);
mss_status mss_parse_ply(mss_text *text, void *surface);
mss_status mss_parse_off(mss_text *text, void *surface);

/* Fails if a mesh of this size is past the limits. */
mss_status mss_surface_check_size(mss_context *context, double vertices, double triangles);

mss_status mss_surface_add_vertex(mss_context *context, mss_surface *surface, vec3 vertex);

/* A face is its corners in turn, and then its end. One of under three corners is dropped. */
mss_status mss_surface_add_corner(mss_context *context, mss_surface *surface, uint32_t vertex);
mss_status mss_surface_end_face(mss_context *context, mss_surface *surface);

#endif
