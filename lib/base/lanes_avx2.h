/* The lane operations in AVX2; base/lanes_portable.h says what each means. Include base/lanes.h. */
#ifndef MSS_BASE_LANES_AVX2_H
#define MSS_BASE_LANES_AVX2_H

#include <immintrin.h>
#include <stdbool.h>
#include <stdint.h>

/* Not __m256i, whose elements are 64 bits: GCC then keeps each running value in two registers. */
typedef int32_t ulanes __attribute__((vector_size(32)));
typedef __m256 flanes;

/* clang-format off */
static inline ulanes u_all(uint32_t value) { return (ulanes)_mm256_set1_epi32((int)value); }
static inline ulanes u_index(void) { return (ulanes){0, 1, 2, 3, 4, 5, 6, 7}; }
static inline ulanes u_load(const uint32_t *from) { return (ulanes)_mm256_loadu_si256((const void *)from); }
static inline ulanes u_load16(const uint16_t *from) { return (ulanes)_mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)from)); }
static inline void u_store(uint32_t *to, ulanes a) { _mm256_storeu_si256((void *)to, (__m256i)a); }
static inline uint32_t u_first(ulanes a) { return (uint32_t)a[0]; }
static inline ulanes u_add(ulanes a, ulanes b) { return (ulanes)_mm256_add_epi32((__m256i)a, (__m256i)b); }
static inline ulanes u_sub(ulanes a, ulanes b) { return (ulanes)_mm256_sub_epi32((__m256i)a, (__m256i)b); }
static inline ulanes u_mul(ulanes a, ulanes b) { return (ulanes)_mm256_mullo_epi32((__m256i)a, (__m256i)b); }
static inline ulanes u_and(ulanes a, ulanes b) { return a & b; }
static inline ulanes u_or(ulanes a, ulanes b) { return a | b; }
static inline ulanes u_min(ulanes a, ulanes b) { return (ulanes)_mm256_min_epu32((__m256i)a, (__m256i)b); }
static inline ulanes u_max(ulanes a, ulanes b) { return (ulanes)_mm256_max_epu32((__m256i)a, (__m256i)b); }
static inline ulanes u_left(ulanes a, int bits) { return (ulanes)_mm256_slli_epi32((__m256i)a, bits); }
static inline ulanes u_right(ulanes a, int bits) { return (ulanes)_mm256_srli_epi32((__m256i)a, bits); }
static inline ulanes u_if_equal(ulanes a, ulanes b, ulanes value) { return (a == b) & value; }
static inline unsigned u_equal(ulanes a, ulanes b) { return (unsigned)_mm256_movemask_ps((__m256)(a == b)); }
static inline ulanes u_next_lane(ulanes a, ulanes after) { return (ulanes)_mm256_alignr_epi8(_mm256_permute2x128_si256((__m256i)a, (__m256i)after, 0x21), (__m256i)a, 4); }
static inline ulanes u_previous_lane(ulanes before, ulanes a) { return (ulanes)_mm256_alignr_epi8((__m256i)a, _mm256_permute2x128_si256((__m256i)before, (__m256i)a, 0x21), 12); }
static inline ulanes u_bit(ulanes a) { return (ulanes)_mm256_sllv_epi32((__m256i)u_all(1), (__m256i)a); }
static inline ulanes u_highest_bit(ulanes a) { return u_right((ulanes)_mm256_cvtepi32_ps((__m256i)a), 23) - 127; }

static inline ulanes u_from_float(flanes a) { return (ulanes)_mm256_cvttps_epi32(a); }
static inline flanes f_from_unsigned(ulanes a) { return _mm256_cvtepi32_ps((__m256i)a); }

