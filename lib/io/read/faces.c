/* Gathers vertices and faces, within the limits. */
#include "io/read/faces.h"

#include "base/memory.h"
#include "io/read/vtk.h"
#include "mesh/triangulate.h"

void mss_faces_free(mss_faces *mesh) {
    free(mesh->vertices);
    free(mesh->triangles);
    free(mesh->polygons);
}

mss_status mss_faces_check_size(mss_context *context, double vertices, double triangles) {
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_TRIANGLES, triangles, "the mesh"));
    const double bytes = vertices * sizeof(vec3) + triangles * sizeof(uint32_t[3]);
    MSS_TRY(mss_check_memory(context, bytes, "the mesh", "simplify the mesh"));
    if (vertices >= UINT32_MAX || triangles >= UINT32_MAX)
        return MSS_FAIL(context, MSS_ERROR_LIMIT,
                        "the mesh is too large for 32-bit indices; simplify it");
    return MSS_OK;
}

static mss_status check_growth(mss_context *context, const mss_faces *mesh, size_t triangles) {
    return mss_faces_check_size(context, (double)mesh->vertex_count,
                                (double)mesh->triangle_count + (double)triangles);
}

mss_status mss_faces_add_vertex(mss_context *context, mss_faces *mesh, vec3 vertex) {
    const size_t count = mesh->vertex_count + 1;
    if (count > mesh->vertex_capacity)
        MSS_TRY(check_growth(context, mesh, 0));
    MSS_TRY(MSS_RESERVE(context, mesh->vertices, mesh->vertex_capacity, count));
    mesh->vertices[mesh->vertex_count++] = vertex;
    return MSS_OK;
}

mss_status mss_faces_add_corner(mss_context *context, mss_faces *mesh, uint32_t vertex) {
    /* With room for the two entries that end a polygon. */
    const size_t size = mesh->polygon_size + 3;
    if (size > mesh->polygon_capacity && mesh->open_corners > 2)
        MSS_TRY(check_growth(context, mesh, mesh->open_corners - 2));
    MSS_TRY(MSS_RESERVE(context, mesh->polygons, mesh->polygon_capacity, size));
    mesh->polygons[mesh->polygon_size++] = vertex;
    mesh->open_corners++;
    return MSS_OK;
}

mss_status mss_faces_end_face(mss_context *context, mss_faces *mesh) {
    const size_t corners = mesh->open_corners, first = mesh->triangle_count;
    mesh->open_corners = 0;
    if (corners <= 3)
        mesh->polygon_size -= corners;
    if (corners < 3)
        return MSS_OK;

    const size_t count = first + corners - 2;
    if (count > mesh->triangle_capacity || count > context->limits[MSS_LIMIT_TRIANGLES])
        MSS_TRY(check_growth(context, mesh, corners - 2));
    MSS_TRY(MSS_RESERVE(context, mesh->triangles, mesh->triangle_capacity, count));
    mesh->triangle_count = count;
    if (corners == 3) {
        memcpy(mesh->triangles[first], mesh->polygons + mesh->polygon_size,
               sizeof *mesh->triangles);
    } else {
        mesh->polygons[mesh->polygon_size++] = (uint32_t)corners;
        mesh->polygons[mesh->polygon_size++] = (uint32_t)first;
    }
    return MSS_OK;
}

/* Cuts the waiting polygons into triangles. */
static mss_status finish(mss_context *context, mss_faces *mesh) {
    if (!mesh->triangle_count && mesh->vertex_count)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the file has %zu vertices but no faces, so it is a point cloud or is "
                        "truncated; export a closed surface",
                        mesh->vertex_count);
    if (!mesh->triangle_count)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the file has no triangles; check that the shape was selected for export");
    MSS_TRY(check_growth(context, mesh, 0));
    while (mesh->polygon_size) {
        const uint32_t first = mesh->polygons[--mesh->polygon_size];
        const uint32_t corners = mesh->polygons[--mesh->polygon_size];
        mesh->polygon_size -= corners;
        MSS_TRY(mss_polygon_triangulate(context, mesh->vertices,
                                        mesh->polygons + mesh->polygon_size, corners,
                                        mesh->triangles + first));
    }
    return MSS_OK;
}

static mss_status read_vtk(mss_source *source, mss_kind kind, mss_faces *mesh) {
    mss_vtk_dataset dataset = {.points.count = 0};
    mss_status status = mss_vtk_read(source, kind, &dataset);
    if (status == MSS_OK)
        status = mss_vtk_faces(source->context, &dataset, mesh);
    mss_vtk_free(&dataset);
    return status;
}

mss_status mss_faces_read(mss_source *source, mss_kind kind, mss_faces *mesh) {
    static const mss_text_parser parsers[] = {[MSS_KIND_ASCII_STL] = mss_parse_stl,
                                              [MSS_KIND_OBJ] = mss_parse_obj,
                                              [MSS_KIND_PLY] = mss_parse_ply,
                                              [MSS_KIND_OFF] = mss_parse_off};
    if (!mss_kind_is_mesh(kind))
        return MSS_WRONG_KIND(source->context, kind, "a mesh (STL, OBJ, PLY, OFF, VTK)");
    MSS_TRY(mss_kind_is_vtk(kind)         ? read_vtk(source, kind, mesh)
            : kind == MSS_KIND_BINARY_STL ? mss_read_binary_stl(source, mesh)
                                          : mss_text_parse(source, parsers[kind], mesh));
    return finish(source->context, mesh);
}
