/* Fans convex polygons, and clips ears from the rest.
 *
 * An ear is a convex corner whose triangle holds no corner that is not convex. Those are kept in a
 * tree of boxes, in the order of the ring, where neighbours are near each other without sorting.
 * Clipping an ear changes the standing of its two neighbours only, so candidates wait in a queue.
 */
#include "mesh/triangulate.h"

#include "base/memory.h"

#include <float.h>

/* Visits to the tree that a polygon may make for each corner. At 100,000 corners a gear needs 50,
 * and a spiral of 100 turns 430. */
enum { WORK_PER_CORNER = 4096 };

typedef struct point {
    double u, v;
} point;

typedef struct box {
    point low, high;
} box;

typedef struct corner {
    point at;
    uint32_t previous, next;
    size_t ticket; /* Its latest place in the queue. Earlier ones are stale. */
} corner;

typedef struct ring {
    corner *corners;
    size_t count;
    box *tree; /* Node n has children 2n and 2n + 1, and corner i is leaf count + i. */
    uint32_t *queue;
    size_t head, tail;
    uint64_t work;
} ring;

/* The coordinate plane in which a polygon is largest and runs anticlockwise. */
typedef struct view {
    const vec3 *vertices;
    const uint32_t *corners;
    uint32_t count;
    int u, v;
} view;

static const box no_box = {{DBL_MAX, DBL_MAX}, {-DBL_MAX, -DBL_MAX}};

/* Twice the area, positive for a turn to the left. */
static double turn(point a, point b, point c) {
    return (b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u);
}

static bool coincide(point a, point b) {
    return a.u == b.u && a.v == b.v;
}

static box merge(box a, box b) {
    return (box){{MSS_MIN(a.low.u, b.low.u), MSS_MIN(a.low.v, b.low.v)},
                 {MSS_MAX(a.high.u, b.high.u), MSS_MAX(a.high.v, b.high.v)}};
}

static view choose_view(const vec3 *vertices, const uint32_t *corners, uint32_t count) {
    const vec3 first = vertices[corners[0]];
    vec3 normal = vec3_of(0, 0, 0);
    for (uint32_t i = 2; i < count; i++)
        normal = vec3_add(normal, vec3_cross(vec3_sub(vertices[corners[i - 1]], first),
                                             vec3_sub(vertices[corners[i]], first)));
    int along = 0;
    for (int a = 1; a < 3; a++)
        if (fabs(normal.at[a]) > fabs(normal.at[along]))
            along = a;
    const int step = normal.at[along] < 0 ? 2 : 1;
    return (view){vertices, corners, count, (along + step) % 3, (along + 2 * step) % 3};
}

static point project(const view *plane, uint32_t index) {
    const vec3 *vertex = &plane->vertices[plane->corners[index % plane->count]];
    return (point){vertex->at[plane->u], vertex->at[plane->v]};
}

/* Whether the polygon is convex or, being a quadrilateral, can be cut at corner `apex`. */
static bool fans_from(const view *plane, uint32_t apex) {
    for (uint32_t i = apex + 2; i < apex + plane->count; i++) {
        const point b = project(plane, i - 1), c = project(plane, i);
        if (turn(project(plane, apex), b, c) <= 0 ||
            (plane->count > 4 && turn(b, c, project(plane, i + 1)) <= 0))
            return false;
    }
    return true;
}

static double turn_at(const ring *polygon, uint32_t index) {
    const corner *all = polygon->corners, *tip = &all[index];
    return turn(all[tip->previous].at, tip->at, all[tip->next].at);
}

static void set_obstacle(ring *polygon, uint32_t index, bool obstacle) {
    const point at = polygon->corners[index].at;
    box *tree = polygon->tree;
    size_t node = polygon->count + index;
    if (obstacle == (tree[node].low.u <= tree[node].high.u))
        return;
    tree[node] = obstacle ? (box){at, at} : no_box;
    while (node /= 2)
        tree[node] = merge(tree[2 * node], tree[2 * node + 1]);
}

/* Brings a corner's standing up to date, and sends it to the back of the queue. */
static void review(ring *polygon, uint32_t index) {
    set_obstacle(polygon, index, turn_at(polygon, index) <= 0);
    polygon->corners[index].ticket = polygon->tail;
    polygon->queue[polygon->tail++] = index;
}

static bool box_meets_triangle(box area, const point triangle[3], box bounds) {
    if (area.low.u > bounds.high.u || area.high.u < bounds.low.u || area.low.v > bounds.high.v ||
        area.high.v < bounds.low.v)
        return false;
    for (int i = 0; i < 3; i++) {
        const point from = triangle[i], to = triangle[(i + 1) % 3];
        const point leftmost = {to.v > from.v ? area.low.u : area.high.u,
                                to.u > from.u ? area.high.v : area.low.v};
        if (turn(from, to, leftmost) < 0)
            return false;
    }
    return true;
}

