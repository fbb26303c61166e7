/* Paints and counts the tally's bits along spheres' chords. */
#include "refine/tally.h"

#include "grid/chord_lanes.h"

#include <string.h>

typedef struct painting {
    uint64_t *once, *twice;
} painting;

typedef struct counting {
    const uint64_t *solid, *others;
    int64_t worth;
} counting;

MSS_INLINE void paint_chord(void *state, size_t row, unsigned from, unsigned to) {
    const painting *masks = state;
    size_t word = row + (from >> 6);
    uint64_t bits = ~UINT64_C(0) << (from & 63);
    for (const size_t last = row + (to >> 6); word < last; word++, bits = ~UINT64_C(0)) {
        masks->twice[word] |= masks->once[word] & bits;
        masks->once[word] |= bits;
    }
    bits &= mss_low_bits(to & 63);
    masks->twice[word] |= masks->once[word] & bits;
    masks->once[word] |= bits;
}

MSS_INLINE void count_chord(void *state, size_t row, unsigned from, unsigned to) {
    counting *count = state;
    do {
        const uint64_t own = ~mss_row_window(count->others + row, from) & mss_low_bits(to - from);
        const uint64_t solid = mss_row_window(count->solid + row, from);
        count->worth += 2 * mss_bit_count(own & solid) - mss_bit_count(own);
    } while ((from += 64) < to);
}

void MSS_KERNEL(mss_tally_count)(mss_tally *tally, const mss_sphere *spheres, size_t count) {
    const mss_lattice *lattice = tally->lattice;
    painting masks = {tally->once, tally->twice};
    memset(masks.once, 0, tally->words * sizeof *masks.once);
    memset(masks.twice, 0, tally->words * sizeof *masks.twice);
    for (size_t i = 0; i < count; i++) {
        const mss_ball ball = {mss_centre(&spheres[i]), spheres[i].radius};
        mss_visit_chords(&lattice->solid, &ball, 1, lattice->z_scale, paint_chord, &masks);
    }
    uint64_t shared = 0, total = 0;
    for (size_t word = 0; word < tally->words; word++) {
        total += (uint64_t)mss_bit_count(masks.once[word]);
        shared += (uint64_t)mss_bit_count(masks.once[word] & lattice->solid.words[word]);
    }
    tally->shared = shared;
    tally->total = total;
}

int64_t MSS_KERNEL(mss_tally_worth)(const mss_tally *tally, const uint64_t *others,
                                    const mss_sphere *sphere, int stride) {
    const mss_lattice *lattice = tally->lattice;
    const mss_ball ball = {mss_centre(sphere), sphere->radius};
    counting count = {lattice->solid.words, others, 0};
    mss_visit_chords(&lattice->solid, &ball, stride, lattice->z_scale, count_chord, &count);
    return count.worth * stride * stride;
}
