/* Connected components in two passes over the runs of a mask: He, Chao and Suzuki, "A run-based
 * two-scan labeling algorithm", IEEE Trans. Image Process. 17 (2008). */
#include "base/disjoint_sets.h"
#include "grid/chord.h"
#include "segment/segment.h"

typedef struct run_list {
    mss_stretch *runs;
    size_t count, capacity;
    uint32_t *first; /* Each row's first run, and then the count. */
    uint32_t *parents;
} run_list;

static mss_status list_runs(mss_context *context, const mss_mask *solid, run_list *all) {
    const size_t rows = (size_t)solid->shape[0] * (size_t)solid->shape[1];
    MSS_TRY(MSS_ALLOCATE(context, all->first, rows + 1));
    MSS_TRY(MSS_RESERVE(context, all->runs, all->capacity, 1));
    for (size_t row = 0; row < rows; all->first[++row] = (uint32_t)all->count)
        for (mss_stretch run = {0, 0}; mss_row_next_run(solid->words + row * solid->row_words,
                                                        solid->shape[2], &run.from, &run.to);) {
            if (all->count == UINT32_MAX)
                return MSS_FAIL(
                    context, MSS_ERROR_LIMIT,
                    "the solid is in too many parts to label; denoise or crop the volume");
            MSS_TRY(MSS_RESERVE(context, all->runs, all->capacity, all->count + 1));
            all->runs[all->count++] = run;
        }
    return mss_sets_create(context, all->count, &all->parents);
}

static void join_rows(const run_list *all, size_t row, size_t other) {
    for (uint32_t i = all->first[row], k = all->first[other];
         i < all->first[row + 1] && k < all->first[other + 1];) {
        const mss_stretch a = all->runs[i], b = all->runs[k];
        if (a.from <= b.to && b.from <= a.to)
            mss_set_join(all->parents, i, k);
        if (a.to < b.to)
            i++;
        else
            k++;
    }
}

static mss_status label_runs(mss_context *context, const mss_mask *solid, const run_list *all,
                             uint32_t *labels) {
    const size_t planes = (size_t)solid->shape[0], width = (size_t)solid->shape[1];
    for (size_t x = 0; x < planes; x++) {
        MSS_TRY(mss_progress(context, "splitting", (double)x / (double)planes));
        for (size_t y = 0; y < width; y++) {
            if (y)
                join_rows(all, x * width + y, x * width + y - 1);
            for (size_t near = y ? y - 1 : 0; x && near < MSS_MIN(y + 2, width); near++)
                join_rows(all, x * width + y, (x - 1) * width + near);
        }
    }
    /* A parent comes before its child, so each entry can give way to its label in turn. */
    uint32_t count = 0;
    for (size_t row = 0; row < planes * width; row++, labels += solid->shape[2])
        for (uint32_t i = all->first[row]; i < all->first[row + 1]; i++) {
            all->parents[i] = all->parents[i] == i ? ++count : all->parents[all->parents[i]];
            for (int z = all->runs[i].from; z < all->runs[i].to; z++)
                labels[z] = all->parents[i];
        }
    return MSS_OK;
}

mss_status mss_label_components(mss_context *context, const mss_mask *solid, uint32_t **labels) {
    run_list all = {.count = 0};
    MSS_TRY(mss_labels_allocate(context, solid, 0, labels));
    mss_status status = list_runs(context, solid, &all);
    if (status == MSS_OK)
        status = label_runs(context, solid, &all, *labels);
    free(all.runs);
    free(all.first);
    free(all.parents);
    return status;
}
