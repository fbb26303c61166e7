/* Processor features, memory and cores. */
#define _GNU_SOURCE
#include "base/system.h"

#include "base/bits.h"
#include "base/cgroup.h"

#include <math.h>
#include <stdlib.h>

#if defined(__unix__) || defined(__APPLE__)
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#elif defined(_WIN32)
#include <windows.h>
#endif

mss_vector_path mss_system_vector_path(void) {
#ifdef MSS_HAVE_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
        __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt"))
        return MSS_PATH_AVX2;
#endif
#if defined(MSS_HAVE_128) && defined(__x86_64__)
    return __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt") ? MSS_PATH_128
                                                                                : MSS_PATH_PORTABLE;
#elif defined(MSS_HAVE_128)
    return MSS_PATH_128;
#else
    return MSS_PATH_PORTABLE;
#endif
}

uint64_t mss_system_memory(void) {
    uint64_t bytes = SIZE_MAX;
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES), page_size = sysconf(_SC_PAGESIZE);
    if (pages > 0 && page_size > 0 && (uint64_t)pages * (uint64_t)page_size < bytes)
        bytes = (uint64_t)pages * (uint64_t)page_size;
#endif
#ifdef RLIMIT_AS
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY && cap.rlim_cur < bytes)
        bytes = cap.rlim_cur;
#endif
#ifdef __linux__
    const double quota = mss_cgroup_memory("");
    if (quota < (double)bytes)
        bytes = (uint64_t)quota;
#endif
    return bytes;
}

static double allowed_cores(void) {
#if defined(__linux__)
    cpu_set_t mask;
    const long cores = sched_getaffinity(0, sizeof mask, &mask) == 0
                           ? CPU_COUNT(&mask)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return fmin((double)cores, ceil(mss_cgroup_cores("")));
#elif defined(_WIN32)
    DWORD_PTR own = 1, all;
    GetProcessAffinityMask(GetCurrentProcess(), &own, &all);
    return mss_bit_count(own);
#elif defined(_SC_NPROCESSORS_ONLN)
    return (double)sysconf(_SC_NPROCESSORS_ONLN);
#else
    return 1;
#endif
}

int mss_system_cores(void) {
    const char *setting = getenv("OMP_NUM_THREADS");
    const long share = setting ? strtol(setting, NULL, 10) : 0;
    return (int)fmax(fmin(allowed_cores(), share > 0 ? (double)share : HUGE_VAL), 1);
}

#ifdef MADV_HUGEPAGE

void *mss_system_map(size_t size) {
    void *mapping = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED)
        return NULL;
    madvise(mapping, size, MADV_HUGEPAGE);
    return mapping;
}

void mss_system_unmap(void *mapping, size_t size) {
    munmap(mapping, size);
}

#else

void *mss_system_map(size_t size) {
    (void)size;
    return NULL;
}

void mss_system_unmap(void *mapping, size_t size) {
    (void)mapping, (void)size;
}

#endif
