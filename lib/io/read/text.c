/* Decodes a source a window at a time, and cuts it into lines. */
#include "io/read/text.h"

#include "base/memory.h"

#include <stdarg.h>

enum {
    DETECTION_BYTES = 256,
    MAX_PADDING = 512, /* NULs that a writer may leave at the end, as when it fills a sector. */
    MAX_QUOTED_BREAKS = 64,
    MAX_LINE = 1 << 27
};

void mss_text_set_error(const mss_text *text, const char *format, ...) {
    if (text->status != MSS_OK)
        return;
    char cause[MSS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    mss_set_error(text->context, "line %zu: %s", text->line, cause);
}

static bool is_ascii(const char *characters, size_t count) {
    uint8_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits |= (uint8_t)characters[i];
    return bits < 0x80;
}

static uint64_t undecoded(const mss_text *text) {
    return text->source->size - text->decoded;
}

/* Moves the unscanned text to the front of the buffer, and decodes more behind it. */
static mss_status refill(mss_text *text) {
    const size_t kept = text->end - text->start;
    const size_t count = (size_t)MSS_MIN(undecoded(text), MSS_SOURCE_WINDOW);
    if (kept > MAX_LINE)
        return MSS_TEXT_FAIL(text, "the line is over %d MB long; check that this is the right file",
                             MAX_LINE >> 20);
    const uint8_t *bytes;
    MSS_TRY(mss_source_view(text->source, text->decoded, count, &bytes));
    MSS_TRY(MSS_RESERVE(text->context, text->buffer, text->capacity, kept + 2 * count + 1));
    if (text->start)
        memmove(text->buffer, text->buffer + text->start, kept);

    const size_t added = mss_encoding_decode(text->encoding, bytes, count, text->buffer + kept);
    text->ascii = text->ascii && is_ascii(text->buffer + kept, added);
    text->decoded += count;
    text->start = 0;
    text->end = kept + added;
    text->buffer[text->end] = '\0';
    return MSS_OK;
}

/* Ends the text at a NUL, `length` characters into the line, if only padding follows. */
static mss_status drop_padding(mss_text *text, size_t length) {
    if (undecoded(text) && undecoded(text) <= MAX_PADDING)
        MSS_TRY(refill(text));
    const size_t first = text->start + length;
    bool padding = !undecoded(text) && text->end - first <= MAX_PADDING;
    for (size_t i = first; padding && i < text->end; i++)
        padding = !text->buffer[i];
    if (!padding)
        return MSS_TEXT_FAIL(text, "the text gives way to NUL bytes; the file is damaged or "
                                   "truncated, so copy or export it again");
    text->end = first;
    return MSS_OK;
}

/* Brings the next line into the buffer, up to the first line end from `length` characters on. */
static mss_status measure_line(mss_text *text, size_t *length) {
    for (;;) {
        *length += strcspn(text->buffer + text->start + *length, "\r\n");
        const size_t stop = text->start + *length;
        if (stop < text->end)
            return text->buffer[stop] ? MSS_OK : drop_padding(text, *length);
        if (!undecoded(text))
            return MSS_OK;
        MSS_TRY(refill(text));
    }
}

/* Whether a quoted cell is open after these characters. A quote within a cell, as in 3/4" gravel,
 * opens nothing. */
static bool ends_in_quotes(const char *line, size_t length) {
    bool open = false, may_open = true;
    for (size_t i = 0; i < length && *line != '#'; i++) {
        const bool toggles = line[i] == '"' && (open || may_open);
        open ^= toggles;
        may_open = toggles || strchr(",;\t|", line[i]);
    }
    return open;
}

/* The same for a line that may have quoted line ends in it, which are counted in `joined`. */
static mss_status measure_record(mss_text *text, size_t *length, size_t *joined) {
    MSS_TRY(measure_line(text, length));
    for (int breaks = 0; text->quotes && ends_in_quotes(text->buffer + text->start, *length);) {
        char *end = text->buffer + text->start + *length;
        if (!*end || ++breaks > MAX_QUOTED_BREAKS)
            return MSS_TEXT_FAIL(text, "a quoted cell is not closed; add the closing quote, and "
                                       "check that the file is not truncated");
        *joined += *end == '\n';
        *end = ' ';
        MSS_TRY(measure_line(text, length));
    }
    return MSS_OK;
}

/* Takes the next line, which may be blank. */
static bool take_line(mss_text *text) {
    size_t length = 0, joined = 0;
    text->line++;
    text->status = measure_record(text, &length, &joined);
    text->line += joined;
    if (text->status != MSS_OK || text->start == text->end) {
        text->line--;
        return false;
    }
    char *line = text->buffer + text->start;
    const char ending = line[length];
    text->line -= text->line_end == '\r' && ending == '\n' && length == 0;
    text->line_end = ending;
    text->start += length + (ending != '\0');
    line[length] = '\0';

    char *comment = text->comments ? memchr(line, '#', length) : NULL;
    /* Old Microsoft libraries print a NaN as 1.#QNAN, which must not pass for 1. */
    if (comment && !(comment > line && comment[-1] == '.'))
        *comment = '\0';
    if (!text->ascii)
        mss_encoding_simplify(line);
    text->at = line;
    return true;
}

bool mss_text_next_line(mss_text *text) {
    while (text->status == MSS_OK && take_line(text))
        for (const char *c = text->at; *c; c++)
            if (!mss_is_space(*c))
                return true;
    text->at = "";
    return false;
}

uint64_t mss_text_offset(const mss_text *text) {
    const bool feed_follows = text->line_end == '\r' && text->buffer[text->start] == '\n';
    return text->decoded - (text->end - text->start) + feed_follows;
}

static mss_status begin(mss_text *text) {
    const size_t count = (size_t)MSS_MIN(text->source->size, DETECTION_BYTES);
    const uint8_t *head;
    MSS_TRY(mss_source_view(text->source, 0, count, &head));
    text->encoding = mss_encoding_detect(head, count);
    MSS_TRY(MSS_RESERVE(text->context, text->buffer, text->capacity, DETECTION_BYTES));
    return refill(text);
}

mss_status mss_text_parse(mss_source *source, mss_text_parser parser, void *result) {
    mss_text text = {.context = source->context, .source = source, .at = "", .ascii = true};
    mss_status status = begin(&text);
    if (status == MSS_OK)
        status = parser(&text, result);
    free(text.buffer);
    return text.status != MSS_OK ? text.status : status;
}

static mss_status fail_word(const mss_text *text, mss_word word, const char *what) {
    if (!word.length)
        return MSS_TEXT_FAIL(text, "%s is missing; %s", what,
                             text->start == text->end && !undecoded(text)
                                 ? "the file seems truncated, so copy or export it again"
                                 : "complete the line, or export the file again");
    const bool commas = memchr(word.start, ',', word.length);
    return MSS_TEXT_FAIL(text, "%s is not %s; %s", MSS_QUOTE(word), what,
                         commas ? "a comma is read only as a decimal comma, so remove whatever "
                                  "divides thousands or values"
                                : "correct it, or export the file again");
}

mss_status mss_text_number(mss_text *text, mss_word word, double *value) {
    char mark;
    if (!mss_word_number(word, value, &mark))
        return fail_word(text, word, word.length ? "a finite number" : "a number");
    if (mark && text->decimal_mark && mark != text->decimal_mark)
        return MSS_TEXT_FAIL(text,
                             "%s mixes decimal commas with decimal points, so one of them may "
                             "divide thousands; write all numbers one way, without grouping",
                             MSS_QUOTE(word));
    if (mark)
        text->decimal_mark = mark;
    return MSS_OK;
}

mss_status mss_text_count(const mss_text *text, mss_word word, const char *what, uint64_t *value) {
    int64_t integer;
    if (!mss_word_integer(word, &integer)) {
        /* NumPy's savetxt() writes integers as 3.000e+00. */
        double real;
        char mark;
        if (!mss_word_number(word, &real, &mark) || mark == ',' || fabs(real) > 0x1p53 ||
            real != floor(real))
            return fail_word(text, word, what);
        integer = (int64_t)real;
    }
    *value = (uint64_t)integer;
    return integer < 0 ? fail_word(text, word, what) : MSS_OK;
}
