/* Paints one plane of a ball, in double precision. */
#include "grid/cover.h"

enum { ROWS_AT_ONCE = 64 };

mss_plane_change MSS_KERNEL(mss_paint_plane)(const mss_cover *cover, mss_ball ball, int x) {
    const mss_mask covered = cover->covered;
    const uint64_t *solid = cover->target->solid.words;
    const mss_stretch rows = mss_stretch_clip(mss_ball_rows(&ball, x), covered.shape[1]);
    mss_plane_change change = {.added = 0};
    for (int first = rows.from; first < rows.to; first += ROWS_AT_ONCE) {
        const int count = MSS_MIN(rows.to - first, ROWS_AT_ONCE);
        int from[ROWS_AT_ONCE], to[ROWS_AT_ONCE], lowest = covered.shape[2], highest = 0;
        for (int i = 0; i < count; i++) {
            const mss_stretch chord =
                mss_stretch_clip(mss_ball_chord(&ball, x, first + i), covered.shape[2]);
            from[i] = chord.from, to[i] = chord.to;
            lowest = MSS_MIN(lowest, chord.from), highest = MSS_MAX(highest, chord.to);
        }
        uint64_t gained = 0; /* A bit for each row. */
        for (int z = lowest & ~63; z < highest; z += 64) {
            size_t word =
                (size_t)(mss_mask_row(&covered, x, first) - covered.words) + (size_t)z / 64;
            uint64_t deepened = 0; /* A bit for each z. */
            for (int i = 0; i < count; i++, word += covered.row_words) {
                const uint64_t fresh = mss_bit_range(from[i] - z, to[i] - z) & ~covered.words[word];
                if (!fresh)
                    continue;
                covered.words[word] |= fresh;
                change.added += (uint64_t)mss_bit_count(fresh);
                change.missed += (uint64_t)mss_bit_count(fresh & ~solid[word]);
                gained |= UINT64_C(1) << i;
                deepened |= fresh;
            }
            mss_stretch_extend_by_bits(&change.depths, z, deepened);
        }
        mss_stretch_extend_by_bits(&change.rows, first, gained);
    }
    return change;
}
