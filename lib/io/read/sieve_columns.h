/* What the cells of a sieve analysis hold, and which of its columns make the curve. */
#ifndef MSS_IO_READ_SIEVE_COLUMNS_H
#define MSS_IO_READ_SIEVE_COLUMNS_H

#include "io/read/columns.h"

/* A number with any unit after it, as in "4,75 mm" or "98%". */
typedef struct mss_reading {
    mss_word cell, number; /* The number is empty if the cell is no such thing. */
    double metres;         /* Of its unit of length, or 0. */
    bool is_percent;
    size_t place; /* The cell's, from 0. */
} mss_reading;

enum { MSS_MOST_READINGS = 32 };

/* The cells of a line that are not empty. */
typedef struct mss_readings {
    mss_reading all[MSS_MOST_READINGS];
    size_t count, numbers;
} mss_readings;

/* A `separator` of zero selects one that gives only numbers, or else one that is in the line. */
void mss_read_readings(const char *line, char separator, mss_readings *readings);

typedef struct mss_sieve_header {
    char separator;
    size_t width;                        /* Its cells that are not empty. */
    size_t opening_place, passing_place; /* Equal, unless it tells which is which. */
    size_t curves;                       /* The columns of what passes. */
    bool names_retained;
    double metres; /* The openings' unit, or 0. */
} mss_sieve_header;

mss_sieve_header mss_read_sieve_header(const char *line);

#endif
