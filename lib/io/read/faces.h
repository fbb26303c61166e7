/* What the mesh parsers produce: vertices and faces, just as the file has them. */
#ifndef MSS_IO_READ_FACES_H
#define MSS_IO_READ_FACES_H

#include "io/read/kind.h"
#include "io/read/text.h"

typedef struct mss_faces {
    vec3 *vertices;
    size_t vertex_count, vertex_capacity;
    uint32_t (*triangles)[3]; /* NULL if each three vertices in turn are a triangle. */
    size_t triangle_count, triangle_capacity;

    /* Faces of over three corners wait here, as their vertices may come later in the file. Each
     * has its corners, their count, and the first of the triangles that are set aside for it. The
     * last `open_corners` entries belong to the face being read. */
    uint32_t *polygons;
    size_t polygon_size, polygon_capacity, open_corners;
} mss_faces;

/* Reads a file as triangles. `mesh` must start zeroed, and be freed even if this fails. */
mss_status mss_faces_read(mss_source *source, mss_kind kind, mss_faces *mesh);
void mss_faces_free(mss_faces *mesh);

/* The parsers, whose `result` is an mss_faces. Each checks that its indices are in range. */
mss_status mss_read_binary_stl(mss_source *source, mss_faces *mesh);
mss_status mss_parse_stl(mss_text *text, void *result);
mss_status mss_parse_obj(mss_text *text, void *result);
mss_status mss_parse_ply(mss_text *text, void *result);
mss_status mss_parse_off(mss_text *text, void *result);

/* Fails if a mesh of this size is past the limits. */
mss_status mss_faces_check_size(mss_context *context, double vertices, double triangles);

mss_status mss_faces_add_vertex(mss_context *context, mss_faces *mesh, vec3 vertex);

/* A face is its corners in turn, and then its end. One of under three corners is dropped. */
mss_status mss_faces_add_corner(mss_context *context, mss_faces *mesh, uint32_t vertex);
mss_status mss_faces_end_face(mss_context *context, mss_faces *mesh);

#endif
