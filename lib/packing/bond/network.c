/* Finds bonds with the packer's cell list. */
#include "packing/bond/network.h"

#include "packing/grow/cell_list.h"

enum { SPHERES_PER_REPORT = 4096 };

typedef struct search {
    mss_container container;
    mss_sphere *bounds;
    mss_cell_list cells;
    mss_near_balls near;
} search;

static mss_status find(mss_context *context, search *job, const mss_sphere *spheres, size_t count,
                       double gap, mss_bonds *bonds) {
    MSS_TRY(MSS_ALLOCATE(context, job->bounds, count));
    for (size_t i = 0; i < count; i++) {
        job->bounds[i] = spheres[i];
        job->bounds[i].radius *= 1 + gap;
    }
    MSS_TRY(mss_cell_list_fill(context, &job->container, job->bounds, count, &job->cells));
    bonds->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (i % SPHERES_PER_REPORT == 0)
            MSS_TRY(mss_progress(context, "bonding", (double)i / (double)count));
        if (mss_cell_list_find(&job->cells, job->bounds, i, &job->near) != MSS_OK)
            return MSS_FAIL(context, MSS_ERROR_MEMORY, "out of memory while finding bonds");
        for (size_t k = 0; k < job->near.count; k++) {
            const mss_near_ball *other = &job->near.all[k];
            if (other->index > i && mss_relative_gap(vec3_length(other->offset), spheres[i].radius,
                                                     spheres[other->index].radius) < gap)
                MSS_TRY(mss_bonds_add(context, bonds, (mss_bond){i, other->index}));
        }
    }
    return mss_bonds_settle(context, bonds, count);
}

mss_status mss_find_bonds(mss_context *context, const mss_container *container,
                          const mss_sphere *spheres, size_t count, double gap, mss_bonds *bonds) {
    search job = {.container = container ? *container : mss_container_around(spheres, count)};
    const mss_status status = find(context, &job, spheres, count, gap, bonds);
    free(job.bounds);
    free(job.near.all);
    mss_cell_list_free(&job.cells);
    return status;
}
