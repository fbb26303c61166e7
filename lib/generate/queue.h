/* A heap of candidate spheres, the one of greatest gain first. */
#ifndef MSS_GENERATE_QUEUE_H
#define MSS_GENERATE_QUEUE_H

#include "generate/maxima.h"

/* How well a candidate's gain is known. */
typedef enum mss_stage {
    MSS_STAGE_COARSE, /* Estimated on a few rows of the ball of radius E about its voxel. */
    MSS_STAGE_FINE,   /* Estimated on more rows. */
    MSS_STAGE_GROWN,  /* The same for the maximal ball that it grows to. */
    MSS_STAGE_COUNTED /* Counted on every row, because the estimate was zero. */
} mss_stage;

typedef struct mss_candidate {
    float gain; /* As of `round`. Gains only fall, so an old one is an upper bound. */
    mss_voxel voxel;
    uint32_t squared; /* E there. */
    uint32_t round;
    mss_stage stage;
    uint32_t grown; /* Where the rule keeps its maximal ball. */
} mss_candidate;

typedef struct mss_queue {
    mss_candidate *heap;
    size_t count, capacity;
} mss_queue;

/* There must be room. */
void mss_queue_push(mss_queue *queue, mss_candidate candidate);
void mss_queue_pop(mss_queue *queue);

/* Restores the order from heap[at] down, after its gain has changed. */
void mss_queue_sift_down(mss_queue *queue, size_t at);

#endif
