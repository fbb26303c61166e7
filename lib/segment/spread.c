/* Spreads labels through the solid that has none, by one voxel in each round. */
#include "segment/segment.h"

/* Until a round ends, the labels that it has given have this bit, and are not passed on. */
#define FRESH (MSS_MOST_LABELS + UINT32_C(1))

typedef struct spreading {
    const mss_mask *solid;
    const mss_label_runs *labels;
} spreading;

/* Gives each solid voxel that has no label a run of its own. */
static mss_status list_unlabelled(void *shared, int x, int y, int worker, mss_label_row *row) {
    (void)worker;
    const spreading *job = shared;
    const mss_label_row old = mss_label_row_at(job->labels, x, y);
    const mss_label_run *next = old.first;
    for (int z, end = 0;
         mss_row_next_run(mss_mask_row(job->solid, x, y), job->solid->shape[2], &z, &end);)
        for (; z < end; z = mss_run_end(row->end[-1]))
            *row->end++ = next < old.end && (int)next->from == z
                              ? *next++
                              : (mss_label_run){0, (unsigned)z, 1};
    return MSS_OK;
}

static uint32_t label_beside(const mss_label_runs *labels, int x, int y, int z) {
    for (int side = 0; side < 6; side++) {
        const int axis = side / 2, step = side % 2 ? 1 : -1;
        const uint32_t other = mss_label_at(labels, x + step * (axis == 0), y + step * (axis == 1),
                                            z + step * (axis == 2));
        if (other && !(other & FRESH))
            return other | FRESH;
    }
    return 0;
}

/* Returns whether any label was given. */
static bool spread_in_plane(mss_label_runs *labels, int x) {
    bool has_spread = false;
    for (int y = 0; y < labels->shape[1]; y++) {
        const mss_label_row row = mss_label_row_at(labels, x, y);
        for (mss_label_run *run = row.first; run < row.end; run++)
            if (!run->label) {
                run->label = label_beside(labels, x, y, (int)run->from);
                has_spread |= run->label != 0;
            }
    }
    return has_spread;
}

static void end_round_in_plane(mss_label_runs *labels, int x) {
    const mss_label_plane plane = labels->planes[x];
    for (uint32_t i = 0, count = plane.first[labels->shape[1]]; i < count; i++)
        plane.runs[i].label &= ~FRESH;
}

/* Joins the runs again, and drops those that no label reached. */
static mss_status tidy_row(void *shared, int x, int y, int worker, mss_label_row *row) {
    (void)worker;
    const mss_label_row old = mss_label_row_at(((const spreading *)shared)->labels, x, y);
    for (const mss_label_run *run = old.first; run < old.end; run++)
        if (run->label)
            mss_label_row_add(row, run->label, (int)run->from, mss_run_end(*run));
    return MSS_OK;
}

mss_status mss_spread_labels(mss_context *context, const mss_mask *solid, mss_label_runs *labels) {
    const mss_stretch planes = {0, solid->shape[0]};
    spreading job = {solid, labels};
    MSS_TRY(mss_label_runs_write(context, labels, planes, list_unlabelled, &job));
    for (bool has_spread = true; has_spread;) {
        has_spread = false;
        for (int x = 0; x < planes.to; x++) {
            MSS_TRY(mss_progress(context, "spreading", (double)x / planes.to));
            has_spread |= spread_in_plane(labels, x);
        }
        for (int x = 0; has_spread && x < planes.to; x++)
            end_round_in_plane(labels, x);
    }
    return mss_label_runs_write(context, labels, planes, tidy_row, &job);
}
