/* The one way to scan text: lines, words and numbers, in any encoding and with any line ends. */
#ifndef MSS_IO_READ_TEXT_H
#define MSS_IO_READ_TEXT_H

#include "base/vector.h"
#include "io/read/encoding.h"
#include "io/read/source.h"
#include "io/read/word.h"

typedef struct mss_text {
    mss_context *context;
    mss_source *source;
    const char *at; /* The rest of the current line, as a string. */
    size_t line;    /* Its number, from 1. */
    bool comments;  /* Set this to have # end a line. */
    bool quotes;    /* Set this to have a quoted cell run on over line ends, which become spaces. */
    char decimal_mark; /* The one that numbers have used so far, or 0. */

    /* A failure to read looks like the end of the text, and later outranks the parser's verdict. */
    mss_status status;
    mss_encoding encoding;
    uint64_t decoded; /* Bytes of the source. */
    char *buffer;     /* Holds decoded text, of which [start, end) is yet to be scanned. */
    size_t start, end, capacity;
    bool ascii;    /* Whether everything decoded so far is. */
    char line_end; /* The current line's first, or 0. A feed may follow a carriage return. */
} mss_text;

/* Runs a parser on a source, starting before its first line. */
typedef mss_status (*mss_text_parser)(mss_text *text, void *result);
mss_status mss_text_parse(mss_source *source, mss_text_parser parser, void *result);

/* Moves to the next line that is not blank, if there is one. Earlier words become invalid. */
bool mss_text_next_line(mss_text *text);

/* Whether the text ends in the current line with no line end, as a truncated one would. */
static inline bool mss_text_is_cut(const mss_text *text) {
    return !text->line_end;
}

/* The offset in the source of what follows the current line, for text of one byte a unit. */
uint64_t mss_text_offset(const mss_text *text);

/* The next word of the line, which is empty at the line's end. */
static inline mss_word mss_text_word(mss_text *text) {
    const char *start = text->at;
    while (mss_is_space(*start))
        start++;
    const char *end = start;
    while ((uint8_t)*end > ' ')
        end++;
    text->at = end;
    return (mss_word){start, (size_t)(end - start)};
}

/* The next word of this line or a later one, which is empty at the text's end. */
static inline mss_word mss_text_any_word(mss_text *text) {
    const mss_word word = mss_text_word(text);
    return word.length || !mss_text_next_line(text) ? word : mss_text_word(text);
}

/* Reports a malformed file at the current line. */
#define MSS_TEXT_FAIL(text, ...) (mss_text_set_error(text, __VA_ARGS__), MSS_ERROR_FORMAT)
void mss_text_set_error(const mss_text *text, const char *format, ...) MSS_PRINTF(2, 3);

/* Converts a word, or reports why not. All numbers in a file must use the same decimal mark. */
mss_status mss_text_number(mss_text *text, mss_word word, double *value);

/* The same for a count or an index, which `what` names, as in "a vertex index". */
mss_status mss_text_count(const mss_text *text, mss_word word, const char *what, uint64_t *value);

/* Reads three numbers, from the words that `next` gives. */
static inline mss_status mss_text_point(mss_text *text, mss_word (*next)(mss_text *), vec3 *point) {
    for (int a = 0; a < 3; a++)
        MSS_TRY(mss_text_number(text, next(text), &point->at[a]));
    return MSS_OK;
}

#endif
