/* Sums the volume of a body with padding round it, on a lattice along the axes of the target's
 * grid. A node counts fully inside the body, and less in proportion across the padding. A whole
 * number of spacings there makes the sum exact at a flat face, wherever it lies. */
#include "fit/contact/bulk.h"

#include "base/parallel.h"
#include "target/lattice.h"

/* Spheres that lie far apart get a coarser lattice. */
enum { MOST_NODES_ALONG = 400 };

typedef struct summation {
    mss_lattice lattice;
    double padding;         /* In spacings. */
    mss_spans inside;       /* If the body is the target. */
    mss_neighbours spheres; /* Otherwise these, on the lattice. */
    double *plane_sums;
} summation;

/* The way through one plane, line by line. */
typedef struct sweep {
    const summation *job;
    int x, y;
    /* For each z, the nodes before this line are known to be inside, or to be past the padding. */
    int settled[MOST_NODES_ALONG + 1];
    bool is_inside[MOST_NODES_ALONG + 1];
    /* What was nearest before, which only speeds the work. */
    size_t sphere;
    vec3 point;
} sweep;

/* In spacings, and negative inside a clump. */
static double distance_to_body(sweep *at, int z) {
    const summation *job = at->job;
    const vec3 node = vec3_of(at->x, at->y, z);
    if (job->spheres.count)
        return mss_neighbours_distance(&job->spheres, node, -HUGE_VAL, &at->sphere);
    const vec3 point = mss_lattice_to_voxel(&job->lattice, node);
    at->point = mss_target_nearest(job->lattice.target, point, vec3_distance(point, at->point) + 1e-6);
    return vec3_distance(point, at->point) / job->lattice.spacing;
}

static void settle_about(sweep *at, int z, double radius, bool is_inside) {
    const int reach = (int)MSS_MIN(radius, MOST_NODES_ALONG);
    for (int k = MSS_MAX(z - reach, 0); k <= MSS_MIN(z + reach, at->job->lattice.shape[2] - 1); k++) {
        const double ahead = sqrt(radius * radius - (k - z) * (k - z));
        const int line = at->y + 1 + (int)MSS_MIN(ahead, MOST_NODES_ALONG);
        if (line > at->settled[k])
            at->settled[k] = line, at->is_inside[k] = is_inside;
    }
}

static double sum_stretch(sweep *at, int from, int to) {
    const double padding = at->job->padding;
    double sum = 0;
    for (int z = from; z < to; z++) {
        if (at->settled[z] > at->y) {
            sum += at->is_inside[z];
            continue;
        }
        const double distance = distance_to_body(at, z), clear = fmax(-distance, distance - padding);
        if (clear >= 1)
            settle_about(at, z, clear, distance < 0);
        sum += MSS_CLAMP(1 - distance / padding, 0, 1);
    }
    return sum;
}

static void sum_plane(void *shared, size_t x, int worker) {
    (void)worker;
    const summation *job = shared;
    const int *shape = job->lattice.shape;
    sweep at = {job, (int)x, .y = 0};
    double sum = 0;
    for (; at.y < shape[1]; at.y++) {
        const size_t *first = job->inside.first, line = x * (size_t)shape[1] + (size_t)at.y;
        int z = 0;
        for (size_t i = first ? first[line] : 0; first && i < first[line + 1]; i++) {
            const mss_stretch solid = mss_span_positions(job->inside.spans[i], 1, shape[2]);
            sum += sum_stretch(&at, z, solid.from) + (double)mss_stretch_length(solid);
            z = MSS_MAX(z, solid.to);
        }
        sum += sum_stretch(&at, z, shape[2]);
    }
    job->plane_sums[x] = sum;
}

static void lay_lattice(summation *job, const mss_target *target, const mss_clump *clump,
                        double padding, int spacings) {
    const mss_grid *grid = target->grid;
    const int *voxels = grid->solid.shape;
    const vec3 ones = vec3_of(1, 1, 1);
    vec3 low = vec3_scale(ones, clump ? HUGE_VAL : -1),
         high = clump ? vec3_scale(ones, -HUGE_VAL) : vec3_of(voxels[0], voxels[1], voxels[2]);
    for (size_t i = 0; clump && i < clump->count; i++) {
        const mss_ball ball = mss_grid_ball(grid, clump->spheres[i]);
        low = vec3_min(low, vec3_along(ball.centre, ones, -ball.radius));
        high = vec3_max(high, vec3_along(ball.centre, ones, ball.radius));
    }
    const double margin = padding / grid->voxel_size;
    const vec3 sides = vec3_along(vec3_sub(high, low), ones, 2 * margin);
    const double spacing =
        fmax(margin / spacings, fmax(sides.x, fmax(sides.y, sides.z)) / MOST_NODES_ALONG);
    job->lattice = (mss_lattice){target, vec3_along(low, ones, -margin), spacing, .first_axis = 0};
    job->padding = margin / spacing;
    for (int a = 0; a < 3; a++)
        job->lattice.shape[a] = (int)(sides.at[a] / spacing) + 1;
}

static mss_status take_clump(mss_context *context, summation *job, const mss_clump *clump,
                             mss_clump *placed) {
    MSS_TRY(mss_copy_spheres(context, clump, placed));
    for (mss_sphere *own = placed->spheres; own < placed->spheres + placed->count; own++) {
        vec3_store(own->centre, mss_lattice_from_world(&job->lattice, mss_centre(own)));
        own->radius /= mss_lattice_unit(&job->lattice);
    }
    return mss_neighbours_create(context, placed->spheres, placed->count, &job->spheres);
}

mss_status mss_padded_volume(mss_context *context, const mss_target *target, const mss_clump *clump,
                             double padding, int spacings, double *volume) {
    summation job = {.padding = 0};
    mss_clump placed = {.count = 0};
    lay_lattice(&job, target, clump, padding, spacings);
    const size_t planes = (size_t)job.lattice.shape[0];
    const double unit = mss_lattice_unit(&job.lattice);
    mss_status status = clump ? take_clump(context, &job, clump, &placed)
                              : mss_lattice_cast(context, &job.lattice, 2, &job.inside);
    if (status == MSS_OK)
        status = MSS_ALLOCATE(context, job.plane_sums, planes);
    if (status == MSS_OK)
        status = mss_parallel_phase(context, "measuring", planes, sum_plane, &job);
    *volume = 0;
    for (size_t x = 0; status == MSS_OK && x < planes; x++)
        *volume += job.plane_sums[x] * unit * unit * unit;
    free(job.plane_sums);
    mss_spans_free(&job.inside);
    mss_neighbours_free(&job.spheres);
    free(placed.spheres);
    return status;
}
