/* Draws shapes and options, and measures clumps by counting points. */
#include "pipeline/drawn.h"

#include "support/shapes.h"

#include <stdlib.h>

enum { POINTS = 60000 };

static mss_grid *grid_of_voxels(const drawn_shape *shape) {
    static const uint8_t solid = 1;
    const size_t count = (size_t)(shape->sides.x * shape->sides.y * shape->sides.z);
    uint8_t *values = memset(malloc(count), solid, count);
    const mss_array array = {
        sizeof array,
        values,
        MSS_TYPE_UINT8,
        {(size_t)shape->sides.x, (size_t)shape->sides.y, (size_t)shape->sides.z},
        {0}};
    const mss_options options = {.size = sizeof options,
                                 .planar = shape->kind == IMAGE,
                                 .surface = shape->kind == VOXELS ? MSS_SURFACE_VOXELS
                                                                  : MSS_SURFACE_SMOOTH};
    mss_grid *grid;
    assert_ok(mss_grid_create(test_context, &array, &options, &grid));
    free(values);
    return grid;
}

drawn_shape draw_shape(uint64_t *random, shape_kind kind) {
    drawn_shape shape = {kind, kind == OUTLINE || kind == IMAGE ? 2 : 3, .grid = NULL};
    for (int a = 0; a < 3; a++)
        shape.sides.at[a] = a < shape.dimensions ? (double)(12 + mss_random_bits(random) % 10) : 1;
    if (one_in(random, 4)) /* A rod, which a few spheres cannot stand for. */
        shape.sides.x *= 8;
    const vec3 sides = shape.sides;
    const mss_options coarse = {.size = sizeof coarse, .divisions = 16};
    if (kind == MESH) {
        soup box = {0};
        soup_add_box(&box, vec3_of(0, 0, 0), sides);
        assert_ok(soup_into_grid(test_context, &box, coarse.divisions, &shape.grid));
    } else if (kind == OUTLINE) {
        mss_mesh *figure;
        assert_ok(mss_mesh_from_outline(test_context,
                                        (double[]){0, 0, sides.x, 0, sides.x, sides.y, 0, sides.y},
                                        4, NULL, &figure));
        assert_ok(mss_grid_from_mesh(test_context, figure, NULL, &shape.grid));
        mss_mesh_free(figure);
    } else if (kind == UNION) {
        mss_clump *chain;
        shape.sides = vec3_of(44, 22, 22);
        for (int i = 0; i < MOST_BALLS; i++)
            shape.balls[i] = (mss_sphere){{10 + 8 * i, mss_random_between(random, 9, 13), 11},
                                          mss_random_between(random, 6, 9)};
        assert_ok(mss_clump_create(test_context, shape.balls, MOST_BALLS, &chain));
        assert_ok(mss_grid_from_clump(test_context, chain, &coarse, &shape.grid));
        mss_clump_free(chain);
    } else {
        shape.grid = grid_of_voxels(&shape);
    }
    return shape;
}

mss_options draw_options(uint64_t *random) {
    mss_options options = {.size = sizeof options, .max_spheres = 1 + mss_random_bits(random) % 24};
    for (int left = 2 + one_in(random, 2); left--;) {
        const double share = mss_random_between(random, 0, 1);
        switch (mss_random_bits(random) % 12) {
        case 0:
            options.dice = 0.6 + 0.38 * share;
            break;
        case 1:
            options.volume_error = 0.02 + 0.3 * share;
            break;
        case 2:
            options.inertia_error = 0.05 + 0.4 * share;
            break;
        case 3:
            options.min_radius = 1 + 2.5 * share;
            break;
        case 4:
            options.max_radius = 3.5 + 3 * share;
            break;
        case 5:
            options.confine = 1, options.max_protrusion = share < 0.4 ? 0 : share;
            break;
        case 6:
            options.match_volume = 1;
            break;
        case 7:
            options.match_packing = 1;
            break;
        case 8:
            options.largest_piece = 1;
            break;
        case 9:
            options.rule = MSS_RULE_MASKED, options.overlap = 0.5 * share;
            break;
        case 10:
            options.contact_error = one_in(random, 3) ? 0.02 + 0.1 * share : 0;
            break;
        default:
            options.refine = 1;
        }
    }
    return options;
}

