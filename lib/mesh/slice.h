/* Where parallel rays cross a triangle, with no gap or overlap between neighbours.
 *
 * Rays run along z. A row of them at one x slices each triangle in a segment, whose ends depend
 * only on the edges that they lie on. So the segments of a closed surface join into closed loops
 * bit for bit, and with ranges that are half open in x and y every ray leaves as often as it
 * enters, whatever the rounding. */
#ifndef MSS_MESH_SLICE_H
#define MSS_MESH_SLICE_H

#include "mesh/surface.h"

/* Rays from the lesser y up to the greater cross it. In right-handed axes they are on their way out
 * if `from` has the lesser. */
typedef struct mss_slice {
    vec3 from, to;
    double slope; /* Of z against y; finite. */
} mss_slice;

/* A triangle's corners by ascending x, and whether that reversed it. */
typedef struct mss_ramp {
    const vec3 *first, *middle, *last;
    bool reversed;
} mss_ramp;

static inline mss_ramp mss_ramp_of(const vec3 *a, const vec3 *b, const vec3 *c) {
    const int ab = a->x > b->x, ac = a->x > c->x, bc = b->x > c->x;
    const vec3 *sorted[3] = {a, a, a};
    sorted[1 - ab + bc] = b, sorted[2 - ac - bc] = c;
    return (mss_ramp){sorted[0], sorted[1], sorted[2], ab ^ ac ^ bc};
}

/* Rounding never takes y past the edge's ends. */
static inline vec3 mss_edge_at(const vec3 *from, const vec3 *to, double x) {
    const double part = (x - from->x) / (to->x - from->x), y = from->y + part * (to->y - from->y);
    const double least = MSS_MIN(from->y, to->y), most = MSS_MAX(from->y, to->y),
                 above = MSS_MAX(y, least);
    return vec3_of(x, MSS_MIN(above, most), from->z + part * (to->z - from->z));
}

/* Needs first->x <= x < last->x. */
static inline mss_slice mss_ramp_slice(const mss_ramp *ramp, double x) {
    const vec3 *corners[3] = {ramp->first, ramp->middle, ramp->last};
    const int past = x >= ramp->middle->x;
    const vec3 ends[2] = {mss_edge_at(ramp->first, ramp->last, x),
                          mss_edge_at(corners[past], corners[past + 1], x)};
    const double width = ends[1].y - ends[0].y;
    return (mss_slice){ends[!ramp->reversed], ends[ramp->reversed],
                       (ends[1].z - ends[0].z) / (width + copysign(1e-200, width))};
}

static inline double mss_slice_depth(const mss_slice *slice, double y) {
    return slice->from.z + (y - slice->from.y) * slice->slope;
}

#endif
