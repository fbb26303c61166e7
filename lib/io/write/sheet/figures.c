/* The proof sheet's tables of key figures. */
#include "io/write/sheet/sheet.h"

enum { ROW_HEIGHT = 20, COLUMN_WIDTH = 96, HALF_WIDTH = 205 };
enum { FULL_WIDTH = MSS_SHEET_WIDTH - 2 * MSS_MARGIN, SHAPE_COLUMN_WIDTH = 92 };

/* Column 0 is the rightmost. */
static void draw_cell(mss_output *output, int column, double y, const char *classes,
                      const char *text) {
    mss_draw_text(output, MSS_TABLE_WIDTH - column * COLUMN_WIDTH, y, classes, text);
}

static double draw_bodies(mss_output *output, const mss_measurements *found, bool compared,
                          const mss_space *space) {
    const mss_mass_properties *target = &found->target, *clump = &found->clump;
    const struct {
        const char *label;
        double target, clump;
    } rows[] = {
        {space->measure, target->volume, clump->volume},
        {"Mass", target->mass, clump->mass},
        {"Least moment", target->principal_moments[0], clump->principal_moments[0]},
        {"Middle moment", target->principal_moments[1], clump->principal_moments[1]},
        {space->dimensions == 2 ? "Polar moment" : "Greatest moment", target->principal_moments[2],
         clump->principal_moments[2]},
        {"Bounding radius", target->bounding_radius, clump->bounding_radius},
    };
    mss_draw_text(output, 0, 0, "heading", "Mass properties");
    draw_cell(output, compared, 0, "note end", "Clump");
    if (compared) {
        draw_cell(output, 2, 0, "note end", "Target");
        draw_cell(output, 0, 0, "note end", "Difference");
    }
    mss_draw_line(output, 0, 8, MSS_TABLE_WIDTH, 0, "axis");
    double y = 6;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        y += ROW_HEIGHT;
        mss_draw_text(output, 0, y, "start", rows[i].label);
        draw_cell(output, compared, y, "end", mss_label_figure(rows[i].clump, 4).text);
        if (compared) {
            draw_cell(output, 2, y, "end", mss_label_figure(rows[i].target, 4).text);
            draw_cell(output, 0, y, "end",
                      mss_label_percent(rows[i].clump / rows[i].target - 1, true).text);
        }
    }
    return y;
}

typedef struct entry {
    const char *label;
    mss_label value;
    bool alarming;
} entry;

/* In two columns. */
static void draw_entries(mss_output *output, double top, const char *heading, const entry *entries,
                         int count) {
    mss_draw_text(output, 0, top, "heading", heading);
    mss_draw_line(output, 0, top + 8, MSS_TABLE_WIDTH, 0, "axis");
    const int rows = (count + 1) / 2;
    for (int i = 0; i < count; i++) {
        const double x = i < rows ? 0 : MSS_TABLE_WIDTH - HALF_WIDTH;
        const double y = top + 6 + ROW_HEIGHT * (i % rows + 1);
        mss_draw_text(output, x, y, "start", entries[i].label);
        mss_draw_text(output, x + HALF_WIDTH, y, entries[i].alarming ? "alarm end" : "end",
                      entries[i].value.text);
    }
}

/* A length that is mere rounding beside the clump's size reads as 0. */
static mss_label length_label(double length, double size) {
    return mss_label_figure(length > 1e-9 * size ? length : 0, 3);
}

void mss_draw_figures(mss_output *output, const mss_write_request *request,
                      const mss_measurements *found) {
    const mss_member *clump = &request->member;
    const double smallest = mss_least_radius(clump->spheres, clump->count),
                 largest = mss_greatest_radius(clump->spheres, clump->count);
    const mss_fit *fit = &found->fit;
    const entry entries[] = {
        {"Target covered", mss_label_percent(fit->covered, false), false},
        {"Outside the target", mss_label_percent(fit->outside, false), false},
        {"Largest gap", length_label(fit->max_gap, largest), false},
        {"Largest protrusion", length_label(fit->max_protrusion, largest), false},
        {"Centroid offset", length_label(fit->centroid_error, largest), false},
        {"Smallest radius", mss_label_figure(smallest, 3), false},
        {"Largest radius", mss_label_figure(largest, 3), false},
        {"Connected pieces", mss_label_fixed((double)fit->pieces, 0), fit->pieces > 1},
        {"Contact bias, grain", mss_label_percent(found->contact.grain_bias, true), false},
        {"Contact RMS, grain", mss_label_percent(found->contact.grain_rms, false), false},
        {"Contact bias, wall", mss_label_percent(found->contact.wall_bias, true), false},
        {"Contact RMS, wall", mss_label_percent(found->contact.wall_rms, false), false},
    };
    const int of_fit = 5, of_contact = 4, all = sizeof entries / sizeof *entries;
    const int count = found->contact.size ? all : all - of_contact;
    const double top = draw_bodies(output, found, request->target, clump->space) + 36;
    if (request->target)
        draw_entries(output, top, "Fit", entries, count);
    else
        draw_entries(output, top, "Spheres", entries + of_fit, count - of_fit);
}

/* A row under the headings, or the headings if `shape` is NULL. */
static void draw_shape(mss_output *output, double y, const char *name,
                       const mss_descriptors *shape) {
    static const char *const headings[] = {"Long",       "Intermediate", "Short",
                                           "Sieve size", "Elongation",   "Flatness",
                                           "Sphericity", "Convexity",    "Zingg class"};
    const int count = sizeof headings / sizeof *headings, lengths = 4;
    const mss_descriptors own = shape ? *shape : (mss_descriptors){.size = 0};
    const double values[] = {own.axes[0],    own.axes[1],  own.axes[2],    own.sieve_size,
                             own.elongation, own.flatness, own.sphericity, own.convexity};
    mss_draw_text(output, 0, y, shape ? "start" : "heading", name);
    for (int i = 0; i < count; i++)
        mss_draw_text(output, FULL_WIDTH - (count - 1 - i) * SHAPE_COLUMN_WIDTH, y,
                      shape ? "end" : "note end",
                      !shape          ? headings[i]
                      : i < lengths   ? mss_label_figure(values[i], 4).text
                      : i + 1 < count ? mss_label_fixed(values[i], 3).text
                                      : own.zingg_class);
}

void mss_draw_descriptors(mss_output *output, const mss_measurements *found) {
    double y = 6;
    draw_shape(output, 0, "Shape", NULL);
    mss_draw_line(output, 0, 8, FULL_WIDTH, 0, "axis");
    if (found->target_shape.size)
        draw_shape(output, y += ROW_HEIGHT, "Target", &found->target_shape);
    draw_shape(output, y + ROW_HEIGHT, "Clump", &found->clump_shape);
}