static double depth_in_balls(const mss_sphere *balls, size_t count, vec3 point) {
    double depth = -HUGE_VAL;
    for (size_t i = 0; i < count; i++) {
        const double own = balls[i].radius - vec3_distance(vec3_load(balls[i].centre), point);
        depth = MSS_MAX(depth, own);
    }
    return depth;
}

double depth_in(const drawn_shape *shape, vec3 point) {
    if (shape->kind == UNION)
        return depth_in_balls(shape->balls, MOST_BALLS, point);
    double depth = HUGE_VAL;
    for (int a = 0; a < shape->dimensions; a++)
        depth = fmin(depth, fmin(point.at[a], shape->sides.at[a] - point.at[a]));
    return depth;
}

typedef struct tally {
    double count, squares;
    vec3 sum;
} tally;

static void count_point(tally *body, vec3 point) {
    body->count++, body->squares += vec3_dot(point, point), body->sum = vec3_add(body->sum, point);
}

static vec3 centroid_of(const tally *body) {
    return vec3_scale(body->sum, 1 / body->count);
}

/* Half the sum of the principal moments. */
static double spread_of(const tally *body) {
    return body->squares - vec3_dot(body->sum, centroid_of(body));
}

static bool is_connected(const mss_sphere *spheres, size_t count, double gap) {
    bool *reached = calloc(count, sizeof *reached);
    size_t found = reached[0] = true;
    for (size_t before = 0; before < found;) {
        before = found;
        for (size_t k = 0; k < count * count; k++) {
            const mss_sphere *from = &spheres[k / count], *to = &spheres[k % count];
            if (reached[k / count] && !reached[k % count] &&
                depth_in_balls(from, 1, vec3_load(to->centre)) >=
                    -to->radius - gap * fmax(from->radius, to->radius))
                reached[k % count] = true, found++;
        }
    }
    free(reached);
    return found == count;
}

plain_measures measure_plainly(const drawn_shape *shape, const mss_clump *clump) {
    const mss_sphere *spheres = mss_clump_spheres(clump);
    const size_t count = mss_clump_count(clump);
    vec3 low = vec3_of(0, 0, 0), high = shape->sides;
    for (size_t k = 0; k < 3 * count; k++) {
        low.at[k % 3] = fmin(low.at[k % 3], spheres[k / 3].centre[k % 3] - spheres[k / 3].radius);
        high.at[k % 3] = fmax(high.at[k % 3], spheres[k / 3].centre[k % 3] + spheres[k / 3].radius);
    }
    tally target = {0}, own = {0};
    double shared = 0;
    for (int i = 0; i < POINTS; i++) {
        vec3 point = vec3_of(0, 0, 0);
        for (int a = 0; a < MSS_MIN(shape->dimensions, 3); a++) {
            const double turns = i * (double[]){1.0 / POINTS, sqrt(2), sqrt(3)}[a];
            point.at[a] = low.at[a] + (high.at[a] - low.at[a]) * (turns - floor(turns));
        }
        const bool in_target = depth_in(shape, point) > 0,
                   in_clump = depth_in_balls(spheres, count, point) > 0;
        if (in_target)
            count_point(&target, point);
        if (in_clump)
            count_point(&own, point);
        shared += in_target && in_clump;
    }
    return (plain_measures){2 * shared / (target.count + own.count),
                            fabs(own.count / target.count - 1),
                            fabs(spread_of(&own) / spread_of(&target) - 1),
                            vec3_distance(centroid_of(&own), centroid_of(&target)) /
                                vec3_length(shape->sides),
                            is_connected(spheres, count, 1e-10),
                            !is_connected(spheres, count, 1e-8)};
}
