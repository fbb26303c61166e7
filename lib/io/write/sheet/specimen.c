/* The proof sheet of a specimen: a section through its middle, its sieve curve beside the one that
 * was asked for, and its key figures. */
#include "io/write/specimen.h"
#include "io/write/sheet/sheet.h"
#include "io/write/text.h"

enum {
    TOP = 100,
    SECTION = 470, /* The side of its panel. */
    RIGHT = MSS_SHEET_WIDTH - MSS_MARGIN - MSS_TABLE_WIDTH,
    AXIS_ROOM = 40,
    FIGURES_TOP = TOP + MSS_CHART_HEIGHT + 100,
    ROW_HEIGHT = 20,
    CURVE_POINTS = 130,
    LABEL_ROOM = 36,
    /* A section of more spheres is cropped to its middle, which keeps the file small. */
    MOST_DISCS = 20000
};

/* ---- The section, with x across and z up */

typedef struct section {
    vec3 middle;
    double width, height, scale; /* In pixels, and those to a unit of length. */
} section;

static void draw_grain(mss_output *output, const mss_specimen *specimen, const section *view,
                       size_t grain, vec3 shift) {
    static const char *const colours[] = {"#4c8ac9", "#e8843c", "#51a663", "#a466b8",
                                          "#d1ac2e", "#2ba0b0", "#d4587f"};
    const size_t colour =
        specimen->recipe.templates.count > 1 ? specimen->grains.poses[grain].template_index : grain;
    size_t discs = 0;
    for (size_t i = specimen->first_spheres[grain]; i < specimen->first_spheres[grain + 1]; i++) {
        const mss_sphere *sphere = &specimen->spheres[i];
        const vec3 at =
            vec3_scale(vec3_sub(vec3_add(mss_centre(sphere), shift), view->middle), view->scale);
        const double radius = sphere->radius * view->scale;
        if (fabs(at.y) >= radius || fabs(at.x) > view->width / 2 + radius ||
            fabs(at.z) > view->height / 2 + radius)
            continue;
        if (!discs++)
            mss_print(output, "<path fill=\"%s\" d=\"",
                      colours[colour % (sizeof colours / sizeof *colours)]);
        /* One path of all discs has their union's outline, where the fill covers the stroke. */
        const double cut = sqrt(radius * radius - at.y * at.y);
        mss_print(output, "M%s %sa1 1 0 0 0 %s 0a1 1 0 0 0 %s 0",
                  MSS_PIXELS(view->width / 2 + at.x - cut), MSS_PIXELS(view->height / 2 - at.z),
                  MSS_PIXELS(2 * cut), MSS_PIXELS(-2 * cut));
    }
    mss_print(output, "%s", discs ? "\"/>\n" : "");
}

static void draw_section(mss_output *output, const mss_specimen *specimen) {
    const vec3 sides = mss_container_sides(&specimen->container);
    section view = {.middle = vec3_along(specimen->container.low, sides, 0.5)};
    double discs = 0;
    for (size_t i = 0; i < specimen->info.spheres; i++)
        discs += fabs(specimen->spheres[i].centre[1] - view.middle.y) < specimen->spheres[i].radius;
    const double zoom = fmax(sqrt(discs / MOST_DISCS), 1);
    view.scale = zoom * SECTION / fmax(sides.x, sides.z);
    view.width = fmin(sides.x * view.scale, SECTION);
    view.height = fmin(sides.z * view.scale, SECTION);

    mss_begin_group(output, MSS_MARGIN, TOP);
    mss_print(output,
              "<text class=\"heading\">Section at y = %s</text>\n"
              "<text x=\"%d\" class=\"note end\">x across, z up; %s by %s%s</text>\n",
              mss_number_text(view.middle.y, 3).text, SECTION,
              mss_number_text(view.width / view.scale, 3).text,
              mss_number_text(view.height / view.scale, 3).text, zoom > 1 ? " of the middle" : "");
    mss_print(output,
              "<svg x=\"%s\" y=\"14\" width=\"%s\" height=\"%s\" stroke=\"#1f2933\" "
              "stroke-width=\"0.7\" paint-order=\"stroke\">\n"
              "<rect width=\"100%%\" height=\"100%%\" fill=\"#f5f7fa\" stroke=\"none\"/>\n",
              MSS_PIXELS((SECTION - view.width) / 2), MSS_PIXELS(view.width),
              MSS_PIXELS(view.height));
    const int images = specimen->container.kind == MSS_PERIODIC_BOX;
    for (size_t i = 0; i < specimen->grains.count; i++)
        for (int x = -images; x <= images; x++)
            for (int y = -images; y <= images; y++)
                for (int z = -images; z <= images; z++)
                    draw_grain(output, specimen, &view, i,
                               vec3_of(x * sides.x, y * sides.y, z * sides.z));
    mss_print(output, "</svg>\n</g>\n");
}

