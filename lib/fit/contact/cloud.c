/* Samples a surface, one point to each cell of a lattice, and sorts the points into a tree. */
#include "fit/contact/cloud.h"

#include "base/hash_table.h"

/* A surface crosses about this many cells for each square of a cell's side. */
#define CELLS_PER_AREA 1.5

/* Triangles are sampled this finely, in cells, so that no cell that matters is missed. */
#define SAMPLING_STEP 0.7

/* A point of a surface, or a sphere of a clump, in the cloud's frame. */
typedef struct item {
    vec3 at;
    double radius;
    uint32_t index;
} item;

typedef struct sampler {
    mss_context *context;
    vec3 centroid;
    double spacing;
    mss_key_table cells;
    item *items;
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
        MSS_TRY(MSS_RESERVE(job->context, job->items, job->capacity, job->count + 1));
        cell->value = (uint32_t)job->count++;
    }
    item *kept = &job->items[cell->value];
    if (cell->uses == 1 || vec3_dot(point, point) > vec3_dot(kept->at, kept->at))
        *kept = (item){.at = point};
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

static mss_status sample(sampler *job, const mss_surface *surface) {
    for (size_t v = 0; v < surface->vertex_count; v++)
        MSS_TRY(offer(job, surface->vertices[v]));
    for (size_t t = 0; t < surface->triangle_count; t++)
        MSS_TRY(sample_triangle(job, mss_surface_triangle(surface, t).at));
    return MSS_OK;
}

static void bound(const item *items, size_t count, vec3 *low, vec3 *high) {
    *low = *high = items[0].at;
    for (size_t i = 1; i < count; i++)
        *low = vec3_min(*low, items[i].at), *high = vec3_max(*high, items[i].at);
}

/* Puts the lower half along the longest side first, by Hoare's selection. */
static void halve(item *items, size_t count) {
    if (count < 2)
        return;
    vec3 low, high;
    bound(items, count, &low, &high);
    const vec3 sides = vec3_sub(high, low);
    const int axis = sides.x >= MSS_MAX(sides.y, sides.z) ? 0 : sides.y >= sides.z ? 1 : 2;
    const ptrdiff_t middle = (ptrdiff_t)count / 2;
    for (ptrdiff_t first = 0, last = (ptrdiff_t)count - 1; first < last;) {
        const double pivot = items[middle].at.at[axis];
        ptrdiff_t i = first, j = last;
        while (i <= j) {
            while (items[i].at.at[axis] < pivot)
                i++;
            while (items[j].at.at[axis] > pivot)
                j--;
            if (i <= j) {
                const item swapped = items[i];
                items[i++] = items[j], items[j--] = swapped;
            }
        }
        first = j < middle ? i : first, last = middle < i ? j : last;
    }
}

static void set_lane(mss_cloud_node *balls, size_t lane, item ball) {
    balls->x[lane] = (float)ball.at.x, balls->y[lane] = (float)ball.at.y;
    balls->z[lane] = (float)ball.at.z, balls->radius[lane] = (float)ball.radius;
    balls->index[lane] = ball.index;
}

/* NOLINTNEXTLINE(misc-no-recursion): the tree is a few levels deep. */
static void build(mss_cloud *cloud, size_t node, item *items, size_t count) {
    size_t starts[LANES + 1] = {[LANES] = count};
    for (int width = LANES; width > 1; width /= 2)
        for (int part = 0; part < LANES; part += width) {
            const size_t size = starts[part + width] - starts[part];
            halve(items + starts[part], size);
            starts[part + width / 2] = starts[part] + size / 2;
        }
    for (size_t lane = 0; lane < LANES; lane++) {
        /* An empty part repeats an item. */
        item *own = items + starts[lane];
        const size_t size = MSS_MAX(starts[lane + 1] - starts[lane], 1);
        vec3 low, high;
        bound(own, size, &low, &high);
        const vec3 centre = vec3_scale(vec3_add(low, high), 0.5);
        double radius = 0;
        for (size_t i = 0; i < size; i++)
            radius = fmax(radius, vec3_distance(own[i].at, centre) + own[i].radius);
        const item ball = {centre, radius, own->index};
        set_lane(&cloud->nodes[node], lane, ball);
        const size_t leaf = node - cloud->first_leaf;
        if (node >= cloud->first_leaf)
            set_lane(&cloud->transposed[leaf - leaf % LANES + lane], leaf % LANES, ball);
        else
            build(cloud, LANES * node + 1 + lane, own, size);
    }
}

static mss_status plant(mss_context *context, item *items, size_t count, mss_cloud *cloud) {
    size_t leaves = 1;
    for (; leaves * LANES < count; leaves *= LANES)
        cloud->first_leaf += leaves;
    MSS_TRY(MSS_ALLOCATE(context, cloud->nodes, cloud->first_leaf + 2 * leaves + LANES));
    cloud->transposed = cloud->nodes + cloud->first_leaf + leaves;
    if (items)
        build(cloud, 0, items, count);
    return MSS_OK;
}

/* The last item fills its node. */
static mss_status list(mss_context *context, item *items, size_t count, mss_cloud *cloud) {
    const size_t nodes = (count + LANES - 1) / LANES;
    MSS_TRY(MSS_ALLOCATE(context, cloud->nodes, nodes));
    for (size_t i = 0; i < nodes * LANES; i++)
        set_lane(&cloud->nodes[i / LANES], i % LANES, items[MSS_MIN(i, count - 1)]);
    return MSS_OK;
}

mss_status mss_cloud_create(mss_context *context, const mss_target *target, vec3 centroid,
                            double wanted, mss_cloud *cloud) {
    mss_surface_samples samples;
    mss_status status = mss_target_sample(context, target, &samples);
    sampler job = {context, centroid, .spacing = sqrt(CELLS_PER_AREA * samples.area / wanted)};
    if (status == MSS_OK)
        status = sample(&job, &samples.surface);
    *cloud = (mss_cloud){.spacing = job.spacing, .inset = samples.inset};
    if (status == MSS_OK)
        status = plant(context, job.items, job.count, cloud);
    mss_surface_samples_free(&samples);
    free(job.cells.slots);
    free(job.items);
    return status;
}

mss_status mss_cloud_of_spheres(mss_context *context, const mss_clump *clump, vec3 centroid,
                                double unit, mss_cloud *cloud) {
    *cloud = (mss_cloud){.spacing = unit};
    item *items;
    MSS_TRY(MSS_ALLOCATE(context, items, clump->count));
    for (uint32_t i = 0; i < clump->count; i++)
        items[i] = (item){vec3_scale(vec3_sub(mss_centre(&clump->spheres[i]), centroid), 1 / unit),
                          clump->spheres[i].radius / unit, i};
    const mss_status status =
        (clump->count <= MSS_FEW_SPHERES ? list : plant)(context, items, clump->count, cloud);
    free(items);
    return status;
}
