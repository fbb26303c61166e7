/* Which cells of a grid are stored, and where.
 *
 * A cell is eight voxels along z, one to a lane. A slab is all the cells at one z, and within it a
 * line is those at one y. Of each line only the stretch from its first solid cell to its last is
 * stored, so memory follows the solid and not its box. All other cells are cell 0, which stays
 * zero. */
#ifndef MSS_FIELD_LAYOUT_H
#define MSS_FIELD_LAYOUT_H

#include "base/lanes.h"
#include "grid/chord.h"

typedef struct mss_line {
    size_t origin; /* Cell x is origin + x, which may wrap. */
    mss_stretch stored;
} mss_line;

/* Release it with free(layout->lines). */
typedef struct mss_layout {
    int shape[3];
    int slabs;
    mss_line *lines;
    size_t cell_count;
} mss_layout;

/* Which cells a layout stores: those of the solid's extent, or all of the grid's. */
typedef enum mss_extent { MSS_EXTENT_SOLID, MSS_EXTENT_BOX } mss_extent;

mss_status mss_layout_create(mss_context *context, const mss_mask *mask, mss_extent extent,
                             mss_layout *layout);

/* Whether every voxel of the grid that is in the ball is stored. */
bool mss_layout_holds(const mss_layout *layout, mss_ball ball);

static inline const mss_line *mss_line_at(const mss_layout *layout, int y, int slab) {
    return &layout->lines[(size_t)slab * (size_t)layout->shape[1] + (size_t)y];
}

/* For both of these, x may be any number. */
static inline bool mss_line_stores(const mss_line *line, int x) {
    return (unsigned)(x - line->stored.from) < (unsigned)(line->stored.to - line->stored.from);
}

static inline size_t mss_line_cell(const mss_line *line, int x) {
    return (line->origin + (size_t)x) & -(size_t)mss_line_stores(line, x);
}

/* The part of a stretch that is stored. If it is empty, its ends are equal and within the stretch.
 */
static inline mss_stretch mss_line_part(const mss_line *line, mss_stretch cells) {
    const int from = MSS_CLAMP(line->stored.from, cells.from, cells.to);
    return (mss_stretch){from, MSS_CLAMP(line->stored.to, from, cells.to)};
}

#endif
