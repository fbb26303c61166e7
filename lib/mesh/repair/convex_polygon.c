/* Divides convex polygons by planes. */
#include "mesh/repair/convex_polygon.h"

static void append(mss_polygon *polygon, vec3 corner) {
    polygon->at[polygon->count++] = corner;
}

void mss_polygon_divide(const mss_polygon *whole, mss_facet_plane plane, double tolerance,
                        mss_division *parts) {
    double heights[MSS_POLYGON_CAPACITY];
    for (int i = 0; i < whole->count; i++) {
        const double height = vec3_dot(plane.normal, whole->at[i]) - plane.offset;
        heights[i] = fabs(height) <= tolerance ? 0 : height;
    }
    parts->above.count = parts->on.count = parts->below.count = 0;
    for (int i = 0; i < whole->count; i++) {
        const int next = i + 1 < whole->count ? i + 1 : 0;
        const double here = heights[i], there = heights[next];
        if (here >= 0)
            append(&parts->above, whole->at[i]);
        if (here <= 0)
            append(&parts->below, whole->at[i]);
        if (here == 0)
            append(&parts->on, whole->at[i]);
        if (here == 0 || there == 0 || (here < 0) == (there < 0))
            continue;
        const vec3 crossing = vec3_along(whole->at[i], vec3_sub(whole->at[next], whole->at[i]),
                                         here / (here - there));
        append(&parts->above, crossing), append(&parts->on, crossing);
        append(&parts->below, crossing);
    }
}

vec3 mss_polygon_middle(const mss_polygon *polygon) {
    vec3 sum = {{0}};
    for (int i = 0; i < polygon->count; i++)
        sum = vec3_add(sum, polygon->at[i]);
    return vec3_scale(sum, 1.0 / polygon->count);
}

double mss_polygon_width(const mss_polygon *polygon) {
    double two_areas = 0, perimeter = DBL_MIN;
    for (int i = 0; i < polygon->count; i++) {
        const vec3 side = vec3_sub(polygon->at[(i + 1) % polygon->count], polygon->at[i]);
        two_areas += vec3_cross(vec3_sub(polygon->at[i], polygon->at[0]), side).z;
        perimeter += vec3_length(side);
    }
    return 2 * fabs(two_areas) / perimeter;
}

/* Whether the chord and the segment, which are on one line, share more than a point. */
static bool runs_along(const mss_polygon *chord, vec3 from, vec3 to) {
    const vec3 way = vec3_sub(to, from);
    bool after_start = false, before_end = false;
    for (int i = 0; i < chord->count; i++) {
        after_start |= vec3_dot(vec3_sub(chord->at[i], from), way) > 0;
        before_end |= vec3_dot(vec3_sub(chord->at[i], to), way) < 0;
    }
    return after_start && before_end;
}

/* Halves a piece that has too many corners to be cut again. There must be room for one more. */
static void keep_small(mss_pieces *pieces, size_t index) {
    mss_polygon *piece = &pieces->at[index];
    if (piece->count <= MSS_POLYGON_CLIPPABLE)
        return;
    mss_polygon *rest = &pieces->at[pieces->count++];
    const int half = piece->count / 2;
    rest->count = 0;
    for (int i = half; i <= piece->count; i++)
        append(rest, piece->at[i % piece->count]);
    piece->count = half + 1;
}

mss_status mss_pieces_cut(mss_context *context, mss_pieces *pieces, vec3 from, vec3 to,
                          double tolerance) {
    from.z = to.z = 0;
    if (vec3_distance(from, to) <= tolerance)
        return MSS_OK;
    const mss_facet_plane knife = mss_plane_through(from, to);
    for (size_t i = 0, count = pieces->count; i < count; i++) {
        mss_division parts;
        mss_polygon_divide(&pieces->at[i], knife, tolerance, &parts);
        if (parts.above.count == parts.on.count || parts.below.count == parts.on.count ||
            !runs_along(&parts.on, from, to))
            continue;
        MSS_TRY(MSS_RESERVE(context, pieces->at, pieces->capacity, pieces->count + 3));
        const size_t added = pieces->count++;
        pieces->at[i] = parts.above, pieces->at[added] = parts.below;
        keep_small(pieces, i);
        keep_small(pieces, added);
    }
    return MSS_OK;
}
