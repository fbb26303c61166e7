/* The lane operations on pairs of 128-bit vectors, for SSE4, NEON and WebAssembly;
 * base/lanes_portable.h says what each means. Include base/lanes.h.
 *
 * They are written in the vector extensions of GCC and Clang. Only the few operations that those
 * lack name an instruction set. */
#ifndef MSS_BASE_LANES_128_H
#define MSS_BASE_LANES_128_H

#include "base/bits.h"

#include <stdbool.h>
#include <string.h>

typedef uint32_t u32x4 __attribute__((vector_size(16)));
typedef int32_t i32x4 __attribute__((vector_size(16)));
typedef uint64_t u64x2 __attribute__((vector_size(16)));
typedef uint16_t u16x8 __attribute__((vector_size(16)));
typedef float f32x4 __attribute__((vector_size(16)));

/* clang-format off */
#if defined(__SSE4_1__)
#include <smmintrin.h>
static inline unsigned sign_bits(i32x4 a) { return (unsigned)_mm_movemask_ps((__m128)a); }
static inline f32x4 pick_bytes(f32x4 a, u32x4 order) { return (f32x4)_mm_shuffle_epi8((__m128i)a, (__m128i)order); }
static inline f32x4 square_roots(f32x4 a) { return _mm_sqrt_ps(a); }
static inline f32x4 lesser_floats(f32x4 a, f32x4 b) { return _mm_min_ps(a, b); }
static inline f32x4 greater_floats(f32x4 a, f32x4 b) { return _mm_max_ps(a, b); }
static inline u32x4 lesser(u32x4 a, u32x4 b) { return (u32x4)_mm_min_epu32((__m128i)a, (__m128i)b); }
static inline u32x4 greater(u32x4 a, u32x4 b) { return (u32x4)_mm_max_epu32((__m128i)a, (__m128i)b); }
#elif defined(__aarch64__)
#include <arm_neon.h>
static inline unsigned sign_bits(i32x4 a) { return vaddvq_u32((uint32x4_t)(a & (i32x4){1, 2, 4, 8})); }
static inline f32x4 pick_bytes(f32x4 a, u32x4 order) { return (f32x4)vqtbl1q_u8((uint8x16_t)a, (uint8x16_t)order); }
static inline f32x4 square_roots(f32x4 a) { return vsqrtq_f32(a); }
static inline f32x4 lesser_floats(f32x4 a, f32x4 b) { return vbslq_f32(vcltq_f32(a, b), a, b); }
static inline f32x4 greater_floats(f32x4 a, f32x4 b) { return vbslq_f32(vcgtq_f32(a, b), a, b); }
static inline u32x4 lesser(u32x4 a, u32x4 b) { return vminq_u32(a, b); }
static inline u32x4 greater(u32x4 a, u32x4 b) { return vmaxq_u32(a, b); }
#else
#include <wasm_simd128.h>
static inline unsigned sign_bits(i32x4 a) { return wasm_i32x4_bitmask((v128_t)a); }
static inline f32x4 pick_bytes(f32x4 a, u32x4 order) { return (f32x4)wasm_i8x16_swizzle((v128_t)a, (v128_t)order); }
static inline f32x4 square_roots(f32x4 a) { return (f32x4)wasm_f32x4_sqrt((v128_t)a); }
static inline f32x4 lesser_floats(f32x4 a, f32x4 b) { return (f32x4)wasm_f32x4_pmin((v128_t)b, (v128_t)a); }
static inline f32x4 greater_floats(f32x4 a, f32x4 b) { return (f32x4)wasm_f32x4_pmax((v128_t)b, (v128_t)a); }
static inline u32x4 lesser(u32x4 a, u32x4 b) { return (u32x4)wasm_u32x4_min((v128_t)a, (v128_t)b); }
static inline u32x4 greater(u32x4 a, u32x4 b) { return (u32x4)wasm_u32x4_max((v128_t)a, (v128_t)b); }
#endif

typedef struct ulanes { u32x4 low, high; } ulanes;
typedef struct flanes { f32x4 low, high; } flanes;

#define SHUFFLE __builtin_shufflevector

static inline u32x4 load_words(const void *from) { u32x4 a; memcpy(&a, from, sizeof a); return a; }
static inline void store_words(void *to, u32x4 a) { memcpy(to, &a, sizeof a); }
static inline unsigned lane_bits(i32x4 low, i32x4 high) { return sign_bits(low) | sign_bits(high) << 4; }
static inline u32x4 truncated(f32x4 a) { return (u32x4)__builtin_convertvector(a, i32x4); }
static inline f32x4 floated(u32x4 a) { return __builtin_convertvector((i32x4)a, f32x4); }

