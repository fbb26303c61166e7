/* Finds each line's solid extent, and lays the lines end to end. */
#include "field/layout.h"

/* A row's words hold one byte for each slab. */
static void extend_lines(const mss_mask *mask, int x, int y, mss_line *lines) {
    const uint64_t *row = mss_mask_row(mask, x, y);
    for (size_t word = 0; word < mask->row_words; word++) {
        mss_line *line = lines + 8 * word * (size_t)mask->shape[1] + y;
        for (uint64_t bits = row[word]; bits; bits >>= LANES, line += mask->shape[1])
            if (bits & ALL_LANES)
                line->stored = (mss_stretch){line->stored.to ? line->stored.from : x, x + 1};
    }
}

mss_status mss_layout_create(mss_context *context, const mss_mask *mask, mss_extent extent,
                             mss_layout *layout) {
    const int *shape = mask->shape;
    *layout = (mss_layout){{shape[0], shape[1], shape[2]}, (shape[2] + LANES - 1) / LANES, NULL, 1};
    const size_t count = (size_t)layout->slabs * (size_t)shape[1];
    MSS_TRY(MSS_ALLOCATE(context, layout->lines, count));
    for (int x = 0; x < shape[0]; x++)
        for (int y = 0; y < shape[1]; y++)
            extend_lines(mask, x, y, layout->lines);
    for (mss_line *line = layout->lines; line < layout->lines + count; line++) {
        if (extent == MSS_EXTENT_BOX)
            line->stored = (mss_stretch){0, shape[0]};
        line->origin = layout->cell_count - (size_t)line->stored.from;
        layout->cell_count += mss_stretch_length(line->stored);
    }
    return MSS_OK;
}

bool mss_layout_holds(const mss_layout *layout, mss_ball ball) {
    const int *shape = layout->shape;
    const mss_stretch planes =
        mss_stretch_clip(mss_stretch_about(ball.centre.x, ball.radius), shape[0]);
    for (int x = planes.from; x < planes.to; x++) {
        const mss_stretch rows = mss_stretch_clip(mss_ball_rows(&ball, x), shape[1]);
        for (int y = rows.from; y < rows.to; y++) {
            const mss_stretch chord = mss_stretch_clip(mss_ball_chord(&ball, x, y), shape[2]);
            for (int z = chord.from; z < chord.to; z += LANES - z % LANES)
                if (!mss_line_stores(mss_line_at(layout, y, z / LANES), x))
                    return false;
        }
    }
    return true;
}
