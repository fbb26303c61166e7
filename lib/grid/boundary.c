/* Nearest points and maximal balls, handed to the mesh or found among background voxels. */
#include "grid/boundary.h"

#include "grid/chord.h"
#include "grid/cover.h"

/* Two facets or voxels side by side stop a ball too, short of the shape's own medial axis. So the
 * centre tries a step further, in voxels, and goes on if the radius gains this share of it. */
#define CLIMB_STEP 0.125
#define LEAST_CLIMB 0.3
enum { MOST_CLIMBS = 10 };

/* A family of nested balls: the one of radius r is centred on anchor + r * drift. The drift is
 * zero for balls about a point, and a unit vector for balls that touch the anchor. */
typedef struct ball_family {
    vec3 anchor, drift;
} ball_family;

/* Slightly smaller than asked, so that the voxels which touch it are outside. */
static mss_ball family_member(const ball_family *family, double radius) {
    return (mss_ball){vec3_along(family->anchor, family->drift, radius),
                      MSS_MAX(radius - MSS_COVER_MARGIN / 4, 0)};
}

static double radius_through(const ball_family *family, vec3 point) {
    const vec3 offset = vec3_sub(point, family->anchor);
    const double ahead = vec3_dot(offset, family->drift);
    return ahead > 0 ? vec3_dot(offset, offset) / (2 * ahead) : vec3_length(offset);
}

/* The first background voxel of a chord, or its end if there is none. */
static int first_background(const mss_mask *solid, int x, int y, mss_stretch chord) {
    if (x < 0 || y < 0 || x >= solid->shape[0] || y >= solid->shape[1] || chord.from < 0 ||
        chord.from >= solid->shape[2])
        return chord.from;
    const int end = MSS_MIN(chord.to, solid->shape[2]);
    return mss_row_find(mss_mask_row(solid, x, y), end, chord.from, false);
}

/* Shrinks `radius` until the family's ball holds no background voxel, and stores the voxel that
 * last made it shrink. Returns whether any did. */
static bool shrink(const mss_mask *solid, const ball_family *family, double *radius, vec3 *touch) {
    mss_ball ball = family_member(family, *radius);
    bool shrunk = false;
    const mss_stretch planes = mss_ball_planes(&ball, solid);
    for (int x = planes.from; x < planes.to; x++) {
        const mss_stretch rows = mss_ball_rows(&ball, x);
        for (int y = rows.from; y < rows.to; y++)
            for (;;) {
                const mss_stretch chord = mss_ball_chord(&ball, x, y);
                const int z = first_background(solid, x, y, chord);
                if (z >= chord.to)
                    break;
                *touch = vec3_of(x, y, z);
                *radius = radius_through(family, *touch);
                ball = family_member(family, *radius);
                shrunk = true;
            }
    }
    return shrunk;
}

static vec3 nearest_background(const mss_mask *solid, vec3 point, double guess) {
    const ball_family about = {.anchor = point};
    vec3 nearest = point;
    double radius = guess + 0.01;
    while (!shrink(solid, &about, &radius, &nearest))
        radius += 1 + radius / 8;
    return nearest;
}

static double largest_among_voxels(const mss_mask *solid, const ball_family *touching, double known,
                                   double limit, vec3 *touch) {
    for (int reach = 1;; reach *= 2) {
        double radius = MSS_MIN(known + reach, limit);
        if (shrink(solid, touching, &radius, touch) || radius >= limit)
            return radius;
    }
}

vec3 mss_boundary_nearest(const mss_grid *grid, vec3 point, double guess) {
    if (!grid->mesh)
        return nearest_background(&grid->solid, point, guess);
    const vec3 world = mss_grid_to_world(grid, point);
    return mss_grid_to_voxel(grid, mss_mesh_nearest(grid->mesh, world, guess * grid->voxel_size));
}

bool mss_boundary_encloses(const mss_grid *grid, vec3 point) {
    if (grid->mesh)
        return mss_mesh_contains(grid->mesh, mss_grid_to_world(grid, point));
    return mss_mask_get(&grid->solid, (int)floor(point.x + 0.5), (int)floor(point.y + 0.5),
                        (int)floor(point.z + 0.5));
}

typedef struct growth {
    mss_ball ball;
    vec3 inward; /* The way that its centre went. */
    vec3 touch;  /* What stopped it. */
} growth;

/* Grows the ball about `point` that touches `contact`. */
static growth grow_from(const mss_grid *grid, vec3 point, vec3 contact, double limit) {
    const double known = vec3_distance(point, contact), unit = grid->voxel_size;
    growth grown = {.ball = {point, MSS_MIN(known, limit)}, .touch = contact};
    /* On the boundary itself there is no telling which way is in. */
    if (known >= limit || known < MSS_COVER_MARGIN)
        return grown;

    grown.inward = vec3_scale(vec3_sub(point, contact), 1 / known);
    if (grid->mesh) {
        vec3 touch = mss_grid_to_world(grid, contact);
        grown.ball.radius =
            mss_mesh_largest_ball(grid->mesh, touch, vec3_from_axes(grid->axes, grown.inward),
                                  known * unit, limit * unit, &touch) /
            unit;
        grown.touch = mss_grid_to_voxel(grid, touch);
    } else {
        grown.ball.radius = largest_among_voxels(
            &grid->solid, &(ball_family){contact, grown.inward}, known, limit, &grown.touch);
    }
    grown.ball.centre = vec3_along(contact, grown.inward, grown.ball.radius);
    return grown;
}

mss_ball mss_boundary_grow(const mss_grid *grid, vec3 point, double guess, double limit) {
    growth grown = grow_from(grid, point, mss_boundary_nearest(grid, point, guess), limit);
    for (int climb = 0; climb < MOST_CLIMBS && grown.ball.radius < limit; climb++) {
        const vec3 beyond = vec3_along(grown.ball.centre, grown.inward, CLIMB_STEP);
        const double needed = grown.ball.radius + LEAST_CLIMB * CLIMB_STEP;
        const double most = vec3_distance(beyond, grown.touch);
        if (most < needed)
            break;
        const vec3 contact = mss_boundary_nearest(grid, beyond, most + MSS_COVER_MARGIN);
        if (vec3_distance(beyond, contact) < needed)
            break;
        grown = grow_from(grid, beyond, contact, limit);
    }
    return grown.ball;
}
