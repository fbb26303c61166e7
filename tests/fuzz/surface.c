/* Fuzzes the mesh parser for FUZZ_KIND, up to its triangles, and the detection of formats. */
#include "io/read/surface.h"
#include "fuzz.h"

static void check_surface(const mss_surface *surface) {
    require(surface->triangle_count > 0);
    require(surface->triangles || surface->vertex_count == 3 * surface->triangle_count);
    for (size_t i = 0; surface->triangles && i < surface->triangle_count; i++)
        for (int corner = 0; corner < 3; corner++)
            require(surface->triangles[i][corner] < surface->vertex_count);
    for (size_t i = 0; i < surface->vertex_count; i++)
        for (int a = 0; a < 3; a++)
            require(isfinite(surface->vertices[i].at[a]));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    mss_context *context = start_run();
    mss_source source;
    mss_status status = mss_source_open_memory(context, data, size, &source);
    if (status != MSS_OK)
        return end_run(context, status);

    mss_kind kind = FUZZ_KIND, detected;
    if (mss_kind_detect(&source, &detected) == MSS_OK && kind == MSS_KIND_BINARY_STL &&
        detected == MSS_KIND_ASCII_STL)
        kind = detected;
    mss_surface surface = {0};
    status = mss_surface_read(&source, kind, &surface);
    if (status == MSS_OK)
        check_surface(&surface);
    mss_surface_free(&surface);
    return end_run(context, mss_source_close(&source, status));
}
