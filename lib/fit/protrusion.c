/* The point of the clump's surface that is furthest outside the target.
 *
 * No point of a sphere is further out than its radius less the depth of its centre. Spheres are
 * searched in order of that bound until none can beat the best so far. Where the target is convex
 * the bound is met, so few are searched. */
#include "clump/directions.h"
#include "fit/deviation.h"
#include "grid/boundary.h"

enum { SAMPLES = 192, CLIMBS = 3, MOST_STEPS = 60 };

typedef struct protrusion_search {
    const mss_grid *target;
    const mss_neighbours *clump;
    mss_neighbours voxels;
    size_t nearest_voxel, covering; /* Guesses for the next queries. */
    double inset;                   /* How far the outline lies inside the target. */
    double protrusion;
    vec3 directions[SAMPLES];
} protrusion_search;

static vec3 nearest_on_outline(protrusion_search *search, vec3 point) {
    if (search->target->mesh)
        return mss_mesh_nearest(search->target->mesh, point, 0);
    mss_neighbours_distance(&search->voxels, point, 0, &search->nearest_voxel);
    return mss_centre(&search->voxels.spheres[search->nearest_voxel]);
}

static bool is_inside(const mss_grid *target, vec3 point) {
    return target->mesh ? mss_mesh_contains(target->mesh, point)
                        : mss_boundary_encloses(target, mss_grid_to_voxel(target, point));
}

typedef struct candidate {
    size_t index;
    double bound;
    vec3 outward; /* The direction in which the bound would be met; zero if that is not known. */
} candidate;

static candidate assess(protrusion_search *search, size_t index) {
    const mss_sphere *sphere = &search->clump->spheres[index];
    const vec3 centre = mss_centre(sphere);
    const vec3 offset = vec3_sub(nearest_on_outline(search, centre), centre);
    const double depth = (is_inside(search->target, centre) ? 1 : -1) * vec3_length(offset);
    const double rounding = 1e-9 * sphere->radius + 1e-14 * vec3_length(centre);
    return (candidate){index, sphere->radius - depth - search->inset - rounding,
                       depth != 0 ? vec3_scale(offset, 1 / depth) : offset};
}

static int by_falling_bound(const void *a, const void *b) {
    const candidate *first = a, *second = b;
    if (first->bound != second->bound)
        return first->bound < second->bound ? 1 : -1;
    return first->index < second->index ? -1 : 1;
}

/* How far outside the sphere's point in that direction is; 0 if it is inside or buried. */
static double probe(protrusion_search *search, const mss_sphere *sphere, vec3 direction) {
    if (search->target->solid.planar && (direction.x != 0 || direction.y != 0))
        direction = vec3_unit(vec3_of(direction.x, direction.y, 0));
    const vec3 point = vec3_along(mss_centre(sphere), direction, sphere->radius);
    const double buried = -1e-9 * sphere->radius - 1e-14 * vec3_length(point);
    if (mss_neighbours_distance(search->clump, point, buried, &search->covering) <= buried ||
        is_inside(search->target, point))
        return 0;
    const double beyond = vec3_distance(point, nearest_on_outline(search, point)) - search->inset;
    search->protrusion = MSS_MAX(search->protrusion, beyond);
    return beyond;
}

/* A pattern search. The pattern turns at each step, so that it can follow a ridge or an
 * intersection arc. It is given up once the steps that are left could not beat the best so far. */
static void climb(protrusion_search *search, const mss_sphere *sphere, vec3 direction,
                  double height) {
    double step = sqrt(MSS_PI / SAMPLES);
    for (int turn = 0; turn < MOST_STEPS && step > 1e-4; turn++) {
        if (height + 4 * step * sphere->radius < search->protrusion)
            return;
        vec3 axes[3];
        vec3_basis_about(direction, axes);
        const double before = height;
        for (int spoke = 0; spoke < 6; spoke++) {
            const double angle = spoke * MSS_PI / 3 + turn * 0.4;
            const vec3 tried =
                vec3_unit(vec3_from_axes(axes, vec3_of(step * cos(angle), step * sin(angle), 1)));
            const double found = probe(search, sphere, tried);
            if (found > height)
                height = found, direction = tried;
        }
        step *= height > before ? 1 : 0.7;
    }
}

static bool may_beat(const protrusion_search *search, const candidate *sphere) {
    return sphere->bound > 1.001 * search->protrusion;
}

static void search_sphere(protrusion_search *search, const mss_sphere *sphere) {
    double heights[SAMPLES];
    for (int i = 0; i < SAMPLES; i++)
        heights[i] = probe(search, sphere, search->directions[i]);
    for (int round = 0; round < CLIMBS; round++) {
        int best = 0;
        for (int i = 1; i < SAMPLES; i++)
            best = heights[i] > heights[best] ? i : best;
        if (heights[best] <= 0)
            return;
        climb(search, sphere, search->directions[best], heights[best]);
        heights[best] = 0;
    }
}

static void search_candidates(protrusion_search *search, candidate *candidates) {
    const mss_sphere *spheres = search->clump->spheres;
    const size_t count = search->clump->count;
    for (size_t i = 0; i < count; i++)
        candidates[i] = assess(search, i);
    qsort(candidates, count, sizeof *candidates, by_falling_bound);
    for (size_t i = 0; i < count && may_beat(search, &candidates[i]); i++) {
        const mss_sphere *sphere = &spheres[candidates[i].index];
        const double height = probe(search, sphere, candidates[i].outward);
        if (height > 0 && may_beat(search, &candidates[i]))
            climb(search, sphere, candidates[i].outward, height);
    }
    for (size_t i = 0; i < count && may_beat(search, &candidates[i]); i++)
        search_sphere(search, &spheres[candidates[i].index]);
}

mss_status mss_max_protrusion(mss_context *context, const mss_outline *outline,
                              const mss_neighbours *clump, double *protrusion) {
    protrusion_search search = {.target = outline->target, .clump = clump};
    for (int i = 0; i < SAMPLES; i++)
        search.directions[i] = mss_spiral_direction(i, SAMPLES);
    candidate *candidates;
    mss_status status = MSS_ALLOCATE(context, candidates, clump->count);
    if (status == MSS_OK && !outline->target->mesh) {
        search.inset = outline->target->voxel_size / 2;
        status =
            mss_neighbours_create(context, outline->voxels, outline->voxel_count, &search.voxels);
    }
    if (status == MSS_OK)
        search_candidates(&search, candidates);
    mss_neighbours_free(&search.voxels);
    free(candidates);
    *protrusion = search.protrusion;
    return status;
}
