/* Draws the fields as filled contours, with the target, the spheres and the maxima on top. */
#include "slices.h"

#include "svg.h"

#include <math.h>

enum { BANDS = 16, PANEL_WIDTH = 276, MARGIN = 18, HEADING = 34, BAR_HEIGHT = 9 };

#define GIVEN_STYLE "stroke-width='1.2' stroke-dasharray='4 3'"
#define NEXT_COLOUR "#d7301f"
#define NEXT_STYLE "stroke-width='1.8'"

typedef struct panel {
    FILE *svg;
    double x, y;  /* Of the origin. */
    double scale; /* Pixels in a unit of length. */
} panel;

/* From pale yellow through green to deep blue, darkening all the way. */
static unsigned band_colour(int band) {
    static const double stops[][3] = {
        {252, 250, 222}, {196, 230, 184}, {110, 196, 190}, {48, 140, 188}, {36, 72, 148}};
    const size_t spans = COUNT(stops) - 1;
    const double position = (double)(band * spans) / BANDS;
    const int stop = (int)position;
    unsigned colour = 0;
    for (int c = 0; c < 3; c++)
        colour =
            colour << 8 |
            (unsigned)(stops[stop][c] + (position - stop) * (stops[stop + 1][c] - stops[stop][c]));
    return colour;
}

static double highest(const slice *plane) {
    double most = 0;
    for (int i = 0; i < plane->columns * plane->rows; i++)
        most = fmax(most, plane->values[i]);
    return most;
}

static void draw_bands(const panel *view, const slice *plane, double voxel_size) {
    const double pixels = view->scale * voxel_size, most = highest(plane);
    fprintf(view->svg, "<g transform='matrix(%.4f 0 0 %.4f %.2f %.2f)' fill-rule='evenodd'>\n",
            pixels, pixels, view->x - pixels * (plane->columns - 1) / 2,
            view->y - pixels * (plane->rows - 1) / 2);
    for (int band = 1; band < BANDS; band++) {
        fprintf(view->svg, "<path fill='#%06x' d='", band_colour(band));
        write_contours(view->svg, plane, most * band / BANDS);
        fputs("'/>\n", view->svg);
    }
    fputs("</g>\n", view->svg);
}

/* Either shape is an arc at each end; those of the two discs meet. */
static void draw_outline(const panel *view, const shape *form, const char *fill) {
    double left = shape_tube_radius(form), right = left, reach = left;
    double from = left - form->half[0], to = -from;
    if (form->kind == TWO_DISCS) {
        const double apart = form->discs[1].centre[0] - form->discs[0].centre[0];
        left = form->discs[0].radius;
        right = form->discs[1].radius;
        const double neck = (apart * apart + left * left - right * right) / (2 * apart);
        from = to = form->discs[0].centre[0] + neck;
        reach = sqrt(left * left - neck * neck);
    }
    const double s = view->scale;
    fprintf(view->svg,
            "<path transform='translate(%.1f %.1f)' fill='%s' stroke='" INK "' stroke-width='1.4' "
            "d='M%.2f %.2fA%.2f %.2f 0 1 1 %.2f %.2fH%.2fA%.2f %.2f 0 1 1 %.2f %.2fz'/>\n",
            view->x, view->y, fill, s * from, s * reach, s * left, s * left, s * from, -s * reach,
            s * to, s * right, s * right, s * to, s * reach);
}

static void mark_maximum(FILE *svg, double x, double y) {
    svg_circle(svg, x, y, 3.6, NEXT_COLOUR, "#fff", "stroke-width='1.2'");
}

static void mark_centre(FILE *svg, double x, double y) {
    svg_line(svg, x - 8, y, x + 8, y, INK, "stroke-width='1.3'");
    svg_line(svg, x, y - 8, x, y + 8, INK, "stroke-width='1.3'");
}

/* A run of equal maxima gets one mark. */
static void draw_maxima(const panel *view, const slice *plane, double voxel_size) {
    const double pixels = view->scale * voxel_size, most = highest(plane);
    for (int column = 0; column < plane->columns; column++)
        for (int row = 0, run = 0; row < plane->rows; row++) {
            const bool maximum = slice_at(plane, column, row) == most;
            if (run && !maximum)
                mark_maximum(view->svg, view->x + pixels * (column - (plane->columns - 1) / 2.0),
                             view->y + pixels * (row - (run + plane->rows) / 2.0));
            run = maximum ? run + 1 : 0;
        }
}

