/* Decodes a source a window at a time, and cuts it into lines. */
#include "io/read/text.h"

#include "base/memory.h"

#include <stdarg.h>

enum {
    DETECTION_BYTES = 256,
    MAX_PADDING = 512, /* NULs that a writer may leave at the end, as when it fills a sector. */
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
    if (!text->decoded)
        text->encoding = mss_encoding_detect(bytes, MSS_MIN(count, DETECTION_BYTES));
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

/* Brings the whole of the next line into the buffer. */
static mss_status measure_line(mss_text *text, size_t *length) {
    for (*length = 0;;) {
        *length += strcspn(text->buffer + text->start + *length, "\r\n");
        const size_t stop = text->start + *length;
        if (stop < text->end)
            return text->buffer[stop] ? MSS_OK : drop_padding(text, *length);
        if (!undecoded(text))
            return MSS_OK;
        MSS_TRY(refill(text));
    }
}

/* Takes the next line, which may be blank. */
static bool take_line(mss_text *text) {
    size_t length;
    text->line++;
    text->status = measure_line(text, &length);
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

mss_status mss_text_parse(mss_source *source, mss_text_parser parser, void *result) {
    mss_text text = {.context = source->context, .source = source, .at = "", .ascii = true};
    mss_status status = refill(&text);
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
                         commas ? "a comma is read only as a decimal comma, so remove any that "
                                  "divide thousands or values"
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
