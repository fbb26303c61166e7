/* A label for each voxel of a volume, stored as runs along z. Memory then follows the grains'
 * surfaces and not the box. A voxel in no run has the label 0. */
#ifndef MSS_GRID_LABEL_RUNS_H
#define MSS_GRID_LABEL_RUNS_H

#include "grid/mask.h"

enum { MSS_LONGEST_RUN = (1 << 10) - 1 };

/* A longer stretch of one label takes several. */
typedef struct mss_label_run {
    uint32_t label;
    unsigned from : 22, length : 10;
} mss_label_run;

static inline int mss_run_end(mss_label_run run) {
    return (int)run.from + (int)run.length;
}

typedef struct mss_label_plane {
    mss_label_run *runs;
    uint32_t *first; /* Each row's first run, and then their count. */
} mss_label_plane;

typedef struct mss_label_runs {
    int shape[3];
    mss_label_plane *planes; /* For each x. */
    uint32_t greatest;       /* No label is above it. Whoever writes them keeps it true. */
    double bytes;
} mss_label_runs;

/* The runs of one row, ascending. */
typedef struct mss_label_row {
    mss_label_run *first, *end;
} mss_label_row;

/* No plane can be read before it is written. Free the runs even if creating them failed. */
mss_status mss_label_runs_create(mss_context *context, const int shape[3], mss_label_runs *labels);
void mss_label_runs_free(mss_label_runs *labels);

static inline mss_label_row mss_label_row_at(const mss_label_runs *labels, int x, int y) {
    const mss_label_plane *plane = &labels->planes[x];
    return (mss_label_row){plane->runs + plane->first[y], plane->runs + plane->first[y + 1]};
}

/* Any coordinates will do. */
uint32_t mss_label_at(const mss_label_runs *labels, int x, int y, int z);

/* Stores the labels of a stretch of row (x, y), in memory that starts zeroed. */
void mss_label_runs_expand(const mss_label_runs *labels, int x, int y, mss_stretch stretch,
                           uint32_t *values);

/* Appends voxels to a row. They join the run before if they continue it, unless the label is 0. */
static inline void mss_label_row_add(mss_label_row *row, uint32_t label, int from, int to) {
    if (label && row->end > row->first && row->end[-1].label == label &&
        mss_run_end(row->end[-1]) == from)
        from = (int)(--row->end)->from;
    for (; from < to; from += MSS_LONGEST_RUN)
        *row->end++ =
            (mss_label_run){label, (unsigned)from, (unsigned)MSS_MIN(to - from, MSS_LONGEST_RUN)};
}

/* Adds all the runs of row (x, y) to `row`. It runs in a parallel task, where it may read the old
 * runs of plane x alone, and may fail only for want of memory. */
typedef mss_status mss_row_writer(void *shared, int x, int y, int worker, mss_label_row *row);

/* Replaces some planes, and fails if the runs would be past the limit of memory. */
mss_status mss_label_runs_write(mss_context *context, mss_label_runs *labels, mss_stretch planes,
                                mss_row_writer *write, void *shared);

/* Replaces each label by its entry in `numbers`, of which none is above `greatest`. A run whose
 * entry is 0 goes. */
mss_status mss_label_runs_renumber(mss_context *context, mss_label_runs *labels,
                                   const uint32_t *numbers, uint32_t greatest);

/* Keeps the labels only where a mask is set. */
mss_status mss_label_runs_intersect(mss_context *context, mss_label_runs *labels,
                                    const mss_mask *mask);

#endif
