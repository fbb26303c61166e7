/* Reads a sieve curve, as laboratories and their spreadsheets save it. */
#include "base/memory.h"
#include "base/number.h"
#include "io/read/kind.h"
#include "io/read/sieve_columns.h"
#include "io/read/table_layout.h"
#include "packing/grow/grading.h"

enum { MOST_SIEVES = 2000 };

typedef struct row {
    mss_reading cells[2]; /* The opening and what passes, until the table shows otherwise. */
    double values[2];
} row;

typedef struct analysis {
    mss_sieve_header header;
    row *rows;
    size_t count, capacity;
    size_t doubtful_line; /* The last title with a number in it, unless a header followed. */
} analysis;

static bool names_columns(const mss_sieve_header *header) {
    return header->opening_place != header->passing_place;
}

/* Headings of several words between blanks tell only of their order. */
static bool gives_places(const mss_sieve_header *header) {
    return names_columns(header) && header->width > 2 && header->separator != ' ';
}

static const mss_reading *reading_at(const mss_readings *line, size_t place) {
    static const mss_reading empty = {.cell = {"", 0}};
    for (size_t i = 0; i < line->count; i++)
        if (line->all[i].place == place)
            return &line->all[i];
    return &empty;
}

static void warn_of_line(const mss_text *text, size_t line) {
    mss_warn(text->context,
             "ignored line %zu of the sieve curve, which lacks a size or a percentage", line);
}

static mss_status add_row(mss_text *text, const mss_reading *opening, const mss_reading *passing,
                          analysis *read) {
    const mss_sieve_header *header = &read->header;
    if (header->names_retained && !header->curves)
        return MSS_TEXT_FAIL(text, "the table gives what the sieves retain; add a column of the "
                                   "percent passing");
    if (header->curves > 1 && header->separator != ' ')
        return MSS_TEXT_FAIL(text, "the table has %zu columns of what passes; keep one",
                             header->curves);
    if (read->count == MOST_SIEVES)
        return MSS_TEXT_FAIL(text, "there are over %d sieves; check that this is the right file",
                             MOST_SIEVES);
    if (!read->count && read->doubtful_line)
        warn_of_line(text, read->doubtful_line);
    MSS_TRY(MSS_RESERVE(text->context, read->rows, read->capacity, read->count + 1));
    row *added = &read->rows[read->count++];
    *added = (row){.cells = {*opening, *passing}};
    MSS_TRY(mss_text_number(text, opening->number, &added->values[0]));
    return mss_text_number(text, passing->number, &added->values[1]);
}

/* Under a header that is followed by rows, another would start a second curve. */
static mss_status read_words(mss_text *text, analysis *read) {
    const mss_sieve_header header = mss_read_sieve_header(text->at);
    const bool is_whole = header.curves && names_columns(&header);
    if (read->count > 1)
        return is_whole && header.separator != ' '
                   ? MSS_TEXT_FAIL(text, "a second table starts here; keep one curve in the file")
                   : MSS_OK;
    const bool is_telling = names_columns(&header) || (header.names_retained && header.width > 1);
    const bool had_whole = read->header.curves && read->header.separator != ' ';
    if (is_whole || (is_telling && !had_whole && (!read->count || header.separator != ' ')))
        read->header = header, read->count = read->doubtful_line = 0;
    return MSS_OK;
}

static bool starts_as_number(mss_word cell) {
    const size_t sign = cell.length > 1 && strchr("+-.,", *cell.start);
    return cell.length && mss_is_digit(cell.start[sign]);
}

static bool is_pan_or_total(mss_word cell) {
    if (mss_word_starts(cell, "<"))
        return starts_as_number(mss_word_trim(mss_word_after(cell, 1)));
    return mss_word_among(mss_word_next(&cell, ":"), "pan base fond schale boden total sum summe");
}

/* A damaged row must not be dropped as a title or a remark in silence. */
static mss_status read_incomplete_row(mss_text *text, const mss_reading *opening,
                                      const mss_reading *passing, analysis *read) {
    const bool is_in_table = read->count || names_columns(&read->header),
               is_blank = !passing->cell.length || mss_word_is(passing->cell, "-");
    if (starts_as_number(opening->cell) && !(opening->number.length && is_blank) &&
        (is_in_table || starts_as_number(passing->cell)))
        return MSS_TEXT_FAIL(text, "%s is not %s; correct it, or put # before the line",
                             MSS_QUOTE(opening->number.length ? passing->cell : opening->cell),
                             opening->number.length ? "a percentage"
                                                    : "a sieve's opening, as a decimal number");
    if (!opening->number.length && !passing->number.length)
        return read_words(text, read);
    if (is_in_table)
        warn_of_line(text, text->line);
    else
        read->doubtful_line = text->line;
    return MSS_OK;
}

static mss_status read_line(mss_text *text, analysis *read) {
    const mss_sieve_header *header = &read->header;
    const bool has_places = gives_places(header);
    mss_readings line;
    mss_read_readings(text->at, has_places ? header->separator : '\0', &line);
    if (!line.count || is_pan_or_total(line.all->cell))
        return MSS_OK;
    if (!has_places && line.numbers > 2 && (read->count || 2 * line.numbers > line.count))
        return MSS_TEXT_FAIL(text,
                             "the row has %zu numbers; keep the size and the percent passing, or "
                             "name those columns in a header and part cells with commas or "
                             "semicolons",
                             line.numbers);
    size_t places[2] = {header->opening_place, header->passing_place};
    if (!has_places) {
        const bool is_swapped = places[1] < places[0];
        places[is_swapped] = line.all[0].place;
        places[!is_swapped] = line.count > 1 ? line.all[1].place : SIZE_MAX;
    }
    const mss_reading *opening = reading_at(&line, places[0]),
                      *passing = reading_at(&line, places[1]);
    return opening->number.length && passing->number.length
               ? add_row(text, opening, passing, read)
               : read_incomplete_row(text, opening, passing, read);
}

