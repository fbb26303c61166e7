/* Makes a bed's lists: first of the grains whose bounds overlap, and then of their spheres. */
#include "base/parallel.h"
#include "packing/grow/bed.h"

#include <string.h>

static void anchor_chunk(void *shared, size_t chunk, int worker) {
    (void)worker;
    const mss_bed *bed = shared;
    for (size_t i = chunk * MSS_CHUNK; i < mss_chunk_end(bed, chunk); i++) {
        mss_grain_pose *pose = &bed->poses[i];
        mss_grain_state *state = &bed->states[i];
        mss_container_wrap(&bed->container, pose->centroid);
        state->clearance -= vec3_distance(state->anchor, vec3_load(pose->centroid));
        state->anchor = vec3_load(pose->centroid);
        memcpy(state->anchor_quaternion, pose->quaternion, sizeof pose->quaternion);
        vec3_store(bed->bounds[i].centre, state->anchor);
        bed->bounds[i].radius =
            mss_bed_reach(bed, i) + MSS_PADDING * mss_bed_diameter(bed, i) + bed->skin / 2;
        mss_bed_place(bed, i);
    }
}

static mss_status list_walls(const mss_bed *bed, size_t grain, mss_chunk *chunk, size_t *count) {
    mss_grain_state *state = &bed->states[grain];
    const double padding = MSS_PADDING * mss_bed_diameter(bed, grain),
                 reach = bed->bounds[grain].radius + padding + bed->skin / 2;
    const mss_form *form = mss_bed_form(bed, grain);
    /* A ball's one search gives its clearance too. */
    const bool is_ball = form->longest_arm == 0;
    if (state->clearance <= reach && !is_ball)
        state->clearance =
            mss_container_depth(&bed->container, state->anchor, state->clearance > 0);
    for (size_t i = 0; state->clearance <= reach && i < form->count; i++) {
        const uint32_t index = state->first_sphere + (uint32_t)i;
        const float *sphere = bed->spheres[index];
        const vec3 arm = vec3_of(sphere[0], sphere[1], sphere[2]);
        mss_wall walls[MSS_MOST_WALLS];
        const mss_wall_query query = {sphere[3] + padding + bed->skin, bed->wall_angle};
        double depth = state->clearance - vec3_length(arm);
        const int near = mss_container_walls(&bed->container, vec3_add(state->anchor, arm), query,
                                             &depth, walls);
        state->clearance = is_ball ? depth : state->clearance;
        MSS_TRY(MSS_RESERVE(NULL, chunk->planes, chunk->plane_capacity, *count + (size_t)near));
        for (const mss_wall *wall = walls; wall < walls + near; wall++)
            chunk->planes[(*count)++] = (mss_wall_pair){
                {(float)wall->normal.x, (float)wall->normal.y, (float)wall->normal.z},
                (float)(wall->distance - padding - vec3_dot(wall->normal, arm)),
                index};
    }
    return MSS_OK;
}

static mss_status list_grains(const mss_bed *bed, size_t index, mss_bed_scratch *scratch) {
    mss_chunk *chunk = &bed->chunks[index];
    size_t batches = 0, planes = 0;
    for (size_t i = index * MSS_CHUNK; i < mss_chunk_end(bed, index); i++) {
        MSS_TRY(mss_cell_list_find(&bed->cells, bed->bounds, i, &scratch->near));
        MSS_TRY(
            MSS_DISPATCH(bed->context, mss_list_sphere_pairs)(bed, i, scratch, chunk, &batches));
        MSS_TRY(list_walls(bed, i, chunk, &planes));
        bed->states[i].batch_end = (uint32_t)batches;
        bed->states[i].plane_end = (uint32_t)planes;
    }
    return MSS_OK;
}

/* The scratch is copied, as threads' own lie side by side in one line of the cache. */
static void list_chunk(void *shared, size_t chunk, int worker) {
    const mss_bed *bed = shared;
    mss_bed_scratch scratch = bed->scratch[worker];
    bed->chunks[chunk].status = list_grains(bed, chunk, &scratch);
    bed->scratch[worker] = scratch;
}

mss_status mss_bed_list_pairs(mss_bed *bed) {
    mss_context *context = bed->context;
    mss_parallel_for(context, bed->threads, mss_chunk_count(bed), anchor_chunk, bed);
    MSS_TRY(mss_cell_list_fill(context, &bed->container, bed->bounds, bed->count, &bed->cells));
    mss_parallel_for(context, bed->threads, mss_chunk_count(bed), list_chunk, bed);
    for (size_t chunk = 0; chunk < mss_chunk_count(bed); chunk++)
        if (bed->chunks[chunk].status != MSS_OK)
            return MSS_FAIL(context, MSS_ERROR_MEMORY,
                            "out of memory while listing the grains' neighbours");
    return MSS_OK;
}
