/* The divergence theorem turns each integral into a sum over the cell's edges, as the gradient of g
 * is q, and g is zero on the sphere. */
#include "clump/share.h"

/* Integrals over the triangle between an edge and the foot of the sphere's centre on a face. Those
 * of a face's edges add up to the face's own. */
typedef struct wedge {
    double area, power; /* Of 1 and g, over the part inside the sphere. */
    double solid_angle; /* Of the part outside; negative if the centre is beyond the face. */
} wedge;

static double disc_squared(const mss_half_space *face, double radius) {
    return (radius - face->offset) * (radius + face->offset);
}

static void add_inner_stretch(wedge *sum, const mss_half_space *face, double radius, vec3 a,
                              vec3 b) {
    a = vec3_along(a, face->normal, -face->offset), b = vec3_along(b, face->normal, -face->offset);
    const double area = vec3_dot(vec3_cross(a, b), face->normal) / 2;
    const double mean_square = (vec3_dot(a, a) + vec3_dot(a, b) + vec3_dot(b, b)) / 6;
    sum->area += area;
    sum->power += area * (mean_square - disc_squared(face, radius)) / 2;
}

static void add_outer_stretch(wedge *sum, const mss_half_space *face, double radius, vec3 a,
                              vec3 b) {
    const double height = fabs(face->offset), disc = disc_squared(face, radius);
    const double cross = vec3_dot(vec3_cross(a, b), face->normal), dot = vec3_dot(a, b);
    const double to_a = vec3_length(a), to_b = vec3_length(b);
    double solid_angle = 2 * atan2(cross, to_a * to_b + dot + height * (to_a + to_b));
    if (disc > 0) {
        const double sector = atan2(cross, dot - height * height);
        solid_angle -= sector * (1 - height / radius);
        sum->area += sector * disc / 2;
        sum->power -= sector * disc * disc / 8;
    }
    sum->solid_angle += face->offset < 0 ? -solid_angle : solid_angle;
}

static wedge integrate_edge(const mss_half_space *face, double radius, vec3 a, vec3 b) {
    wedge sum = {0};
    double enters, leaves;
    if (!mss_segment_in_ball(a, b, radius, &enters, &leaves)) {
        add_outer_stretch(&sum, face, radius, a, b);
        return sum;
    }
    const vec3 first = vec3_along(a, vec3_sub(b, a), enters);
    const vec3 last = vec3_along(a, vec3_sub(b, a), leaves);
    add_inner_stretch(&sum, face, radius, first, last);
    if (enters > 0)
        add_outer_stretch(&sum, face, radius, a, first);
    if (leaves < 1)
        add_outer_stretch(&sum, face, radius, last, b);
    return sum;
}

/* The integral of g q over a wedge, less its part along the face's normal. */
static vec3 lateral_power(const mss_half_space *face, double radius, vec3 a, vec3 b) {
    const double disc = disc_squared(face, radius);
    double enters, leaves;
    if (disc <= 0)
        return vec3_of(0, 0, 0);
    if (!mss_segment_in_ball(a, b, radius, &enters, &leaves))
        enters = leaves = 0;
    a = vec3_along(a, face->normal, -face->offset), b = vec3_along(b, face->normal, -face->offset);
    const vec3 first = vec3_along(a, vec3_sub(b, a), enters),
               last = vec3_along(a, vec3_sub(b, a), leaves);
    const vec3 middle = vec3_scale(vec3_add(first, last), 0.5);

    /* Simpson's rule is exact along the triangle's side. */
    const vec3 cubic = vec3_along(
        vec3_along(vec3_scale(first, vec3_dot(first, first)), middle, 4 * vec3_dot(middle, middle)),
        last, vec3_dot(last, last));
    const double area = vec3_dot(vec3_cross(first, last), face->normal) / 2;
    vec3 swept = vec3_of(0, 0, 0);
    if (enters > 0)
        swept = vec3_sub(vec3_unit(first), vec3_unit(a));
    if (leaves < 1)
        swept = vec3_add(swept, vec3_sub(vec3_unit(b), vec3_unit(last)));
    return vec3_along(vec3_along(vec3_scale(cubic, area / 30), middle, -area * disc / 3),
                      vec3_cross(swept, face->normal), -disc * disc * sqrt(disc) / 15);
}

mss_share mss_integrate_share(const mss_polyhedron *cell, double radius, double second[3][3],
                              double *areas) {
    mss_share sum = {0};
    for (size_t i = 0; areas && i < cell->plane_count; i++)
        areas[i] = 0;
    for (const mss_corner *corner = cell->corners; corner < cell->corners + cell->corner_count;
         corner++)
        for (int edge = 0; edge < 3; edge++) {
            const mss_half_space *face = &cell->planes[corner->face[edge]];
            const vec3 end = cell->corners[corner->next[edge]].at;
            const wedge part = integrate_edge(face, radius, corner->at, end);
            sum.volume += face->offset * part.area + radius * radius * radius * part.solid_angle;
            sum.first = vec3_along(sum.first, face->normal, part.power);
            sum.power += face->offset * part.power;
            sum.area += radius * radius * part.solid_angle;
            if (!areas || disc_squared(face, radius) <= 0)
                continue;
            const vec3 moment = vec3_along(lateral_power(face, radius, corner->at, end),
                                           face->normal, face->offset * part.power);
            areas[corner->face[edge]] += part.area;
            for (int k = 0; k < 9; k++)
                second[k / 3][k % 3] += moment.at[k / 3] * face->normal.at[k % 3];
        }
    sum.volume /= 3;
    sum.power = (sum.power - radius * radius * sum.volume) / 5;
    for (int a = 0; areas && a < 3; a++)
        second[a][a] -= sum.power;
    return sum;
}
