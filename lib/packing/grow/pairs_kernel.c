/* Finds which spheres of neighbouring grains are within the skin of each other. The neighbours'
 * spheres that are near the grain at all are collected first, and its own are then tried against
 * those, so that there are few branches to mispredict. */
#include "base/bits.h"
#include "packing/grow/bed.h"

/* Fills lanes that hold nothing. */
#define FAR_AWAY 1e9F

/* A candidate has a centre from the grain's anchor, a radius with the skin, and two small whole
 * numbers: which neighbour it is of, and which sphere of that. */
enum { RADIUS = 3, NEIGHBOUR, SPHERE, COLUMNS };

typedef struct candidates {
    float *columns[COLUMNS];
    size_t count;
} candidates;

MSS_INLINE unsigned overlapping(const flanes offset[3], flanes reach) {
    return f_less(f_dot(offset, offset), f_mul(reach, reach));
}

/* Loads eight spheres at a time, of which the last may be another grain's. */
MSS_INLINE void collect(const mss_bed *bed, const mss_near_balls *near, size_t neighbour,
                        float reach, candidates *found) {
    static const uint32_t places[LANES] = {0, 4, 8, 12, 16, 20, 24, 28};
    const mss_near_ball *other = &near->all[neighbour];
    const uint32_t count = (uint32_t)mss_bed_form(bed, other->index)->count;
    float(*spheres)[4] = bed->spheres + bed->states[other->index].first_sphere;
    for (uint32_t from = 0; from < count; from += LANES) {
        flanes values[COLUMNS];
        f_gather_pairs(&spheres[from][0], places, &values[0], &values[1]);
        f_gather_pairs(&spheres[from][2], places, &values[2], &values[RADIUS]);
        MSS_UNROLL
        for (int a = 0; a < 3; a++)
            values[a] = f_add(values[a], f_all((float)other->offset.at[a]));
        values[RADIUS] = f_add(values[RADIUS], f_all((float)bed->skin));
        values[NEIGHBOUR] = f_all((float)neighbour);
        values[SPHERE] = f_from_unsigned(u_add(u_index(), u_all(from)));
        const unsigned chosen = overlapping(values, f_add(values[RADIUS], f_all(reach))) &
                                mss_first_lanes(count - from);
        MSS_UNROLL
        for (int column = 0; column < COLUMNS; column++)
            f_store_chosen(found->columns[column] + found->count, values[column], chosen);
        found->count += (size_t)mss_bit_count(chosen);
    }
}

MSS_INLINE mss_status collect_all(const mss_bed *bed, size_t grain, mss_bed_scratch *scratch,
                                  candidates *found) {
    size_t room = LANES;
    for (size_t i = 0; i < scratch->near.count; i++)
        room += mss_bed_form(bed, scratch->near.all[i].index)->count;
    MSS_TRY(MSS_RESERVE(NULL, scratch->candidates, scratch->capacity, COLUMNS * room));
    for (size_t column = 0; column < COLUMNS; column++)
        found->columns[column] = scratch->candidates + column * room;
    found->count = 0;
    for (size_t i = 0; i < scratch->near.count; i++)
        collect(bed, &scratch->near, i, (float)(bed->bounds[grain].radius - bed->skin / 2), found);
    for (int column = 0; column <= RADIUS; column++)
        f_store(found->columns[column] + found->count, f_all(column < RADIUS ? FAR_AWAY : 0));
    return MSS_OK;
}

/* A bit for each of the 64 candidates from `first` on that is near the sphere. */
MSS_INLINE uint64_t near_sphere(const candidates *found, size_t first, const float sphere[4]) {
    uint64_t near = 0;
    for (size_t i = first; i < found->count && i < first + 64; i += LANES) {
        const flanes offset[3] = {f_sub(f_load(found->columns[0] + i), f_all(sphere[0])),
                                  f_sub(f_load(found->columns[1] + i), f_all(sphere[1])),
                                  f_sub(f_load(found->columns[2] + i), f_all(sphere[2]))};
        const flanes reach = f_add(f_load(found->columns[RADIUS] + i), f_all(sphere[RADIUS]));
        near |= (uint64_t)overlapping(offset, reach) << (i - first);
    }
    return near;
}

MSS_INLINE void put_pair(mss_pair_batch *batches, size_t pair, uint32_t own, uint32_t other,
                         vec3 between) {
    mss_pair_batch *batch = &batches[pair / LANES];
    const size_t lane = pair % LANES;
    batch->own[lane] = 4 * own, batch->other[lane] = 4 * other;
    for (int a = 0; a < 3; a++)
        batch->between[a][lane] = (float)between.at[a];
}

mss_status MSS_KERNEL(mss_list_sphere_pairs)(const mss_bed *bed, size_t grain,
                                             mss_bed_scratch *scratch, mss_chunk *chunk,
                                             size_t *batch_count) {
    candidates found;
    MSS_TRY(collect_all(bed, grain, scratch, &found));
    const uint32_t first = bed->states[grain].first_sphere,
                   end = first + (uint32_t)mss_bed_form(bed, grain)->count;
    size_t pairs = *batch_count * LANES;
    for (uint32_t own = first; own < end; own++) {
        MSS_TRY(MSS_RESERVE(NULL, chunk->batches, chunk->batch_capacity,
                            (pairs + found.count) / LANES + 1));
        for (size_t from = 0; from < found.count; from += 64)
            for (uint64_t near = near_sphere(&found, from, bed->spheres[own]); near;
                 near &= near - 1) {
                const size_t i = from + (size_t)mss_lowest_bit(near);
                const mss_near_ball *other =
                    &scratch->near.all[(uint32_t)found.columns[NEIGHBOUR][i]];
                put_pair(chunk->batches, pairs++, own,
                         bed->states[other->index].first_sphere +
                             (uint32_t)found.columns[SPHERE][i],
                         other->offset);
            }
    }
    while (pairs % LANES)
        put_pair(chunk->batches, pairs++, first, first, vec3_of(FAR_AWAY, 0, 0));
    *batch_count = pairs / LANES;
    return MSS_OK;
}