/* A keyhole passes twice through some points, and those twins are no obstacle to each other. */
static bool is_blocked(ring *polygon, size_t node, const point triangle[3], box bounds) {
    const box area = polygon->tree[node];
    polygon->work++;
    if (!box_meets_triangle(area, triangle, bounds))
        return false;
    if (node >= polygon->count)
        return !coincide(area.low, triangle[0]) && !coincide(area.low, triangle[1]) &&
               !coincide(area.low, triangle[2]);
    return is_blocked(polygon, 2 * node, triangle, bounds) ||
           is_blocked(polygon, 2 * node + 1, triangle, bounds);
}

static bool is_ear(ring *polygon, uint32_t index) {
    const corner *all = polygon->corners, *tip = &all[index];
    const point a = all[tip->previous].at, b = tip->at, c = all[tip->next].at;
    if (coincide(a, b) || coincide(b, c) || coincide(c, a))
        return true;
    const box bounds = merge((box){a, a}, merge((box){b, b}, (box){c, c}));
    return turn(a, b, c) > 0 && !is_blocked(polygon, 1, (point[]){a, b, c}, bounds);
}

/* Only a polygon that crosses itself or has no area runs out of ears; any corner will do then. */
static uint32_t next_ear(ring *polygon, uint32_t otherwise) {
    while (polygon->head < polygon->tail &&
           polygon->work <= (uint64_t)polygon->count * WORK_PER_CORNER) {
        const uint32_t index = polygon->queue[polygon->head];
        if (polygon->corners[index].ticket == polygon->head++ && is_ear(polygon, index))
            return index;
    }
    return otherwise;
}

static mss_status clip_ears(mss_context *context, const view *plane, ring *polygon,
                            uint32_t (*triangles)[3]) {
    const uint32_t count = plane->count;
    MSS_TRY(mss_check_memory(
        context, (double)count * (sizeof(corner) + sizeof(box[2]) + sizeof(uint32_t[3])),
        "a polygon", "split it into triangles"));
    MSS_TRY(MSS_ALLOCATE(context, polygon->corners, count));
    MSS_TRY(MSS_ALLOCATE(context, polygon->tree, 2 * polygon->count));
    MSS_TRY(MSS_ALLOCATE(context, polygon->queue, 3 * polygon->count));
    corner *all = polygon->corners;
    for (uint32_t i = 0; i < count; i++) {
        all[i] = (corner){project(plane, i), (i ? i : count) - 1, (i + 1) % count, 0};
        polygon->tree[i] = polygon->tree[polygon->count + i] = no_box;
    }
    for (uint32_t i = 0; i < count; i++)
        review(polygon, i);

    uint32_t survivor = 0;
    for (uint32_t made = 0; made < count - 2; made++) {
        const uint32_t ear = next_ear(polygon, survivor);
        const uint32_t previous = all[ear].previous, next = all[ear].next;
        triangles[made][0] = plane->corners[previous];
        triangles[made][1] = plane->corners[ear];
        triangles[made][2] = plane->corners[next];
        all[previous].next = survivor = next;
        all[next].previous = previous;
        all[ear].ticket = SIZE_MAX;
        set_obstacle(polygon, ear, false);
        review(polygon, previous);
        review(polygon, next);
    }
    if (polygon->work > (uint64_t)count * WORK_PER_CORNER)
        return MSS_FAIL(context, MSS_ERROR_LIMIT,
                        "a face of %zu corners is too tangled to cut into triangles; export the "
                        "mesh triangulated",
                        polygon->count);
    return MSS_OK;
}

mss_status mss_polygon_triangulate(mss_context *context, const vec3 *vertices,
                                   const uint32_t *corners, uint32_t count,
                                   uint32_t (*triangles)[3]) {
    const view plane = choose_view(vertices, corners, count);
    const bool convex = fans_from(&plane, 0);
    if (convex || count == 4) {
        const uint32_t apex = !convex && fans_from(&plane, 1);
        for (uint32_t i = 0; i < count - 2; i++) {
            triangles[i][0] = corners[apex];
            triangles[i][1] = corners[apex + i + 1];
            triangles[i][2] = corners[(apex + i + 2) % count];
        }
        return MSS_OK;
    }
    ring polygon = {.count = count};
    const mss_status status = clip_ears(context, &plane, &polygon, triangles);
    free(polygon.corners);
    free(polygon.tree);
    free(polygon.queue);
    return status;
}
