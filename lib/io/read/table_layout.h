/* Finding where a table of spheres starts, and how its rows are laid out. */
#ifndef MSS_IO_READ_TABLE_LAYOUT_H
#define MSS_IO_READ_TABLE_LAYOUT_H

#include "io/read/columns.h"
#include "io/read/text.h"

#define MSS_NO_COLUMN SIZE_MAX

typedef struct mss_table_layout {
    char separator;
    size_t width;                    /* In cells, up to the last that is not empty. */
    size_t places[MSS_COLUMN_OTHER]; /* Of each kind of column, from 0, or MSS_NO_COLUMN. */
    bool headed;                     /* Whether a header named the columns. */
    bool has_bare_id;                /* The column of ids does not say what they are of. */
    int64_t stated_rows;             /* A count on a line of its own before the rows, or 0. */
} mss_table_layout;

/* Whether the current line is a comment, or has nothing but separators. */
bool mss_table_skips_line(const mss_text *text);

/* Reads past titles, comments and the header, and stops on the first row of spheres. */
mss_status mss_table_find_layout(mss_text *text, mss_table_layout *layout);

#endif