static void draw_disc(const panel *view, const mss_sphere *sphere, const char *colour,
                      const char *style) {
    svg_circle(view->svg, view->x + view->scale * sphere->centre[0],
               view->y + view->scale * sphere->centre[1], view->scale * sphere->radius, "none",
               colour, style);
}

static void draw_colour_bar(const panel *view, double y, double most) {
    const double band_width = 10, left = view->x - band_width * BANDS / 2;
    for (int band = 0; band < BANDS; band++)
        fprintf(view->svg, "<path d='M%.1f %.1fH%.1fv%dH%.1fz' fill='#%06x'/>\n",
                left + band * band_width, y, left + BANDS * band_width, BAR_HEIGHT,
                left + band * band_width, band_colour(band));
    svg_text(view->svg, left - 6, y + BAR_HEIGHT, "end", "0");
    svg_text(view->svg, left + BANDS * band_width + 6, y + BAR_HEIGHT, "start", "%.2f", most);
}

static void draw_panel(const panel *view, const comparison *rules, int field) {
    const shape *form = rules->form;
    char palest[16];
    snprintf(palest, sizeof palest, "#%06x", band_colour(0));
    draw_outline(view, form, palest);
    draw_bands(view, &rules->fields[field], rules->voxel_size);
    draw_outline(view, form, "none");
    if (form->kind == TWO_DISCS)
        for (size_t i = 0; i < COUNT(form->discs); i++)
            mark_centre(view->svg, view->x + view->scale * form->discs[i].centre[0], view->y);
    else
        for (size_t i = 0; i < rules->given_count; i++)
            mark_centre(view->svg, view->x + view->scale * rules->given[i].centre[0], view->y);
    if (field == TARGET)
        return;
    for (size_t i = 0; i < rules->given_count; i++)
        draw_disc(view, &rules->given[i], INK, GIVEN_STYLE);
    for (size_t i = 0; i < COUNT(rules->next[field]) && rules->next[field][i].radius > 0; i++)
        draw_disc(view, &rules->next[field][i], NEXT_COLOUR, NEXT_STYLE);
    draw_maxima(view, &rules->fields[field], rules->voxel_size);
}

static void draw_key(FILE *svg, double middle, double y, const char *centres) {
    mark_centre(svg, middle - 280, y);
    svg_text(svg, middle - 265, y + 4.5, "start", "%s", centres);
    svg_circle(svg, middle - 105, y, 8, "none", INK, GIVEN_STYLE);
    svg_text(svg, middle - 90, y + 4.5, "start", "already placed");
    mark_maximum(svg, middle + 50, y);
    svg_text(svg, middle + 61, y + 4.5, "start", "maximum");
    svg_circle(svg, middle + 175, y, 8, "none", NEXT_COLOUR, NEXT_STYLE);
    svg_text(svg, middle + 190, y + 4.5, "start", "next disc");
}

void draw_comparison(const report *out, const char *name, const comparison *rules) {
    static const char *const titles[FIELDS] = {"(a) Distance " ITALIC("E"), "(b) Masked residual",
                                               "(c) MSS residual 2" ITALIC("E") " − " ITALIC("Ẽ")};
    const shape *form = rules->form;
    const double scale = PANEL_WIDTH / (2 * form->half[0]), reach = scale * form->half[1];
    const double width = FIELDS * (PANEL_WIDTH + MARGIN) + MARGIN, bottom = HEADING + 2 * reach;
    FILE *svg = svg_begin(out, name, form->name, width, bottom + 68);
    for (int field = 0; field < FIELDS; field++) {
        const panel view = {svg, (field + 0.5) * (PANEL_WIDTH + MARGIN) + MARGIN / 2.0,
                            HEADING + reach, scale};
        svg_text(svg, view.x, HEADING - 13, "middle", "%s", titles[field]);
        draw_panel(&view, rules, field);
        draw_colour_bar(&view, bottom + 14, highest(&rules->fields[field]));
    }
    draw_key(svg, width / 2, bottom + 49,
             form->kind == TWO_DISCS ? "the discs' centres" : "ends of the axis");
    svg_end(out, svg);
}
