/* Finds which spheres of neighbouring grains are within the skin of each other. */
#include "base/bits.h"
#include "packing/grow/bed.h"

/* Fills lanes that hold no pair. */
#define FAR_AWAY 1e9F

/* The eight spheres from `first` on, of which some may be another grain's. */
MSS_INLINE void load_spheres(const mss_bed *bed, uint32_t first, flanes spheres[4]) {
    static const uint32_t places[LANES] = {0, 4, 8, 12, 16, 20, 24, 28};
    f_gather_pairs(&bed->spheres[first][0], places, &spheres[0], &spheres[1]);
    f_gather_pairs(&bed->spheres[first][2], places, &spheres[2], &spheres[3]);
}

MSS_INLINE unsigned overlapping(const flanes spheres[4], const float centre[3], float radius) {
    const flanes offset[3] = {f_sub(spheres[0], f_all(centre[0])),
                              f_sub(spheres[1], f_all(centre[1])),
                              f_sub(spheres[2], f_all(centre[2]))};
    const flanes reach = f_add(spheres[3], f_all(radius));
    return f_less(f_dot(offset, offset), f_mul(reach, reach));
}

/* One grain's list, as it grows. Its spheres are in `blocks`. */
typedef struct listing {
    const mss_bed *bed;
    float (*blocks)[4][LANES];
    uint32_t first, count; /* Of its spheres. */
    mss_chunk *chunk;
    size_t pairs; /* In the chunk. */
} listing;

MSS_INLINE void add_pair(listing *list, uint32_t own, uint32_t other, const float between[3]) {
    mss_pair_batch *batch = &list->chunk->batches[list->pairs / LANES];
    const size_t lane = list->pairs++ % LANES;
    batch->own[lane] = 4 * own, batch->other[lane] = 4 * other;
    for (int a = 0; a < 3; a++)
        batch->between[a][lane] = between[a];
}

MSS_INLINE mss_status pair_with_sphere(listing *list, uint32_t other, const float between[3]) {
    mss_chunk *chunk = list->chunk;
    MSS_TRY(MSS_RESERVE(NULL, chunk->batches, chunk->batch_capacity,
                        (list->pairs + list->count) / LANES + 1));
    const float *sphere = list->bed->spheres[other];
    const float centre[3] = {between[0] + sphere[0], between[1] + sphere[1],
                             between[2] + sphere[2]};
    for (uint32_t from = 0; from < list->count; from += LANES) {
        float(*block)[LANES] = list->blocks[from / LANES];
        const flanes own[4] = {f_load(block[0]), f_load(block[1]), f_load(block[2]),
                               f_load(block[3])};
        for (unsigned near = overlapping(own, centre, sphere[3]) &
                             mss_first_lanes(list->count - from);
             near; near &= near - 1)
            add_pair(list, list->first + from + (uint32_t)mss_lowest_bit(near), other, between);
    }
    return MSS_OK;
}

/* Only those of the neighbour's spheres that come within `reach` of the anchor can be in a pair. */
MSS_INLINE mss_status pair_with_grain(listing *list, const mss_near_ball *neighbour, float reach) {
    const mss_bed *bed = list->bed;
    const float between[3] = {(float)neighbour->offset.x, (float)neighbour->offset.y,
                              (float)neighbour->offset.z},
                back[3] = {-between[0], -between[1], -between[2]};
    const uint32_t first = bed->states[neighbour->index].first_sphere,
                   count = (uint32_t)mss_bed_form(bed, neighbour->index)->count;
    for (uint32_t from = 0; from < count; from += LANES) {
        flanes others[4];
        load_spheres(bed, first + from, others);
        for (unsigned near = overlapping(others, back, reach) & mss_first_lanes(count - from); near;
             near &= near - 1)
            MSS_TRY(pair_with_sphere(list, first + from + (uint32_t)mss_lowest_bit(near), between));
    }
    return MSS_OK;
}

mss_status MSS_KERNEL(mss_list_sphere_pairs)(const mss_bed *bed, size_t grain,
                                             mss_bed_scratch *scratch, mss_chunk *chunk,
                                             size_t *batch_count) {
    listing list = {bed,
                    scratch->blocks,
                    bed->states[grain].first_sphere,
                    (uint32_t)mss_bed_form(bed, grain)->count,
                    chunk,
                    *batch_count * LANES};
    for (uint32_t from = 0; from < list.count; from += LANES) {
        flanes own[4];
        load_spheres(bed, list.first + from, own);
        own[3] = f_add(own[3], f_all((float)bed->skin));
        for (int a = 0; a < 4; a++)
            f_store(list.blocks[from / LANES][a], own[a]);
    }
    const float reach = (float)(bed->bounds[grain].radius + bed->skin / 2);
    for (size_t i = 0; i < scratch->near.count; i++)
        MSS_TRY(pair_with_grain(&list, &scratch->near.all[i], reach));
    while (list.pairs % LANES)
        add_pair(&list, list.first, list.first, (const float[]){FAR_AWAY, 0, 0});
    *batch_count = list.pairs / LANES;
    return MSS_OK;
}
