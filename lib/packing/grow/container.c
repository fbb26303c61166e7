/* The walls of a box, a cylinder and any shape, as tangent planes. */
#include "packing/grow/container.h"

#include "base/random.h"

/* Two walls whose normals have this cosine or more are one. */
#define SAME_WALL (1 - 1e-6)

enum { TRIES_FOR_DEPTH = 64, MOST_FACES = 4 };

mss_container mss_container_of_box(vec3 sides, bool is_periodic) {
    return (mss_container){.kind = is_periodic ? MSS_PERIODIC_BOX : MSS_WALLED_BOX,
                           .high = sides,
                           .volume = sides.x * sides.y * sides.z};
}

mss_container mss_container_of_cylinder(double diameter, double height) {
    const double radius = diameter / 2;
    return (mss_container){.kind = MSS_CYLINDER,
                           .low = vec3_of(-radius, -radius, 0),
                           .high = vec3_of(radius, radius, height),
                           .volume = MSS_PI * radius * radius * height};
}

static void widen_to_face(void *state, const vec3 *corners, int count) {
    mss_container *container = state;
    for (int i = 0; i < count; i++) {
        container->low = vec3_min(container->low, corners[i]);
        container->high = vec3_max(container->high, corners[i]);
    }
}

mss_status mss_container_of_shape(mss_context *context, const mss_grid *grid,
                                  mss_container *container) {
    const mss_target shape = mss_target_of(grid, MSS_SURFACE_SMOOTH);
    if (shape.space->dimensions != 3)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                        "a specimen's container must be a solid, and not a planar figure");
    const vec3 far = vec3_of(HUGE_VAL, HUGE_VAL, HUGE_VAL);
    *container =
        (mss_container){MSS_ANY_SHAPE, far, vec3_scale(far, -1), shape.body.volume, shape, 1};
    shape.kind->visit_faces(&shape, widen_to_face, container);
    return MSS_OK;
}

mss_container mss_container_scaled(mss_container container, double factor) {
    container.low = vec3_scale(container.low, factor);
    container.high = vec3_scale(container.high, factor);
    container.volume *= factor * factor * factor;
    container.shape_scale *= factor;
    return container;
}

/* ---- Any shape */

static vec3 in_voxels(const mss_container *container, vec3 point) {
    return mss_grid_to_voxel(container->shape.grid, vec3_scale(point, 1 / container->shape_scale));
}

static vec3 nearest_on_shape(const mss_container *container, vec3 point) {
    const vec3 nearest = mss_target_nearest(&container->shape, in_voxels(container, point), 0);
    return vec3_scale(mss_grid_to_world(container->shape.grid, nearest), container->shape_scale);
}

/* The wall through `foot` that faces a point inside. Where the boundary is only the centres of
 * voxels, the wall keeps clear of their corners. */
static mss_wall wall_through(const mss_container *container, vec3 foot, vec3 point) {
    const mss_target *shape = &container->shape;
    const double distance = vec3_distance(point, foot),
                 corner = sqrt(3) / 2 * shape->grid->voxel_size * container->shape_scale;
    return (mss_wall){distance > 0 ? vec3_scale(vec3_sub(point, foot), 1 / distance)
                                   : vec3_of(0, 0, 1),
                      distance - (shape->kind->is_continuous ? 0 : corner)};
}

static bool shape_encloses(const mss_container *container, vec3 point) {
    return mss_target_encloses(&container->shape, in_voxels(container, point));
}

static mss_wall nearest_wall_of_shape(const mss_container *container, vec3 point, bool is_inside) {
    if (is_inside || shape_encloses(container, point))
        return wall_through(container, nearest_on_shape(container, point), point);
    /* Voxels cannot tell the way back in, and the centroid is the best guess. */
    const vec3 towards =
        container->shape.kind->is_continuous
            ? nearest_on_shape(container, point)
            : vec3_scale(vec3_load(container->shape.body.centroid), container->shape_scale);
    const mss_wall wall = wall_through(container, point, towards);
    return (mss_wall){wall.normal, -fabs(wall.distance)};
}

/* A sphere in a corner touches several faces, but a shape tells only of its nearest point. So this
 * looks from a point that is further from the faces found, and then from close to any new one. */
