/* A small seeded generator (SplitMix64), so that sampling is the same on every machine. */
#ifndef MSS_BASE_RANDOM_H
#define MSS_BASE_RANDOM_H

#include <stdint.h>

static inline uint64_t mss_random_bits(uint64_t *state) {
    uint64_t bits = *state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

/* Uniform in [low, high). */
static inline double mss_random_between(uint64_t *state, double low, double high) {
    return low + (high - low) * ((double)(mss_random_bits(state) >> 11) * 0x1p-53);
}

#endif
