/* Parallel loops. The calling thread starts a team and posts each loop as some chunks. It works on
 * them with whoever else is awake, and waits only for those that were taken. So a thread that is
 * slow to start, or that the system refused, holds nothing up. */
#include "base/parallel.h"

#include "base/memory.h"
#include "base/thread.h"

enum { CHUNKS_PER_THREAD = 8, YIELDS_BEFORE_DOZING = 10000 };

typedef struct loop {
    int threads;
    size_t count;
    mss_task task;
    void *shared;
} loop;

typedef struct mss_team {
    /* Chunks are counted across all loops, so a late thread cannot mistake one loop for another.
     * While it holds a chunk, the loop stays as it is. */
    atomic_size_t posted, taken, finished;
    atomic_int threads;
    atomic_bool dismissed;

    loop current;
    size_t chunks;
    atomic_size_t front, back;

    /* One job beside the loops. Whoever swaps it for NULL does it. */
    _Atomic(mss_job) aside;
    void *aside_shared;
    atomic_bool aside_done;
} team;

static bool run_chunk(team *crew, int worker) {
    const size_t posted = crew->posted;
    size_t taken = crew->taken;
    do {
        if (taken >= posted || worker >= crew->threads)
            return false;
    } while (!atomic_compare_exchange_weak(&crew->taken, &taken, taken + 1));

    /* Working from both ends keeps each part of the data in one core's cache from loop to loop. */
    const size_t chunk = worker % 2 ? --crew->back : crew->front++;
    const loop work = crew->current;
    const size_t size = work.count / crew->chunks, longer = work.count % crew->chunks;
    const size_t first = chunk * size + (chunk < longer ? chunk : longer);
    for (size_t index = first; index < first + size + (chunk < longer); index++)
        work.task(work.shared, index, worker);
    crew->finished++;
    return true;
}

static bool run_aside(team *crew) {
    const mss_job aside = crew->aside ? atomic_exchange(&crew->aside, NULL) : NULL;
    if (!aside)
        return false;
    aside(crew->aside_shared);
    crew->aside_done = true;
    return true;
}

/* Gives the core to any thread that wants it, which may be the one that we are waiting for. */
static void wait_a_little(size_t times_waited) {
    if (times_waited < YIELDS_BEFORE_DOZING)
        mss_thread_yield();
    else
        mss_thread_doze();
}

static void share(team *crew, loop work) {
    const size_t most = CHUNKS_PER_THREAD * (size_t)work.threads;
    crew->current = work;
    crew->threads = work.threads;
    crew->front = 0;
    crew->back = crew->chunks = work.count < most ? work.count : most;
    crew->posted += crew->chunks;
    for (size_t waited = 0; crew->finished != crew->posted;)
        if (!run_chunk(crew, 0))
            wait_a_little(waited++);
}

typedef struct member {
    mss_thread thread;
    team *crew;
    int worker;
} member;

static void serve(void *argument) {
    const member *self = argument;
    for (size_t waited = 0; !self->crew->dismissed;)
        if (run_aside(self->crew) || run_chunk(self->crew, self->worker))
            waited = 0;
        else
            wait_a_little(waited++);
}

/* Calls `lead` on this thread, while as many others as can be had serve the team. */
static mss_status gather(team *crew, int threads, mss_status (*lead)(void *job), void *job) {
    member *others = mss_allocate(NULL, (size_t)threads - 1, sizeof *others);
    int started = 0;
    for (; others && started < threads - 1; started++) {
        others[started] = (member){{.run = serve, .argument = &others[started]}, crew, started + 1};
        if (!mss_thread_start(&others[started].thread))
            break;
    }
    const mss_status status = lead(job);
    crew->dismissed = true;
    while (started)
        mss_thread_join(&others[--started].thread);
    free(others);
    return status;
}

mss_status mss_with_team(mss_context *context, mss_status (*work)(void *job), void *job) {
    if (context->threads == 1 || context->team)
        return work(job);
    team crew = {.chunks = 0};
    context->team = &crew;
    const mss_status status = gather(&crew, context->threads, work, job);
    context->team = NULL;
    return status;
}

