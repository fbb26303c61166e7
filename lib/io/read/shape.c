/* The public ways to read a mesh or a grid. */
#include "base/memory.h"
#include "base/options.h"
#include "io/read/faces.h"
#include "io/read/volume.h"

static mss_status read_mesh(mss_source *source, mss_kind kind, const mss_options *options,
                            mss_mesh **mesh) {
    mss_faces faces = {0};
    mss_status status = mss_faces_read(source, kind, &faces);
    if (status == MSS_OK)
        status =
            mss_mesh_create(source->context, (const double *)faces.vertices, faces.vertex_count,
                            (const uint32_t *)faces.triangles, faces.triangle_count, options, mesh);
    mss_faces_free(&faces);
    return status;
}

static mss_status read_any_mesh(mss_source *source, const mss_options *options, mss_mesh **mesh) {
    mss_kind kind;
    MSS_TRY(mss_kind_detect(source, &kind));
    return read_mesh(source, kind, options, mesh);
}

static mss_status voxelise_mesh(mss_source *source, mss_kind kind, const mss_options *options,
                                mss_grid **grid) {
    mss_mesh *mesh;
    MSS_TRY(read_mesh(source, kind, options, &mesh));
    const mss_status status = mss_grid_from_mesh(source->context, mesh, options, grid);
    mss_mesh_free(mesh);
    return status;
}

static mss_status read_grid(mss_source *source, const mss_options *options, mss_grid **grid) {
    if (!options->raw_shape[0]) {
        mss_kind kind;
        MSS_TRY(mss_kind_detect(source, &kind));
        if (mss_kind_is_mesh(kind))
            return voxelise_mesh(source, kind, options, grid);
        if (kind != MSS_KIND_NPY && kind != MSS_KIND_TIFF)
            return MSS_WRONG_KIND(source->context, kind,
                                  "a mesh (STL, OBJ, PLY, OFF) or a volume (.npy, TIFF)");
    }
    mss_volume volume;
    mss_status status = mss_volume_read(source, options, &volume);
    if (status == MSS_OK)
        status =
            mss_array_to_grid(source->context, &volume.array, volume.voxel_size, options, grid);
    free(volume.storage);
    return status;
}

mss_status mss_mesh_read(mss_context *context, const char *path, const mss_options *options,
                         mss_mesh **mesh) {
    MSS_REQUIRE_OUTPUT(context, mesh);
    MSS_REQUIRE(context, path);
    MSS_TRY(mss_options_check(context, options));
    mss_source source;
    MSS_TRY(mss_source_open(context, path, &source));
    return mss_source_close(&source, read_any_mesh(&source, options, mesh));
}

mss_status mss_mesh_read_memory(mss_context *context, const void *data, size_t size,
                                const mss_options *options, mss_mesh **mesh) {
    MSS_REQUIRE_OUTPUT(context, mesh);
    MSS_REQUIRE(context, data);
    MSS_TRY(mss_options_check(context, options));
    mss_source source;
    MSS_TRY(mss_source_open_memory(context, data, size, &source));
    return mss_source_close(&source, read_any_mesh(&source, options, mesh));
}

mss_status mss_grid_read(mss_context *context, const char *path, const mss_options *options,
                         mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, path);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    mss_source source;
    MSS_TRY(mss_source_open(context, path, &source));
    return mss_source_close(&source, read_grid(&source, &resolved, grid));
}

mss_status mss_grid_read_memory(mss_context *context, const void *data, size_t size,
                                const mss_options *options, mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, data);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    mss_source source;
    MSS_TRY(mss_source_open_memory(context, data, size, &source));
    return mss_source_close(&source, read_grid(&source, &resolved, grid));
}
