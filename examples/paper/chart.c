/* Plots the deviations on logarithmic axes. */
#include "chart.h"

#include "shapes.h"
#include "svg.h"

#include <math.h>

enum { PLOT_WIDTH = 360, PLOT_HEIGHT = 290, LEFT = 72, TOP = 34, PITCH = 450, KEY_LINE = 19 };

#define GUIDE_COLOUR "#777"
#define DASHED "stroke-width='1.3' stroke-dasharray='5 3'"
#define SOLID "stroke-width='1.6'"

/* The voxel sizes span whole octaves, and the deviations whole decades. */
typedef struct plot {
    FILE *svg;
    double left;
    double coarsest;
    int octaves;
    int lowest, highest, decades_apart;
    bool ends_at_zero; /* The lower edge also stands for all that is below it. */
} plot;

static double x_of(const plot *axes, double voxel_size) {
    return axes->left +
           PLOT_WIDTH * (1 + (log2(voxel_size / axes->coarsest) - 0.5) / axes->octaves);
}

static double y_of(const plot *axes, double deviation) {
    const double decade = log10(fmax(deviation, pow(10, axes->lowest)));
    return TOP + PLOT_HEIGHT * (axes->highest - decade) / (axes->highest - axes->lowest);
}

static void draw_axes(const plot *axes, const char *title) {
    FILE *svg = axes->svg;
    const double middle = axes->left + PLOT_WIDTH / 2.0, bottom = TOP + PLOT_HEIGHT;
    for (int octave = 0; octave < axes->octaves; octave++) {
        const double voxel_size = ldexp(axes->coarsest, -octave), x = x_of(axes, voxel_size);
        svg_line(svg, x, TOP, x, bottom, "#e8e8e8", "");
        svg_text(svg, x, bottom + 18, "middle", "%g", voxel_size);
    }
    for (int decade = axes->lowest; decade <= axes->highest; decade += axes->decades_apart) {
        const double y = y_of(axes, pow(10, decade));
        svg_line(svg, axes->left, y, axes->left + PLOT_WIDTH, y, "#e8e8e8", "");
        if (axes->ends_at_zero && decade == axes->lowest)
            svg_text(svg, axes->left - 10, y + 5, "end", "0");
        else
            svg_text(svg, axes->left - 42, y + 5, "start",
                     "10<tspan dy='-5' font-size='10'>%s%.0f</tspan>", decade < 0 ? "−" : "",
                     fabs((double)decade));
    }
    fprintf(svg, "<rect x='%.0f' y='%d' width='%d' height='%d' fill='none' stroke='" INK "'/>\n",
            axes->left, TOP, PLOT_WIDTH, PLOT_HEIGHT);
    svg_text(svg, middle, TOP - 13, "middle", "%s", title);
    svg_text(svg, middle, bottom + 38, "middle", "Voxel size " ITALIC("h"));
    fputs("<g transform='rotate(-90)'>", svg);
    svg_text(svg, -(TOP + PLOT_HEIGHT / 2.0), axes->left - 54, "middle",
             "Largest deviation " ITALIC("d") LOWERED("max"));
    fputs("</g>\n", svg);
}

/* The line factor * h^power, right across the plot. */
static void draw_guide(const plot *axes, double factor, double power) {
    const double to = axes->coarsest * sqrt(2), from = ldexp(to, -axes->octaves);
    svg_line(axes->svg, x_of(axes, from), y_of(axes, factor * pow(from, power)), x_of(axes, to),
             y_of(axes, factor * pow(to, power)), GUIDE_COLOUR, "stroke-dasharray='1.5 2.5'");
}

static void draw_segment(FILE *svg, double x1, double y1, double x2, double y2, const char *colour,
                         int rule) {
    svg_line(svg, x1, y1, x2, y2, colour, rule == PLAIN_RULE ? DASHED : SOLID);
}

static void draw_marker(FILE *svg, double x, double y, const char *colour, int rule) {
    svg_circle(svg, x, y, 3.4, rule == PLAIN_RULE ? "#fff" : colour, colour, "stroke-width='1.4'");
}

static void draw_curve(const plot *axes, const curve *line, int rule, const char *colour) {
    for (int i = 0; i < line->count; i++) {
        const double x = x_of(axes, line->voxel_sizes[i]);
        const double y = y_of(axes, line->deviations[rule][i]);
        if (i + 1 < line->count)
            draw_segment(axes->svg, x, y, x_of(axes, line->voxel_sizes[i + 1]),
                         y_of(axes, line->deviations[rule][i + 1]), colour, rule);
        draw_marker(axes->svg, x, y, colour, rule);
    }
}

static void draw_key_entry(FILE *svg, double x, int line, const char *colour, int rule,
                           const char *label) {
    const double y = TOP + PLOT_HEIGHT + 62 + KEY_LINE * line;
    draw_segment(svg, x, y, x + 32, y, colour, rule);
    draw_marker(svg, x + 16, y, colour, rule);
    svg_text(svg, x + 40, y + 4.5, "start", "%s", label);
}

static void draw_curves(const plot *axes, const curve lines[CURVES]) {
    static const char *const colours[CURVES] = {"#0072b2", "#d55e00", "#009e73"};
    for (int c = 0; c < CURVES; c++) {
        draw_curve(axes, &lines[c], PLAIN_RULE, colours[c]);
        draw_curve(axes, &lines[c], DEFAULT_RULE, colours[c]);
        draw_key_entry(axes->svg, axes->left, c, colours[c], DEFAULT_RULE, lines[c].label);
    }
    draw_key_entry(axes->svg, axes->left + 210, 0, INK, DEFAULT_RULE, "default weights");
    draw_key_entry(axes->svg, axes->left + 210, 1, INK, PLAIN_RULE, ITALIC("w") " = 1");
}

void draw_deviations(const report *out, const char *name, const curve box[CURVES],
                     const curve turned[CURVES]) {
    FILE *svg = svg_begin(out, name, "Deviation from the medial axis", 2 * PITCH,
                          TOP + PLOT_HEIGHT + 58 + CURVES * KEY_LINE);
    const plot left = {svg, LEFT, box->voxel_sizes[0], FULL, -18, 0, 3, true};
    draw_axes(&left, "(a) The paper's box");
    draw_guide(&left, PAPER_DEVIATION, 1);
    const double x = x_of(&left, PAPER_VOXEL_SIZE);
    const double y = y_of(&left, PAPER_DEVIATION * PAPER_VOXEL_SIZE);
    fprintf(svg, "<path d='M%.1f %.1fm0-5 5 5-5 5-5-5z'/>\n", x, y);
    svg_text(svg, x, y + 21, "middle", "the paper: %g " ITALIC("h"), PAPER_DEVIATION);
    draw_guide(&left, TOLERANCE, 0);
    svg_text(svg, left.left + 8, y_of(&left, TOLERANCE) - 6, "start",
             "on the axis: below this line");
    draw_curves(&left, box);

    const plot right = {svg, LEFT + PITCH, turned->voxel_sizes[0], USUAL, -3, 1, 1, false};
    draw_axes(&right, "(b) Turned shapes, from voxels");
    draw_guide(&right, 1, 1);
    svg_text(svg, right.left + 8, y_of(&right, right.coarsest / 4), "start",
             ITALIC("d") " = " ITALIC("h"));
    draw_curves(&right, turned);
    svg_end(out, svg);
}
