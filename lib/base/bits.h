/* Counting and finding bits. */
#ifndef MSS_BASE_BITS_H
#define MSS_BASE_BITS_H

#include <stdint.h>

static inline int mss_bit_count(uint64_t word) {
#if defined(__GNUC__) && (defined(__POPCNT__) || !defined(__x86_64__))
    return __builtin_popcountll(word);
#else
    word -= (word >> 1) & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + ((word >> 2) & UINT64_C(0x3333333333333333));
    word = (word + (word >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return (int)((word * UINT64_C(0x0101010101010101)) >> 56);
#endif
}

/* The bits before position `end`, which may be any number. */
static inline uint64_t mss_bits_below(int end) {
    const unsigned count = (unsigned)(end > 0 ? end : 0);
    return ((UINT64_C(1) << count % 64) - 1) | (0 - (uint64_t)(count >= 64));
}

/* The bits in [from, to), which may be any numbers. */
static inline uint64_t mss_bit_range(int from, int to) {
    return mss_bits_below(to) & ~mss_bits_below(from);
}

/* The positions of the lowest and the highest set bit. The word must not be zero. */
static inline int mss_lowest_bit(uint64_t word) {
#ifdef __GNUC__
    return __builtin_ctzll(word);
#else
    return mss_bit_count(~word & (word - 1));
#endif
}

static inline int mss_highest_bit(uint64_t word) {
#ifdef __GNUC__
    return 63 - __builtin_clzll(word);
#else
    for (int shift = 1; shift < 64; shift *= 2)
        word |= word >> shift;
    return mss_bit_count(word) - 1;
#endif
}

#endif
