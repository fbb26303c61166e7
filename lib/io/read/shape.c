/* The public ways to read a mesh, a grid or a scan. */
#include "base/memory.h"
#include "base/options.h"
#include "io/read/faces.h"
#include "io/read/harmonics.h"
#include "io/read/outline.h"
#include "io/read/volume.h"
#include "pipeline/create/volume.h"

/* Where the result goes. Only one member is set. */
typedef struct destination {
    mss_mesh **mesh;
    mss_grid **grid;
    mss_scan **scan;
} destination;

static mss_status read_faces(mss_source *source, mss_kind kind, const mss_options *options,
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

/* Makes the grid or the scan of a mesh, if that was read and is not itself what is wanted. */
static mss_status deliver_mesh(mss_context *context, mss_status status, mss_mesh *mesh,
                               const mss_options *options, destination to) {
    if (status == MSS_OK && to.mesh) {
        *to.mesh = mesh;
        return MSS_OK;
    }
    if (status == MSS_OK)
        status = to.grid ? mss_grid_from_mesh(context, mesh, options, to.grid)
                         : mss_scan_from_mesh(context, mesh, options, to.scan);
    mss_mesh_free(mesh);
    return status;
}

/* Makes the grid or the scan of a volume, if that was read, and frees it. */
static mss_status deliver_volume(mss_context *context, mss_status status, mss_volume *volume,
                                 destination to) {
    if (status == MSS_OK && to.scan)
        return mss_volume_to_scan(context, volume->array, volume->geometry, volume->options,
                                  volume->storage, to.scan);
    if (status == MSS_OK)
        status =
            mss_volume_to_grid(context, volume->array, volume->geometry, *volume->options, to.grid);
    free(volume->storage);
    return status;
}

/* A scan outlasts the caller's bytes, which a volume may borrow. */
static mss_status own_values(mss_context *context, mss_volume *volume) {
    const void *borrowed = volume->array.data;
    MSS_TRY(mss_volume_allocate(context, volume));
    memcpy(volume->storage, borrowed, (size_t)mss_array_bytes(&volume->array));
    return MSS_OK;
}

static mss_status read_source(mss_source *source, const mss_options *options, destination to) {
    const bool is_raw = options->raw_shape[0] && !to.mesh;
    mss_kind kind = MSS_KIND_OTHER_BINARY;
    if (!is_raw)
        MSS_TRY(mss_kind_detect(source, &kind));
    /* A table of spheres may start alike, so only where a shape is wanted is this asked. */
    if (kind == MSS_KIND_OTHER_TEXT)
        MSS_TRY(mss_detect_harmonics(source, &kind));
    const bool is_outline =
        kind == MSS_KIND_OTHER_TEXT && !to.scan && (options->planar || mss_is_outline(source));
    if (is_outline || to.mesh || (mss_kind_is_mesh(kind) && (to.grid || options->split))) {
        mss_mesh *mesh = NULL;
        const mss_status status = is_outline ? mss_read_outline(source, options, &mesh)
                                  : kind == MSS_KIND_HARMONICS
                                      ? mss_read_harmonics(source, options, &mesh)
                                      : read_faces(source, kind, options, &mesh);
        return deliver_mesh(source->context, status, mesh, options, to);
    }
    mss_volume volume = {.options = options};
    mss_status status =
        is_raw ? mss_volume_read_raw(source, &volume) : mss_volume_read(source, kind, &volume);
    if (status == MSS_OK && to.scan && !volume.storage)
        status = own_values(source->context, &volume);
    return deliver_volume(source->context, status, &volume, to);
}

static mss_status read_path(mss_context *context, const char *path, const mss_options *given,
                            destination to) {
    mss_options options;
    mss_source source;
    MSS_TRY(mss_options_resolve(context, given, &options));
    MSS_TRY(mss_source_open(context, path, &source));
    return mss_source_close(&source, read_source(&source, &options, to));
}

static mss_status read_memory(mss_context *context, const void *data, size_t size,
                              const mss_options *given, destination to) {
    mss_options options;
    mss_source source;
    MSS_TRY(mss_options_resolve(context, given, &options));
    MSS_TRY(mss_source_open_memory(context, data, size, &source));
    return mss_source_close(&source, read_source(&source, &options, to));
}

static mss_status read_slices(mss_context *context, const char *const *paths, size_t count,
                              const mss_options *given, destination to) {
    mss_options options;
    MSS_TRY(mss_options_resolve(context, given, &options));
    mss_volume volume = {.options = &options};
    return deliver_volume(context, mss_volume_read_slices(context, paths, count, &volume), &volume,
                          to);
}

mss_status mss_mesh_read(mss_context *context, const char *path, const mss_options *options,
                         mss_mesh **mesh) {
    MSS_REQUIRE_OUTPUT(context, mesh);
    MSS_REQUIRE(context, path);
    return read_path(context, path, options, (destination){.mesh = mesh});
}

mss_status mss_mesh_read_memory(mss_context *context, const void *data, size_t size,
                                const mss_options *options, mss_mesh **mesh) {
    MSS_REQUIRE_OUTPUT(context, mesh);
    MSS_REQUIRE(context, data);
    return read_memory(context, data, size, options, (destination){.mesh = mesh});
}

mss_status mss_grid_read(mss_context *context, const char *path, const mss_options *options,
                         mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, path);
    return read_path(context, path, options, (destination){.grid = grid});
}

mss_status mss_grid_read_memory(mss_context *context, const void *data, size_t size,
                                const mss_options *options, mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, data);
    return read_memory(context, data, size, options, (destination){.grid = grid});
}

mss_status mss_grid_read_slices(mss_context *context, const char *const *paths, size_t count,
                                const mss_options *options, mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, paths);
    return read_slices(context, paths, count, options, (destination){.grid = grid});
}

mss_status mss_scan_read(mss_context *context, const char *path, const mss_options *options,
                         mss_scan **scan) {
    MSS_REQUIRE_OUTPUT(context, scan);
    MSS_REQUIRE(context, path);
    return read_path(context, path, options, (destination){.scan = scan});
}

mss_status mss_scan_read_memory(mss_context *context, const void *data, size_t size,
                                const mss_options *options, mss_scan **scan) {
    MSS_REQUIRE_OUTPUT(context, scan);
    MSS_REQUIRE(context, data);
    return read_memory(context, data, size, options, (destination){.scan = scan});
}

mss_status mss_scan_read_slices(mss_context *context, const char *const *paths, size_t count,
                                const mss_options *options, mss_scan **scan) {
    MSS_REQUIRE_OUTPUT(context, scan);
    MSS_REQUIRE(context, paths);
    return read_slices(context, paths, count, options, (destination){.scan = scan});
}
