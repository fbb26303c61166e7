/* Fuzzes the mesh parser for FUZZ_KIND, up to its triangles, and the detection of formats. */
#include "fuzz.h"
#include "io/read/faces.h"

static void check_faces(const mss_faces *mesh) {
    require(mesh->triangle_count > 0);
    require(mesh->triangles || mesh->vertex_count == 3 * mesh->triangle_count);
    for (size_t i = 0; mesh->triangles && i < mesh->triangle_count; i++)
        for (int corner = 0; corner < 3; corner++)
            require(mesh->triangles[i][corner] < mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        for (int a = 0; a < 3; a++)
            require(isfinite(mesh->vertices[i].at[a]));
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
    mss_faces mesh = {0};
    status = mss_faces_read(&source, kind, &mesh);
    if (status == MSS_OK)
        check_faces(&mesh);
    mss_faces_free(&mesh);
    return end_run(context, mss_source_close(&source, status));
}
