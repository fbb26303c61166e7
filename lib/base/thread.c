/* Threads on POSIX and on Windows, and their absence. */
#include "base/thread.h"

#include <stddef.h>

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <sched.h>
#include <signal.h>
#include <time.h>
#endif

/* A batch runs the caller's code on these threads, and some C libraries give them only 128 kB. */
enum { LEAST_STACK = 2 << 20 };

#if !defined(MSS_HAVE_THREADS)

bool mss_thread_start(mss_thread *thread) {
    (void)thread;
    return false;
}

void mss_thread_join(mss_thread *thread) {
    (void)thread;
}

#elif defined(_WIN32)

static unsigned __stdcall enter(void *argument) {
    const mss_thread *thread = argument;
    thread->run(thread->argument);
    return 0;
}

bool mss_thread_start(mss_thread *thread) {
    thread->handle = (void *)_beginthreadex(NULL, LEAST_STACK, enter, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return thread->handle != NULL;
}

void mss_thread_join(mss_thread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

#else

static void *enter(void *argument) {
    const mss_thread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

/* Signals sent to the process are for the host's own threads. Faults stay unblocked, so that the
 * host's handlers see them. */
static sigset_t outside_signals(void) {
    static const int faults[] = {SIGBUS, SIGFPE, SIGILL, SIGSEGV};
    sigset_t signals;
    sigfillset(&signals);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        sigdelset(&signals, faults[i]);
    return signals;
}

bool mss_thread_start(mss_thread *thread) {
    pthread_attr_t attributes;
    size_t stack;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    if (pthread_attr_getstacksize(&attributes, &stack) == 0 && stack < LEAST_STACK)
        pthread_attr_setstacksize(&attributes, LEAST_STACK);
    const sigset_t blocked = outside_signals();
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    const bool started = pthread_create(&thread->handle, &attributes, enter, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

void mss_thread_join(mss_thread *thread) {
    pthread_join(thread->handle, NULL);
}

#endif

void mss_thread_yield(void) {
#ifdef _WIN32
    SwitchToThread();
#else
    sched_yield();
#endif
}

void mss_thread_doze(void) {
#ifdef _WIN32
    Sleep(1);
#else
    nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
#endif
}
