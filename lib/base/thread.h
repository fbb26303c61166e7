/* The system's own threads. None outlives the call that started it, so a process may fork between
 * calls. */
#ifndef MSS_BASE_THREAD_H
#define MSS_BASE_THREAD_H

#include <stdbool.h>

#if defined(MSS_HAVE_THREADS) && !defined(_WIN32)
#include <pthread.h>
typedef pthread_t mss_thread_handle;
#else
typedef void *mss_thread_handle;
#endif

typedef struct mss_thread {
    void (*run)(void *argument);
    void *argument;
    mss_thread_handle handle;
} mss_thread;

/* Calls `run` on a new thread, and returns false if the system has none to give. The struct must
 * stay where it is until the thread has been joined. */
bool mss_thread_start(mss_thread *thread);
void mss_thread_join(mss_thread *thread);

/* Let other threads run: only if any is waiting for this core, or for a fraction of a millisecond.
 */
void mss_thread_yield(void);
void mss_thread_doze(void);

#endif
