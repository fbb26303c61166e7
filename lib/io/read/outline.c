/* Reads the outline of a planar figure: a table of x and y, after any titles or header. */
#include "io/read/outline.h"

#include "base/memory.h"
#include "io/read/columns.h"
#include "io/read/table_layout.h"

typedef struct outline {
    double (*corners)[2];
    size_t count, capacity;
} outline;

/* Whether a header names x and y first, and then only columns that say nothing of the shape. */
static bool allows_remarks(const char *header) {
    mss_cells cells = mss_cells_of_line(header);
    size_t count = 0;
    for (mss_word cell; mss_cells_next(&cells, &cell); count++) {
        double unit;
        const mss_table_column column = mss_column_from_heading(cell, &unit);
        if (count < 2 ? column > MSS_COLUMN_Y : column != MSS_COLUMN_OTHER)
            return false;
    }
    return count > 2;
}

static mss_status parse(mss_text *text, void *result) {
    outline *read = result;
    bool is_swapped = false, has_remarks = false;
    while (mss_text_next_line(text)) {
        if (mss_table_skips_line(text))
            continue;
        mss_word pair[2] = {mss_word_of(""), mss_word_of("")};
        const size_t cells = mss_split_line(text->at, pair, 2);
        double number;
        char mark;
        if (!read->count && !mss_word_number(pair[0], &number, &mark) &&
            !mss_word_number(pair[1], &number, &mark)) {
            is_swapped = mss_column_from_heading(pair[0], &number) == MSS_COLUMN_Y;
            has_remarks = allows_remarks(text->at);
            continue;
        }
        if (cells < 2 || (cells > 2 && !has_remarks))
            return MSS_TEXT_FAIL(
                text, "an outline has the two columns x and y, but the row has %zu", cells);
        MSS_TRY(mss_check_limit(text->context, MSS_LIMIT_TRIANGLES, 4.0 * (double)read->count,
                                "the outline"));
        MSS_TRY(MSS_RESERVE(text->context, read->corners, read->capacity, read->count + 1));
        MSS_TRY(mss_text_number(text, pair[0], &read->corners[read->count][is_swapped]));
        MSS_TRY(mss_text_number(text, pair[1], &read->corners[read->count++][!is_swapped]));
    }
    return MSS_OK;
}

mss_status mss_read_outline(mss_source *source, const mss_options *options, mss_mesh **mesh) {
    outline read = {.count = 0};
    mss_status status = mss_text_parse(source, parse, &read);
    if (status == MSS_OK && !options->planar)
        status =
            MSS_FAIL_ADVISING(source->context, MSS_ERROR_FORMAT, MSS_REMEDY_PLANAR,
                              "this is a table of x and y; if it is an outline, fit discs to it");
    else if (status == MSS_OK)
        status = mss_mesh_from_outline(source->context, (const double *)read.corners, read.count,
                                       options, mesh);
    free(read.corners);
    return status;
}

bool mss_is_outline(mss_source *source) {
    outline read = {.count = 0};
    const bool parses = mss_text_parse(source, parse, &read) == MSS_OK;
    free(read.corners);
    return parses && read.count >= 3;
}