static mss_status share_only_loop(void *job) {
    team *crew = job;
    share(crew, crew->current);
    return MSS_OK;
}

void mss_parallel_for(const mss_context *context, int threads, size_t count, mss_task task,
                      void *shared) {
    const loop work = {threads, count, task, shared};
    if (threads == 1 || count <= 1) {
        for (size_t index = 0; index < count; index++)
            task(shared, index, 0);
    } else if (context->team) {
        share(context->team, work);
    } else {
        team crew = {.current = work};
        (void)gather(&crew, threads, share_only_loop, &crew);
    }
}

void mss_parallel_pair(const mss_context *context, mss_job own, mss_job aside, void *shared) {
    team *crew = context->team;
    if (!crew) {
        own(shared);
        aside(shared);
        return;
    }
    crew->aside_shared = shared;
    crew->aside_done = false;
    crew->aside = aside;
    own(shared);
    run_aside(crew);
    for (size_t waited = 0; !crew->aside_done;)
        wait_a_little(waited++);
}

typedef struct attempt {
    mss_fallible_task task;
    void *shared;
    atomic_bool failed;
} attempt;

static void run_unless_failed(void *shared, size_t index, int worker) {
    attempt *run = shared;
    if (!run->failed && run->task(run->shared, index, worker) != MSS_OK)
        run->failed = true;
}

bool mss_parallel_try(const mss_context *context, int threads, size_t count, mss_fallible_task task,
                      void *shared) {
    attempt run = {task, shared, false};
    mss_parallel_for(context, threads, count, run_unless_failed, &run);
    return !run.failed;
}

typedef struct two_steps {
    mss_context *contexts[2];
    mss_step steps[2];
    mss_status statuses[2];
    void *shared;
} two_steps;

static void take_own_step(void *shared) {
    two_steps *both = shared;
    both->statuses[0] = both->steps[0](both->contexts[0], both->shared);
}

static void take_step_aside(void *shared) {
    two_steps *both = shared;
    both->statuses[1] = both->steps[1](both->contexts[1], both->shared);
}

mss_status mss_parallel_steps(mss_context *context, mss_step own, mss_step aside, void *shared) {
    if (!context->team) {
        MSS_TRY(own(context, shared));
        return aside(context, shared);
    }
    mss_context *alone;
    MSS_TRY(MSS_ALLOCATE(context, alone, 1));
    *alone = *context;
    alone->threads = 1, alone->team = NULL, alone->progress = NULL;
    two_steps both = {{context, alone}, {own, aside}, .shared = shared};
    mss_parallel_pair(context, take_own_step, take_step_aside, &both);
    if (both.statuses[0] == MSS_OK && both.statuses[1] != MSS_OK) {
        mss_set_error(context, "%s", alone->error);
        context->error_remedy = alone->error_remedy;
    }
    free(alone);
    return both.statuses[both.statuses[0] == MSS_OK];
}

typedef struct phase_run {
    mss_context *context;
    const char *phase;
    size_t count;
    mss_task task;
    void *shared;
    atomic_size_t done;
    atomic_bool cancelled;
} phase_run;

/* Only the calling thread may reach the callback. */
static void run_and_report(void *shared, size_t index, int worker) {
    phase_run *run = shared;
    if (run->cancelled)
        return;
    run->task(run->shared, index, worker);
    const double fraction = (double)++run->done / (double)run->count;
    if (worker == 0 && mss_progress(run->context, run->phase, fraction) != MSS_OK)
        run->cancelled = true;
}

mss_status mss_parallel_phase(mss_context *context, const char *phase, size_t count, mss_task task,
                              void *shared) {
    MSS_TRY(mss_progress(context, phase, 0));
    phase_run run = {context, phase, count, task, shared, 0, false};
    mss_parallel_for(context, context->threads, count, run_and_report, &run);
    return run.cancelled ? MSS_ERROR_CANCELLED : MSS_OK;
}
