/* The lane operations in plain C, which also define what they mean. Include base/lanes.h. */
#ifndef MSS_BASE_LANES_PORTABLE_H
#define MSS_BASE_LANES_PORTABLE_H

#include "base/bits.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Unsigned 32-bit integers, which wrap, and floats. */
typedef struct ulanes {
    uint32_t at[8];
} ulanes;

typedef struct flanes {
    float at[8];
} flanes;

/* The body of a function that gives lane i the value of an expression. */
#define EACH_LANE(type, expression)                                                                \
    type result;                                                                                   \
    for (int i = 0; i < 8; i++)                                                                    \
        result.at[i] = (expression);                                                               \
    return result

/* The same for a result with one bit a lane. */
#define EACH_BIT(condition)                                                                        \
    unsigned bits = 0;                                                                             \
    for (int i = 0; i < 8; i++)                                                                    \
        bits |= (unsigned)(condition) << i;                                                        \
    return bits

/* clang-format off */
static inline ulanes u_all(uint32_t value) { EACH_LANE(ulanes, value); }
static inline ulanes u_index(void) { EACH_LANE(ulanes, (uint32_t)i); }
static inline ulanes u_load(const uint32_t *from) { EACH_LANE(ulanes, from[i]); }
static inline ulanes u_load16(const uint16_t *from) { EACH_LANE(ulanes, from[i]); }
static inline void u_store(uint32_t *to, ulanes a) { memcpy(to, a.at, sizeof a.at); }
static inline uint32_t u_first(ulanes a) { return a.at[0]; }
static inline ulanes u_add(ulanes a, ulanes b) { EACH_LANE(ulanes, a.at[i] + b.at[i]); }
static inline ulanes u_sub(ulanes a, ulanes b) { EACH_LANE(ulanes, a.at[i] - b.at[i]); }
static inline ulanes u_mul(ulanes a, ulanes b) { EACH_LANE(ulanes, a.at[i] * b.at[i]); }
static inline ulanes u_and(ulanes a, ulanes b) { EACH_LANE(ulanes, a.at[i] & b.at[i]); }
static inline ulanes u_or(ulanes a, ulanes b) { EACH_LANE(ulanes, a.at[i] | b.at[i]); }
static inline ulanes u_min(ulanes a, ulanes b) { EACH_LANE(ulanes, a.at[i] < b.at[i] ? a.at[i] : b.at[i]); }
static inline ulanes u_max(ulanes a, ulanes b) { EACH_LANE(ulanes, a.at[i] > b.at[i] ? a.at[i] : b.at[i]); }
static inline ulanes u_left(ulanes a, int bits) { EACH_LANE(ulanes, a.at[i] << bits); }
static inline ulanes u_right(ulanes a, int bits) { EACH_LANE(ulanes, a.at[i] >> bits); }
static inline ulanes u_if_equal(ulanes a, ulanes b, ulanes value) { EACH_LANE(ulanes, a.at[i] == b.at[i] ? value.at[i] : 0); }
static inline unsigned u_equal(ulanes a, ulanes b) { EACH_BIT(a.at[i] == b.at[i]); }
static inline ulanes u_next_lane(ulanes a, ulanes after) { EACH_LANE(ulanes, i < 7 ? a.at[i + 1] : after.at[0]); }
static inline ulanes u_previous_lane(ulanes before, ulanes a) { EACH_LANE(ulanes, i > 0 ? a.at[i - 1] : before.at[7]); }

/* The bit at each lane's position, which must be below 32. */
static inline ulanes u_bit(ulanes a) { EACH_LANE(ulanes, UINT32_C(1) << a.at[i]); }

/* The position of each lane's highest set bit. Lanes must be from 1 to 2^24. */
static inline ulanes u_highest_bit(ulanes a) { EACH_LANE(ulanes, (uint32_t)mss_highest_bit(a.at[i])); }

/* Conversions are for values from 0 to 2^31, and round towards zero. */
static inline ulanes u_from_float(flanes a) { EACH_LANE(ulanes, (uint32_t)(int32_t)a.at[i]); }
static inline flanes f_from_unsigned(ulanes a) { EACH_LANE(flanes, (float)(int32_t)a.at[i]); }

