/* A heap of candidate spheres, the one of greatest gain first. */
#ifndef MSS_GENERATE_QUEUE_H
#define MSS_GENERATE_QUEUE_H

#include "generate/maxima.h"

typedef struct mss_candidate {
    float gain; /* As of `round`. Gains only fall, so an old one is an upper bound. */
    mss_voxel voxel;
    uint32_t round;
    uint32_t grown; /* 1 + the index of its maximal ball, once that is known. */
} mss_candidate;

typedef struct mss_queue {
    mss_candidate *heap;
    size_t count, capacity;
} mss_queue;

mss_status mss_queue_push(mss_context *context, mss_queue *queue, mss_candidate candidate);
void mss_queue_pop(mss_queue *queue);

/* Restores the order after the gain of heap[0] has changed. */
void mss_queue_settle(mss_queue *queue);

#endif
