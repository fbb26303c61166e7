/* Gain as a popcount over the ball's chords. */
#include "generate/gain.h"

#include "grid/chord_lanes.h"

typedef struct clear_count {
    const uint64_t *covered;
    int64_t clear;
} clear_count;

MSS_INLINE void count_clear(void *state, size_t word, uint64_t bits) {
    clear_count *count = state;
    count->clear += mss_bit_count(bits & ~count->covered[word]);
}

float MSS_KERNEL(mss_gain)(const mss_mask *covered, const mss_ball *ball, int stride) {
    clear_count count = {covered->words, 0};
    mss_visit_chords(covered, ball, stride, 1, count_clear, &count);
    return (float)count.clear * (float)(stride * stride);
}
