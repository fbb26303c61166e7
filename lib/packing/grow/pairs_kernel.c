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

/* A grain of more spheres than this is taken in runs of so many. Spheres that follow each other are
 * often near each other, as in a fill, and a run then has few candidates of its own. */
enum { MANY_SPHERES = 256, RUN = 24 };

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

MSS_INLINE void end_candidates(const candidates *found) {
    for (int column = 0; column <= RADIUS; column++)
        f_store(found->columns[column] + found->count, f_all(column < RADIUS ? FAR_AWAY : 0));
}

/* It leaves `few` with room for as many. */
MSS_INLINE mss_status collect_all(const mss_bed *bed, size_t grain, mss_bed_scratch *scratch,
                                  candidates *found, candidates *few) {
    size_t room = LANES;
    for (size_t i = 0; i < scratch->near.count; i++)
        room += mss_bed_form(bed, scratch->near.all[i].index)->count;
    MSS_TRY(MSS_RESERVE(NULL, scratch->candidates, scratch->capacity, 2 * room * COLUMNS));
    for (size_t column = 0; column < COLUMNS; column++) {
        found->columns[column] = scratch->candidates + column * room;
        few->columns[column] = found->columns[column] + COLUMNS * room;
    }
    found->count = 0;
    for (size_t i = 0; i < scratch->near.count; i++)
        collect(bed, &scratch->near, i, (float)(bed->bounds[grain].radius - bed->skin / 2), found);
    end_candidates(found);
    return MSS_OK;
}

/* A bit for each of the eight candidates from `first` on that is near the sphere. */
MSS_INLINE unsigned near_lanes(const candidates *found, size_t first, const float sphere[4]) {
    const flanes offset[3] = {f_sub(f_load(found->columns[0] + first), f_all(sphere[0])),
                              f_sub(f_load(found->columns[1] + first), f_all(sphere[1])),
                              f_sub(f_load(found->columns[2] + first), f_all(sphere[2]))};
    return overlapping(offset,
                       f_add(f_load(found->columns[RADIUS] + first), f_all(sphere[RADIUS])));
}

/* The same for 64. */
MSS_INLINE uint64_t near_sphere(const candidates *found, size_t first, const float sphere[4]) {
    uint64_t near = 0;
    for (size_t i = first; i < found->count && i < first + 64; i += LANES)
        near |= (uint64_t)near_lanes(found, i, sphere) << (i - first);
    return near;
}

/* Keeps the candidates that are near a ball round some spheres, with a margin for rounding. */
MSS_INLINE void narrow(const candidates *found, float (*spheres)[4], uint32_t count,
                       candidates *few) {
    const float *middle = spheres[count / 2];
    const vec3 centre = vec3_of(middle[0], middle[1], middle[2]);
    double reach = 0;
    for (float(*own)[4] = spheres; own < spheres + count; own++)
        reach = MSS_MAX(reach, vec3_distance(vec3_of((*own)[0], (*own)[1], (*own)[2]), centre) +
                                   (*own)[RADIUS]);
    const float ball[4] = {middle[0], middle[1], middle[2], (float)(1.001 * reach)};
    few->count = 0;
    for (size_t i = 0; i < found->count; i += LANES) {
        const unsigned chosen = near_lanes(found, i, ball);
        for (int column = 0; column < COLUMNS && chosen; column++)
            f_store_chosen(few->columns[column] + few->count, f_load(found->columns[column] + i),
                           chosen);
        few->count += (size_t)mss_bit_count(chosen);
    }
    end_candidates(few);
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
    candidates all, found = {.count = 0};
    MSS_TRY(collect_all(bed, grain, scratch, &all, &found));
    const uint32_t first = bed->states[grain].first_sphere,
                   end = first + (uint32_t)mss_bed_form(bed, grain)->count;
    size_t pairs = *batch_count * LANES;
    const bool has_runs = end - first > MANY_SPHERES;
    if (!has_runs)
        found = all;
    for (uint32_t own = first; own < end; own++) {
        if (has_runs && (own - first) % RUN == 0)
            narrow(&all, bed->spheres + own, MSS_MIN(end - own, RUN), &found);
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
