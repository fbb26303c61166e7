/* The nearest point of the boundary, and the largest ball on a point of it. Both shrink a ball
 * until no triangle is left inside. The second is the shrinking ball of Ma, Bae and Choi, "3D
 * medial axis point approximation using nearest neighbors and the normal field", Vis. Comput. 28
 * (2012). */
#include "mesh/mesh.h"

#include "base/bits.h"

#include <float.h>
#include <string.h>

enum { WIDTH = MSS_BVH_WIDTH, MAX_SHRINKS = 100 };
_Static_assert((int)WIDTH == (int)LANES, "a node's children are measured at once");

/* In the tree's units. From here floats could not tell triangles apart, and may overflow. */
#define FAR_AWAY 1e9

typedef struct search {
    const mss_mesh *mesh;
    vec3 anchor;                   /* The ball's centre, or the contact that it shrinks towards. */
    vec3 inward;                   /* From the anchor to the centre: a unit vector, or zero. */
    double radius;                 /* So far. */
    bool is_anchored;              /* Whether `inward` is not zero. */
    vec3 nearest;                  /* From the anchor. */
    float centre[3], reach_square; /* The ball with a margin, in the tree's units. */
} search;

static vec3 nearest_on_side(vec3 from, vec3 side) {
    const double along = -vec3_dot(from, side), squared = vec3_dot(side, side);
    return vec3_along(from, side, along <= 0 ? 0 : along >= squared ? 1 : along / squared);
}

/* The point of a triangle that is nearest to the origin. */
static vec3 nearest_on_triangle(mss_triangle triangle) {
    const vec3 *at = triangle.at, normal = mss_triangle_normal(triangle);
    const vec3 sides[3] = {vec3_sub(at[1], at[0]), vec3_sub(at[2], at[1]), vec3_sub(at[0], at[2])};
    const double squared = vec3_dot(normal, normal);
    const double size = vec3_dot(sides[0], sides[0]) + vec3_dot(sides[1], sides[1]);
    const bool is_line = squared <= 1e-22 * size * size + DBL_MIN;
    vec3 nearest = at[0];
    double least = DBL_MAX;
    for (int k = 0; k < 3; k++) {
        if (!is_line && vec3_dot(vec3_cross(at[k], sides[k]), normal) > 0)
            continue;
        const vec3 point = nearest_on_side(at[k], sides[k]);
        if (vec3_dot(point, point) < least)
            least = vec3_dot(point, point), nearest = point;
    }
    return least < DBL_MAX ? nearest : vec3_scale(normal, vec3_dot(at[0], normal) / squared);
}

static void set_radius(search *ball, double radius) {
    const mss_bvh *tree = &ball->mesh->boundary;
    const vec3 centre = vec3_scale(vec3_along(vec3_sub(ball->anchor, tree->middle), ball->inward,
                                              ball->is_anchored ? radius : 0),
                                   tree->scale);
    const double reach = radius * tree->scale * (1 + 2 * MSS_BVH_SLACK) + MSS_BVH_SLACK;
    for (int a = 0; a < 3; a++)
        ball->centre[a] = (float)MSS_CLAMP(centre.at[a], -FAR_AWAY, FAR_AWAY);
    ball->reach_square = reach < FAR_AWAY ? (float)(reach * reach) : FLT_MAX;
    ball->radius = radius;
}

static bool shrink_about_centre(search *ball, mss_triangle triangle) {
    const vec3 point = nearest_on_triangle(triangle);
    const double distance = vec3_length(point);
    if (distance >= ball->radius)
        return false;
    ball->nearest = point;
    set_radius(ball, distance);
    return true;
}

/* Passing the ball through the triangle's deepest point, again and again, is Newton's method. The
 * triangles at the contact reach in by no more than rounding, so they do not count. */
static bool shrink_towards_contact(search *ball, mss_triangle triangle) {
    double radius = ball->radius;
    for (int i = 0; i < MAX_SHRINKS; i++) {
        const vec3 centre = vec3_scale(ball->inward, radius);
        const vec3 arm = nearest_on_triangle(mss_triangle_from(triangle, centre));
        const vec3 point = vec3_add(centre, arm);
        const double rise = vec3_dot(point, ball->inward), squared = vec3_dot(point, point);
        if (vec3_length(arm) >= radius - ball->mesh->rounding || squared >= 2 * rise * radius)
            break;
        radius = squared / (2 * rise);
        ball->nearest = point;
    }
    if (radius == ball->radius)
        return false;
    set_radius(ball, radius);
    return true;
}

static flanes excess(flanes value, flanes allowed) {
    return f_max(f_sub(value, allowed), f_all(0));
}

