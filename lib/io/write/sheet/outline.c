/* The target's silhouette: its faces are stamped on a fine bitmap, whose borders are then traced.
 */
#include "io/write/sheet/sheet.h"

enum {
    CELLS_PER_PIXEL = 8,
    CELLS = CELLS_PER_PIXEL * MSS_PANEL,
    SHADOW = 0, /* The bitmap's layers: cells that the target covers, */
    TRACED = 1  /* and those whose left side has been drawn. */
};

typedef struct bounds {
    vec3 about;
    const vec3 *axes;
    vec3 *low, *high;
} bounds;

static void widen(void *state, const vec3 *corners, int count) {
    const bounds *box = state;
    for (int i = 0; i < count; i++) {
        const vec3 turned = vec3_into_axes(box->axes, vec3_sub(corners[i], box->about));
        *box->low = vec3_min(*box->low, turned);
        *box->high = vec3_max(*box->high, turned);
    }
}

void mss_bound_target(const mss_target *target, vec3 about, const vec3 axes[3], vec3 *low,
                      vec3 *high) {
    target->kind->visit_faces(target, widen, &(bounds){about, axes, low, high});
}

/* Cell (x, y) of a layer is voxel (layer, y, x), and is centred on (x, y) / CELLS_PER_PIXEL. */
typedef struct bitmap {
    const mss_view *view;
    mss_mask cells;
    mss_point *border; /* The one being traced. */
    size_t count, capacity;
} bitmap;

/* The first cell whose centre is at or past a position. */
static int cell_from(double position) {
    return (int)ceil(MSS_CLAMP(position, 0, CELLS));
}

/* An edge is always followed downwards, so that faces which share it leave no crack. */
static void stamp(void *state, const vec3 *corners, int count) {
    const bitmap *picture = state;
    vec3 at[4];
    double top = CELLS, bottom = 0;
    for (int i = 0; i < count; i++) {
        at[i] = vec3_scale(mss_view_project(picture->view, corners[i]), CELLS_PER_PIXEL);
        top = MSS_MIN(top, at[i].y);
        bottom = MSS_MAX(bottom, at[i].y);
    }
    for (int y = cell_from(top), end = cell_from(bottom); y < end; y++) {
        double left = CELLS, right = 0;
        for (int i = 0; i < count; i++) {
            const vec3 a = at[i], b = at[i + 1 < count ? i + 1 : 0];
            const vec3 upper = a.y < b.y ? a : b, lower = a.y < b.y ? b : a;
            if (y < upper.y || y >= lower.y)
                continue;
            const double x = upper.x + (lower.x - upper.x) * ((y - upper.y) / (lower.y - upper.y));
            left = MSS_MIN(left, x);
            right = MSS_MAX(right, x);
        }
        mss_row_fill(mss_mask_row(&picture->cells, SHADOW, y), cell_from(left), cell_from(right));
    }
}

/* Follows the border from the left side of a cell, with the shadow on the right hand. */
static mss_status trace(mss_context *context, bitmap *picture, int start_x, int start_y) {
    const mss_mask *cells = &picture->cells;
    int x = start_x, y = start_y, ahead_x = 0, ahead_y = -1;
    picture->count = 0;
    do {
        const int out_x = ahead_y, out_y = -ahead_x;
        if (out_x < 0)
            mss_row_fill(mss_mask_row(cells, TRACED, y), x, x + 1);
        MSS_TRY(MSS_RESERVE(context, picture->border, picture->capacity, picture->count + 1));
        picture->border[picture->count++] = (mss_point){2 * x + out_x, 2 * y + out_y};

        if (!mss_mask_get(cells, SHADOW, y + ahead_y, x + ahead_x)) {
            ahead_x = -out_x, ahead_y = -out_y;
            continue;
        }
        x += ahead_x, y += ahead_y;
        if (mss_mask_get(cells, SHADOW, y + out_y, x + out_x)) {
            x += out_x, y += out_y;
            ahead_x = out_x, ahead_y = out_y;
        }
    } while (x != start_x || y != start_y || ahead_y != -1);
    return MSS_OK;
}

/* Borders are in half cells. The tolerance is just enough to lose the cells' own steps. */
static mss_status draw_borders(mss_output *output, bitmap *picture, int number) {
    mss_print(output, "<path id=\"outline%d\" transform=\"scale(%s)\" stroke-width=\"%d\" d=\"",
              number, MSS_NUMBER(0.5 / CELLS_PER_PIXEL), 5 * CELLS_PER_PIXEL / 2);
    for (int y = 0; y < CELLS; y++) {
        const uint64_t *row = mss_mask_row(&picture->cells, SHADOW, y);
        for (int from, to = 0; mss_row_next_run(row, CELLS, &from, &to);) {
            if (mss_mask_get(&picture->cells, TRACED, y, from))
                continue;
            MSS_TRY(trace(output->context, picture, from, y));
            if (picture->count > 4 * CELLS_PER_PIXEL) /* A speck would be drawn as a blot. */
                mss_put_polygon(output, picture->border, picture->count, 2.1);
        }
    }
    mss_print(output, "\"/>\n");
    return MSS_OK;
}

/* A figure is solid between alternate crossings of its outline, so each edge inverts all to its
 * right. */
static void invert_beyond(void *state, const vec3 *ends, int count) {
    const bitmap *picture = state;
    const vec3 a = vec3_scale(mss_view_project(picture->view, ends[0]), CELLS_PER_PIXEL);
    const vec3 b = vec3_scale(mss_view_project(picture->view, ends[count - 1]), CELLS_PER_PIXEL);
    for (int y = cell_from(MSS_MIN(a.y, b.y)), end = cell_from(MSS_MAX(a.y, b.y)); y < end; y++) {
        const int from = cell_from(a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)));
        for (int word = from / 64; word < (int)picture->cells.row_words; word++)
            mss_mask_row(&picture->cells, SHADOW, y)[word] ^= ~mss_bits_below(from - 64 * word);
    }
}

static void shade(void *state, const vec3 *corners, int count) {
    (count == 2 ? invert_beyond : stamp)(state, corners, count);
}

mss_status mss_draw_outline(mss_output *output, const mss_view *view, const mss_target *target,
                            int number) {
    /* Not by mss_mask_create(), as a picture does not count against the limit on voxels. */
    bitmap picture = {.view = view};
    MSS_TRY(mss_mask_allocate(output->context, (size_t[]){2, CELLS, CELLS}, &picture.cells));
    target->kind->visit_faces(target, shade, &picture);
    const mss_status status = draw_borders(output, &picture, number);
    mss_pages_free(picture.cells.block);
    free(picture.border);
    return status;
}
