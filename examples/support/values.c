/* Reads values strictly. Zero asks the library for a default, so where it means nothing else it is
 * refused here; the library checks the other bounds. */
#include "support/values.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

bool scan_real(const char **text, char end, double *value) {
    char *stop;
    errno = 0;
    *value = strtod(*text, &stop);
    const bool good = stop != *text && *stop == end && !errno && isfinite(*value);
    *text = stop + 1;
    return good;
}

bool scan_whole(const char **text, char end, size_t least, size_t most, size_t *value) {
    char *stop;
    errno = 0;
    const unsigned long long whole = strtoull(*text, &stop, 10);
    const bool good = isdigit((unsigned char)**text) && *stop == end && !errno;
    *text = stop + 1;
    *value = (size_t)whole;
    return good && whole >= least && whole <= most;
}

int find_word(const char *words, const char *text, size_t length) {
    for (int index = 0; *words; index++) {
        const size_t size = strcspn(words, "|");
        if (size == length && strncmp(words, text, length) == 0)
            return index;
        words += size + (words[size] == '|');
    }
    return -1;
}

/* The place is an int or an enum. */
bool choose_word(const char *words, int first, const char *text, void *place) {
    const int index = find_word(words, text, strlen(text)), value = first + index;
    memcpy(place, &value, sizeof value);
    return index >= 0;
}

const char *read_flag(const char *text, void *place) {
    *(int *)place = 1;
    return text ? "no value" : NULL;
}

static bool scan_int(const char *text, size_t least, int *value) {
    size_t whole;
    const bool good = scan_whole(&text, '\0', least, INT_MAX, &whole);
    *value = good ? (int)whole : 0;
    return good;
}

const char *read_small_count(const char *text, void *place) {
    return scan_int(text, 1, place) ? NULL : "a whole number from 1 to 2147483647";
}

const char *read_threads(const char *text, void *place) {
    return scan_int(text, 0, place) ? NULL : "a number of threads, or 0 for all cores";
}

const char *read_count(const char *text, void *place) {
    return scan_whole(&text, '\0', 1, SIZE_MAX, place) ? NULL : "a positive whole number";
}

const char *read_bytes(const char *text, void *place) {
    static const char units[] = "KMGT";
    const char *const expected = "a number of bytes, such as 500M or 8G";
    const char *suffix = text + strspn(text, "0123456789.");
    const char *unit = *suffix ? strchr(units, toupper((unsigned char)*suffix)) : NULL;
    double bytes;
    if (!scan_real(&text, unit ? *suffix : '\0', &bytes))
        return expected;
    if (unit && *text && find_word("B|b", text, strlen(text)) < 0)
        return expected;
    bytes *= unit ? pow(1000, (double)(unit - units + 1)) : 1;
    if (bytes < 1)
        return expected;
    *(size_t *)place = bytes < (double)SIZE_MAX ? (size_t)bytes : SIZE_MAX;
    return NULL;
}

const char *read_positive(const char *text, void *place) {
    return scan_real(&text, '\0', place) && *(double *)place > 0 ? NULL : "a positive number";
}

const char *read_non_negative(const char *text, void *place) {
    return scan_real(&text, '\0', place) && *(double *)place >= 0 ? NULL : "a number of 0 or more";
}

const char *read_point(const char *text, void *place) {
    for (int a = 0; a < 3; a++)
        if (!scan_real(&text, a < 2 ? ',' : '\0', (double *)place + a))
            return "three numbers, as in 0,1.5,-2";
    return NULL;
}

const char *read_text(const char *text, void *place) {
    *(const char **)place = text;
    return NULL;
}

const char *read_path(const char *text, void *place) {
    return *text ? read_text(text, place) : "a path";
}
