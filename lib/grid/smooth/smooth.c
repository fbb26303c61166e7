/* Gives a volume a mesh for its boundary, and a grid on which spheres can be fitted to that. */
#include "grid/smooth/smooth.h"

#include "grid/chord.h"
#include "mesh/figure.h"

#include <string.h>

/* In a grain of fewer voxels, triangles as wide as a voxel would cut off a part that matters. */
#define SUBDIVIDED_BELOW 3000

/* Placement gets smaller voxels than the volume's, until the grain has about this many. A speck is
 * divided no more often than it has voxels. */
#define PLACEMENT_VOXELS 8000
enum { MOST_DIVISIONS = 7 };

/* The surface of a sheet one voxel thick may miss its volume by a little. */
#define MOST_SHORTFALL 0.1

/* A speck between larger grains can be squeezed to less than this share. It keeps its voxels. */
#define LEAST_KEPT 0.5

/* A figure needs this many times fewer pixels than those counts. */
enum { PLANAR_FACTOR = 10 };

/* At the peak, and the nodes past which the triangles would cost more than the staircase does. */
enum { BYTES_PER_NODE = 25, BYTES_PER_FACE = 400, MOST_NODES = 1 << 27, MOST_FACES = 1 << 22 };

typedef struct extent {
    mss_stretch box[3];
    double voxels, runs;
} extent;

static extent measure_extent(const mss_mask *mask) {
    extent solid = {.voxels = 0};
    for (int x = 0; x < mask->shape[0]; x++)
        for (int y = 0; y < mask->shape[1]; y++)
            for (int from, to = 0;
                 mss_row_next_run(mss_mask_row(mask, x, y), mask->shape[2], &from, &to);) {
                mss_stretch_extend(&solid.box[0], x);
                mss_stretch_extend(&solid.box[1], y);
                solid.box[2] = mss_stretch_join(solid.box[2], (mss_stretch){from, to});
                solid.voxels += to - from, solid.runs++;
            }
    return solid;
}

typedef struct smoothing {
    mss_context *context;
    const mss_voxel_grain *grain;
    extent solid;
    int low[3];
    size_t shape[3];
    mss_grain_fields fields;
    bool is_grey;
    mss_mesh *mesh;
} smoothing;

static mss_status find_surface(smoothing *job, mss_surface *surface) {
    mss_context *context = job->context;
    MSS_TRY(
        mss_sample_fields(context, job->grain, job->low, job->shape, &job->fields, &job->is_grey));
    const bool planar = job->grain->mask->planar;
    const bool is_small = job->solid.voxels * (planar ? PLANAR_FACTOR : 1) < SUBDIVIDED_BELOW &&
                          mss_sample_count(&job->fields.solid) < MOST_NODES / 256;
    if (is_small)
        MSS_TRY(mss_samples_subdivide(context, &job->fields.solid));
    if (is_small && job->fields.own.values)
        MSS_TRY(mss_samples_subdivide(context, &job->fields.own));
    const double step = is_small ? 0.5 : 1,
                 volume = job->solid.voxels / (step * step * (planar ? 1 : step));
    MSS_TRY(mss_isosurface(context, &job->fields, volume, surface));
    const vec3 first = vec3_of(job->low[0] + 0.5, job->low[1] + 0.5, job->low[2] + 0.5);
    for (size_t v = 0; v < surface->vertex_count; v++)
        surface->vertices[v] =
            mss_geometry_point(job->grain->geometry, vec3_along(first, surface->vertices[v], step));
    return MSS_OK;
}

/* The new voxels divide the volume's own, so a part of one voxel keeps a centre inside it. */
static mss_status lay_grid(const smoothing *job, const mss_grid *voxels, mss_grid **smooth) {
    const mss_geometry *geometry = job->grain->geometry;
    const double nodes = (double)job->shape[0] * (double)job->shape[1] * (double)job->shape[2];
    const bool planar = voxels->solid.planar;
    const double wanted =
        ceil(mss_mask_root(&voxels->solid, PLACEMENT_VOXELS / (double)voxels->solid_count /
                                               (planar ? PLANAR_FACTOR : 1)));
    const double divisions =
        MSS_CLAMP(floor(mss_cube_root(MOST_NODES / 16.0 / nodes)), 1,
                  fmin(wanted, fmin(MOST_DIVISIONS, (double)voxels->solid_count)));
    const double size = voxels->voxel_size / divisions;
    size_t shape[3];
    vec3 corner;
    for (int a = 0; a < 3; a++) {
        const double spare = size / geometry->spacing[a];
        corner.at[a] = job->solid.box[a].from - spare;
        shape[a] = (size_t)round((double)mss_stretch_length(job->solid.box[a]) / spare) + 2;
    }
    if (planar)
        shape[0] = 1, corner.x = (1 - size / geometry->spacing[0]) / 2;
    MSS_TRY(
        mss_grid_begin(job->context, shape, mss_geometry_point(geometry, corner), size, smooth));
    memcpy((*smooth)->axes, geometry->axes, sizeof geometry->axes);
    (*smooth)->scanned_count = voxels->solid_count;
    return mss_grid_voxelise(job->context, *smooth, job->mesh);
}

