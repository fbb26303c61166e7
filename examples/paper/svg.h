/* The few SVG elements that the figures share. Positions are in pixels, with y downwards. */
#ifndef PAPER_SVG_H
#define PAPER_SVG_H

#include "report.h"

#define INK "#222"

/* Markup for text. */
#define ITALIC(text) "<tspan font-style='italic'>" text "</tspan>"
#define LOWERED(text) "<tspan dy='3' font-size='10'>" text "</tspan>"

FILE *svg_begin(const report *out, const char *name, const char *title, double width,
                double height);
void svg_end(const report *out, FILE *svg);

/* `anchor` is "start", "middle" or "end". */
PRINTF_LIKE(5, 6)
void svg_text(FILE *svg, double x, double y, const char *anchor, const char *format, ...);

/* `style` holds further attributes. */
void svg_line(FILE *svg, double x1, double y1, double x2, double y2, const char *colour,
              const char *style);
void svg_circle(FILE *svg, double x, double y, double radius, const char *fill, const char *stroke,
                const char *style);

#endif
