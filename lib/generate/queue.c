/* A binary heap. */
#include "generate/queue.h"

/* Equal gains go in scan order, so that a plateau is packed from one corner. */
static bool goes_before(const mss_candidate *a, const mss_candidate *b) {
    if (a->gain != b->gain)
        return a->gain > b->gain;
    if (a->voxel.x != b->voxel.x)
        return a->voxel.x < b->voxel.x;
    return a->voxel.y != b->voxel.y ? a->voxel.y < b->voxel.y : a->voxel.z < b->voxel.z;
}

void mss_queue_push(mss_queue *queue, mss_candidate candidate) {
    size_t at = queue->count++;
    for (; at > 0 && goes_before(&candidate, &queue->heap[(at - 1) / 2]); at = (at - 1) / 2)
        queue->heap[at] = queue->heap[(at - 1) / 2];
    queue->heap[at] = candidate;
}

void mss_queue_pop(mss_queue *queue) {
    queue->heap[0] = queue->heap[--queue->count];
    mss_queue_sift_down(queue, 0);
}

void mss_queue_sift_down(mss_queue *queue, size_t at) {
    mss_candidate *heap = queue->heap;
    const mss_candidate sinking = heap[at];
    for (size_t child = 2 * at + 1; child < queue->count; child = 2 * at + 1) {
        child += child + 1 < queue->count && goes_before(&heap[child + 1], &heap[child]);
        if (!goes_before(&heap[child], &sinking))
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = sinking;
}
