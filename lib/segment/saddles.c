/* Compares the runs of neighbouring rows, so that only the voxels on a border are read. */
#include "segment/saddles.h"

static mss_status note_saddle(mss_key_table *saddles, mss_saddle saddle) {
    const uint32_t a = saddle.basins[0], b = saddle.basins[1];
    mss_key_entry *entry;
    if (a == b)
        return MSS_OK;
    MSS_TRY(mss_key_use(NULL, saddles, (mss_key){{MSS_MIN(a, b), MSS_MAX(a, b)}}, &entry));
    entry->uses = 1;
    entry->value = MSS_MAX(entry->value, saddle.height);
    return MSS_OK;
}

/* Between the voxels of row (x, y) and those of a row beside it, which both have their runs. */
static mss_status find_saddles_between(const mss_distance_window *window, mss_key_table *saddles,
                                       mss_label_row row, int x, int y, mss_label_row other,
                                       int other_x, int other_y) {
    for (const mss_label_run *a = row.first, *b = other.first; a < row.end && b < other.end;) {
        const int end = MSS_MIN(mss_run_end(*a), mss_run_end(*b));
        int z = (int)MSS_MAX(a->from, b->from);
        if (a->label != b->label && z < end) {
            mss_saddle saddle = {{a->label, b->label}, 0};
            for (; z < end; z++) {
                const uint32_t here = mss_window_squared(window, x, y, z),
                               there = mss_window_squared(window, other_x, other_y, z);
                saddle.height = MSS_MAX(saddle.height, MSS_MIN(here, there));
            }
            MSS_TRY(note_saddle(saddles, saddle));
        }
        a += mss_run_end(*a) == end, b += mss_run_end(*b) == end;
    }
    return MSS_OK;
}

static mss_status find_saddles_along(const mss_distance_window *window, mss_key_table *saddles,
                                     mss_label_row row, int x, int y) {
    for (const mss_label_run *run = row.first; run + 1 < row.end; run++) {
        const int z = mss_run_end(*run);
        if (z != (int)run[1].from)
            continue;
        const uint32_t here = mss_window_squared(window, x, y, z),
                       there = mss_window_squared(window, x, y, z - 1);
        MSS_TRY(
            note_saddle(saddles, (mss_saddle){{run->label, run[1].label}, MSS_MIN(here, there)}));
    }
    return MSS_OK;
}

mss_status mss_find_saddles(const mss_distance_window *window, const mss_label_runs *labels, int x,
                            int y, mss_key_table *saddles) {
    const mss_label_row row = mss_label_row_at(labels, x, y);
    if (x)
        MSS_TRY(find_saddles_between(window, saddles, row, x, y, mss_label_row_at(labels, x - 1, y),
                                     x - 1, y));
    if (y)
        MSS_TRY(find_saddles_between(window, saddles, row, x, y, mss_label_row_at(labels, x, y - 1),
                                     x, y - 1));
    return find_saddles_along(window, saddles, row, x, y);
}

mss_status mss_gather_saddles(mss_context *context, mss_key_table *table, mss_basins *basins) {
    MSS_TRY(MSS_RESERVE(context, basins->saddles, basins->saddle_capacity,
                        basins->saddle_count + table->count));
    for (mss_key_entry *entry = table->slots; table->count; entry++)
        if (entry->uses) {
            basins->saddles[basins->saddle_count++] =
                (mss_saddle){{entry->key.words[0], entry->key.words[1]}, entry->value};
            *entry = (mss_key_entry){.uses = 0};
            table->count--;
        }
    return MSS_OK;
}