static mss_status parse(mss_text *text, void *result) {
    analysis *read = result;
    text->quotes = true;
    while (mss_text_next_line(text)) {
        /* "#4" is a sieve's name, and "% passing" a heading. */
        const bool is_comment =
            mss_table_skips_line(text) &&
            !(*text->at == '#' && mss_is_digit(text->at[1]) && gives_places(&read->header));
        MSS_TRY(is_comment ? read_words(text, read) : read_line(text, read));
    }
    return read->count ? MSS_OK
                       : MSS_TEXT_FAIL(text, "found no sieve up to here; give rows of a size and "
                                             "the percent by mass that passes");
}

/* ---- What the numbers mean */

typedef struct column {
    double most;
    bool has_percent, has_length, has_zero_alone;
} column;

static column survey_column(const analysis *read, int which) {
    column found = {.most = 0};
    for (const row *own = read->rows; own < read->rows + read->count; own++) {
        found.most = fmax(found.most, own->values[which]);
        found.has_percent |= own->cells[which].is_percent;
        found.has_length |= own->cells[which].metres > 0;
        found.has_zero_alone |= own->values[which] == 0 && own->values[!which] != 0;
    }
    return found;
}

/* What turns a column into percentages. */
static double percent_factor(column passing) {
    return passing.most <= 1 && !passing.has_percent ? 100 : 1;
}

static bool could_be(column openings, column passing) {
    const double top = passing.most * percent_factor(passing);
    return !openings.has_percent && !openings.has_zero_alone && !passing.has_length && top >= 50 &&
           top <= 100;
}

/* Openings keep their unit, unless they have several: then they become millimetres. */
static double opening_of(const analysis *read, const row *own, int which) {
    const double stated = read->header.metres, metres = own->cells[which].metres;
    double common = 0;
    bool is_mixed = false;
    for (const row *other = read->rows; other < read->rows + read->count; other++) {
        const double unit = other->cells[which].metres > 0 ? other->cells[which].metres : stated;
        is_mixed |= unit > 0 && common > 0 && unit != common;
        common = unit > 0 ? unit : common;
    }
    const double unit = metres > 0 ? metres : stated;
    return is_mixed && unit > 0 ? own->values[which] / (1e-3 / unit) : own->values[which];
}

static mss_status interpret(mss_context *context, const analysis *read, mss_grading *curve) {
    const column columns[2] = {survey_column(read, 0), survey_column(read, 1)};
    const bool is_named =
        read->header.curves && read->header.separator != ' ' && names_columns(&read->header);
    const int size =
        !is_named && !could_be(columns[0], columns[1]) && could_be(columns[1], columns[0]) &&
        (columns[0].has_percent || columns[0].most * percent_factor(columns[0]) == 100);
    const double factor = percent_factor(columns[!size]);
    MSS_TRY(MSS_ALLOCATE(context, curve->sieves, read->count));
    for (const row *own = read->rows; own < read->rows + read->count; own++)
        if (own->values[0] != 0 || own->values[1] != 0) /* That is the pan. */
            curve->sieves[curve->count++] =
                (mss_sieve){opening_of(read, own, size), own->values[!size] * factor};
    if (mss_sieves_settle(context, curve->sieves, curve->count) != MSS_OK)
        return MSS_ERROR_FORMAT;
    const double top = curve->sieves[curve->count - 1].percent_passing;
    if (top < 50)
        return MSS_FAIL(context, MSS_ERROR_FORMAT,
                        "only %s%% passes the coarsest sieve; check that the file is whole, and "
                        "that its columns are the size and the percent passing",
                        MSS_NUMBER(top));
    return MSS_OK;
}

static mss_status read_sieves(mss_source *source, mss_sieve **sieves, size_t *count) {
    mss_kind kind;
    MSS_TRY(mss_kind_detect(source, &kind));
    if (kind != MSS_KIND_OTHER_TEXT)
        return MSS_WRONG_KIND(source->context, kind,
                              "a sieve curve (a table of text, such as CSV)");
    analysis read = {.count = 0};
    mss_grading curve = {.count = 0};
    mss_status status = mss_text_parse(source, parse, &read);
    if (status == MSS_OK)
        status = interpret(source->context, &read, &curve);
    free(read.rows);
    if (status == MSS_OK)
        *sieves = curve.sieves, *count = curve.count;
    else
        free(curve.sieves);
    return status;
}

mss_status mss_sieves_read(mss_context *context, const char *path, mss_sieve **sieves,
                           size_t *count) {
    MSS_REQUIRE_OUTPUT(context, sieves);
    MSS_REQUIRE(context, count);
    *count = 0;
    MSS_REQUIRE(context, path);
    mss_source source;
    MSS_TRY(mss_source_open(context, path, &source));
    return mss_source_close(&source, read_sieves(&source, sieves, count));
}

mss_status mss_sieves_read_memory(mss_context *context, const void *data, size_t size,
                                  mss_sieve **sieves, size_t *count) {
    MSS_REQUIRE_OUTPUT(context, sieves);
    MSS_REQUIRE(context, count);
    *count = 0;
    MSS_REQUIRE(context, data);
    mss_source source;
    MSS_TRY(mss_source_open_memory(context, data, size, &source));
    return mss_source_close(&source, read_sieves(&source, sieves, count));
}
