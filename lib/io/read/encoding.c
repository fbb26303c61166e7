/* Recognises and decodes UTF-8, UTF-16 and UTF-32. */
#include "io/read/encoding.h"

#include "io/read/source.h"

enum { BYTE_ORDER_MARK = 0xfeff, END_OF_FILE_MARK = 0x1a, ESCAPE = 0x1b };

static uint64_t unit_at(mss_encoding encoding, const uint8_t *bytes, size_t index) {
    return mss_load_unsigned(bytes + index * encoding.unit, encoding.unit, encoding.big_endian);
}

mss_encoding mss_encoding_detect(const uint8_t *head, size_t size) {
    static const mss_encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        const size_t count = size / wide[i].unit;
        size_t ascii = 0;
        for (size_t n = 0; n < count; n++)
            ascii += unit_at(wide[i], head, n) - 1 < 0x7f;
        if (count && (unit_at(wide[i], head, 0) == BYTE_ORDER_MARK || 2 * ascii > count))
            return wide[i];
    }
    return (mss_encoding){1, false};
}

bool mss_encoding_is_text(const uint8_t *head, size_t size) {
    const mss_encoding encoding = mss_encoding_detect(head, size);
    size_t count = size / encoding.unit;
    /* A short file may end in padding, but only after a line: a binary header is padded too. */
    size_t unpadded = count;
    while (unpadded && unit_at(encoding, head, unpadded - 1) == 0)
        unpadded--;
    for (size_t n = 0; n < unpadded; n++)
        if (unit_at(encoding, head, n) == '\n')
            count = unpadded;
    for (size_t n = 0; n < count; n++) {
        const uint64_t c = unit_at(encoding, head, n);
        if (c < '\t' || (c > '\r' && c < ' ' && c != END_OF_FILE_MARK && c != ESCAPE))
            return false;
    }
    return true;
}

size_t mss_encoding_decode(mss_encoding encoding, const uint8_t *bytes, size_t size, char *text) {
    if (encoding.unit == 1) {
        memcpy(text, bytes, size);
        return size;
    }
    char *at = text;
    for (size_t n = 0; n < size / encoding.unit; n++) {
        uint64_t c = unit_at(encoding, bytes, n);
        /* Nothing past the basic plane means anything to a reader. */
        if (c > 0xffff || (c >= 0xd800 && c < 0xe000))
            c = '?';
        if (c >= 0x800) {
            *at++ = (char)(0xe0 | c >> 12);
            *at++ = (char)(0x80 | (c >> 6 & 0x3f));
        } else if (c >= 0x80) {
            *at++ = (char)(0xc0 | c >> 6);
        }
        *at++ = (char)(c < 0x80 ? c : 0x80 | (c & 0x3f));
    }
    return (size_t)(at - text);
}

void mss_encoding_simplify(char *text) {
    static const struct {
        const char *fancy;
        char plain;
    } substitutes[] = {
        {"\xef\xbb\xbf", 0},   /* Byte-order mark. */
        {"\xe2\x80\x8b", 0},   /* Zero-width space. */
        {"\xc2\xa0", ' '},     /* No-break space. */
        {"\xa0", ' '},         /* The same in Windows code pages. */
        {"\xe2\x80\x89", ' '}, /* Thin space. */
        {"\xe2\x80\xaf", ' '}, /* Narrow no-break space. */
        {"\xe3\x80\x80", ' '}, /* Ideographic space. */
        {"\xe2\x88\x92", '-'}, /* Minus sign. */
        {"\xe2\x80\x93", '-'}, /* En dash. */
        {"\xe2\x80\x9c", '"'}, /* Curly quotes. */
        {"\xe2\x80\x9d", '"'},
    };
    const size_t count = sizeof substitutes / sizeof *substitutes;
    char *to = text;
    for (const char *from = text; *from;) {
        size_t i = (uint8_t)*from < 0x80 ? count : 0;
        while (i < count && strncmp(from, substitutes[i].fancy, strlen(substitutes[i].fancy)) != 0)
            i++;
        if (i == count) {
            *to++ = *from++;
            continue;
        }
        from += strlen(substitutes[i].fancy);
        if (substitutes[i].plain)
            *to++ = substitutes[i].plain;
    }
    *to = '\0';
}
