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

/* In spacings, and negative inside a clump. The last two arguments only speed the work. */
static double distance_to_body(const summation *job, vec3 node, double most, size_t *nearest) {
    if (job->spheres.count)
        return mss_neighbours_distance(&job->spheres, node, -HUGE_VAL, nearest);
    const mss_lattice *lattice = &job->lattice;
    const vec3 point = mss_lattice_to_voxel(lattice, node);
    return vec3_distance(point, mss_target_nearest(lattice->target, point, most * lattice->spacing)) /
           lattice->spacing;
}

/* Each distance also settles the nodes ahead that are surely inside, or beyond the padding. */
static double sum_stretch(const summation *job, int x, int y, mss_stretch stretch, size_t *nearest) {
    double sum = 0, most = stretch.from ? 1 : HUGE_VAL;
    for (int z = stretch.from, nodes; z < stretch.to; z += nodes) {
        const double distance = distance_to_body(job, vec3_of(x, y, z), most + 1e-6, nearest);
        nodes = 1 + (int)MSS_CLAMP(fmax(-distance, distance - job->padding), 0, stretch.to - z - 1);
        sum += nodes * MSS_CLAMP(1 - distance / job->padding, 0, 1);
        most = distance + nodes;
    }
    return sum;
}

static void sum_plane(void *shared, size_t x, int worker) {
    (void)worker;
    const summation *job = shared;
    const int *shape = job->lattice.shape;
    size_t nearest = 0;
    double sum = 0;
    for (int y = 0; y < shape[1]; y++) {
        const size_t *first = job->inside.first, line = x * (size_t)shape[1] + (size_t)y;
        int z = 0;
        for (size_t i = first ? first[line] : 0; first && i < first[line + 1]; i++) {
            const mss_stretch solid = mss_span_positions(job->inside.spans[i], 1, shape[2]);
            sum += sum_stretch(job, (int)x, y, (mss_stretch){z, solid.from}, &nearest) +
                   (double)mss_stretch_length(solid);
            z = MSS_MAX(z, solid.to);
        }
        sum += sum_stretch(job, (int)x, y, (mss_stretch){z, shape[2]}, &nearest);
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
