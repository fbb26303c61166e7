/* Prints with the C library, then undoes whatever the locale did to the decimal point. Exact
 * numbers of ordinary size fill most files, and get the same text much sooner from integer
 * arithmetic. */
#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__SIZEOF_INT128__) && FLT_EVAL_METHOD == 0
__extension__ typedef unsigned __int128 wide;

static uint64_t power(uint64_t base, int exponent) {
    uint64_t result = 1;
    for (; exponent; exponent /= 2, base *= base)
        result *= exponent % 2 ? base : 1;
    return result;
}

/* A size times 10^decimals, rounded to even. That is 5^decimals, which fits in 64 bits, and a
 * shift.
 */
static uint64_t shifted_digits(double size, int decimals) {
    int exponent;
    const wide product = (uint64_t)(0x1p53 * frexp(size, &exponent)) * (wide)power(5, decimals);
    const int shift = 53 - exponent - decimals;
    const wide half = (wide)1 << (shift - 1);
    return (uint64_t)((product + half - 1 + (product >> shift & 1)) >> shift);
}

/* As %g would, for digits whose first stands for 10^exponent. */
static void lay_out(char *text, uint64_t digits, int count, int exponent) {
    for (; digits % 10 == 0; digits /= 10)
        count--;
    const int point = exponent < -4 ? 0 : exponent; /* The digit that it follows. */
    const int zeros = point < 0 ? -point : 0, whole = point < 0 ? 1 : point + 1;
    const int length = zeros + count, places = length > whole ? length : whole;
    for (int place = places - 1; place >= 0; place--) {
        text[place + (place >= whole)] = (char)('0' + (place < length ? digits % 10 : 0));
        digits /= place < length ? 10 : 1;
    }
    text[whole] = '.';
    text += places + (places > whole);
    if (exponent < -4)
        memcpy(text, (char[]){'e', '-', '0', (char)('0' - exponent), '\0'}, 5);
    else
        *text = '\0';
}

/* Returns whether the value is in the range that it can print. */
static bool print_exactly(double value, char *text) {
    static const double tens[] = {1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1e0, 1e1, 1e2, 1e3};
    const double size = fabs(value);
    if (!(size >= 1e-8 && size < 1e4))
        return false;
    int exponent = -8;
    for (size_t i = 0; i < sizeof tens / sizeof *tens; i++)
        exponent += size >= tens[i];
    /* A quotient of two exact doubles is what reading the digits back would give. */
    const int decimals = 14 - exponent;
    const uint64_t few = shifted_digits(size, decimals);
    const bool are_enough = (double)few / ldexp((double)power(5, decimals), decimals) == size;
    *text = '-';
    lay_out(text + (value < 0), are_enough ? few : shifted_digits(size, decimals + 2),
            are_enough ? 15 : 17, exponent);
    return true;
}
#else
static bool print_exactly(double value, char *text) {
    (void)value, (void)text;
    return false;
}
#endif

mss_number mss_number_text(double value, int digits) {
    mss_number number;
    if (!digits && print_exactly(value, number.text))
        return number;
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
