/* Samples the target by rays along all three axes.
 *
 * A plane at distance d is met along the axes at distances t with 1 / d^2 = sum of 1 / t^2. That
 * gives a distance with no search for nearest points, for meshes and volumes alike. */
#include "refine/signed_distance.h"

#include "base/parallel.h"

#include <string.h>

#define FARTHEST 8  /* In spacings: the greatest distance that is stored. */
#define REACH 12.0F /* A crossing that is further along its ray than this adds next to nothing. */

typedef struct sampling {
    const mss_signed_distance *distance;
    int axes[3];
    mss_spans inside;
} sampling;

/* Adds 1 / t^2 to each node of a ray, where t is the distance to the ray's nearest crossing. */
static void add_crossings(float *nodes, size_t step, int length, const mss_span *spans,
                          size_t count) {
    float behind = -1e9F;
    for (size_t i = 0; i < 2 * count; i++) {
        const float own = (float)(i % 2 ? spans[i / 2].to : spans[i / 2].from);
        const float ahead =
            i + 1 == 2 * count ? 1e9F : (float)(i % 2 ? spans[i / 2 + 1].from : spans[i / 2].to);
        const float from = MSS_MAX(own - REACH, (behind + own) / 2),
                    to = MSS_MIN(own + REACH, (own + ahead) / 2);
        const int end = (int)MSS_CLAMP(to + 1, 0, (float)length);
        for (int node = (int)MSS_CLAMP(from + 1, 0, (float)length); node < end; node++)
            nodes[(size_t)node * step] += 1 / (((float)node - own) * ((float)node - own) + 1e-8F);
        behind = own;
    }
}

static void sums_to_distances(float *nodes, int length, const mss_span *spans, size_t count) {
    const float least = 1.0F / (FARTHEST * FARTHEST);
    for (int z = 0; z < length; z++)
        nodes[z] = -1 / sqrtf(MSS_MAX(nodes[z], least));
    for (size_t i = 0; i < count; i++) {
        const mss_stretch inside = mss_span_positions(spans[i], 1, length);
        for (int z = inside.from; z < inside.to; z++)
            nodes[z] = fabsf(nodes[z]);
    }
}

static void sample_plane(void *shared, size_t plane, int worker) {
    (void)worker;
    const sampling *job = shared;
    const int *shape = job->distance->lattice.shape, *axes = job->axes;
    const size_t steps[3] = {(size_t)shape[1] * (size_t)shape[2], (size_t)shape[2], 1};
    const size_t rays = (size_t)shape[axes[1]], *first = job->inside.first + plane * rays;
    for (size_t ray = 0; ray < rays; ray++) {
        const size_t count = first[ray + 1] - first[ray];
        const mss_span *spans = count ? job->inside.spans + first[ray] : NULL;
        float *nodes = job->distance->values + plane * steps[axes[0]] + ray * steps[axes[1]];
        add_crossings(nodes, steps[axes[2]], shape[axes[2]], spans, count);
        if (axes[2] == 2)
            sums_to_distances(nodes, shape[2], spans, count);
    }
}

mss_status mss_signed_distance_create(mss_context *context, mss_lattice lattice,
                                      mss_signed_distance *distance) {
    *distance = (mss_signed_distance){.lattice = lattice};
    const int *shape = lattice.shape;
    const size_t plane = (size_t)shape[1] * (size_t)shape[2],
                 bytes = (size_t)MSS_MAX(shape[0], 2) * plane * sizeof(float);
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_MEMORY, (double)bytes, "refinement"));
    distance->values = mss_allocate_pages(context, bytes, &distance->block);
    mss_status status = distance->values ? MSS_OK : MSS_ERROR_MEMORY;
    for (int axis = lattice.first_axis; status == MSS_OK && axis < 3; axis++) {
        sampling job = {.distance = distance};
        mss_ray_axes(axis, job.axes);
        status = mss_lattice_cast(context, &lattice, axis, &job.inside);
        if (status == MSS_OK)
            mss_parallel_for(context, context->threads, (size_t)shape[job.axes[0]], sample_plane,
                             &job);
        mss_spans_free(&job.inside);
    }
    /* Interpolation reads two planes. */
    if (status == MSS_OK && shape[0] == 1)
        memcpy(distance->values + plane, distance->values, plane * sizeof(float));
    return status;
}

void mss_signed_distance_free(mss_signed_distance *distance) {
    mss_pages_free(distance->block);
}

double mss_signed_distance_at(const mss_signed_distance *distance, vec3 point) {
    size_t nodes[3][2];
    double weights[3][2], sum = 0;
    for (int a = 0; a < 3; a++) {
        const double last = distance->lattice.shape[a] - 1, at = MSS_CLAMP(point.at[a], 0, last);
        nodes[a][0] = (size_t)at, nodes[a][1] = (size_t)MSS_MIN(at + 1, last);
        weights[a][1] = at - (double)nodes[a][0], weights[a][0] = 1 - weights[a][1];
    }
    for (int k = 0; k < 8; k++) {
        const int x = k & 1, y = k >> 1 & 1, z = k >> 2;
        sum += weights[0][x] * weights[1][y] * weights[2][z] *
               *mss_signed_distance_node(distance, nodes[0][x], nodes[1][y], nodes[2][z]);
    }
    return sum;
}
