/* Writes SVG elements. */
#include "svg.h"

#include <stdarg.h>

FILE *svg_begin(const report *out, const char *name, const char *title, double width,
                double height) {
    FILE *svg = open_output(out, name);
    fprintf(svg,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%.0f' height='%.0f' "
            "viewBox='0 0 %.0f %.0f' font-family='Helvetica,Arial,sans-serif' font-size='13' "
            "fill='" INK
            "'>\n<title>%s</title>\n<rect width='100%%' height='100%%' fill='#fff'/>\n",
            width, height, width, height, title);
    return svg;
}

void svg_end(const report *out, FILE *svg) {
    fputs("</svg>\n", svg);
    close_output(out, svg);
}

void svg_text(FILE *svg, double x, double y, const char *anchor, const char *format, ...) {
    fprintf(svg, "<text x='%.1f' y='%.1f' text-anchor='%s'>", x, y, anchor);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(svg, format, arguments);
    va_end(arguments);
    fputs("</text>\n", svg);
}

void svg_line(FILE *svg, double x1, double y1, double x2, double y2, const char *colour,
              const char *style) {
    fprintf(svg, "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s' %s/>\n", x1, y1, x2, y2, colour,
            style);
}

void svg_circle(FILE *svg, double x, double y, double radius, const char *fill, const char *stroke,
                const char *style) {
    fprintf(svg, "<circle cx='%.1f' cy='%.1f' r='%.1f' fill='%s' stroke='%s' %s/>\n", x, y, radius,
            fill, stroke, style);
}