static inline ulanes u_all(uint32_t value) { const u32x4 half = {value, value, value, value}; return (ulanes){half, half}; }
static inline ulanes u_index(void) { return (ulanes){{0, 1, 2, 3}, {4, 5, 6, 7}}; }
static inline ulanes u_load(const uint32_t *from) { return (ulanes){load_words(from), load_words(from + 4)}; }
static inline void u_store(uint32_t *to, ulanes a) { store_words(to, a.low), store_words(to + 4, a.high); }
static inline uint32_t u_first(ulanes a) { return a.low[0]; }
static inline ulanes u_add(ulanes a, ulanes b) { return (ulanes){a.low + b.low, a.high + b.high}; }
static inline ulanes u_sub(ulanes a, ulanes b) { return (ulanes){a.low - b.low, a.high - b.high}; }
static inline ulanes u_mul(ulanes a, ulanes b) { return (ulanes){a.low * b.low, a.high * b.high}; }
static inline ulanes u_and(ulanes a, ulanes b) { return (ulanes){a.low & b.low, a.high & b.high}; }
static inline ulanes u_or(ulanes a, ulanes b) { return (ulanes){a.low | b.low, a.high | b.high}; }
static inline ulanes u_min(ulanes a, ulanes b) { return (ulanes){lesser(a.low, b.low), lesser(a.high, b.high)}; }
static inline ulanes u_max(ulanes a, ulanes b) { return (ulanes){greater(a.low, b.low), greater(a.high, b.high)}; }
static inline ulanes u_left(ulanes a, int bits) { return (ulanes){a.low << bits, a.high << bits}; }
static inline ulanes u_right(ulanes a, int bits) { return (ulanes){a.low >> bits, a.high >> bits}; }
static inline ulanes u_if_equal(ulanes a, ulanes b, ulanes value) { return u_and((ulanes){(u32x4)(a.low == b.low), (u32x4)(a.high == b.high)}, value); }
static inline unsigned u_equal(ulanes a, ulanes b) { return lane_bits(a.low == b.low, a.high == b.high); }
static inline ulanes u_next_lane(ulanes a, ulanes after) { return (ulanes){SHUFFLE(a.low, a.high, 1, 2, 3, 4), SHUFFLE(a.high, after.low, 1, 2, 3, 4)}; }
static inline ulanes u_previous_lane(ulanes before, ulanes a) { return (ulanes){SHUFFLE(before.high, a.low, 3, 4, 5, 6), SHUFFLE(a.low, a.high, 3, 4, 5, 6)}; }
static inline ulanes u_highest_bit(ulanes a) { return (ulanes){((u32x4)floated(a.low) >> 23) - 127, ((u32x4)floated(a.high) >> 23) - 127}; }

static inline ulanes u_from_float(flanes a) { return (ulanes){truncated(a.low), truncated(a.high)}; }
static inline flanes f_from_unsigned(ulanes a) { return (flanes){floated(a.low), floated(a.high)}; }

static inline flanes f_all(float value) { const f32x4 half = {value, value, value, value}; return (flanes){half, half}; }
static inline flanes f_load(const float *from) { return (flanes){(f32x4)load_words(from), (f32x4)load_words(from + 4)}; }
static inline void f_store(float *to, flanes a) { store_words(to, (u32x4)a.low), store_words(to + 4, (u32x4)a.high); }
static inline flanes f_add(flanes a, flanes b) { return (flanes){a.low + b.low, a.high + b.high}; }
static inline flanes f_sub(flanes a, flanes b) { return (flanes){a.low - b.low, a.high - b.high}; }
static inline flanes f_mul(flanes a, flanes b) { return (flanes){a.low * b.low, a.high * b.high}; }
static inline flanes f_div(flanes a, flanes b) { return (flanes){a.low / b.low, a.high / b.high}; }
static inline flanes f_min(flanes a, flanes b) { return (flanes){lesser_floats(a.low, b.low), lesser_floats(a.high, b.high)}; }
static inline flanes f_max(flanes a, flanes b) { return (flanes){greater_floats(a.low, b.low), greater_floats(a.high, b.high)}; }
static inline flanes f_sqrt(flanes a) { return (flanes){square_roots(a.low), square_roots(a.high)}; }
static inline flanes f_abs(flanes a) { return (flanes){(f32x4)((i32x4)a.low & INT32_MAX), (f32x4)((i32x4)a.high & INT32_MAX)}; }
static inline flanes f_if_less(flanes a, flanes b, flanes value) { return (flanes){(f32x4)((a.low < b.low) & (i32x4)value.low), (f32x4)((a.high < b.high) & (i32x4)value.high)}; }
static inline flanes f_next_lane(flanes a) { return (flanes){SHUFFLE(a.low, a.high, 1, 2, 3, 4), SHUFFLE(a.high, a.high, 1, 2, 3, 3)}; }
static inline flanes f_previous_lane(flanes a) { return (flanes){SHUFFLE(a.low, a.low, 0, 0, 1, 2), SHUFFLE(a.low, a.high, 3, 4, 5, 6)}; }
static inline unsigned f_less(flanes a, flanes b) { return lane_bits(a.low < b.low, a.high < b.high); }
/* clang-format on */

