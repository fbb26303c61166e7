/* Prints with the C library, then undoes whatever the locale did to the decimal point. */
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

mss_number mss_number_text(double value, int digits) {
    mss_number number;
    snprintf(number.text, sizeof number.text, "%.*g", digits ? digits : 15, value);
    if (!isfinite(value))
        return number;
    if (!digits && strtod(number.text, NULL) != value)
        snprintf(number.text, sizeof number.text, "%.17g", value);

    char *point = number.text + strspn(number.text, "-0123456789");
    if (*point && *point != 'e') {
        const char *fraction = point + strcspn(point, "0123456789");
        *point = '.';
        memmove(point + 1, fraction, strlen(fraction) + 1);
    }
    return number;
}
