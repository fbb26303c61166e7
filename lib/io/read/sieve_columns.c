/* Splits the lines of a sieve analysis, and knows what laboratories call its columns. */
#include "io/read/sieve_columns.h"

/* In order of preference. Commas come late since they may be decimal marks. */
static const char separators[] = ";\t|, ";

/* Returns whether the word is a unit, or empty. */
static bool take_unit(mss_word word, mss_reading *reading) {
    reading->metres = mss_word_metres(word);
    reading->is_percent = mss_word_is(word, "%");
    return !word.length || reading->metres > 0 || reading->is_percent;
}

static mss_reading read_cell(mss_word cell, size_t place) {
    mss_reading reading = {.cell = cell, .number = cell, .place = place};
    mss_word *number = &reading.number;
    while (number->length && !mss_is_digit(number->start[number->length - 1]))
        number->length--;
    number->length += number->length < cell.length && number->start[number->length] == '.';
    double value;
    char mark;
    if (!take_unit(mss_word_trim(mss_word_after(cell, number->length)), &reading) ||
        !mss_word_number(*number, &value, &mark))
        number->length = 0;
    return reading;
}

static void split(const char *line, char separator, mss_readings *readings) {
    readings->count = readings->numbers = 0;
    mss_cells cells = {line, separator};
    mss_word cell;
    for (size_t place = 0; readings->count < MSS_MOST_READINGS && mss_cells_next(&cells, &cell);
         place++) {
        /* Between blanks, a unit belongs to the number before it. */
        mss_reading *last = readings->count ? &readings->all[readings->count - 1] : NULL;
        const mss_reading own = read_cell(cell, place);
        if (separator == ' ' && last && last->number.length && (own.metres > 0 || own.is_percent) &&
            !own.number.length && take_unit(cell, last)) {
            place--;
        } else if (cell.length) {
            readings->all[readings->count++] = own;
            readings->numbers += own.number.length > 0;
        }
    }
}

void mss_read_readings(const char *line, char separator, mss_readings *readings) {
    for (const char *each = separators; *each && !separator; each++) {
        split(line, *each, readings);
        if (readings->numbers >= 2 && readings->numbers == readings->count)
            return;
    }
    for (const char *each = separators; !separator; each++)
        separator = strchr(line, *each) || *each == ' ' ? *each : '\0';
    split(line, separator, readings);
}

/* Whether any of some stems, which single spaces divide, is in the heading in either case. */
static bool mentions(mss_word heading, const char *stems) {
    for (mss_word rest = mss_word_of(stems), stem; (stem = mss_word_next(&rest, "")).length;)
        for (size_t from = 0; from + stem.length <= heading.length; from++) {
            size_t same = 0;
            while (same < stem.length &&
                   mss_lower_case(heading.start[from + same]) == stem.start[same])
                same++;
            if (same == stem.length)
                return true;
        }
    return false;
}

/* How surely a heading is that of the openings. "Sieve" alone may be over the sieves' numbers. */
static int opening_score(mss_word heading, double *metres) {
    mss_column_from_heading(heading, metres);
    return 4 * (*metres > 0) +
           2 * mentions(heading, "open apert size diam weite korn ouvert abertura") +
           mentions(heading, "sieve screen mesh sieb tami");
}

static mss_sieve_header read_headings(const char *line, char separator) {
    mss_sieve_header header = {.separator = separator};
    mss_cells cells = {line, separator};
    mss_word cell;
    size_t other_place = 0;
    int best = 0;
    for (size_t place = 0; mss_cells_next(&cells, &cell); place++) {
        double metres;
        const int score = opening_score(cell, &metres);
        header.width += cell.length > 0;
        if (mentions(cell, "pass finer undersize durchgang tamisat pasa")) {
            header.curves++, header.passing_place = place;
        } else if (mentions(cell, "retain coarser oversize ckstand refus retenid")) {
            header.names_retained = true;
        } else if (score > best) {
            other_place = best ? header.opening_place : other_place;
            best = score, header.opening_place = place, header.metres = metres;
        } else if (cell.length) {
            other_place = place;
        }
    }
    /* Of two columns, one need not be named. But two words are more likely a title. */
    const bool is_pair = header.width == 2 && !header.names_retained && separator != ' ';
    if (!best)
        header.opening_place = is_pair && header.curves == 1 ? other_place : header.passing_place;
    else if (!header.curves)
        header.passing_place = is_pair && best > 1 ? other_place : header.opening_place;
    return header;
}

mss_sieve_header mss_read_sieve_header(const char *line) {
    mss_sieve_header header = {.width = 0};
    for (const char *each = separators; *each && header.width < 2; each++)
        header = read_headings(line, *each);
    return header;
}
