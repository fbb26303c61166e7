/* Voxelises the shapes, and measures the distance to their medial axes. */
#include "shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double distance_between(const double a[3], const double b[3]) {
    const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
    return sqrt(x * x + y * y + z * z);
}

/* Row a is the direction of the shape's own axis a. */
typedef struct frame {
    double axes[3][3];
} frame;

static frame frame_of(const shape *form) {
    frame turned = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const double angles[3] = {0.3, 0.5, 0.7};
    for (int about = 0; form->turned && about < 3; about++)
        for (int a = 0; a < 3; a++) {
            double *u = &turned.axes[a][(about + 1) % 3], *v = &turned.axes[a][(about + 2) % 3];
            const double was = *u;
            *u = cos(angles[about]) * was - sin(angles[about]) * *v;
            *v = sin(angles[about]) * was + cos(angles[about]) * *v;
        }
    return turned;
}

static void into_frame(const frame *own, const double world[3], double local[3]) {
    for (int a = 0; a < 3; a++)
        local[a] =
            own->axes[a][0] * world[0] + own->axes[a][1] * world[1] + own->axes[a][2] * world[2];
}

void shape_to_world(const shape *form, const double local[3], double world[3]) {
    const frame own = frame_of(form);
    for (int a = 0; a < 3; a++)
        world[a] =
            own.axes[0][a] * local[0] + own.axes[1][a] * local[1] + own.axes[2][a] * local[2];
}

double shape_tube_radius(const shape *form) {
    return fmin(form->half[0], form->half[1]);
}

/* The axis is a circle for the torus, and a segment for the capsule. */
static double tube_axis_distance(const shape *form, const double local[3]) {
    const double radius = shape_tube_radius(form);
    const double along = fmax(fabs(local[0]) - (form->half[0] - radius), 0);
    const double across =
        sqrt(local[1] * local[1] + local[2] * local[2]) - (form->half[1] - radius);
    return sqrt(along * along + across * across);
}

/* The points nearest to one face make a convex cell, whose inner walls are the medial axis: the
 * planes that bisect this face and each of the others. */
static double box_axis_distance(const shape *box, const double local[3]) {
    double depth[3];
    int nearest = 0;
    for (int a = 0; a < 3; a++) {
        depth[a] = box->half[a] - fabs(local[a]);
        if (depth[a] < depth[nearest])
            nearest = a;
    }
    const double next = fmin(depth[(nearest + 1) % 3], depth[(nearest + 2) % 3]);
    return fmin(fabs(local[nearest]), (next - depth[nearest]) / sqrt(2));
}

double shape_axis_distance(const shape *form, const double point[3]) {
    const frame own = frame_of(form);
    double local[3];
    into_frame(&own, point, local);
    return form->kind == BOX ? box_axis_distance(form, local) : tube_axis_distance(form, local);
}

static bool contains(const shape *form, const double local[3]) {
    if (form->kind == BOX)
        return fabs(local[0]) < form->half[0] && fabs(local[1]) < form->half[1] &&
               fabs(local[2]) < form->half[2];
    if (form->kind == TWO_DISCS)
        return distance_between(local, form->discs[0].centre) < form->discs[0].radius ||
               distance_between(local, form->discs[1].centre) < form->discs[1].radius;
    return tube_axis_distance(form, local) < shape_tube_radius(form);
}

static size_t voxels_along(const shape *form, int axis, double voxel_size) {
    const frame own = frame_of(form);
    double reach = 0;
    for (int a = 0; a < 3; a++)
        reach += fabs(own.axes[a][axis]) * form->half[a];
    return 2 * (size_t)ceil(reach / voxel_size) + 3;
}

static void sample(const shape *form, const size_t counts[3], const mss_options *options,
                   uint8_t *solid) {
    const frame own = frame_of(form);
    for (size_t i = 0; i < counts[0]; i++)
        for (size_t j = 0; j < counts[1]; j++)
            for (size_t k = 0; k < counts[2]; k++) {
                const size_t index[3] = {i, j, k};
                double world[3], local[3];
                for (int a = 0; a < 3; a++)
                    world[a] =
                        ((double)index[a] - (double)(counts[a] - 1) / 2) * options->voxel_size;
                into_frame(&own, world, local);
                *solid++ = contains(form, local);
            }
}

mss_grid *shape_voxels(const report *out, const shape *form, double voxel_size) {
    const bool fills_grid = form->kind == BOX && !form->turned;
    mss_options options = {
        .size = sizeof options, .voxel_size = voxel_size, .planar = form->planar};
    mss_array array = {.size = sizeof array, .type = MSS_TYPE_UINT8};
    for (int a = 0; a < 3; a++) {
        array.shape[a] = fills_grid ? (size_t)lround(2 * form->half[a] / voxel_size)
                                    : voxels_along(form, a, voxel_size);
        options.origin[a] = -(double)array.shape[a] * voxel_size / 2;
    }
    if (form->planar)
        array.shape[2] = 1, options.origin[2] = 0;
    uint8_t *solid = allocate(fills_grid ? 1 : array.shape[0] * array.shape[1], array.shape[2]);
    if (fills_grid) {
        /* With strides of zero along x and y, one row stands for them all. */
        memset(solid, 1, array.shape[2]);
        array.strides[2] = 1;
    } else {
        sample(form, array.shape, &options, solid);
    }
    array.data = solid;
    mss_grid *grid;
    require(out, mss_grid_create(out->context, &array, &options, &grid));
    free(solid);
    return grid;
}
