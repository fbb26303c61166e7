/* The point of the target's surface that is furthest from the clump. */
#include "fit/deviation.h"

/* The answer is short by at most this fraction of itself plus that fraction of the mesh's size. */
#define RELATIVE_TOLERANCE 2e-3
#define ABSOLUTE_TOLERANCE 1e-5

/* The bits of one word of row (x, y) whose six neighbours are all solid. */
static uint64_t enclosed(const mss_mask *solid, int x, int y, size_t word) {
    if (mss_mask_row_is_outer(solid, x, y))
        return 0;
    const uint64_t *row = mss_mask_row(solid, x, y);
    const uint64_t before = row[word] << 1 | (word > 0 ? row[word - 1] >> 63 : 0);
    const uint64_t after = row[word] >> 1 | (word + 1 < solid->row_words ? row[word + 1] << 63 : 0);
    return before & after & mss_mask_row(solid, x - !solid->planar, y)[word] &
           mss_mask_row(solid, x + !solid->planar, y)[word] & mss_mask_row(solid, x, y - 1)[word] &
           mss_mask_row(solid, x, y + 1)[word];
}

static mss_status outline_row(mss_context *context, mss_outline *outline, int x, int y) {
    const mss_mask *solid = &outline->target->solid;
    const size_t most = outline->voxel_count + (size_t)solid->shape[2];
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_MEMORY, 2.0 * most * sizeof(mss_sphere),
                            "the target's outline"));
    MSS_TRY(MSS_RESERVE(context, outline->voxels, outline->voxel_capacity, most));
    for (size_t word = 0; word < solid->row_words; word++) {
        uint64_t bits = mss_mask_row(solid, x, y)[word];
        for (bits &= ~enclosed(solid, x, y, word); bits; bits &= bits - 1) {
            const mss_ball voxel = {vec3_of(x, y, 64.0 * word + mss_lowest_bit(bits)), 0};
            outline->voxels[outline->voxel_count++] = mss_grid_sphere(outline->target, voxel);
        }
    }
    return MSS_OK;
}

mss_status mss_outline_create(mss_context *context, const mss_grid *target, mss_outline *outline) {
    *outline = (mss_outline){.target = target};
    for (int x = 0; !target->mesh && x < target->solid.shape[0]; x++)
        for (int y = 0; y < target->solid.shape[1]; y++)
            MSS_TRY(outline_row(context, outline, x, y));
    return MSS_OK;
}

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

double mss_max_gap(const mss_outline *outline, const mss_neighbours *clump) {
    gap_search search = {.clump = clump};
    for (size_t i = 0; i < outline->voxel_count; i++)
        try_point(&search, mss_centre(&outline->voxels[i]));
    const mss_mesh *mesh = outline->target->mesh;
    if (!mesh)
        return search.gap;

    /* The second term keeps halving from going on below what doubles can tell apart. */
    search.slack =
        ABSOLUTE_TOLERANCE * vec3_distance(mesh->low, mesh->high) + 1e-14 * vec3_length(mesh->low);
    for (size_t i = 0; i < mesh->edge_count; i++)
        try_point(&search, mesh->edges[i].from);
    for (size_t i = 0; i < mesh->edge_count; i++)
        search_triangle(&search, mesh->edges[i].from, mesh->edges[i].to, mesh->edges[i].to);
    if (mesh->edges)
        return search.gap;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        try_point(&search, mesh->vertices[mesh->triangles[i / 3][i % 3]]);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i];
        search_triangle(&search, mesh->vertices[corner[0]], mesh->vertices[corner[1]],
                        mesh->vertices[corner[2]]);
    }
    return search.gap;
}
