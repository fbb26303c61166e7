/* Makes the clump of triangles in memory. */
#include "base/context.h"

mss_status mss_clump_from_triangles(mss_context *context, const double *vertices,
                                    size_t vertex_count, const uint32_t *triangles,
                                    size_t triangle_count, const mss_options *options,
                                    mss_clump **clump) {
    MSS_REQUIRE_OUTPUT(context, clump);
    mss_mesh *mesh;
    mss_grid *grid = NULL;
    MSS_TRY(mss_mesh_create(context, vertices, vertex_count, triangles, triangle_count, options,
                            &mesh));
    mss_status status = mss_grid_from_mesh(context, mesh, options, &grid);
    if (status == MSS_OK)
        status = mss_clump_from_grid(context, grid, options, clump);
    mss_grid_free(grid);
    mss_mesh_free(mesh);
    return status;
}
