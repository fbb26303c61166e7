/* A solid bounded by triangles, and the questions that later layers ask of it. */
#ifndef MSS_MESH_MESH_H
#define MSS_MESH_MESH_H

#include "base/lanes.h"
#include "base/memory.h"
#include "base/vector.h"
#include "mesh/solid_surface.h"

typedef struct mss_edge {
    vec3 from, to;
} mss_edge;

struct mss_mesh {
    mss_references references;
    vec3 low, high;           /* The bounding box. */
    double area;              /* Of the boundary. */
    mss_mass_properties body; /* At density 1. */
    vec3 *vertices;
    size_t vertex_count;
    uint32_t (*triangles)[3]; /* The solid's boundary, facing out. None is buried. */
    size_t triangle_count;
    mss_bvh boundary; /* Over `triangles`. */
    /* Over closed shells, and the solid is where their winding number is positive. It is a copy of
     * `boundary` unless shells overlap, when `triangles` holds their exposed pieces. */
    mss_bvh shells;
    /* A planar figure has its outline here, with the figure on the left. Its box, area and body are
     * then the figure's own: `area` is the perimeter. See mesh/figure.h. */
    mss_edge *edges;
    size_t edge_count;

    bool is_named; /* It was made by name, and so its clumps are symmetric by default. */

    double rounding;      /* A length that is lost in the rounding of coordinates. */
    double crack;         /* Shells that are closer than this touch. */
    mss_vector_path path; /* As in the context that made it. */
};

static inline bool mss_mesh_has_overlaps(const mss_mesh *mesh) {
    return mesh->boundary.surface.vertices != mesh->shells.surface.vertices;
}

/* Makes the mesh of a surface that needs no repair. It takes the surface over, even if it fails. */
mss_status mss_mesh_adopt(mss_context *context, mss_solid_surface solid, mss_mesh **mesh);

/* Gives a mesh its body, which may be that of a curved shape that the triangles stand in for. */
void mss_mesh_set_moments(mss_mesh *mesh, const mss_moments *moments);

/* Parallel rays: ray (i, j) runs along axes[2] through
 * origin + i * step[0] * axes[0] + j * step[1] * axes[1]. The axes are orthonormal, of either hand.
 */
typedef struct mss_rays {
    vec3 origin;
    vec3 axes[3];
    double step[2];
    int count[2];
    int skipped; /* Added to i, so that a lattice can be cast in parts with no change in rounding.
                  */
} mss_rays;

/* A stretch of a ray, as distances along it from the plane through the origin. */
typedef struct mss_span {
    double from, to;
} mss_span;

/* What lies inside on each ray. Ray n = i * count[1] + j has spans[first[n]] up to, but not
 * including, spans[first[n + 1]]; they are ascending and disjoint. */
typedef struct mss_spans {
    size_t *first;
    mss_span *spans;
} mss_spans;

/* Casts the rays. It is right for those that pass exactly through edges and vertices too. */
mss_status mss_mesh_cast(mss_context *context, const mss_mesh *mesh, const mss_rays *rays,
                         mss_spans *inside);
void mss_spans_free(mss_spans *spans);

/* The same a few rows at a time, in memory that stays in the cache. The visitor gets the spans of
 * `count` rays, from the start of row i = `row`, which counts those skipped. */
typedef void (*mss_band_visitor)(void *state, int row, size_t count, const mss_spans *inside);
mss_status mss_mesh_cast_in_bands(mss_context *context, const mss_mesh *mesh, const mss_rays *rays,
                                  mss_band_visitor visit, void *state);

bool mss_mesh_contains(const mss_mesh *mesh, vec3 point);

MSS_DECLARE_KERNEL(vec3, mss_mesh_nearest, const mss_mesh *mesh, vec3 point, double guess);
MSS_DECLARE_KERNEL(double, mss_mesh_largest_ball, const mss_mesh *mesh, vec3 contact, vec3 inward,
                   double known, double limit, vec3 *touch);

/* The point of the boundary nearest to `point`. `guess` is roughly how far that is, or 0; a guess
 * slightly above the truth speeds the search, and no guess changes the distance found. */
static inline vec3 mss_mesh_nearest(const mss_mesh *mesh, vec3 point, double guess) {
    return MSS_DISPATCH(mesh, mss_mesh_nearest)(mesh, point, guess);
}

/* The radius, at most `limit`, of the largest ball that touches the boundary at `contact`, has its
 * centre along the unit vector `inward` from there, and crosses no triangle. `known` is a radius
 * at which the ball is known to fit; the answer is usually little more. Unless it is the limit,
 * `touch` is set to the point that stopped the ball. */
static inline double mss_mesh_largest_ball(const mss_mesh *mesh, vec3 contact, vec3 inward,
                                           double known, double limit, vec3 *touch) {
    return MSS_DISPATCH(mesh, mss_mesh_largest_ball)(mesh, contact, inward, known, limit, touch);
}

#endif
