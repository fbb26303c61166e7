/* Measures the convex hull, from which all descriptors but the sphericity come. The ratios and
 * classes are Zingg's (Schweiz. Mineral. Petrogr. Mitt. 15, 1935), and the sphericity is Wadell's
 * (J. Geol. 40, 1932). */
#include "shape/descriptors.h"

#include "base/spiral.h"
#include "shape/calipers.h"
#include "shape/hull.h"

#include <stdio.h>

/* Rounding must not take a box of 3 by 2 across it. */
#define ZINGG_LIMIT (2.0 / 3 - 1e-6)

/* The hull of spheres is taken through their furthest points in so many directions. Over each
 * triangle the true hull bulges, on average by about this share of its most. That is 3/4 on a
 * sphere, and less between spheres. */
enum { DIRECTIONS = 1000 };
#define MEAN_BULGE 0.6

static void describe(mss_calipers calipers, const mss_mass_properties *body, double area,
                     double hull_volume, mss_descriptors *found) {
    static const char *const classes[2][2] = {{"equant", "disc"}, {"rod", "blade"}};
    *found = (mss_descriptors){.size = sizeof *found};
    mss_load_principal_axes(body, calipers.principal_axes);
    found->sieve_size = mss_measure_with_calipers(&calipers, found->axes);
    found->elongation = found->axes[1] / found->axes[0];
    found->flatness = found->axes[2] / found->axes[1];
    snprintf(found->zingg_class, sizeof found->zingg_class, "%s",
             classes[found->elongation < ZINGG_LIMIT][found->flatness < ZINGG_LIMIT]);
    const double diameter = mss_equivalent_diameter(body);
    found->sphericity = fmin(MSS_PI * diameter * diameter / area, 1);
    found->convexity = fmin(body->volume / hull_volume, 1);
}

/* ---- Points */

typedef struct polytope {
    mss_surface hull;           /* About the centroid. */
    uint32_t *first, *adjacent; /* Vertex v has the neighbours from first[v] up to first[v + 1]. */
    uint32_t last_top[3][2];
} polytope;

static mss_status link_vertices(mss_context *context, polytope *body) {
    const mss_surface *hull = &body->hull;
    const uint32_t half_edges = 3 * (uint32_t)hull->triangle_count;
    MSS_TRY(MSS_ALLOCATE(context, body->first, hull->vertex_count + 1));
    MSS_TRY(MSS_ALLOCATE(context, body->adjacent, half_edges));
    for (uint32_t edge = 0; edge < half_edges; edge++)
        body->first[mss_half_edge_start(hull, edge)]++;
    for (size_t v = 0; v < hull->vertex_count; v++)
        body->first[v + 1] += body->first[v];
    for (uint32_t edge = 0; edge < half_edges; edge++)
        body->adjacent[--body->first[mss_half_edge_start(hull, edge)]] =
            mss_half_edge_end(hull, edge);
    return MSS_OK;
}

/* Climbs from `top` to the vertex that is furthest along a direction, and returns how far that is.
 * The middle of the opposite face has no way up, so from there it starts again. */
static double climb(const polytope *body, uint32_t *top, vec3 direction) {
    const vec3 *vertices = body->hull.vertices;
    double most = vec3_dot(vertices[*top], direction);
    for (uint32_t from = MSS_NO_INDEX, restart = 0; from != *top;) {
        from = *top;
        for (uint32_t k = body->first[from]; k < body->first[from + 1]; k++) {
            const double own = vec3_dot(vertices[body->adjacent[k]], direction);
            if (own > most)
                most = own, *top = body->adjacent[k];
        }
        while (from == *top && most < 0 && restart < body->hull.vertex_count)
            *top = restart++, most = vec3_dot(vertices[*top], direction);
    }
    return most;
}

static double polytope_width(void *state, int axis, vec3 direction) {
    polytope *body = state;
    return climb(body, &body->last_top[axis][0], direction) +
           climb(body, &body->last_top[axis][1], vec3_scale(direction, -1));
}