/* ---- The sieve curves, on a logarithmic axis of size */

typedef struct size_axis {
    double finest, coarsest;
} size_axis;

static double size_of(const mss_specimen *specimen, size_t grain) {
    return specimen->grains.poses[grain].scale *
           mss_specimen_template(specimen, grain)->shape.sieve_size;
}

static size_axis span_sizes(const mss_specimen *specimen) {
    size_axis axis = {HUGE_VAL, 0};
    for (size_t i = 0; i < specimen->grains.count + specimen->info.sieve_count; i++) {
        const double size = i < specimen->grains.count
                                ? size_of(specimen, i)
                                : specimen->sieves[i - specimen->grains.count].opening;
        axis = (size_axis){fmin(axis.finest, size), fmax(axis.coarsest, size)};
    }
    const double margin = fmax(sqrt(3 * axis.finest / axis.coarsest), 1.1);
    return (size_axis){axis.finest / margin, axis.coarsest * margin};
}

static double place_size(size_axis axis, double size) {
    return MSS_CHART_WIDTH * log(size / axis.finest) / log(axis.coarsest / axis.finest);
}

static double place_percent(double percent) {
    return MSS_CHART_HEIGHT * (1 - percent / 100);
}

static void draw_axes(mss_output *output, size_axis axis) {
    for (int percent = 0; percent <= 100; percent += 20) {
        const double y = place_percent(percent);
        mss_draw_line(output, -4, y, MSS_CHART_WIDTH + 4, 0, percent ? "rule" : "axis");
        mss_draw_text(output, -8, y + 4, "note end", MSS_NUMBER(percent));
    }
    double labelled = -HUGE_VAL, next = mss_round_step(axis.finest);
    while (next <= axis.coarsest) {
        const double size = next, x = place_size(axis, size);
        next = mss_round_step(2.6 * size);
        if (x < 0 || x < labelled + LABEL_ROOM)
            continue;
        mss_draw_line(output, x, 0, 0, MSS_CHART_HEIGHT + 4, "rule");
        mss_draw_text(output, x, MSS_CHART_HEIGHT + 18, "note middle", MSS_NUMBER(size));
        labelled = x;
    }
    mss_draw_text(output, MSS_CHART_WIDTH / 2.0, MSS_CHART_HEIGHT + 36, "note middle",
                  "Sieve size");
}

static void draw_achieved(mss_output *output, const mss_specimen *specimen, size_axis axis) {
    const double step = (double)MSS_CHART_WIDTH / CURVE_POINTS;
    double masses[CURVE_POINTS + 1] = {0}, passed = 0;
    for (size_t i = 0; i < specimen->grains.count; i++)
        masses[(size_t)ceil(place_size(axis, size_of(specimen, i)) / step)] +=
            mss_template_mass(mss_specimen_template(specimen, i), specimen->grains.poses[i].scale);
    mss_print(output, "<polyline class=\"curve\" points=\"");
    for (int i = 0; i <= CURVE_POINTS; i++) {
        passed += 100 * masses[i] / specimen->info.mass;
        mss_print(output, "%s%s,%s", i ? " " : "", MSS_PIXELS(i * step),
                  MSS_PIXELS(place_percent(passed)));
    }
    mss_print(output, "\"/>\n");
}

