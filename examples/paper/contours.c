/* Traces level lines by marching squares. */
#include "contours.h"

#include <math.h>
#include <stdlib.h>

/* To keep files small, a point is left out where the line strays less than this many voxels. */
#define STRAY 0.2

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

/* Writes the points after `first` up to `last`, thinned as Douglas and Peucker do. */
static void write_thinned(FILE *svg, const point *first, const point *last) {
    const point chord = {last->x - first->x, last->y - first->y};
    const double length = hypot(chord.x, chord.y);
    const point *furthest = NULL;
    double worst = STRAY;
    for (const point *p = first + 1; p < last; p++) {
        const double x = p->x - first->x, y = p->y - first->y;
        const double stray = length > 0 ? fabs(x * chord.y - y * chord.x) / length : hypot(x, y);
        if (stray > worst) {
            worst = stray;
            furthest = p;
        }
    }
    if (furthest) {
        write_thinned(svg, first, furthest);
        write_thinned(svg, furthest, last);
    } else {
        fprintf(svg, " %.1f %.1f", last->x, last->y);
    }
}

void write_contours(FILE *svg, const slice *plane, double level) {
    const size_t voxels = (size_t)plane->columns * (size_t)plane->rows;
    /* Every line crosses some step towards +x, and each of those is traced once. */
    bool *traced = allocate(voxels, sizeof *traced);
    point *line = allocate(2 * voxels, sizeof *line);
    for (int column = 0; column + 1 < plane->columns; column++)
        for (int row = 0; row < plane->rows; row++) {
            if (traced[column * plane->rows + row] || slice_at(plane, column, row) <= level ||
                slice_at(plane, column + 1, row) > level)
                continue;
            crossing at = {column, row, 1, 0};
            point *end = line;
            *end = locate(plane, level, at);
            do {
                at = follow(plane, level, at);
                traced[at.column * plane->rows + at.row] |= at.step_x == 1;
                *++end = locate(plane, level, at);
            } while (at.column != column || at.row != row || at.step_x != 1);
            fprintf(svg, "M%.1f %.1f", line->x, line->y);
            write_thinned(svg, line, end);
            fputc('z', svg);
        }
    free(line);
    free(traced);
}