static inline flanes f_all(float value) { return _mm256_set1_ps(value); }
static inline flanes f_load(const float *from) { return _mm256_loadu_ps(from); }
static inline void f_store(float *to, flanes a) { _mm256_storeu_ps(to, a); }
static inline flanes f_add(flanes a, flanes b) { return _mm256_add_ps(a, b); }
static inline flanes f_sub(flanes a, flanes b) { return _mm256_sub_ps(a, b); }
static inline flanes f_mul(flanes a, flanes b) { return _mm256_mul_ps(a, b); }
static inline flanes f_div(flanes a, flanes b) { return _mm256_div_ps(a, b); }
static inline flanes f_min(flanes a, flanes b) { return _mm256_min_ps(a, b); }
static inline flanes f_max(flanes a, flanes b) { return _mm256_max_ps(a, b); }
static inline flanes f_sqrt(flanes a) { return _mm256_sqrt_ps(a); }
static inline flanes f_abs(flanes a) { return _mm256_andnot_ps(f_all(-0.0F), a); }
static inline flanes f_if_less(flanes a, flanes b, flanes value) { return _mm256_and_ps(_mm256_cmp_ps(a, b, _CMP_LT_OQ), value); }
static inline flanes f_next_lane(flanes a) { return _mm256_permutevar8x32_ps(a, _mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 7)); }
static inline flanes f_previous_lane(flanes a) { return _mm256_permutevar8x32_ps(a, _mm256_setr_epi32(0, 0, 1, 2, 3, 4, 5, 6)); }
static inline unsigned f_less(flanes a, flanes b) { return (unsigned)_mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_LT_OQ)); }
/* clang-format on */

static inline __m128i pack_halves(ulanes a) {
    return _mm_packus_epi32(_mm256_castsi256_si128((__m256i)a),
                            _mm256_extracti128_si256((__m256i)a, 1));
}

static inline bool u_replace16(uint16_t *to, ulanes a) {
    const __m128i halves = pack_halves(a & 0xffff),
                  differences = halves ^ _mm_loadu_si128((void *)to);
    _mm_storeu_si128((void *)to, halves);
    return !_mm_testz_si128(differences, differences);
}

static inline __m256i bit_ranges(__m128i from, __m128i to) {
    const __m256i ones = _mm256_set1_epi8(-1);
    return _mm256_andnot_si256(_mm256_sllv_epi64(ones, _mm256_cvtepu32_epi64(to)),
                               _mm256_sllv_epi64(ones, _mm256_cvtepu32_epi64(from)));
}

static inline void u_store_bit_ranges(uint64_t words[8], ulanes from, ulanes to) {
    _mm256_storeu_si256((void *)words, bit_ranges(_mm256_castsi256_si128((__m256i)from),
                                                  _mm256_castsi256_si128((__m256i)to)));
    _mm256_storeu_si256((void *)(words + 4), bit_ranges(_mm256_extracti128_si256((__m256i)from, 1),
                                                        _mm256_extracti128_si256((__m256i)to, 1)));
}

static inline int u_least(ulanes a) {
    return _mm_cvtsi128_si32(_mm_minpos_epu16(pack_halves(a))) & 0xffff;
}

static inline int u_greatest(ulanes a) {
    return ~_mm_cvtsi128_si32(_mm_minpos_epu16(~pack_halves(a))) & 0xffff;
}

static inline float f_sum(flanes a) {
    const __m128 four = _mm_add_ps(_mm256_castps256_ps128(a), _mm256_extractf128_ps(a, 1));
    const __m128 two = _mm_add_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)));
}

static inline void f_store_chosen(float *to, flanes a, unsigned chosen) {
    const uint32_t nibbles = _pext_u32(0x76543210, _pdep_u32(chosen, 0x11111111) * 0xf);
    f_store(to, _mm256_permutevar8x32_ps(
                    a, _mm256_srlv_epi32((__m256i)u_all(nibbles), (__m256i)u_left(u_index(), 2))));
}

static inline __m128 load_two_pairs(const float *first, const float *second) {
    return _mm_castsi128_ps(_mm_unpacklo_epi64(_mm_loadl_epi64((const void *)first),
                                               _mm_loadl_epi64((const void *)second)));
}

/* Plain loads beat the gather instruction on most processors. */
static inline void f_gather_pairs(const float *values, const uint32_t index[8], flanes *first,
                                  flanes *second) {
    const flanes a = _mm256_set_m128(load_two_pairs(values + index[4], values + index[5]),
                                     load_two_pairs(values + index[0], values + index[1]));
    const flanes b = _mm256_set_m128(load_two_pairs(values + index[6], values + index[7]),
                                     load_two_pairs(values + index[2], values + index[3]));
    *first = _mm256_shuffle_ps(a, b, _MM_SHUFFLE(2, 0, 2, 0));
    *second = _mm256_shuffle_ps(a, b, _MM_SHUFFLE(3, 1, 3, 1));
}

#endif
