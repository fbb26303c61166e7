/* A grid as bytes. One set of functions both stores and loads each part, so the two cannot differ.
 * Everything is in little-endian words of 64 bits, after the format's mark and before a checksum.
 */
#include "base/random.h"
#include "grid/grid.h"
#include "io/read/source.h"
#include "io/write/output.h"
#include "mesh/figure.h"

#define MARK UINT64_C(0x316469726773736d) /* "mssgrid1" */

enum { WORD = 8 };

typedef struct archive {
    mss_context *context;
    mss_output *output; /* NULL when loading. */
    const uint8_t *next, *end;
    bool is_damaged;
} archive;

static uint64_t checksum_of(const uint8_t *bytes, size_t size) {
    uint64_t sum = 0;
    for (size_t i = 0; i + WORD <= size; i += WORD) {
        uint64_t state = sum ^ mss_load_unsigned(bytes + i, WORD, false);
        sum = mss_random_bits(&state);
    }
    return sum;
}

/* Stores `value`, or loads one in its place. */
static uint64_t word(archive *file, uint64_t value) {
    if (file->output) {
        mss_put_little_endian(file->output, value, WORD);
        return value;
    }
    file->is_damaged |= file->end - file->next < WORD;
    return file->is_damaged ? 0 : mss_load_unsigned((file->next += WORD) - WORD, WORD, false);
}

/* A count of things that take at least so many words each. */
static size_t count_of(archive *file, size_t count, size_t words) {
    const uint64_t value = word(file, count);
    file->is_damaged |= !file->output && value > (uint64_t)(file->end - file->next) / WORD / words;
    return file->is_damaged ? 0 : (size_t)value;
}

/* What is stored is only read, as other threads may share it. */
static void words(archive *file, void *values, size_t size) {
    for (char *at = values; at < (char *)values + size; at += WORD) {
        uint64_t value;
        memcpy(&value, at, WORD);
        value = word(file, value);
        if (!file->output)
            memcpy(at, &value, WORD);
    }
}

static mss_status check(const archive *file) {
    return file->is_damaged
               ? MSS_FAIL(file->context, MSS_ERROR_FORMAT,
                          "these are not the bytes of a grid, or they are truncated or damaged")
               : MSS_OK;
}

/* An array of structs of doubles. */
static mss_status array(archive *file, void *pointer, size_t *count, size_t size) {
    void *values;
    memcpy(&values, pointer, sizeof values);
    *count = count_of(file, *count, size / WORD);
    if (!file->output && *count) {
        values = mss_allocate(file->context, *count, size);
        memcpy(pointer, &values, sizeof values);
        if (!values)
            return MSS_ERROR_MEMORY;
    }
    if (*count)
        words(file, values, *count * size);
    return check(file);
}

static mss_status transfer_surface(archive *file, mss_surface *surface) {
    MSS_TRY(array(file, &surface->vertices, &surface->vertex_count, sizeof(vec3)));
    surface->triangle_count = count_of(file, surface->triangle_count, 3);
    if (!file->output && surface->triangle_count)
        MSS_TRY(MSS_ALLOCATE(file->context, surface->triangles, surface->triangle_count));
    for (size_t i = 0; i < 3 * surface->triangle_count; i++) {
        const uint64_t corner = word(file, surface->triangles[i / 3][i % 3]);
        file->is_damaged |= corner >= surface->vertex_count;
        if (!file->output)
            surface->triangles[i / 3][i % 3] = (uint32_t)corner;
    }
    return check(file);
}

/* What a mesh is made from, and its mass properties, which may not be those of its triangles. */
typedef struct mesh_parts {
    mss_solid_surface solid;
    mss_edge *edges;
    size_t edge_count;
    mss_mass_properties body;
} mesh_parts;

static mss_status transfer_mesh(archive *file, mesh_parts *parts) {
    MSS_TRY(array(file, &parts->edges, &parts->edge_count, sizeof(mss_edge)));
    MSS_TRY(transfer_surface(file, &parts->solid.shells.surface));
    MSS_TRY(transfer_surface(file, &parts->solid.exposed));
    words(file, &parts->solid.crack, WORD);
    words(file, &parts->body.volume, sizeof parts->body - offsetof(mss_mass_properties, volume));
    return check(file);
}

static mss_status store_mesh(archive *file, const mss_mesh *mesh) {
    mesh_parts parts = {.solid.crack = mesh->crack,
                        .edges = mesh->edges,
                        .edge_count = mesh->edge_count,
                        .body = mesh->body};
    if (!mesh->edges)
        parts.solid.shells.surface = mesh->shells.surface;
    if (mss_mesh_has_overlaps(mesh))
        parts.solid.exposed = mesh->boundary.surface;
    return transfer_mesh(file, &parts);
}