static inline flanes f_all(float value) { EACH_LANE(flanes, value); }
static inline flanes f_load(const float *from) { EACH_LANE(flanes, from[i]); }
static inline void f_store(float *to, flanes a) { memcpy(to, a.at, sizeof a.at); }
static inline flanes f_add(flanes a, flanes b) { EACH_LANE(flanes, a.at[i] + b.at[i]); }
static inline flanes f_sub(flanes a, flanes b) { EACH_LANE(flanes, a.at[i] - b.at[i]); }
static inline flanes f_mul(flanes a, flanes b) { EACH_LANE(flanes, a.at[i] * b.at[i]); }
static inline flanes f_div(flanes a, flanes b) { EACH_LANE(flanes, a.at[i] / b.at[i]); }
static inline flanes f_min(flanes a, flanes b) { EACH_LANE(flanes, a.at[i] < b.at[i] ? a.at[i] : b.at[i]); }
static inline flanes f_max(flanes a, flanes b) { EACH_LANE(flanes, a.at[i] > b.at[i] ? a.at[i] : b.at[i]); }
static inline flanes f_sqrt(flanes a) { EACH_LANE(flanes, sqrtf(a.at[i])); }
static inline flanes f_abs(flanes a) { EACH_LANE(flanes, fabsf(a.at[i])); }
static inline flanes f_if_less(flanes a, flanes b, flanes value) { EACH_LANE(flanes, a.at[i] < b.at[i] ? value.at[i] : 0); }
static inline flanes f_next_lane(flanes a) { EACH_LANE(flanes, a.at[i < 7 ? i + 1 : i]); }
static inline flanes f_previous_lane(flanes a) { EACH_LANE(flanes, a.at[i > 0 ? i - 1 : i]); }
static inline unsigned f_less(flanes a, flanes b) { EACH_BIT(a.at[i] < b.at[i]); }
/* clang-format on */

/* Stores the low half of each lane, and returns whether that changed anything. */
static inline bool u_replace16(uint16_t *to, ulanes a) {
    unsigned differences = 0;
    for (int i = 0; i < 8; i++) {
        differences |= to[i] ^ (uint16_t)a.at[i];
        to[i] = (uint16_t)a.at[i];
    }
    return differences != 0;
}

/* Stores for each lane the bits of a word that are in [from, to), which are below 2^31. */
static inline void u_store_bit_ranges(uint64_t words[8], ulanes from, ulanes to) {
    for (int i = 0; i < 8; i++)
        words[i] = mss_bit_range((int)from.at[i], (int)to.at[i]);
}

/* The least and the greatest lane, all of which must be below 2^16. */
static inline int u_least(ulanes a) {
    uint32_t least = a.at[0];
    for (int i = 1; i < 8; i++)
        least = a.at[i] < least ? a.at[i] : least;
    return (int)least;
}

static inline int u_greatest(ulanes a) {
    uint32_t greatest = a.at[0];
    for (int i = 1; i < 8; i++)
        greatest = a.at[i] > greatest ? a.at[i] : greatest;
    return (int)greatest;
}

/* The sum of the lanes, in a fixed order. */
static inline float f_sum(flanes a) {
    return ((a.at[0] + a.at[4]) + (a.at[2] + a.at[6])) +
           ((a.at[1] + a.at[5]) + (a.at[3] + a.at[7]));
}

/* Stores the chosen lanes side by side, and after them anything, up to eight values in all. */
static inline void f_store_chosen(float *to, flanes a, unsigned chosen) {
    f_store(to, a);
    for (int i = 0; i < 8; to += chosen >> i & 1, i++)
        *to = a.at[i];
}

/* Loads values[index] and the value after it, for each lane's index. */
static inline void f_gather_pairs(const float *values, const uint32_t index[8], flanes *first,
                                  flanes *second) {
    for (int i = 0; i < 8; i++) {
        first->at[i] = values[index[i]];
        second->at[i] = values[index[i] + 1];
    }
}

#endif
