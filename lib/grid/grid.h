/* The target shape: voxels placed in the world, and the mesh that they came from, if any. */
#ifndef MSS_GRID_GRID_H
#define MSS_GRID_GRID_H

#include "grid/geometry.h"
#include "grid/mask.h"
#include "mesh/mesh.h"

/* The part of a union of spheres where normal . p <= offset for each plane. Normals have length 1.
 */
typedef struct mss_clipped_union {
    mss_sphere *spheres;
    mss_plane *planes;
    size_t count, plane_count;
} mss_clipped_union;

/* The copy has room for one more plane. Free it even if this fails. */
mss_status mss_clipped_union_copy(mss_context *context, const mss_clipped_union *solid,
                                  mss_clipped_union *copy);
void mss_clipped_union_free(mss_clipped_union *solid);

/* How far a point is from the nearest plane. It is negative beyond any of them. */
static inline double mss_depth_in_planes(const mss_clipped_union *solid, vec3 point) {
    double depth = HUGE_VAL;
    for (size_t i = 0; i < solid->plane_count; i++)
        depth = fmin(depth,
                     solid->planes[i].offset - vec3_dot(vec3_load(solid->planes[i].normal), point));
    return depth;
}

struct mss_grid {
    mss_references references;
    mss_mask solid;
    uint64_t solid_count;
    double voxel_size;
    vec3 origin;    /* The low corner of voxel (0, 0, 0). */
    vec3 axes[3];   /* The identity, unless a slender mesh made the grid turn. */
    mss_mesh *mesh; /* NULL for a volume. */
    /* For a volume with a smooth surface, the grid of that surface's mesh; otherwise NULL. */
    mss_grid *smooth;
    /* In such a grid, how many solid voxels the volume has, which bounds the detail worth fitting.
     */
    uint64_t scanned_count;
    double pore_share;       /* Of its volume: pores that were closed, and have no mass. */
    mss_clipped_union exact; /* Empty, unless the mesh only stands in for this. */

    /* What a volume was read as, which is only ever described. */
    double spacing[3], threshold;
    char unit[MSS_UNIT_SIZE];
};

/* A sphere in voxel coordinates, where voxel (i, j, k) is centred on (i, j, k) and has edge 1. An
 * mss_sphere is always in the world's. */
typedef struct mss_ball {
    vec3 centre;
    double radius;
} mss_ball;

/* Making a grid takes three steps: begin, set the bits of `solid`, finish. Finishing fails if no
 * bit is set; free the grid then. */
mss_status mss_grid_begin(mss_context *context, const size_t shape[3], vec3 origin,
                          double voxel_size, mss_grid **grid);
mss_status mss_grid_finish(mss_context *context, mss_grid *grid);

/* Makes the grid of a volume's mask. Unequal spacing is resampled to cubes. The grid may take
 * the mask's block, and the bits then last as long as it does. */
mss_status mss_grid_from_mask(mss_context *context, mss_mask *mask, const mss_geometry *geometry,
                              mss_grid **grid);

/* Fills a grid that has been begun with the voxels of a mesh, which it keeps, and finishes it. */
mss_status mss_grid_voxelise(mss_context *context, mss_grid *grid, const mss_mesh *mesh);

/* Makes the grid of a mesh from voxels of that size, or larger if there would be more than `most`.
 * The grid turns to lie along a slender mesh. */
mss_status mss_grid_about_mesh(mss_context *context, const mss_mesh *mesh, double voxel_size,
                               double most, mss_grid **grid);

/* Makes the grid of the same mesh with voxels half as wide. */
mss_status mss_grid_subdivide(mss_context *context, const mss_grid *grid, mss_grid **finer);

/* The mass properties of the mesh, or else of the voxels, at density 1. */
mss_mass_properties mss_grid_body(const mss_grid *grid);

static inline void mss_grid_set_pore_share(mss_grid *grid, double share) {
    for (; grid; grid = grid->smooth)
        grid->pore_share = share;
}

static inline vec3 mss_grid_to_world(const mss_grid *grid, vec3 voxel) {
    const vec3 from_corner = vec3_add(voxel, vec3_of(0.5, 0.5, 0.5));
    return vec3_along(grid->origin, vec3_from_axes(grid->axes, from_corner), grid->voxel_size);
}

static inline vec3 mss_grid_to_voxel(const mss_grid *grid, vec3 world) {
    const vec3 along = vec3_into_axes(grid->axes, vec3_sub(world, grid->origin));
    const double size = grid->voxel_size;
    return vec3_of(along.x / size - 0.5, along.y / size - 0.5, along.z / size - 0.5);
}

/* Whether a point in voxel coordinates, however far off, is in a solid voxel. */
static inline bool mss_grid_holds(const mss_grid *grid, vec3 point) {
    return vec3_dot(point, point) < 0x1p60 &&
           mss_mask_get(&grid->solid, (int)floor(point.x + 0.5), (int)floor(point.y + 0.5),
                        (int)floor(point.z + 0.5));
}

static inline mss_sphere mss_grid_sphere(const mss_grid *grid, mss_ball ball) {
    const vec3 centre = mss_grid_to_world(grid, ball.centre);
    return (mss_sphere){{centre.x, centre.y, grid->solid.planar ? 0 : centre.z},
                        ball.radius * grid->voxel_size};
}

static inline mss_ball mss_grid_ball(const mss_grid *grid, mss_sphere sphere) {
    mss_ball ball = {mss_grid_to_voxel(grid, vec3_load(sphere.centre)),
                     sphere.radius / grid->voxel_size};
    ball.centre.x = grid->solid.planar ? 0 : ball.centre.x;
    return ball;
}

#endif
