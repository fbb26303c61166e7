/* mss-clump under MPI: mpirun mss-clump-mpi [OPTIONS] INPUT...
 *
 * Rank 0 hands particles to the other ranks as they come free, and collects their records in order,
 * so the files are those of a single process. All ranks must see the same file system. */
#include "batch/batch.h"
#include "command.h"
#include "support/system.h"

#include <mpi.h>
#include <stdlib.h>
#include <time.h>

enum { LEADER = 0, TAG = 0 };

#define NO_PARTICLE UINT64_MAX

typedef struct dispatcher {
    batch *job;
    uint64_t *assigned; /* To each rank. */
    size_t handed_out, collected;
    int busy;
    mss_status status;
} dispatcher;

static outcome worst_of_all(outcome own) {
    int worst = (int)own;
    MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    return (outcome)worst;
}

/* Sends a rank its next particle, or tells it to stop. */
static void assign(dispatcher *queue, int rank) {
    const bool more = queue->status == MSS_OK && queue->handed_out < queue->job->particles.count;
    queue->assigned[rank] = more ? queue->handed_out++ : NO_PARTICLE;
    queue->busy += more;
    MPI_Send(&queue->assigned[rank], 1, MPI_UINT64_T, rank, TAG, MPI_COMM_WORLD);
}

/* Waits without spinning, so that the leader can share a core. */
static MPI_Status await_message(dispatcher *queue) {
    MPI_Status message;
    for (int arrived;; nanosleep(&(struct timespec){.tv_nsec = 50000}, NULL)) {
        const double fraction = (double)queue->handed_out / (double)queue->job->particles.count;
        if (console_progress(NULL, "clumping", fraction))
            queue->status = MSS_ERROR_CANCELLED;
        MPI_Iprobe(MPI_ANY_SOURCE, TAG, MPI_COMM_WORLD, &arrived, &message);
        if (arrived)
            return message;
    }
}

/* An empty message says that the rank was cancelled. */
static void receive_result(dispatcher *queue) {
    const MPI_Status message = await_message(queue);
    const int rank = message.MPI_SOURCE;
    int size;
    MPI_Get_count(&message, MPI_BYTE, &size);
    record *result = size ? allocate(1, (size_t)size) : NULL;
    MPI_Recv(result, size, MPI_BYTE, rank, TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (result)
        batch_keep(queue->job, (size_t)queue->assigned[rank], result);
    else
        queue->status = MSS_ERROR_CANCELLED;
    queue->busy--;
    assign(queue, rank);
}

static outcome lead(batch *job, mss_context *context, int ranks) {
    dispatcher queue = {.job = job, .assigned = allocate((size_t)ranks, sizeof *queue.assigned)};
    for (int rank = LEADER + 1; rank < ranks; rank++)
        assign(&queue, rank);
    while (queue.busy) {
        receive_result(&queue);
        while (queue.status == MSS_OK && queue.collected < queue.handed_out &&
               job->results[queue.collected])
            queue.status = batch_collect(job, context, queue.collected++);
    }
    free(queue.assigned);
    return batch_finish(job, context, queue.status);
}

static outcome follow(const batch *job, mss_context *context) {
    for (;;) {
        uint64_t index;
        MPI_Recv(&index, 1, MPI_UINT64_T, LEADER, TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        if (index == NO_PARTICLE)
            return DONE;
        mss_context_clear_warnings(context);
        record *result = batch_work(job, context, (size_t)index);
        MPI_Send(result, result ? (int)result->size : 0, MPI_BYTE, LEADER, TAG, MPI_COMM_WORLD);
        free(result);
    }
}

/* The leader goes first, so that a fault which all would find is told once. */
static outcome set_up(batch *job, mss_context *context, const command_request *request, int rank) {
    TRY(worst_of_all(rank == LEADER ? batch_lead(job, context, request) : DONE));
    outcome result = rank == LEADER ? DONE : batch_follow(job, context, request);
    uint64_t count = job->particles.count;
    MPI_Bcast(&count, 1, MPI_UINT64_T, LEADER, MPI_COMM_WORLD);
    if (result == DONE && count != job->particles.count)
        result = fail("rank %d finds other inputs than rank 0; all must see the same files", rank);
    return worst_of_all(result);
}

static outcome run(mss_context *context, const command_request *request, int rank, int ranks) {
    console_watch(context, request->quiet || rank != LEADER);
    if (ranks == 1 || !request->batch)
        return rank == LEADER ? run_command(context, request) : DONE;
    if (!request->threads)
        mss_context_set_threads(context, 1);
    batch job = {0};
    outcome result = set_up(&job, context, request, rank);
    if (result == DONE)
        result = rank == LEADER ? lead(&job, context, ranks) : follow(&job, context);
    batch_free(&job);
    return result;
}

int main(int argc, char **argv) {
    int threading, rank, ranks;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    mss_context *context = mss_context_create();
    command_request request = {0};

    outcome result = worst_of_all(context ? DONE : fail("out of memory"));
    if (result == DONE)
        result = worst_of_all(rank == LEADER ? request_parse(context, argc, argv, &request) : DONE);
    if (result == DONE && rank != LEADER)
        request_parse(context, argc, argv, &request);
    if (result == DONE)
        result = worst_of_all(run(context, &request, rank, ranks));

    request_free(&request);
    mss_context_free(context);
    MPI_Finalize();
    return (int)result;
}