static int walls_of_shape(const mss_container *container, vec3 point, bool is_inside, double reach,
                          mss_wall *walls) {
    walls[0] = nearest_wall_of_shape(container, point, is_inside);
    const double room = 0.9 * walls[0].distance;
    if (walls[0].distance > reach || room <= 0)
        return walls[0].distance <= reach;
    int count = 1;
    for (vec3 away = walls[0].normal; count < MOST_FACES && vec3_length(away) > 1e-3; count++) {
        const vec3 probe = vec3_along(point, vec3_unit(away), room);
        const vec3 seen = wall_through(container, nearest_on_shape(container, probe), probe).normal;
        for (int i = 0; i < count; i++)
            if (vec3_dot(seen, walls[i].normal) >= SAME_WALL)
                return count;
        const mss_wall next = wall_through(
            container, nearest_on_shape(container, vec3_along(point, seen, -room)), point);
        bool is_new = next.distance <= reach;
        for (int i = 0; i < count; i++)
            is_new &= vec3_dot(next.normal, walls[i].normal) < SAME_WALL;
        if (!is_new)
            break;
        walls[count] = next;
        away = vec3_add(away, next.normal);
    }
    return count;
}

/* ---- All kinds */

/* Returns how many walls a box or a cylinder has. */
static int regular_walls(const mss_container *container, vec3 point, mss_wall *walls) {
    if (container->kind == MSS_PERIODIC_BOX)
        return 0;
    int count = 0;
    if (container->kind == MSS_CYLINDER) {
        const vec3 across = vec3_of(point.x, point.y, 0);
        const double off_axis = vec3_length(across);
        const vec3 outwards = off_axis > 0 ? vec3_scale(across, 1 / off_axis) : vec3_of(1, 0, 0);
        walls[count++] = (mss_wall){vec3_scale(outwards, -1), container->high.x - off_axis};
        walls[count++] = (mss_wall){outwards, container->high.x + off_axis};
        /* These two matter to a sphere that nearly fills a tube. */
        for (int side = -1; side <= 1; side += 2)
            walls[count++] =
                (mss_wall){vec3_of(-side * outwards.y, side * outwards.x, 0), container->high.x};
    }
    for (int a = container->kind == MSS_CYLINDER ? 2 : 0; a < 3; a++) {
        const vec3 axis = vec3_of(a == 0, a == 1, a == 2);
        walls[count++] = (mss_wall){axis, point.at[a] - container->low.at[a]};
        walls[count++] = (mss_wall){vec3_scale(axis, -1), container->high.at[a] - point.at[a]};
    }
    return count;
}

int mss_container_walls(const mss_container *container, vec3 point, double depth, double reach,
                        mss_wall walls[MSS_MOST_WALLS]) {
    if (depth > reach)
        return 0;
    if (container->kind == MSS_ANY_SHAPE)
        return walls_of_shape(container, point, depth > 0, reach, walls);
    int near = 0;
    for (int i = 0, count = regular_walls(container, point, walls); i < count; i++)
        if (walls[i].distance <= reach)
            walls[near++] = walls[i];
    return near;
}

double mss_container_depth(const mss_container *container, vec3 point) {
    if (container->kind == MSS_ANY_SHAPE)
        return nearest_wall_of_shape(container, point, false).distance;
    mss_wall walls[MSS_MOST_WALLS];
    double depth = HUGE_VAL;
    for (int i = 0, count = regular_walls(container, point, walls); i < count; i++)
        depth = MSS_MIN(depth, walls[i].distance);
    return depth;
}

/* A shape is sampled in its grid, which is turned to lie along a needle or a plate. */
static vec3 random_point_around(const mss_container *container, uint64_t *random) {
    const mss_grid *grid = container->kind == MSS_ANY_SHAPE ? container->shape.grid : NULL;
    vec3 point;
    for (int a = 0; a < 3; a++)
        point.at[a] = grid
                          ? mss_random_between(random, -1, grid->solid.shape[a])
                          : mss_random_between(random, container->low.at[a], container->high.at[a]);
    return grid ? vec3_scale(mss_grid_to_world(grid, point), container->shape_scale) : point;
}

vec3 mss_container_random_point(const mss_container *container, double depth, uint64_t *random) {
    vec3 deepest = container->low;
    double most = -HUGE_VAL;
    for (int tries = 0; tries < TRIES_FOR_DEPTH && most < depth;) {
        const vec3 point = random_point_around(container, random);
        if (container->kind == MSS_ANY_SHAPE && !shape_encloses(container, point))
            continue;
        const double own = mss_container_depth(container, point);
        if (own > most)
            most = own, deepest = point;
        tries++;
    }
    return deepest;
}

void mss_container_wrap(const mss_container *container, double point[3]) {
    for (int a = 0; a < 3 && container->kind == MSS_PERIODIC_BOX; a++) {
        const double side = container->high.at[a];
        if (point[a] < 0 || point[a] >= side)
            point[a] -= side * floor(point[a] / side);
        /* Rounding may have left it on the far face, or just short of the near one. */
        if (point[a] < 0 || point[a] >= side)
            point[a] = 0;
    }
}
