/* What the library asks of the processor and the operating system. */
#ifndef MSS_BASE_SYSTEM_H
#define MSS_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The versions of the kernels, from the slowest up; see base/lanes.h. */
typedef enum mss_vector_path { MSS_PATH_PORTABLE, MSS_PATH_128, MSS_PATH_AVX2 } mss_vector_path;

/* The fastest that this build and this processor have. */
mss_vector_path mss_system_vector_path(void);

/* The bytes that this process can have: the least of physical memory, its caps and its quota. */
uint64_t mss_system_memory(void);

/* The cores that this process may use: those of its affinity mask, within its quota and within
 * OMP_NUM_THREADS, which is how job schedulers and process pools tell every library its share. */
int mss_system_cores(void);

enum { MSS_LARGE_PAGE = 2 << 20 };

/* Maps zeroed memory apart from the host's heap, and asks for large pages in it. Returns NULL if
 * the system has no such pages, or no memory. */
void *mss_system_map(size_t size);
void mss_system_unmap(void *mapping, size_t size);

#endif
