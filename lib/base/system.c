/* Processor features, memory, cores and waiting. */
#define _GNU_SOURCE
#include "base/system.h"

#ifdef _OPENMP
#include <omp.h>
#endif
#if defined(__unix__) || defined(__APPLE__)
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>
#elif defined(_WIN32)
#include <windows.h>
#endif

bool mss_system_has_avx2(void) {
#ifdef MSS_HAVE_AVX2
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
#else
    return false;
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
    return bytes;
}

int mss_system_threads(int requested) {
#ifdef _OPENMP
    return requested ? requested : omp_get_num_procs();
#else
    (void)requested;
    return 1;
#endif
}

void mss_system_yield(void) {
#ifdef _WIN32
    SwitchToThread();
#else
    sched_yield();
#endif
}

void mss_system_doze(void) {
#ifdef _WIN32
    Sleep(1);
#else
    nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
#endif
}

int mss_system_core(void) {
#ifdef __linux__
    return sched_getcpu();
#else
    return -1;
#endif
}

void mss_system_leave_core(int core) {
#ifdef __linux__
    cpu_set_t allowed, others;
    if (core < 0 || core != sched_getcpu() || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    others = allowed;
    CPU_CLR(core, &others);
    if (sched_setaffinity(0, sizeof others, &others) == 0)
        sched_setaffinity(0, sizeof allowed, &allowed);
#else
    (void)core;
#endif
}

void mss_system_prefer_large_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t large_page = MSS_LARGE_PAGE;
    const size_t skip = (size_t)(-(uintptr_t)block % large_page);
    if (size >= skip + large_page)
        madvise((char *)block + skip, (size - skip) / large_page * large_page, MADV_HUGEPAGE);
#else
    (void)block, (void)size;
#endif
}