/* Smoothing a mask adds no knowledge, so the grain still weighs what its voxels do. */
static void keep_mass(const smoothing *job, mss_mass_properties body) {
    body.bounding_radius = job->mesh->body.bounding_radius;
    if (!job->is_grey && mss_geometry_is_cubic(job->grain->geometry) &&
        fabs(job->mesh->body.volume / body.volume - 1) < MOST_SHORTFALL)
        job->mesh->body = body;
}

static mss_status make_figure(smoothing *job, mss_solid_surface solid) {
    const mss_surface *outline = &solid.shells.surface;
    mss_edge *edges;
    mss_status status = MSS_ALLOCATE(job->context, edges, outline->triangle_count);
    for (size_t i = 0; status == MSS_OK && i < outline->triangle_count; i++) {
        const mss_triangle ends = mss_surface_triangle(outline, i);
        edges[i] = (mss_edge){vec3_of(ends.at[0].x, ends.at[0].y, 0),
                              vec3_of(ends.at[1].x, ends.at[1].y, 0)};
    }
    if (status == MSS_OK)
        status = mss_figure_create(job->context, edges, outline->triangle_count, &job->mesh);
    mss_solid_surface_free(&solid);
    return status;
}

static mss_status run(smoothing *job, mss_grid *grid) {
    mss_solid_surface solid = {.crack = 0};
    const mss_status status = find_surface(job, &solid.shells.surface);
    if (status != MSS_OK || !solid.shells.surface.triangle_count) {
        mss_solid_surface_free(&solid);
        return status;
    }
    MSS_TRY(grid->solid.planar ? make_figure(job, solid)
                               : mss_mesh_adopt(job->context, solid, &job->mesh));
    const mss_mass_properties of_voxels = mss_grid_body(grid);
    if (job->mesh->body.volume < LEAST_KEPT * of_voxels.volume)
        return MSS_OK;
    keep_mass(job, of_voxels);
    const mss_status laid = lay_grid(job, grid, &grid->smooth);
    if (laid != MSS_ERROR_SHAPE)
        return laid;
    /* A speck whose surface encloses no voxel's centre keeps its voxels too. */
    mss_grid_free(grid->smooth);
    grid->smooth = NULL;
    return MSS_OK;
}

static bool is_affordable(const smoothing *job) {
    const uint64_t *limits = job->context->limits;
    const double nodes = (double)job->shape[0] * (double)job->shape[1] * (double)job->shape[2];
    const double faces = 6 * job->solid.runs;
    return nodes <= MOST_NODES && faces <= MOST_FACES &&
           nodes * BYTES_PER_NODE + faces * BYTES_PER_FACE <= (double)limits[MSS_LIMIT_MEMORY];
}

mss_status mss_smooth_volume(mss_context *context, const mss_voxel_grain *grain, mss_grid *grid) {
    smoothing job = {.context = context, .grain = grain, .solid = measure_extent(grain->mask)};
    for (int a = 0; a < 3; a++) {
        job.low[a] = job.solid.box[a].from - MSS_FIELD_MARGIN;
        job.shape[a] = mss_stretch_length(job.solid.box[a]) + 2 * (size_t)MSS_FIELD_MARGIN;
    }
    if (grain->mask->planar)
        job.low[0] = 0, job.shape[0] = 1;
    if (!is_affordable(&job)) {
        mss_warn(context, "the volume is too large to be given a smooth surface, so the clump is "
                          "fitted to its voxels");
        return MSS_OK;
    }
    /* The caller's limit on voxels is about the volume, and not this finer copy. */
    const uint64_t limit = context->limits[MSS_LIMIT_VOXELS];
    context->limits[MSS_LIMIT_VOXELS] = UINT64_MAX;
    const mss_status status = run(&job, grid);
    context->limits[MSS_LIMIT_VOXELS] = limit;
    free(job.fields.solid.values);
    free(job.fields.own.values);
    mss_mesh_free(job.mesh);
    return status;
}