mss_status mss_describe_points(mss_context *context, const vec3 *points, size_t count,
                               const mss_mass_properties *body, double area,
                               mss_descriptors *descriptors) {
    polytope convex = {.first = NULL};
    vec3 axes[3];
    mss_load_principal_axes(body, axes);
    mss_status status = mss_convex_hull(context, points, count, axes, &convex.hull);
    if (status == MSS_OK)
        status = link_vertices(context, &convex);
    if (status == MSS_OK) {
        double hull_area;
        const double volume = mss_surface_moments(&convex.hull, &hull_area).volume;
        for (size_t v = 0; v < convex.hull.vertex_count; v++)
            convex.hull.vertices[v] = vec3_sub(convex.hull.vertices[v], vec3_load(body->centroid));
        describe((mss_calipers){polytope_width, .body = &convex}, body, area, volume, descriptors);
    }
    mss_surface_free(&convex.hull);
    free(convex.first);
    free(convex.adjacent);
    return status;
}

mss_status mss_describe_surface(mss_context *context, const mss_surface *surface,
                                mss_descriptors *descriptors) {
    double area;
    const mss_moments moments = mss_surface_moments(surface, &area);
    const mss_mass_properties body = mss_moments_properties(&moments);
    return mss_describe_points(context, surface->vertices, surface->vertex_count, &body, area,
                               descriptors);
}

/* ---- Spheres */

typedef struct sphere_list {
    const mss_sphere *all;
    size_t count;
} sphere_list;

static vec3 furthest_point(const sphere_list *list, vec3 direction) {
    const mss_sphere *top = list->all;
    double most = -HUGE_VAL;
    for (const mss_sphere *own = list->all; own < list->all + list->count; own++) {
        const double reach = vec3_dot(vec3_load(own->centre), direction) + own->radius;
        if (reach > most)
            most = reach, top = own;
    }
    return vec3_along(vec3_load(top->centre), direction, top->radius);
}

static double spheres_width(void *state, int axis, vec3 direction) {
    (void)axis;
    const sphere_list *list = state;
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (const mss_sphere *own = list->all; own < list->all + list->count; own++) {
        const double middle = vec3_dot(vec3_load(own->centre), direction);
        low = MSS_MIN(low, middle - own->radius), high = MSS_MAX(high, middle + own->radius);
    }
    return high - low;
}

static double volume_with_bulges(const sphere_list *list, const mss_surface *hull) {
    double area, volume = mss_surface_moments(hull, &area).volume;
    for (size_t t = 0; t < hull->triangle_count; t++) {
        const mss_triangle triangle = mss_surface_triangle(hull, t);
        const vec3 normal = mss_triangle_normal(triangle);
        if (vec3_dot(normal, normal) > 0)
            volume +=
                MEAN_BULGE / 2 *
                vec3_dot(vec3_sub(furthest_point(list, vec3_unit(normal)), triangle.at[0]), normal);
    }
    return volume;
}

mss_status mss_describe_spheres(mss_context *context, const mss_sphere *spheres, size_t count,
                                const mss_mass_properties *body, double area,
                                mss_descriptors *descriptors) {
    sphere_list list = {spheres, count};
    vec3 axes[3], points[DIRECTIONS];
    mss_load_principal_axes(body, axes);
    for (int i = 0; i < DIRECTIONS; i++)
        points[i] =
            furthest_point(&list, vec3_from_axes(axes, mss_spiral_direction(i, DIRECTIONS)));
    mss_surface hull;
    const mss_status status = mss_convex_hull(context, points, DIRECTIONS, axes, &hull);
    if (status == MSS_OK)
        describe((mss_calipers){spheres_width, .body = &list}, body, area,
                 volume_with_bulges(&list, &hull), descriptors);
    mss_surface_free(&hull);
    return status;
}
