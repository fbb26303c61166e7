/* Traces level lines by marching squares. */
#include "contours.h"

#include <math.h>
#include <stdlib.h>

/* To keep files small, the points that are drawn are at least this many voxels apart. */
#define POINT_SPACING 3

/* Where a line passes between a voxel above the level and its neighbour one step away. */
typedef struct crossing {
    int column, row, step_x, step_y;
} crossing;

typedef struct point {
    double x, y;
} point;

static point locate(const slice *plane, double level, crossing at) {
    const double high = slice_at(plane, at.column, at.row);
    const double low = slice_at(plane, at.column + at.step_x, at.row + at.step_y);
    const double share = (high - level) / (high - low);
    return (point){at.column + share * at.step_x, at.row + share * at.step_y};
}

static crossing follow(const slice *plane, double level, crossing at) {
    const int ahead_x = -at.step_y, ahead_y = at.step_x;
    const int column = at.column + ahead_x, row = at.row + ahead_y;
    if (slice_at(plane, column, row) <= level)
        return (crossing){at.column, at.row, ahead_x, ahead_y};
    if (slice_at(plane, column + at.step_x, row + at.step_y) <= level)
        return (crossing){column, row, at.step_x, at.step_y};
    return (crossing){column + at.step_x, row + at.step_y, -ahead_x, -ahead_y};
}

void write_contours(FILE *svg, const slice *plane, double level) {
    const size_t voxels = (size_t)plane->columns * (size_t)plane->rows;
    /* Every line crosses some step towards +x, and each of those is traced once. */
    bool *traced = allocate(voxels, sizeof *traced);
    for (int column = 0; column + 1 < plane->columns; column++)
        for (int row = 0; row < plane->rows; row++) {
            if (traced[column * plane->rows + row] || slice_at(plane, column, row) <= level ||
                slice_at(plane, column + 1, row) > level)
                continue;
            crossing at = {column, row, 1, 0};
            point drawn = locate(plane, level, at);
            fprintf(svg, "M%.1f %.1f", drawn.x, drawn.y);
            do {
                at = follow(plane, level, at);
                traced[at.column * plane->rows + at.row] |= at.step_x == 1;
                const point next = locate(plane, level, at);
                if (hypot(next.x - drawn.x, next.y - drawn.y) >= POINT_SPACING) {
                    fprintf(svg, " %.1f %.1f", next.x, next.y);
                    drawn = next;
                }
            } while (at.column != column || at.row != row || at.step_x != 1);
            fputc('z', svg);
        }
    free(traced);
}