static void draw_asked(mss_output *output, const mss_grading *grading, size_axis axis) {
    mss_print(output, "<g fill=\"none\" stroke=\"" MSS_TARGET_COLOUR "\" stroke-width=\"1.5\">\n"
                      "<polyline stroke-dasharray=\"4 4\" points=\"");
    for (size_t k = 0; k < grading->count; k++)
        mss_print(output, "%s%s,%s", k ? " " : "",
                  MSS_PIXELS(place_size(axis, grading->sieves[k].opening)),
                  MSS_PIXELS(place_percent(grading->sieves[k].percent_passing)));
    mss_print(output, "\"/>\n");
    for (size_t k = 0; k < grading->count; k++)
        mss_print(output, "<circle cx=\"%s\" cy=\"%s\" r=\"4\"/>\n",
                  MSS_PIXELS(place_size(axis, grading->sieves[k].opening)),
                  MSS_PIXELS(place_percent(grading->sieves[k].percent_passing)));
    mss_print(output, "<path d=\"M10 36h24\" stroke-dasharray=\"4 4\"/>\n</g>\n");
    mss_draw_text(output, 40, 40, "note", "Asked");
}

static void draw_curves(mss_output *output, const mss_specimen *specimen) {
    const size_axis axis = span_sizes(specimen);
    mss_draw_text(output, RIGHT, TOP, "heading", "Percent by mass passing");
    mss_begin_group(output, RIGHT + AXIS_ROOM, TOP + 20);
    draw_axes(output, axis);
    draw_achieved(output, specimen, axis);
    mss_draw_line(output, 10, 16, 24, 0, "curve");
    mss_draw_text(output, 40, 20, "note", "Achieved");
    if (specimen->info.sieve_count)
        draw_asked(output, &specimen->recipe.grading, axis);
    mss_print(output, "</g>\n");
}

/* ---- The page */

static void draw_figures(mss_output *output, const mss_specimen_info *info) {
    const struct {
        const char *name;
        mss_label value;
        int goal;
        bool is_hidden;
    } rows[] = {
        {"Grains", mss_label_fixed((double)info->grains, 0), .goal = MSS_GOAL_COUNT},
        {"Spheres", mss_label_fixed((double)info->spheres, 0), .goal = 0},
        {"Mass", mss_label_figure(info->mass, 4), .goal = 0},
        {"Solid fraction", mss_label_fixed(info->solid_fraction, 4),
         .goal = MSS_GOAL_SOLID_FRACTION},
        {"Coordination number", mss_label_fixed(info->coordination_number, 2),
         .is_hidden = info->pieces},
        {"Bonds a sphere", mss_label_fixed(mss_bonds_per_sphere(info), 2),
         .is_hidden = !info->pieces},
        {"Pieces", mss_label_fixed((double)info->pieces, 0), MSS_GOAL_CONNECTED, !info->pieces},
        {"Largest overlap", mss_label_figure(info->max_overlap, 2), .goal = 0},
        {"Largest miss at a sieve, in points", mss_label_fixed(info->grading_error, 2),
         MSS_GOAL_GRADING, !info->sieve_count}};
    mss_draw_text(output, RIGHT, FIGURES_TOP, "heading", "Key figures");
    mss_draw_line(output, RIGHT, FIGURES_TOP + 8, MSS_TABLE_WIDTH, 0, "axis");
    int y = FIGURES_TOP + 6 + ROW_HEIGHT;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        if (rows[i].is_hidden)
            continue;
        mss_draw_text(output, RIGHT, y, "start", rows[i].name);
        mss_draw_text(output, RIGHT + MSS_TABLE_WIDTH, y,
                      info->unmet & rows[i].goal ? "alarm end" : "end", rows[i].value.text);
        y += ROW_HEIGHT;
    }
    if (info->unmet) {
        mss_print(output, "<text x=\"%d\" y=\"%d\" class=\"alarm\">Unmet: ", RIGHT, y);
        mss_put_goals(output, info->unmet);
        mss_print(output, "</text>\n");
    }
}

void mss_draw_specimen(mss_output *output, const mss_specimen *specimen, const char *name) {
    const char *title = name ? name : "Specimen";
    mss_begin_sheet(output, title, TOP + SECTION + 14 + MSS_MARGIN);
    mss_draw_title(output, title);
    mss_print(output,
              "<text x=\"%d\" y=\"70\" class=\"note\">In a %s%s%s &#183; libmss " MSS_VERSION_STRING
              "</text>\n",
              MSS_MARGIN, specimen->container.kind == MSS_PERIODIC_BOX ? "periodic " : "",
              mss_container_name(&specimen->container),
              specimen->recipe.templates.count > 1 ? ", coloured by template" : "");
    draw_section(output, specimen);
    draw_curves(output, specimen);
    draw_figures(output, &specimen->info);
    mss_print(output, "</svg>\n");
}
