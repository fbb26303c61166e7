/* The walls of a box, a cylinder and any shape, as tangent planes. */
#include "packing/grow/container.h"

#include "base/random.h"

enum { TRIES_FOR_DEPTH = 64, MOST_FACES = 4 };

mss_container mss_container_of_box(vec3 sides, bool is_periodic) {
    const double area = 2 * (sides.x * sides.y + sides.y * sides.z + sides.z * sides.x);
    return (mss_container){.kind = is_periodic ? MSS_PERIODIC_BOX : MSS_WALLED_BOX,
                           .high = sides,
                           .volume = sides.x * sides.y * sides.z,
                           .area = is_periodic ? 0 : area};
}

mss_container mss_container_of_cylinder(double diameter, double height) {
    const double radius = diameter / 2;
    return (mss_container){.kind = MSS_CYLINDER,
                           .low = vec3_of(-radius, -radius, 0),
                           .high = vec3_of(radius, radius, height),
                           .volume = MSS_PI * radius * radius * height,
                           .area = MSS_PI * diameter * (radius + height)};
}

mss_container mss_container_around(const mss_sphere *spheres, size_t count) {
    vec3 low = mss_centre(spheres), high = low;
    for (const mss_sphere *own = spheres; own < spheres + count; own++) {
        low = vec3_min(low, vec3_along(mss_centre(own), vec3_of(1, 1, 1), -own->radius));
        high = vec3_max(high, vec3_along(mss_centre(own), vec3_of(1, 1, 1), own->radius));
    }
    mss_container box = mss_container_of_box(vec3_sub(high, low), false);
    box.low = low, box.high = high;
    return box;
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
    *container = (mss_container){
        MSS_ANY_SHAPE, far, vec3_scale(far, -1), shape.body.volume, shape.area, shape, 1};
    shape.kind->visit_faces(&shape, widen_to_face, container);
    return MSS_OK;
}

mss_container mss_container_scaled(mss_container container, double factor) {
    container.low = vec3_scale(container.low, factor);
    container.high = vec3_scale(container.high, factor);
    container.volume *= factor * factor * factor;
    container.area *= factor * factor;
    container.shape_scale *= factor;
    return container;
}

mss_mass_properties mss_container_body(const mss_container *container) {
    if (container->kind == MSS_ANY_SHAPE) {
        mss_record record = {.body = container->shape.body};
        mss_record_transform(&record, container->shape.space,
                             &(mss_transform){container->shape_scale,
                                              .rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
        return record.body;
    }
    const bool is_round = container->kind == MSS_CYLINDER;
    const vec3 sides = mss_container_sides(container);
    mss_moments moments = {vec3_along(container->low, sides, 0.5), .volume = container->volume};
    for (int a = 0; a < 3; a++)
        moments.second[a][a] =
            container->volume * sides.at[a] * sides.at[a] / (is_round && a < 2 ? 16 : 12);
    mss_mass_properties body = mss_moments_properties(&moments);
    body.bounding_radius = vec3_length(vec3_of(sides.x, is_round ? 0 : sides.y, sides.z)) / 2;
    return body;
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

static bool is_among(vec3 normal, const mss_wall *walls, int count, double angle) {
    for (int i = 0; i < count; i++)
        if (vec3_distance(normal, walls[i].normal) <= angle)
            return true;
    return false;
}

/* A sphere in a corner touches several faces, but a shape tells only of its nearest point. So this
 * looks from a point that is further from the faces found, and then from close to any new one. */
static int add_faces(const mss_container *container, vec3 point, mss_wall_query query,
                     mss_wall *walls) {
    const double room = 0.9 * walls[0].distance;
    int count = 1;
    for (vec3 away = walls[0].normal; count < MOST_FACES && vec3_length(away) > 1e-3; count++) {
        const vec3 probe = vec3_along(point, vec3_unit(away), room);
        const vec3 seen = wall_through(container, nearest_on_shape(container, probe), probe).normal;
        if (is_among(seen, walls, count, query.angle))
            break;
        const mss_wall next = wall_through(
            container, nearest_on_shape(container, vec3_along(point, seen, -room)), point);
        if (next.distance > query.reach || is_among(next.normal, walls, count, query.angle))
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

int mss_container_walls(const mss_container *container, vec3 point, mss_wall_query query,
                        double *depth, mss_wall walls[MSS_MOST_WALLS]) {
    if (*depth > query.reach)
        return 0;
    if (container->kind == MSS_ANY_SHAPE) {
        walls[0] = nearest_wall_of_shape(container, point, *depth > 0);
        *depth = walls[0].distance;
        return *depth > query.reach ? 0
               : *depth > 0         ? add_faces(container, point, query, walls)
                                    : 1;
    }
    int near = 0;
    *depth = HUGE_VAL;
    for (int i = 0, count = regular_walls(container, point, walls); i < count; i++) {
        *depth = MSS_MIN(*depth, walls[i].distance);
        if (walls[i].distance <= query.reach)
            walls[near++] = walls[i];
    }
    return near;
}

double mss_container_depth(const mss_container *container, vec3 point, bool is_inside) {
    if (container->kind == MSS_ANY_SHAPE)
        return nearest_wall_of_shape(container, point, is_inside).distance;
    mss_wall walls[MSS_MOST_WALLS];
    double depth = HUGE_VAL;
    for (int i = 0, count = regular_walls(container, point, walls); i < count; i++)
        depth = MSS_MIN(depth, walls[i].distance);
    return depth;
}

mss_point_source mss_container_points(const mss_container *container, size_t count,
                                      uint64_t *random) {
    mss_point_source points = {random,
                               .jitter = mss_cube_root(container->volume / (double)count) / 2};
    for (int a = 0; a < 3; a++)
        points.share.at[a] = mss_random_between(random, 0, 1);
    return points;
}

/* A shape is sampled in its grid, which is turned to lie along a needle or a plate. Jitter wraps
 * round, so that the points do not thin out towards the faces. */
static vec3 next_point_around(const mss_container *container, mss_point_source *points) {
    const mss_grid *grid = container->kind == MSS_ANY_SHAPE ? container->shape.grid : NULL;
    const vec3 low = grid ? vec3_of(-1, -1, -1) : container->low;
    const double jitter = points->jitter / (grid ? grid->voxel_size * container->shape_scale : 1);
    vec3 sides = mss_container_sides(container);
    for (int a = 0; a < 3 && grid; a++)
        sides.at[a] = grid->solid.shape[a] + 1;
    vec3 point = mss_next_even_point(&points->share, vec3_of(0, 0, 0), sides);
    for (int a = 0; a < 3; a++) {
        const double at = point.at[a] + mss_random_between(points->random, -jitter, jitter);
        point.at[a] = low.at[a] + (at - sides.at[a] * floor(at / sides.at[a]));
    }
    return grid ? vec3_scale(mss_grid_to_world(grid, point), container->shape_scale) : point;
}

vec3 mss_container_next_point(const mss_container *container, double depth,
                              mss_point_source *points) {
    vec3 deepest = container->low;
    double most = -HUGE_VAL;
    for (int tries = 0; tries < TRIES_FOR_DEPTH && most < depth;) {
        const vec3 point = next_point_around(container, points);
        if (container->kind == MSS_ANY_SHAPE && !shape_encloses(container, point))
            continue;
        const double own = mss_container_depth(container, point, true);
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
