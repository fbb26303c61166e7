/* Points each solid voxel at its steepest neighbour, and follows the pointers to the peaks. */
#include "segment/basins.h"

#include "base/parallel.h"

#include <string.h>

/* Until it is labelled, a voxel holds this bit and the number of its neighbour, in memory order. */
#define POINTER (UINT32_C(1) << 31)
enum { NEIGHBOURS = 27, ITSELF = 13, PLANES_PER_TASK = 16 };

typedef struct ascent {
    const mss_mask *solid;
    const mss_distances *distances;
    uint32_t *labels;
    size_t row, plane; /* The sizes of a worker's copies, which have zeros around them. */
    float *copies;     /* Three planes of distances for each worker. */
} ascent;

static void copy_plane(const ascent *job, int x, float *copy) {
    const int *shape = job->solid->shape;
    memset(copy, 0, job->plane * sizeof *copy);
    for (int y = 0; x >= 0 && x < shape[0] && y < shape[1]; y++)
        for (int slab = 0; slab < job->distances->layout.slabs; slab++) {
            const ulanes squared =
                mss_cell_load(job->distances, mss_cell(job->distances, x, y, slab));
            f_store(copy + (size_t)(y + 1) * job->row + (size_t)slab * LANES + 1,
                    f_sqrt(f_from_unsigned(squared)));
        }
}

/* Of equal slopes the last wins, so that a plateau drains to one end and no pointers form a loop.
 */
static void point_cell(const ascent *job, float *const planes[3], size_t place,
                       uint32_t pointers[LANES]) {
    static const float inverse_lengths[] = {0, 1, 0.70710678F, 0.57735027F};
    const flanes own = f_load(planes[1] + place + job->row + 1);
    flanes steepest = f_all(0);
    ulanes best = u_all(0);
    for (uint32_t neighbour = 0; neighbour < NEIGHBOURS; neighbour++) {
        const size_t x = neighbour / 9, y = neighbour / 3 % 3, z = neighbour % 3;
        const flanes rise = f_sub(f_load(planes[x] + place + y * job->row + z), own);
        const flanes slope = f_mul(rise, f_all(inverse_lengths[(x != 1) + (y != 1) + (z != 1)]));
        const flanes passed_over = f_if_less(slope, steepest, f_all((float)neighbour));
        best = u_max(best, u_sub(u_all(neighbour), u_from_float(passed_over)));
        steepest = f_max(steepest, slope);
    }
    u_store(pointers, u_or(best, u_all(POINTER)));
}

static void point_planes(void *shared, size_t task, int worker) {
    const ascent *job = shared;
    const int *shape = job->solid->shape, first = (int)task * PLANES_PER_TASK;
    float *copies = job->copies + 3 * job->plane * (size_t)worker;
    float *planes[3] = {copies, copies + job->plane, copies + 2 * job->plane};
    copy_plane(job, first - 1, planes[1]);
    copy_plane(job, first, planes[2]);
    for (int x = first; x < MSS_MIN(first + PLANES_PER_TASK, shape[0]); x++) {
        float *oldest = planes[0];
        planes[0] = planes[1], planes[1] = planes[2], planes[2] = oldest;
        copy_plane(job, x + 1, planes[2]);
        for (int y = 0; y < shape[1]; y++) {
            uint32_t *labels =
                job->labels + ((size_t)x * (size_t)shape[1] + (size_t)y) * (size_t)shape[2];
            for (int z = 0; z < shape[2]; z += LANES) {
                unsigned bits =
                    (unsigned)(mss_mask_row(job->solid, x, y)[z / 64] >> z % 64) & ALL_LANES;
                if (!bits)
                    continue;
                uint32_t pointers[LANES];
                point_cell(job, planes, (size_t)y * job->row + (size_t)z, pointers);
                for (; bits; bits &= bits - 1)
                    labels[z + mss_lowest_bit(bits)] = pointers[mss_lowest_bit(bits)];
            }
        }
    }
}

static mss_status add_peak(mss_context *context, const mss_distances *distances, uint32_t *peak,
                           mss_basins *basins) {
    const size_t index = (size_t)(peak - basins->labels),
                 row = index / (size_t)distances->layout.shape[2],
                 width = (size_t)distances->layout.shape[1];
    if (basins->count + 1 == POINTER)
        return MSS_FAIL(context, MSS_ERROR_LIMIT,
                        "the solid has too many peaks to label; denoise or crop the volume");
    MSS_TRY(MSS_RESERVE(context, basins->peaks, basins->capacity, basins->count + 2));
    *peak = (uint32_t)++basins->count;
    basins->peaks[*peak] = mss_squared_distance(distances, (int)(row / width), (int)(row % width),
                                                (int)(index % (size_t)distances->layout.shape[2]));
    return MSS_OK;
}

/* Every voxel on a path takes its label, so none is passed more than twice. */
static mss_status follow_pointers(mss_context *context, const mss_distances *distances,
                                  mss_basins *basins) {
    const int *shape = distances->layout.shape;
    const ptrdiff_t plane = (ptrdiff_t)shape[1] * shape[2];
    ptrdiff_t steps[NEIGHBOURS];
    for (int i = 0; i < NEIGHBOURS; i++)
        steps[i] = (i / 9 - 1) * plane + (ptrdiff_t)(i / 3 % 3 - 1) * shape[2] + i % 3 - 1;
    uint32_t *start = basins->labels;
    for (int x = 0; x < shape[0]; x++) {
        MSS_TRY(mss_progress(context, "splitting", (double)x / shape[0]));
        for (const uint32_t *end = start + plane; start < end; start++) {
            uint32_t *top = start;
            while (*top & POINTER && *top != (POINTER | ITSELF))
                top += steps[*top & ~POINTER];
            if (*top & POINTER)
                MSS_TRY(add_peak(context, distances, top, basins));
            for (uint32_t *voxel = start, *next; voxel != top; voxel = next) {
                next = voxel + steps[*voxel & ~POINTER];
                *voxel = *top;
            }
        }
    }
    return MSS_OK;
}

mss_status mss_find_basins(mss_context *context, const mss_mask *solid,
                           const mss_distances *distances, mss_basins *basins) {
    ascent job = {solid, distances, basins->labels,
                  .row = (size_t)distances->layout.slabs * LANES + 2};
    job.plane = job.row * ((size_t)solid->shape[1] + 2);
    MSS_TRY(MSS_ALLOCATE(context, job.copies, 3 * job.plane * (size_t)context->threads));
    const size_t tasks = ((size_t)solid->shape[0] + PLANES_PER_TASK - 1) / PLANES_PER_TASK;
    const mss_status status = mss_parallel_phase(context, "climbing", tasks, point_planes, &job);
    free(job.copies);
    MSS_TRY(status);
    return follow_pointers(context, distances, basins);
}
