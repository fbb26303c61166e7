/* Splits rows into cells, and knows the usual names of columns. */
#include "io/read/columns.h"

enum { MAX_HEADING = 64 };

static bool is_separator(char c, char separator) {
    return c == separator || (separator == ' ' && mss_is_space(c));
}

/* The closing quote of a cell, where a doubled one stands for itself; NULL if there is none. */
static const char *find_closing(const char *opening) {
    const char *quote = strchr(opening + 1, *opening);
    while (quote && quote[1] == *opening)
        quote = strchr(quote + 2, *opening);
    return quote;
}

mss_cells mss_cells_of_line(const char *line) {
    const char *separator = strpbrk(line, ";\t");
    mss_cells cells = {line, ' '};
    if (separator ? *separator == ';' : strchr(line, ',') != NULL)
        cells.separator = separator ? ';' : ',';
    return cells;
}

bool mss_cells_next(mss_cells *cells, mss_word *cell) {
    const char separator = cells->separator, *start = cells->at;
    while (start && mss_is_space(*start) && (*start != separator || separator == ' '))
        start++;
    if (!start || (separator == ' ' && (!*start || *start == '#')))
        return false;

    const char *closing = *start == '"' || *start == '\'' ? find_closing(start) : NULL;
    const char *end = closing ? closing : start;
    for (; *end; end++) {
        /* Where blanks divide cells, a unit in brackets still belongs to the heading before it. */
        if (is_separator(*end, separator) &&
            !(separator == ' ' && (end[1] == '(' || end[1] == '[')))
            break;
        if (*end == '#' && end > start && mss_is_space(end[-1]) && mss_is_digit(start[0]))
            break;
    }
    cells->at = *end && *end != '#' ? end + 1 : NULL;
    *cell = mss_word_trim((mss_word){start, (size_t)(end - start)});
    if (closing && closing == cell->start + cell->length - 1)
        *cell = mss_word_trim((mss_word){start + 1, cell->length - 2});
    return true;
}

size_t mss_split_line(const char *line, mss_word *first, size_t room) {
    mss_cells cells = mss_cells_of_line(line);
    size_t count = 0;
    for (mss_word cell; mss_cells_next(&cells, &cell); count += cell.length > 0)
        if (count < room)
            first[count] = cell;
    return count;
}

static bool is_alphanumeric(char c) {
    return mss_is_digit(c) || (mss_lower_case(c) >= 'a' && mss_lower_case(c) <= 'z') ||
           (uint8_t)c >= 0x80;
}

/* Splits off a unit: whatever is in brackets, or a last word that is known as one. */
static mss_word take_unit(mss_word heading, double *unit) {
    size_t end = heading.length;
    while (end && !is_alphanumeric(heading.start[end - 1]))
        end--;
    size_t start = end;
    while (start && is_alphanumeric(heading.start[start - 1]))
        start--;
    *unit = mss_word_metres((mss_word){heading.start + start, end - start});
    if (*unit > 0)
        heading.length = start;
    for (size_t i = 1; i < heading.length; i++)
        if (heading.start[i] == '(' || heading.start[i] == '[')
            heading.length = i;
    return heading;
}

/* Whether the name is one of `cores`, perhaps with one of `affixes` before or after it. */
static bool is_named(mss_word name, const char *cores, const char *affixes) {
    for (size_t cut = 1; cut < name.length; cut++) {
        const mss_word front = {name.start, cut}, back = mss_word_after(name, cut);
        if ((mss_word_among(front, affixes) && mss_word_among(back, cores)) ||
            (mss_word_among(front, cores) && mss_word_among(back, affixes)))
            return true;
    }
    return mss_word_among(name, cores);
}

mss_table_column mss_column_from_heading(mss_word heading, double *unit) {
    static const char place[] =
        "c p pos position centre center centroid coord coords coordinate location sphere";
    static const struct {
        const char *cores, *affixes;
    } names[] = {
        [MSS_COLUMN_X] = {"x points0", place},
        [MSS_COLUMN_Y] = {"y points1", place},
        [MSS_COLUMN_Z] = {"z points2", place},
        [MSS_COLUMN_RADIUS] = {"r rad radius radii rayon radio raggio", "sphere particle physical"},
        [MSS_COLUMN_DIAMETER] = {"d dia diam diameter durchmesser", "sphere particle"},
        [MSS_COLUMN_CLUMP] = {"id label clump grain", "id clump grain particle body"},
    };
    heading = take_unit(heading, unit);
    char letters[MAX_HEADING];
    mss_word name = {letters, 0};
    for (size_t i = 0; i < heading.length && name.length < MAX_HEADING; i++)
        if (is_alphanumeric(heading.start[i]))
            letters[name.length++] = heading.start[i];
    int column = 0;
    while (column < MSS_COLUMN_OTHER && !is_named(name, names[column].cores, names[column].affixes))
        column++;
    return (mss_table_column)column;
}
