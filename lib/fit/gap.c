/* The point of the target's surface that is furthest from the clump. */
#include "fit/deviation.h"

/* The answer is short by at most this fraction of itself plus that fraction of the mesh's size. */
#define RELATIVE_TOLERANCE 2e-3
#define ABSOLUTE_TOLERANCE 1e-5

typedef struct gap_search {
    const mss_neighbours *clump;
    size_t nearest; /* To the last point tried. */
    double gap, slack;
} gap_search;

static void try_point(gap_search *search, vec3 point) {
    const double gap = mss_neighbours_distance(search->clump, point, search->gap, &search->nearest);
    search->gap = MSS_MAX(search->gap, gap);
}

/* The distance from one sphere is convex, so over a triangle it is greatest at a corner. */
static bool is_settled(const gap_search *search, vec3 a, vec3 b, vec3 c) {
    const mss_sphere *sphere = &search->clump->spheres[search->nearest];
    const double enough = search->gap * (1 + RELATIVE_TOLERANCE) + search->slack;
    return mss_sphere_distance(sphere, a) <= enough && mss_sphere_distance(sphere, b) <= enough &&
           mss_sphere_distance(sphere, c) <= enough;
}

static void search_triangle(gap_search *search, vec3 a, vec3 b, vec3 c) {
    if (is_settled(search, a, b, c))
        return;
    const vec3 middle = vec3_scale(vec3_add(vec3_add(a, b), c), 1.0 / 3);
    const double gap = mss_neighbours_distance(search->clump, middle, -INFINITY, &search->nearest);
    search->gap = MSS_MAX(search->gap, gap);
    const vec3 corners[5] = {a, b, c, a, b};
    const double ab = vec3_distance(a, b), bc = vec3_distance(b, c), ca = vec3_distance(c, a);
    if (is_settled(search, a, b, c) || ab + bc + ca <= search->slack)
        return;
    const vec3 *longest = corners + (ab >= MSS_MAX(bc, ca) ? 0 : bc >= ca ? 1 : 2);
    const vec3 halfway = vec3_scale(vec3_add(longest[0], longest[1]), 0.5);
    search_triangle(search, longest[0], halfway, longest[2]);
    search_triangle(search, halfway, longest[1], longest[2]);
}

double mss_max_gap(const mss_surface *samples, const mss_neighbours *clump) {
    /* The second term keeps halving from going on below what doubles can tell apart. */
    gap_search search = {.clump = clump,
                         .slack = ABSOLUTE_TOLERANCE * mss_surface_size(samples) +
                                  1e-14 * vec3_length(samples->low)};
    for (size_t i = 0; i < samples->vertex_count; i++)
        try_point(&search, samples->vertices[i]);
    for (size_t i = 0; i < samples->triangle_count; i++) {
        const mss_triangle triangle = mss_surface_triangle(samples, i);
        search_triangle(&search, triangle.at[0], triangle.at[1], triangle.at[2]);
    }
    return search.gap;
}
