/* Makes a mesh from the caller's triangles: checks them, welds them and has them repaired. */
#include "base/options.h"
#include "mesh/repair/closed_mesh.h"
#include "mesh/repair/repair.h"

/* The peak while a clean mesh is made. */
enum { BYTES_PER_TRIANGLE = 150, BYTES_PER_VERTEX = 4 };

static mss_status check_counts(mss_context *context, size_t vertex_count, bool is_indexed,
                               size_t triangle_count) {
    if (!triangle_count)
        return MSS_FAIL(context, MSS_ERROR_SHAPE,
                        "the mesh has no triangles, so it encloses nothing");
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_TRIANGLES, (double)triangle_count, "the mesh"));
    if (triangle_count > MSS_MAX_TRIANGLES || vertex_count >= MSS_NO_INDEX)
        return MSS_FAIL(context, MSS_ERROR_LIMIT,
                        "the mesh is too large for 32-bit indices; simplify the mesh");
    if (!is_indexed && vertex_count != 3 * triangle_count)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "%zu triangles without indices need %zu vertices, not %zu", triangle_count,
                        3 * triangle_count, vertex_count);
    return mss_check_memory(context,
                            (double)triangle_count * BYTES_PER_TRIANGLE +
                                (double)vertex_count * BYTES_PER_VERTEX,
                            "the mesh", "simplify the mesh");
}

mss_status mss_mesh_create(mss_context *context, const double *vertices, size_t vertex_count,
                           const uint32_t *triangles, size_t triangle_count,
                           const mss_options *options, mss_mesh **mesh) {
    MSS_REQUIRE_OUTPUT(context, mesh);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    MSS_TRY(check_counts(context, vertex_count, triangles != NULL, triangle_count));
    MSS_REQUIRE(context, vertices);
    mss_surface surface = {0};
    mss_status status = mss_surface_weld(context, vertices, vertex_count, triangles, triangle_count,
                                         resolved.scale, &surface);
    if (status == MSS_OK)
        return mss_mesh_from_faulty(context, surface, resolved.fill_cavities != 0, mesh);
    mss_surface_free(&surface);
    return status;
}