/* Lower bounds on the squared distances from the ball's centre to a node's children. */
MSS_INLINE flanes measure_children(const search *ball, uint32_t index) {
    const mss_bvh *tree = &ball->mesh->boundary;
    const mss_bvh_node *node = &tree->nodes[index];
    flanes apart[3], normal[3];
    MSS_UNROLL
    for (int a = 0; a < 3; a++) {
        apart[a] = f_sub(f_load(node->centre[a]), f_all(ball->centre[a]));
        normal[a] = f_load(node->normal[a]);
    }
    const flanes height = f_dot(apart, normal);
    const flanes across =
        excess(f_mul(f_dot(apart, apart), f_all(1 - 2 * MSS_BVH_SLACK)), f_mul(height, height));
    const flanes above = excess(f_abs(height), f_load(node->half_height));
    const flanes beside = excess(f_sqrt(across), f_load(node->radius));
    const flanes to_discs = f_add(f_mul(above, above), f_mul(beside, beside));
    if (!tree->boxes)
        return to_discs;
    const mss_boxes *boxes = &tree->boxes[index];
    MSS_UNROLL
    for (int a = 0; a < 3; a++)
        apart[a] = excess(f_abs(f_sub(f_load(boxes->centre[a]), f_all(ball->centre[a]))),
                          f_load(boxes->half[a]));
    return f_max(to_discs, f_dot(apart, apart));
}

static unsigned within_reach(const search *ball, flanes squares) {
    return ~f_less(f_all(ball->reach_square), squares);
}

/* Floats that are not negative are in the order of their bits, which have room for the lane. */
static int nearest_lane(const float squares[WIDTH], unsigned lanes) {
    uint32_t least = UINT32_MAX;
    for (; lanes; lanes &= lanes - 1) {
        const uint32_t lane = (uint32_t)mss_lowest_bit(lanes);
        uint32_t key;
        memcpy(&key, &squares[lane], sizeof key);
        key = (key & ~(uint32_t)(WIDTH - 1)) | lane;
        least = MSS_MIN(least, key);
    }
    return (int)(least % WIDTH);
}

/* Takes the nearest child first. Returns whether the ball shrank. */
static bool search_node(search *ball, uint32_t index) {
    const mss_bvh *tree = &ball->mesh->boundary;
    const mss_bvh_node *node = &tree->nodes[index];
    float squares[WIDTH];
    f_store(squares, measure_children(ball, index));
    unsigned lanes = mss_first_lanes(node->count) & within_reach(ball, f_load(squares));
    bool has_shrunk = false;
    while (lanes) {
        const int lane = nearest_lane(squares, lanes);
        lanes ^= 1u << lane;
        const uint32_t child = node->children[lane];
        bool shrank;
        if (node->is_leaf) {
            const mss_triangle triangle =
                mss_triangle_from(mss_surface_triangle(&tree->surface, child), ball->anchor);
            shrank = ball->is_anchored ? shrink_towards_contact(ball, triangle)
                                       : shrink_about_centre(ball, triangle);
        } else {
            shrank = search_node(ball, child);
        }
        has_shrunk |= shrank;
        if (!shrank || !lanes)
            continue;
        if (ball->is_anchored)
            f_store(squares, measure_children(ball, index));
        lanes &= within_reach(ball, f_load(squares));
    }
    return has_shrunk;
}

static bool shrink_from(search *ball, double radius) {
    set_radius(ball, radius);
    return search_node(ball, 0);
}

vec3 MSS_KERNEL(mss_mesh_nearest)(const mss_mesh *mesh, vec3 point, double guess) {
    search ball = {.mesh = mesh, .anchor = point};
    if ((guess > 0 && shrink_from(&ball, guess)) || shrink_from(&ball, INFINITY))
        return vec3_add(point, ball.nearest);
    return mesh->vertices[mesh->triangles[0][0]]; /* Every distance overflowed. */
}

double MSS_KERNEL(mss_mesh_largest_ball)(const mss_mesh *mesh, vec3 contact, vec3 inward,
                                         double known, double limit, vec3 *touch) {
    search ball = {.mesh = mesh, .anchor = contact, .inward = inward, .is_anchored = true};
    const double size = 1 / mesh->boundary.scale, most = MSS_MIN(limit, FAR_AWAY * size);
    double trial = known * 1.1 + size / 100;
    while (!shrink_from(&ball, MSS_MIN(trial, most))) {
        if (trial >= most)
            return limit;
        trial *= 2;
    }
    *touch = vec3_add(contact, ball.nearest);
    return MSS_CLAMP(ball.radius, known, limit);
}
