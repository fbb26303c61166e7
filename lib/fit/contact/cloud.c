/* Samples a surface, one point to each cell of a lattice, and sorts the points into a tree. */
#include "fit/contact/cloud.h"

#include "base/hash_table.h"
#include "fit/deviation.h"

/* A surface crosses about this many cells for each square of a cell's side. */
#define CELLS_PER_AREA 1.5

/* Triangles are sampled this finely, in cells, so that no cell that matters is missed. */
#define SAMPLING_STEP 0.7

typedef struct sampler {
    mss_context *context;
    vec3 centroid;
    double spacing;
    mss_key_table cells;
    vec3 *points;
    size_t count, capacity;
} sampler;

/* A cell keeps the point that is furthest out, as that is the likeliest to touch. */
static mss_status offer(sampler *job, vec3 world) {
    const vec3 point = vec3_scale(vec3_sub(world, job->centroid), 1 / job->spacing);
    mss_key key = {{0}};
    for (int a = 0; a < 3; a++)
        key.words[a] = (uint32_t)(int64_t)floor(point.at[a]);
    mss_key_entry *cell;
    MSS_TRY(mss_key_use(job->context, &job->cells, key, &cell));
    if (cell->uses == 1) {
        MSS_TRY(MSS_RESERVE(job->context, job->points, job->capacity, job->count + 1));
        cell->value = (uint32_t)job->count++;
    }
    vec3 *kept = &job->points[cell->value];
    if (cell->uses == 1 || vec3_dot(point, point) > vec3_dot(*kept, *kept))
        *kept = point;
    return MSS_OK;
}

static double steps_between(const sampler *job, vec3 a, vec3 b) {
    return ceil(vec3_distance(a, b) / (SAMPLING_STEP * job->spacing) + 1e-9);
}

/* In rows parallel to the shortest side, so that a sliver costs no more than its length. */
static mss_status sample_triangle(sampler *job, const vec3 corners[3]) {
    int apex = 0;
    double sides[3];
    for (int k = 0; k < 3; k++) {
        sides[k] = steps_between(job, corners[(k + 1) % 3], corners[(k + 2) % 3]);
        apex = sides[k] < sides[apex] ? k : apex;
    }
    const int rows = (int)MSS_MAX(sides[(apex + 1) % 3], sides[(apex + 2) % 3]);
    for (int row = 1; rows > 1 && row <= rows; row++) {
        const vec3 from = vec3_along(
            corners[apex], vec3_sub(corners[(apex + 1) % 3], corners[apex]), (double)row / rows);
        const vec3 to = vec3_along(corners[apex], vec3_sub(corners[(apex + 2) % 3], corners[apex]),
                                   (double)row / rows);
        const int steps = (int)steps_between(job, from, to);
        for (int step = 0; step <= steps; step++)
            MSS_TRY(offer(job, vec3_along(from, vec3_sub(to, from), (double)step / steps)));
    }
    return MSS_OK;
}

static mss_status sample(sampler *job, const mss_outline *outline, double wanted) {
    const mss_mesh *mesh = outline->target->mesh;
    const double voxel = outline->target->voxel_size;
    job->spacing =
        sqrt(CELLS_PER_AREA *
             (mesh ? mesh->area : 1.2 * (double)outline->voxel_count * voxel * voxel) / wanted);
    for (size_t i = 0; i < outline->voxel_count; i++)
        MSS_TRY(offer(job, mss_centre(&outline->voxels[i])));
    for (size_t v = 0; mesh && v < mesh->vertex_count; v++)
        MSS_TRY(offer(job, mesh->vertices[v]));
    for (size_t t = 0; mesh && t < mesh->triangle_count; t++)
        MSS_TRY(sample_triangle(job, mss_surface_triangle(&mesh->boundary.surface, t).at));
    return MSS_OK;
}

static void bound(const vec3 *points, size_t count, vec3 *low, vec3 *high) {
    *low = *high = points[0];
    for (size_t i = 1; i < count; i++)
        *low = vec3_min(*low, points[i]), *high = vec3_max(*high, points[i]);
}

/* Puts the lower half along the longest side first, by Hoare's selection. */
static void halve(vec3 *points, size_t count) {
    if (count < 2)
        return;
    vec3 low, high;
    bound(points, count, &low, &high);
    const vec3 sides = vec3_sub(high, low);
    const int axis = sides.x >= MSS_MAX(sides.y, sides.z) ? 0 : sides.y >= sides.z ? 1 : 2;
    const ptrdiff_t middle = (ptrdiff_t)count / 2;
    for (ptrdiff_t first = 0, last = (ptrdiff_t)count - 1; first < last;) {
        const double pivot = points[middle].at[axis];
        ptrdiff_t i = first, j = last;
        while (i <= j) {
            while (points[i].at[axis] < pivot)
                i++;
            while (points[j].at[axis] > pivot)
                j--;
            if (i <= j) {
                const vec3 swapped = points[i];
                points[i++] = points[j], points[j--] = swapped;
            }
        }
        first = j < middle ? i : first, last = middle < i ? j : last;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): the tree is a few levels deep. */
static void build(mss_cloud *cloud, size_t node, vec3 *points, size_t count) {
    size_t starts[LANES + 1] = {[LANES] = count};
    for (int width = LANES; width > 1; width /= 2)
        for (int part = 0; part < LANES; part += width) {
            const size_t size = starts[part + width] - starts[part];
            halve(points + starts[part], size);
            starts[part + width / 2] = starts[part] + size / 2;
        }
    for (size_t lane = 0; lane < LANES; lane++) {
        /* An empty part repeats a point. */
        vec3 *own = points + starts[lane], low, high;
        const size_t size = MSS_MAX(starts[lane + 1] - starts[lane], 1);
        bound(own, size, &low, &high);
        const vec3 centre = vec3_scale(vec3_add(low, high), 0.5);
        double square = 0;
        for (size_t i = 0; i < size; i++)
            square = MSS_MAX(square, vec3_dot(vec3_sub(own[i], centre), vec3_sub(own[i], centre)));
        mss_cloud_node *balls = &cloud->nodes[node];
        balls->x[lane] = (float)centre.x, balls->y[lane] = (float)centre.y,
        balls->z[lane] = (float)centre.z;
        balls->radius[lane] = (float)sqrt(square);
        if (node < cloud->first_leaf)
            build(cloud, LANES * node + 1 + lane, own, size);
    }
}

mss_status mss_cloud_create(mss_context *context, const mss_grid *target, vec3 centroid,
                            double wanted, mss_cloud *cloud) {
    sampler job = {.context = context, .centroid = centroid};
    mss_outline outline;
    mss_status status = mss_outline_create(context, target, &outline);
    if (status == MSS_OK)
        status = sample(&job, &outline, wanted);
    *cloud =
        (mss_cloud){.spacing = job.spacing, .inset = target->mesh ? 0 : target->voxel_size / 2};
    size_t leaves = 1;
    for (; leaves * LANES < job.count; leaves *= LANES)
        cloud->first_leaf += leaves;
    if (status == MSS_OK)
        status = MSS_ALLOCATE(context, cloud->nodes, cloud->first_leaf + leaves);
    if (status == MSS_OK && job.points)
        build(cloud, 0, job.points, job.count);
    free(outline.voxels);
    free(job.cells.slots);
    free(job.points);
    return status;
}
