/* Eight numbers at a time. A kernel file is written over these operations and compiled once for
 * each vector path; MSS_KERNEL() gives its functions that path's suffix and MSS_DISPATCH() picks
 * one at run time. Each operation is exact or correctly rounded, so all paths give the same bits.
 */
#ifndef MSS_BASE_LANES_H
#define MSS_BASE_LANES_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

enum { LANES = 8, ALL_LANES = (1 << LANES) - 1 };

/* Declares every path's version of a kernel. */
#define MSS_DECLARE_KERNEL(result, name, ...)                                                      \
    result name##_portable(__VA_ARGS__);                                                           \
    result name##_128(__VA_ARGS__);                                                                \
    result name##_avx2(__VA_ARGS__)

/* Under AddressSanitizer the portable path is compiled as it is written. Expanded, it is very slow
 * to compile, and a stray read is not seen if its value goes unused. */
#if defined(__has_feature) && !defined(MSS_COMPILING_AVX2) && !defined(MSS_COMPILING_128)
#if __has_feature(address_sanitizer)
#define MSS_AS_WRITTEN
#endif
#endif

/* For a kernel's inner functions, which must be specialised for their constant arguments, and for
 * short loops whose arrays must live in registers. */
#if defined(__GNUC__) && !defined(MSS_AS_WRITTEN)
#define MSS_INLINE static inline __attribute__((always_inline))
#define MSS_UNROLL _Pragma("GCC unroll 8")
#define MSS_PREFETCH(address) __builtin_prefetch(address)
#else
#define MSS_INLINE static inline
#define MSS_UNROLL
#define MSS_PREFETCH(address) (void)(address)
#endif

#ifdef MSS_COMPILING_AVX2
#define MSS_KERNEL(name) name##_avx2
#include "base/lanes_avx2.h"
#elif defined(MSS_COMPILING_128)
#define MSS_KERNEL(name) name##_128
#include "base/lanes_128.h"
#else
#define MSS_KERNEL(name) name##_portable
#include "base/lanes_portable.h"
#endif

static inline flanes f_dot(const flanes a[3], const flanes b[3]) {
    return f_add(f_add(f_mul(a[0], b[0]), f_mul(a[1], b[1])), f_mul(a[2], b[2]));
}

/* A bit for each of the first `count` lanes, or for all. */
static inline unsigned mss_first_lanes(size_t count) {
    return count < LANES ? (1U << count) - 1 : ALL_LANES;
}

#endif
