/* Escapes text for JSON, XML and comment lines. */
#include "io/write/text.h"

#include "base/number.h"

#include <string.h>

enum { REPLACEMENT = 0xfffd, NAME_LINE_LIMIT = 160 };

typedef struct character {
    uint32_t code;
    const char *bytes; /* Valid UTF-8. */
    size_t size;
} character;

/* Takes one character from the text, or one byte if no valid character starts there. */
static character take(const char **text) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const char *start = (*text)++;
    const unsigned char *bytes = (const unsigned char *)start;
    if (bytes[0] < 0x80)
        return (character){bytes[0], start, 1};

    const size_t size = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    uint32_t code = bytes[0] & (0x7fU >> size);
    size_t read = 1;
    for (; read < size && (bytes[read] & 0xc0) == 0x80; read++)
        code = code << 6 | (bytes[read] & 0x3f);
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || read < size || code < smallest[size] ||
        code > 0x10ffff || surrogate)
        return (character){REPLACEMENT, "\xef\xbf\xbd", 3};
    *text = start + size;
    return (character){code, start, size};
}

/* With Unicode's line and paragraph separators, at which some readers split lines. */
static bool is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029;
}

void mss_put_numbers(mss_output *output, const double *values, int count, const char *separator) {
    for (int i = 0; i < count; i++) {
        const mss_number number = mss_number_text(values[i], 0);
        mss_put(output, separator, i ? strlen(separator) : 0);
        mss_put(output, number.text, strlen(number.text));
    }
}

void mss_put_goals(mss_output *output, int goals) {
    for (int goal = 1; mss_goal_name((mss_goal)goal); goal *= 2)
        if (goals & goal)
            mss_print(output, "%s%s", goals & (goal - 1) ? " " : "", mss_goal_name((mss_goal)goal));
}

void mss_put_json_string(mss_output *output, const char *text) {
    mss_print(output, "\"");
    while (*text) {
        const character next = take(&text);
        if (next.code == '"' || next.code == '\\')
            mss_print(output, "\\%c", (int)next.code);
        else if (is_control(next.code))
            mss_print(output, "\\u%04x", (unsigned)next.code);
        else
            mss_put(output, next.bytes, next.size);
    }
    mss_print(output, "\"");
}

/* Puts a space for each control character, and a reference for each of `reserved`. */
static void put_plain(mss_output *output, const char *text, size_t limit, const char *reserved) {
    for (size_t size = 0; *text;) {
        const character next = take(&text);
        if ((size += next.size) > limit) {
            mss_print(output, "...");
            return;
        }
        if (is_control(next.code) || next.code == 0xfffe || next.code == 0xffff)
            mss_print(output, " ");
        else if (strchr(reserved, *next.bytes))
            mss_print(output, "&#%u;", (unsigned)next.code);
        else
            mss_put(output, next.bytes, next.size);
    }
}

void mss_put_xml_text(mss_output *output, const char *text, size_t limit) {
    put_plain(output, text, limit, "<>&\"'");
}

void mss_put_name_line(mss_output *output, const char *prefix, const char *name) {
    if (!name)
        return;
    /* The closing quote keeps a final ampersand from continuing the line. */
    mss_print(output, "%s\"", prefix);
    put_plain(output, name, NAME_LINE_LIMIT, "");
    mss_print(output, "\"\n");
}

void mss_put_plain_name(mss_output *output, const char *name) {
    enum { LONGEST = 48 };
    mss_print(output, "%s", name ? "" : "clump");
    for (size_t i = 0; name && name[i] && i < LONGEST; i++) {
        const char c = name[i];
        const bool is_plain =
            (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
        mss_print(output, "%c", is_plain ? c : '_');
    }
}