static mss_status load_mesh(archive *file, mss_mesh **mesh) {
    mesh_parts parts = {.body.size = sizeof parts.body};
    mss_status status = transfer_mesh(file, &parts);
    file->is_damaged |= !parts.edges == !parts.solid.shells.surface.triangle_count;
    status = status == MSS_OK ? check(file) : status;
    if (status != MSS_OK || parts.edges)
        mss_solid_surface_free(&parts.solid);
    if (status != MSS_OK) {
        free(parts.edges);
        return status;
    }
    MSS_TRY(parts.edges ? mss_figure_create(file->context, parts.edges, parts.edge_count, mesh)
                        : mss_mesh_adopt(file->context, parts.solid, mesh));
    (*mesh)->body = parts.body;
    return MSS_OK;
}

/* NOLINTNEXTLINE(misc-no-recursion): a smooth surface has none of its own. */
static mss_status transfer_grid(archive *file, mss_grid **place, bool is_smooth) {
    const mss_grid *given = file->output ? *place : &(mss_grid){.voxel_size = 0};
    size_t shape[3];
    for (int a = 0; a < 3; a++) {
        shape[a] = (size_t)word(file, (uint64_t)given->solid.shape[a]);
        file->is_damaged |= !shape[a];
    }
    file->is_damaged |= !file->output && (double)shape[0] * (double)shape[1] * (double)shape[2] >
                                             8.0 * (double)(file->end - file->next);
    MSS_TRY(check(file));
    if (!file->output)
        MSS_TRY(mss_grid_begin(file->context, shape, given->origin, 0, place));
    mss_grid *grid = *place;
    words(file, grid->solid.words, mss_mask_word_count(&grid->solid) * WORD);
    words(file, &grid->voxel_size, WORD);
    words(file, &grid->origin, sizeof grid->origin);
    words(file, grid->axes, sizeof grid->axes);
    words(file, grid->spacing, sizeof grid->spacing);
    words(file, &grid->threshold, WORD);
    words(file, grid->unit, sizeof grid->unit);
    mss_clipped_union exact = grid->exact;
    mss_status status = array(file, &exact.spheres, &exact.count, sizeof(mss_sphere));
    if (status == MSS_OK)
        status = array(file, &exact.planes, &exact.plane_count, sizeof(mss_plane));
    const bool planar = word(file, grid->solid.planar);
    if (!file->output) {
        grid->exact = exact, grid->solid.planar = planar && shape[0] == 1;
        grid->unit[MSS_UNIT_SIZE - 1] = '\0';
        grid->solid_count = mss_mask_count(&grid->solid);
    }
    MSS_TRY(status);
    if (word(file, grid->mesh != NULL))
        MSS_TRY(file->output ? store_mesh(file, grid->mesh) : load_mesh(file, &grid->mesh));
    const uint64_t scanned_count = word(file, grid->scanned_count);
    if (!file->output)
        grid->scanned_count = scanned_count;
    if (!is_smooth && word(file, grid->smooth != NULL))
        MSS_TRY(transfer_grid(file, &grid->smooth, true));
    return check(file);
}

mss_status mss_grid_serialise(mss_context *context, const mss_grid *grid, char **data,
                              size_t *size) {
    MSS_REQUIRE_OUTPUT(context, data);
    MSS_REQUIRE(context, size);
    *size = 0;
    MSS_REQUIRE(context, grid);
    mss_output output = mss_output_to_memory(context);
    archive file = {.context = context, .output = &output};
    word(&file, MARK);
    const mss_status status = transfer_grid(&file, &(mss_grid *){(mss_grid *)grid}, false);
    word(&file, checksum_of((const uint8_t *)output.data, output.size));
    MSS_TRY(mss_output_close(&output, status));
    *data = output.data, *size = output.size;
    return MSS_OK;
}

mss_status mss_grid_deserialise(mss_context *context, const void *data, size_t size,
                                mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, data);
    const size_t body = size > WORD ? size - WORD : 0;
    archive file = {.context = context, .next = data, .end = (const uint8_t *)data + body};
    file.is_damaged = word(&file, 0) != MARK ||
                      checksum_of(data, body) != mss_load_unsigned(file.end, WORD, false);
    mss_grid *made = NULL;
    const mss_status status = transfer_grid(&file, &made, false);
    if (status == MSS_OK)
        *grid = made;
    else
        mss_grid_free(made);
    return status;
}
