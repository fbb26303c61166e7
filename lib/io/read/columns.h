/* The cells of a table's row, and what a header says that its columns are. */
#ifndef MSS_IO_READ_COLUMNS_H
#define MSS_IO_READ_COLUMNS_H

#include "io/read/word.h"

/* Walks the cells of a line. A space as the separator stands for any run of blanks. */
typedef struct mss_cells {
    const char *at; /* NULL after the last. */
    char separator;
} mss_cells;

/* The cells of a line of numbers, with the separator that the line itself shows. */
mss_cells mss_cells_of_line(const char *line);

/* Takes the next cell, without its quotes and surrounding blanks. A # after a blank ends the row.
 */
bool mss_cells_next(mss_cells *cells, mss_word *cell);

/* Returns how many cells of a line of numbers are not empty, and stores the first `room`. */
size_t mss_split_line(const char *line, mss_word *first, size_t room);

/* The first three are also axes. */
typedef enum mss_table_column {
    MSS_COLUMN_X,
    MSS_COLUMN_Y,
    MSS_COLUMN_Z,
    MSS_COLUMN_RADIUS,
    MSS_COLUMN_DIAMETER,
    MSS_COLUMN_CLUMP, /* The id of the clump that a sphere belongs to. */
    MSS_COLUMN_OTHER
} mss_table_column;

/* Interprets a heading such as "x", "Centre_X" or "radius [mm]". `unit` is in metres, or 0. */
mss_table_column mss_column_from_heading(mss_word heading, double *unit);

#endif
