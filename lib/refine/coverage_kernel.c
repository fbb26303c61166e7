/* Paints and counts the coverage bits along spheres' chords. */
#include "refine/coverage.h"

#include "grid/chord_lanes.h"

#include <string.h>

typedef struct painting {
    uint64_t *once, *twice;
} painting;

typedef struct counting {
    const uint64_t *solid, *others;
    mss_bit_counts own;
} counting;

MSS_INLINE void paint_chord(void *state, size_t word, uint64_t bits) {
    const painting *masks = state;
    const uint64_t once = masks->once[word];
    masks->once[word] = once | bits;
    masks->twice[word] |= once & bits;
}

MSS_INLINE void count_chord(void *state, size_t word, uint64_t bits) {
    counting *count = state;
    const uint64_t own = bits & ~count->others[word];
    count->own.solid += (uint64_t)mss_bit_count(own & count->solid[word]);
    count->own.all += (uint64_t)mss_bit_count(own);
}

mss_bit_counts MSS_KERNEL(mss_coverage_paint)(const mss_coverage *coverage, mss_stretch planes,
                                              const mss_sphere *spheres, size_t count) {
    const mss_mask *solid = &coverage->solid;
    const size_t first = (size_t)(mss_mask_row(solid, planes.from, 0) - solid->words);
    const size_t end = (size_t)(mss_mask_row(solid, planes.to, 0) - solid->words);
    painting masks = {coverage->once, coverage->twice};
    memset(masks.once + first, 0, (end - first) * sizeof *masks.once);
    memset(masks.twice + first, 0, (end - first) * sizeof *masks.twice);
    for (size_t i = 0; i < count; i++) {
        const mss_ball ball = mss_reframed_ball(coverage->reframing, &spheres[i]);
        mss_visit_chords_in(solid, planes, &ball, 1, coverage->z_scale, paint_chord, &masks);
    }
    mss_bit_counts covered = {0, 0};
    for (size_t word = first; word < end; word++) {
        covered.solid += (uint64_t)mss_bit_count(masks.once[word] & solid->words[word]);
        covered.all += (uint64_t)mss_bit_count(masks.once[word]);
    }
    return covered;
}

mss_bit_counts MSS_KERNEL(mss_coverage_exclusive)(const mss_coverage *coverage,
                                                  const uint64_t *others, const mss_ball *ball,
                                                  int stride) {
    counting count = {coverage->solid.words, others, {0, 0}};
    mss_visit_chords(&coverage->solid, ball, stride, coverage->z_scale, count_chord, &count);
    return count.own;
}

void MSS_KERNEL(mss_coverage_paint_ball)(const mss_coverage *coverage, const mss_ball *ball) {
    mss_visit_chords(&coverage->solid, ball, 1, coverage->z_scale, paint_chord,
                     &(painting){coverage->once, coverage->twice});
}
