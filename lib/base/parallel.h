/* The one way to use threads. */
#ifndef MSS_BASE_PARALLEL_H
#define MSS_BASE_PARALLEL_H

#include "base/context.h"

/* `worker` is below the thread count and indexes scratch space; 0 is the calling thread. Results
 * must not depend on it. */
typedef void (*mss_task)(void *shared, size_t index, int worker);

/* Runs the task for each index below `count`, in any order, on up to `threads` of the context's
 * threads. With one thread it is a plain loop, so pass 1 for work too small to share. */
void mss_parallel_for(const mss_context *context, int threads, size_t count, mss_task task,
                      void *shared);

typedef mss_status (*mss_fallible_task)(void *shared, size_t index, int worker);

/* The same for a task that may run out of memory. Returns whether all succeeded; once one has
 * failed, no more are begun. */
bool mss_parallel_try(const mss_context *context, int threads, size_t count, mss_fallible_task task,
                      void *shared);

/* As mss_parallel_for() on all the context's threads, reporting progress. If cancelled, some tasks
 * have not run.
 */
mss_status mss_parallel_phase(mss_context *context, const char *phase, size_t count, mss_task task,
                              void *shared);

/* Calls `work` with the context's other threads standing by for its loops. Use it around many short
 * loops: otherwise each must wait for every thread, which on a busy machine takes milliseconds. */
mss_status mss_with_team(mss_context *context, mss_status (*work)(void *job), void *job);

typedef void (*mss_job)(void *shared);

/* Does two jobs that need nothing of each other, at once if there is a team. `own` runs on the
 * calling thread and may start loops; `aside` is like a task. */
void mss_parallel_pair(const mss_context *context, mss_job own, mss_job aside, void *shared);

typedef mss_status (*mss_step)(mss_context *context, void *shared);

/* The same for two steps that can fail. `aside` may get a context of its own, from which only an
 * error comes back. */
mss_status mss_parallel_steps(mss_context *context, mss_step own, mss_step aside, void *shared);

#endif