static inline ulanes u_load16(const uint16_t *from) {
    const u16x8 halves = (u16x8)load_words(from), zeros = {0};
    return (ulanes){(u32x4)SHUFFLE(halves, zeros, 0, 8, 1, 9, 2, 10, 3, 11),
                    (u32x4)SHUFFLE(halves, zeros, 4, 12, 5, 13, 6, 14, 7, 15)};
}

/* SSE cannot shift each lane by its own count, so this makes -2^a as a float. That fits in a signed
 * lane where 2^31 would not. */
static inline ulanes u_bit(ulanes a) {
    const ulanes floats = u_left(u_add(a, u_all(256 + 127)), 23);
    return (ulanes){-truncated((f32x4)floats.low), -truncated((f32x4)floats.high)};
}

static inline bool u_replace16(uint16_t *to, ulanes a) {
    const u32x4 halves = (u32x4)SHUFFLE((u16x8)a.low, (u16x8)a.high, 0, 2, 4, 6, 8, 10, 12, 14);
    const i32x4 changed = halves != load_words(to);
    store_words(to, halves);
    return sign_bits(changed) != 0;
}

static inline void u_store_bit_ranges(uint64_t words[8], ulanes from, ulanes to) {
    uint32_t starts[8], ends[8];
    u_store(starts, u_min(from, u_all(63)));
    u_store(ends, u_sub(u_all(64), u_max(u_min(to, u_all(64)), u_all(1))));
    const unsigned empty = u_equal(u_max(from, u_min(to, u_all(64))), from);
    MSS_UNROLL
    for (int i = 0; i < 8; i++)
        words[i] = ((uint64_t)(empty >> i & 1) - 1) << starts[i] & UINT64_MAX >> ends[i];
}

static inline int u_least(ulanes a) {
    const u32x4 four = lesser(a.low, a.high), two = lesser(four, SHUFFLE(four, four, 2, 3, 2, 3));
    return (int)lesser(two, SHUFFLE(two, two, 1, 1, 1, 1))[0];
}

static inline int u_greatest(ulanes a) {
    const u32x4 four = greater(a.low, a.high), two = greater(four, SHUFFLE(four, four, 2, 3, 2, 3));
    return (int)greater(two, SHUFFLE(two, two, 1, 1, 1, 1))[0];
}

static inline float f_sum(flanes a) {
    const f32x4 four = a.low + a.high, two = four + SHUFFLE(four, four, 2, 3, 2, 3);
    return two[0] + two[1];
}

static inline f32x4 compress_half(f32x4 a, unsigned chosen) {
    enum { A = 0x03020100, B = 0x07060504, C = 0x0b0a0908, D = 0x0f0e0d0c }; /* A lane's bytes. */
    static const u32x4 orders[16] = {{D, D, D, D}, {A, D, D, D}, {B, D, D, D}, {A, B, D, D},
                                     {C, D, D, D}, {A, C, D, D}, {B, C, D, D}, {A, B, C, D},
                                     {D, D, D, D}, {A, D, D, D}, {B, D, D, D}, {A, B, D, D},
                                     {C, D, D, D}, {A, C, D, D}, {B, C, D, D}, {A, B, C, D}};
    return pick_bytes(a, orders[chosen]);
}

static inline void f_store_chosen(float *to, flanes a, unsigned chosen) {
    store_words(to, (u32x4)compress_half(a.low, chosen & 15));
    store_words(to + mss_bit_count(chosen & 15), (u32x4)compress_half(a.high, chosen >> 4));
}

static inline f32x4 load_two_pairs(const float *first, const float *second) {
    uint64_t pairs[2];
    memcpy(&pairs[0], first, sizeof *pairs), memcpy(&pairs[1], second, sizeof *pairs);
    return (f32x4)(u64x2){pairs[0], pairs[1]};
}

static inline void f_gather_pairs(const float *values, const uint32_t index[8], flanes *first,
                                  flanes *second) {
    f32x4 pairs[4];
    MSS_UNROLL
    for (size_t i = 0; i < 4; i++)
        pairs[i] = load_two_pairs(values + index[2 * i], values + index[2 * i + 1]);
    *first =
        (flanes){SHUFFLE(pairs[0], pairs[1], 0, 2, 4, 6), SHUFFLE(pairs[2], pairs[3], 0, 2, 4, 6)};
    *second =
        (flanes){SHUFFLE(pairs[0], pairs[1], 1, 3, 5, 7), SHUFFLE(pairs[2], pairs[3], 1, 3, 5, 7)};
}

#endif
