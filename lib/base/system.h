/* What the library asks of the processor and the operating system. */
#ifndef MSS_BASE_SYSTEM_H
#define MSS_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool mss_system_has_avx2(void);

/* The bytes that this process can have: physical memory, or its address-space cap if lower. */
uint64_t mss_system_memory(void);

/* The number of threads that a request yields, where 0 asks for every core. */
int mss_system_threads(int requested);

/* Let other threads run: only if any is waiting for this core, or for a fraction of a millisecond.
 */
void mss_system_yield(void);
void mss_system_doze(void);

/* The core that this thread is on, or -1; and a request to move it to another if it is on that one.
 */
int mss_system_core(void);
void mss_system_leave_core(int core);

enum { MSS_LARGE_PAGE = 2 << 20 };

/* Asks for large pages wherever they fit in the block. */
void mss_system_prefer_large_pages(void *block, size_t size);

#endif
