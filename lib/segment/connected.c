/* Connected components in two passes over the runs of a mask: He, Chao and Suzuki, "A run-based
 * two-scan labeling algorithm", IEEE Trans. Image Process. 17 (2008). */
#include "base/disjoint_sets.h"
#include "segment/segment.h"

static mss_status copy_row(void *solid, int x, int y, int worker, mss_label_row *row) {
    (void)worker;
    const mss_mask *mask = solid;
    for (int from, to = 0; mss_row_next_run(mss_mask_row(mask, x, y), mask->shape[2], &from, &to);)
        mss_label_row_add(row, 1, from, to);
    return MSS_OK;
}

/* Gives each stretch of solid along a row a label of its own. */
static mss_status number_runs(mss_context *context, mss_label_runs *labels) {
    for (int x = 0; x < labels->shape[0]; x++)
        for (int y = 0; y < labels->shape[1]; y++) {
            const mss_label_row row = mss_label_row_at(labels, x, y);
            for (mss_label_run *run = row.first; run < row.end; run++) {
                if (labels->greatest == MSS_MOST_LABELS)
                    return MSS_FAIL(
                        context, MSS_ERROR_LIMIT,
                        "the solid is in too many parts to label; denoise or crop the volume");
                labels->greatest += run == row.first || mss_run_end(run[-1]) < (int)run->from;
                run->label = labels->greatest;
            }
        }
    return MSS_OK;
}

static void join_rows(uint32_t *parents, mss_label_row one, mss_label_row other) {
    for (const mss_label_run *a = one.first, *b = other.first; a < one.end && b < other.end;) {
        if ((int)a->from <= mss_run_end(*b) && (int)b->from <= mss_run_end(*a))
            mss_set_join(parents, a->label, b->label);
        if (mss_run_end(*a) < mss_run_end(*b))
            a++;
        else
            b++;
    }
}

static mss_status join_runs(mss_context *context, mss_label_runs *labels, uint32_t *parents) {
    const int *shape = labels->shape;
    for (int x = 0; x < shape[0]; x++) {
        MSS_TRY(mss_progress(context, "merging", (double)x / shape[0]));
        for (int y = 0; y < shape[1]; y++) {
            const mss_label_row row = mss_label_row_at(labels, x, y);
            if (y)
                join_rows(parents, row, mss_label_row_at(labels, x, y - 1));
            for (int near = MSS_MAX(y - 1, 0); x && near < MSS_MIN(y + 2, shape[1]); near++)
                join_rows(parents, row, mss_label_row_at(labels, x - 1, near));
        }
    }
    const uint32_t count = mss_sets_to_labels(parents, labels->greatest);
    return mss_label_runs_renumber(context, labels, parents, count);
}

mss_status mss_label_components(mss_context *context, const mss_mask *solid,
                                mss_label_runs *labels) {
    MSS_TRY(mss_label_runs_create(context, solid->shape, labels));
    MSS_TRY(mss_label_runs_write(context, labels, (mss_stretch){0, solid->shape[0]}, copy_row,
                                 (void *)solid));
    MSS_TRY(number_runs(context, labels));
    uint32_t *parents;
    MSS_TRY(mss_sets_create(context, (size_t)labels->greatest + 1, &parents));
    const mss_status status = join_runs(context, labels, parents);
    free(parents);
    return status;
}
