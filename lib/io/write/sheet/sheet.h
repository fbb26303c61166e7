/* The parts of the proof sheet. Lengths on the page are in CSS pixels, and y runs down. */
#ifndef MSS_IO_WRITE_SHEET_SHEET_H
#define MSS_IO_WRITE_SHEET_SHEET_H

#include "base/number.h"
#include "base/vector.h"
#include "io/write/request.h"
#include "pipeline/sweep.h"

#define MSS_SPHERE_COLOUR "#2f6ca8"
#define MSS_TARGET_COLOUR "#d9480f"

enum {
    MSS_PANEL = 300, /* The side of a view. */
    MSS_MARGIN = 32,
    MSS_GUTTER = 18,
    MSS_SHEET_WIDTH = 2 * MSS_MARGIN + 3 * MSS_PANEL + 2 * MSS_GUTTER,
    MSS_SPHERE_UNITS =
        2000 /* Each sphere is drawn at this radius, and scaled, to share a gradient. */
};

/* For a %s: a length on the page, to a hundredth of a pixel. */
#define MSS_PIXELS(length) MSS_NUMBER(round(100 * (length)) / 100)

/* A parallel projection on to a panel. */
typedef struct mss_view {
    vec3 centre;  /* The point in the panel's middle. */
    vec3 axes[3]; /* Right, down, and towards the eye. */
    double scale; /* Pixels for each unit of length. */
} mss_view;

static inline vec3 mss_view_project(const mss_view *view, vec3 point) {
    const vec3 turned = vec3_into_axes(view->axes, vec3_sub(point, view->centre));
    return vec3_along(vec3_of(MSS_PANEL / 2.0, MSS_PANEL / 2.0, 0), turned, view->scale);
}

typedef struct mss_point {
    double x, y;
} mss_point;

/* Path data for a closed polygon, in whole units, less the corners that move it by no more than
 * `tolerance`. */
void mss_put_polygon(mss_output *output, const mss_point *corners, size_t count, double tolerance);

/* Paths that show the spheres as the eye would see them. They inherit their fill and stroke. */
mss_status mss_draw_spheres(mss_output *output, const mss_view *view, const mss_clump *clump);

/* A path round the target's silhouette, with the id "outline" and that number, for <defs>. */
mss_status mss_draw_outline(mss_output *output, const mss_view *view, const mss_target *target,
                            int number);

/* Widens a box to hold the target, measured along `axes` from `about`. */
void mss_bound_target(const mss_target *target, vec3 about, const vec3 axes[3], vec3 *low,
                      vec3 *high);

enum { MSS_CHART_WIDTH = 390, MSS_CHART_HEIGHT = 204, MSS_TABLE_WIDTH = 440 };

/* Plots values against numbers of spheres, which ascend. */
void mss_draw_chart(mss_output *output, const size_t *spheres, const double *values, size_t count,
                    const char *x_title);

/* Opens the page, with its styles and a white ground. */
void mss_begin_sheet(mss_output *output, const char *title, int height);
void mss_draw_title(mss_output *output, const char *title);

/* Opens a group, in which that point is the origin. */
void mss_begin_group(mss_output *output, int x, int y);

/* A whole page of charts. `name` may be NULL. */
mss_status mss_draw_sweep(mss_output *output, const mss_sweep *sweep, const char *name);

/* The table of key figures. */
void mss_draw_figures(mss_output *output, const mss_write_request *request,
                      const mss_measurements *found);

/* The same for the shape descriptors, across the page. */
void mss_draw_descriptors(mss_output *output, const mss_measurements *found);

/* `text` is markup of our own, and `classes` are the page's. */
void mss_draw_text(mss_output *output, double x, double y, const char *classes, const char *text);
void mss_draw_line(mss_output *output, double x, double y, double across, double down,
                   const char *classes);

void mss_draw_disc(mss_output *output, double x, double y, double radius, const char *colour);

typedef struct mss_label {
    char text[100];
} mss_label;

/* These keep trailing zeros, so that columns line up. Only a percentage may be negative. */
mss_label mss_label_fixed(double value, int decimals);
mss_label mss_label_figure(double value, int digits); /* With a power of ten, if it needs one. */
mss_label mss_label_percent(double fraction, bool with_sign);

/* The largest of 1, 2 and 5 times a power of ten that is at most `limit`. */
double mss_round_step(double limit);

#endif
