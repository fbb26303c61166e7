/* Writes the prism. */
#include "prism.h"

#include <math.h>

enum { SIDES = 6, VERTICES = 2 * SIDES, FACES = SIDES + 2 };

/* A fan from the first corner would leave the outline. */
static const double outline[SIDES][2] = {{2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 0}};

static double coordinate(int vertex, int axis) {
    return axis < 2 ? outline[vertex % SIDES][axis] - 0.25 : vertex < SIDES ? 0 : 1.5;
}

/* The ends start at the concave corner if `fannable`. Returns the number of corners. */
static int face_corners(int face, bool fannable, int corners[SIDES]) {
    if (face < SIDES) {
        const int next = (face + 1) % SIDES;
        memcpy(corners, (int[]){face, next, next + SIDES, face + SIDES}, sizeof(int[4]));
        return 4;
    }
    for (int i = 0; i < SIDES; i++)
        corners[i] =
            face == SIDES ? (2 * fannable + SIDES - i) % SIDES : SIDES + (2 * fannable + i) % SIDES;
    return SIDES;
}

static void list_triangles(int triangles[PRISM_TRIANGLES][3]) {
    int corners[SIDES];
    for (int face = 0; face < FACES; face++)
        for (int i = 2, count = face_corners(face, true, corners); i < count; i++)
            memcpy(*triangles++, (int[]){corners[0], corners[i - 1], corners[i]}, sizeof(int[3]));
}

static void put_vertex(fixture *file, const char *before, int vertex) {
    put_text(file, "%s%g %g %g\n", before, coordinate(vertex, 0), coordinate(vertex, 1),
             coordinate(vertex, 2));
}

fixture prism_ascii_stl(void) {
    int triangles[PRISM_TRIANGLES][3];
    list_triangles(triangles);
    fixture file = text_fixture("solid prism\n");
    for (int t = 0; t < PRISM_TRIANGLES; t++) {
        put_text(&file, "facet normal 0 0 0\nouter loop\n");
        for (int c = 0; c < 3; c++)
            put_vertex(&file, "vertex ", triangles[t][c]);
        put_text(&file, "endloop\nendfacet\n");
    }
    put_text(&file, "endsolid prism\n");
    return file;
}

fixture prism_binary_stl(const char *header) {
    int triangles[PRISM_TRIANGLES][3];
    list_triangles(triangles);
    fixture file = {0};
    put_text(&file, "%-80s", header);
    put_integer(&file, PRISM_TRIANGLES, 4, false);
    for (int t = 0; t < PRISM_TRIANGLES; t++) {
        for (int i = -3; i < 9; i++)
            put_real(&file, i < 0 ? 0 : coordinate(triangles[t][i / 3], i % 3), 4, false);
        put_integer(&file, 0x7fff, 2, false);
    }
    return file;
}

/* OBJ's lines, or those that OFF and PLY share. */
static fixture with_lists(const char *header, bool obj) {
    fixture file = text_fixture(header);
    for (int vertex = 0; vertex < VERTICES; vertex++)
        put_vertex(&file, obj ? "v " : "", vertex);
    int corners[SIDES];
    for (int face = 0; face < FACES; face++) {
        const int count = face_corners(face, false, corners);
        put_text(&file, "%c", obj ? 'f' : '0' + count);
        for (int i = 0; i < count; i++)
            put_text(&file, " %d", corners[i] + obj);
        put_text(&file, "\n");
    }
    return file;
}

fixture prism_obj(void) {
    return with_lists("# prism\n", true);
}

fixture prism_off(void) {
    return with_lists("OFF\n12 8 0\n", false);
}

fixture prism_ascii_ply(void) {
    return with_lists("ply\nformat ascii 1.0\nelement vertex 12\nproperty float x\n"
                      "property float y\nproperty float z\nelement face 8\n"
                      "property list uchar int vertex_indices\nend_header\n",
                      false);
}

fixture prism_binary_ply(bool big_endian, size_t size) {
    const char *real = size == 4 ? "float" : "float64";
    fixture file = {0};
    put_text(&file,
             "ply\r\nformat binary_%s_endian 1.0\r\ncomment element face 9\r\n"
             "element camera 1\r\nproperty uchar lens\r\n"
             "element face 8\r\nproperty list ushort short vertex_index\r\n"
             "property list uchar float texcoord\r\n"
             "element vertex 12\r\nproperty %s z\r\nproperty %s y\r\nproperty %s x\r\n"
             "property float nx\r\nend_header\r\n\n",
             big_endian ? "big" : "little", real, real, real);
    int corners[SIDES];
    for (int face = 0; face < FACES; face++) {
        const int count = face_corners(face, false, corners);
        for (int i = -1; i < count; i++)
            put_integer(&file, (uint64_t)(i < 0 ? count : corners[i]), 2, big_endian);
        put_integer(&file, 1, 1, big_endian);
        put_real(&file, 0.5, 4, big_endian);
    }
    for (int vertex = 0; vertex < VERTICES; vertex++) {
        for (int axis = 2; axis >= 0; axis--)
            put_real(&file, coordinate(vertex, axis), size, big_endian);
        put_real(&file, NAN, 4, big_endian);
    }
    return file;
}
