/* Numbers as a reader likes them, whatever the locale, and the text and lines that carry them. */
#include "io/write/sheet/sheet.h"

#include <stdlib.h>
#include <string.h>

#define MINUS "&#8722;"

mss_label mss_label_fixed(double value, int decimals) {
    const double unit = pow(10, decimals), whole = floor(round(value * unit) / unit);
    const double fraction = fmod(round(value * unit), unit);
    mss_label label;
    snprintf(label.text, sizeof label.text, "%s%s%.*d", MSS_EXACT(whole), decimals ? "." : "",
             MSS_MIN(decimals, 9), (int)fraction);
    return label;
}

mss_label mss_label_figure(double value, int digits) {
    if (value == 0)
        return (mss_label){"0"};
    char rounded[sizeof(mss_number)];
    snprintf(rounded, sizeof rounded, "%.*e", digits - 1, value);
    const int exponent = (int)strtol(strrchr(rounded, 'e') + 1, NULL, 10);
    if (exponent >= -3 && exponent < 6)
        return mss_label_fixed(value, MSS_MAX(digits - 1 - exponent, 0));
    mss_label label;
    snprintf(label.text, sizeof label.text,
             "%.20s&#215;10<tspan dy=\"-5\" font-size=\"9\">%s%d</tspan>",
             mss_label_fixed(value / pow(10, exponent), digits - 1).text, exponent < 0 ? MINUS : "",
             abs(exponent));
    return label;
}

mss_label mss_label_percent(double fraction, bool with_sign) {
    const double size = 100 * fabs(fraction);
    const char *sign = size < 0.05 || !with_sign ? "" : fraction < 0 ? MINUS : "+";
    mss_label label;
    snprintf(label.text, sizeof label.text, "%s%.30s%%", sign, mss_label_fixed(size, 1).text);
    return label;
}

double mss_round_step(double limit) {
    const double power = pow(10, floor(log10(limit)));
    return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

void mss_draw_text(mss_output *output, double x, double y, const char *classes, const char *text) {
    mss_print(output, "<text x=\"%s\" y=\"%s\" class=\"%s\">%s</text>\n", MSS_PIXELS(x),
              MSS_PIXELS(y), classes, text);
}

void mss_draw_line(mss_output *output, double x, double y, double across, double down,
                   const char *classes) {
    mss_print(output, "<path d=\"M%s %sl%s %s\" class=\"%s\"/>\n", MSS_PIXELS(x), MSS_PIXELS(y),
              MSS_PIXELS(across), MSS_PIXELS(down), classes);
}

void mss_draw_disc(mss_output *output, double x, double y, double radius, const char *colour) {
    mss_print(output,
              "<circle cx=\"%s\" cy=\"%s\" r=\"%s\" fill=\"%s\" fill-opacity=\"0.25\" "
              "stroke=\"%s\" stroke-width=\"0.6\"/>\n",
              MSS_PIXELS(x), MSS_PIXELS(y), MSS_PIXELS(radius), colour, colour);
}
