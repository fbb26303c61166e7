/* Gathers vertices and faces, within the limits. */
#include "io/read/surface.h"

#include "base/memory.h"
#include "io/read/polygon.h"

void mss_surface_free(mss_surface *surface) {
    free(surface->vertices);
    free(surface->triangles);
    free(surface->polygons);
}

mss_status mss_surface_check_size(mss_context *context, double vertices, double triangles) {
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_TRIANGLES, triangles, "the mesh"));
    const double bytes = vertices * sizeof(vec3) + triangles * sizeof(uint32_t[3]);
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_MEMORY, bytes, "the mesh"));
    if (vertices >= UINT32_MAX || triangles >= UINT32_MAX)
        return MSS_FAIL(context, MSS_ERROR_LIMIT,
                        "the mesh is too large for 32-bit indices; simplify it");
    return MSS_OK;
}

static mss_status check_growth(mss_context *context, const mss_surface *surface, size_t triangles) {
    return mss_surface_check_size(context, (double)surface->vertex_count,
                                  (double)surface->triangle_count + (double)triangles);
}

mss_status mss_surface_add_vertex(mss_context *context, mss_surface *surface, vec3 vertex) {
    const size_t count = surface->vertex_count + 1;
    if (count > surface->vertex_capacity)
        MSS_TRY(check_growth(context, surface, 0));
    MSS_TRY(MSS_RESERVE(context, surface->vertices, surface->vertex_capacity, count));
    surface->vertices[surface->vertex_count++] = vertex;
    return MSS_OK;
}

mss_status mss_surface_add_corner(mss_context *context, mss_surface *surface, uint32_t vertex) {
    /* With room for the two entries that end a polygon. */
    const size_t size = surface->polygon_size + 3;
    if (size > surface->polygon_capacity && surface->open_corners > 2)
        MSS_TRY(check_growth(context, surface, surface->open_corners - 2));
    MSS_TRY(MSS_RESERVE(context, surface->polygons, surface->polygon_capacity, size));
    surface->polygons[surface->polygon_size++] = vertex;
    surface->open_corners++;
    return MSS_OK;
}

mss_status mss_surface_end_face(mss_context *context, mss_surface *surface) {
    const size_t corners = surface->open_corners, first = surface->triangle_count;
    surface->open_corners = 0;
    if (corners <= 3)
        surface->polygon_size -= corners;
    if (corners < 3)
        return MSS_OK;

    const size_t count = first + corners - 2;
    if (count > surface->triangle_capacity || count > context->limits[MSS_LIMIT_TRIANGLES])
        MSS_TRY(check_growth(context, surface, corners - 2));
    MSS_TRY(MSS_RESERVE(context, surface->triangles, surface->triangle_capacity, count));
    surface->triangle_count = count;
    if (corners == 3) {
        memcpy(surface->triangles[first], surface->polygons + surface->polygon_size,
               sizeof *surface->triangles);
    } else {
        surface->polygons[surface->polygon_size++] = (uint32_t)corners;
        surface->polygons[surface->polygon_size++] = (uint32_t)first;
    }
    return MSS_OK;
}

/* Cuts the waiting polygons into triangles. */
static mss_status finish(mss_context *context, mss_surface *surface) {
    if (!surface->triangle_count && surface->vertex_count)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the file has %zu vertices but no faces, so it is a point cloud or is "
                        "truncated; export a closed surface",
                        surface->vertex_count);
    if (!surface->triangle_count)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the file has no triangles; check that the shape was selected for export");
    MSS_TRY(check_growth(context, surface, 0));
    while (surface->polygon_size) {
        const uint32_t first = surface->polygons[--surface->polygon_size];
        const uint32_t corners = surface->polygons[--surface->polygon_size];
        surface->polygon_size -= corners;
        MSS_TRY(mss_polygon_triangulate(context, surface->vertices,
                                        surface->polygons + surface->polygon_size, corners,
                                        surface->triangles + first));
    }
    return MSS_OK;
}

mss_status mss_surface_read(mss_source *source, mss_kind kind, mss_surface *surface) {
    static const mss_text_parser parsers[] = {[MSS_KIND_ASCII_STL] = mss_parse_stl,
                                              [MSS_KIND_OBJ] = mss_parse_obj,
                                              [MSS_KIND_PLY] = mss_parse_ply,
                                              [MSS_KIND_OFF] = mss_parse_off};
    if (!mss_kind_is_mesh(kind))
        return MSS_WRONG_KIND(source->context, kind, "a mesh (STL, OBJ, PLY, OFF)");
    MSS_TRY(kind == MSS_KIND_BINARY_STL ? mss_read_binary_stl(source, surface)
                                        : mss_text_parse(source, parsers[kind], surface));
    return finish(source->context, surface);
}
