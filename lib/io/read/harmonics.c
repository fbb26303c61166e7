/* Reads a grain of NIST's libraries, as VCCTL does. Degrees ascend, and within one the orders may
 * come in any sequence. A table may leave out all negative orders, which the others imply. */
#include "io/read/harmonics.h"

#include "io/read/table_layout.h"
#include "shape/harmonics.h"

/* No coefficient of a grain is larger. */
#define LARGEST 1e30

typedef struct row {
    mss_word cells[4];
    size_t count;
} row;

typedef struct table {
    mss_complex *coefficients;
    size_t capacity;
    int degree; /* The one being read. */
    bool has_order[2 * MSS_HIGHEST_DEGREE + 1];
    bool has_negative_orders;
} table;

/* Moves to the next row. Before the first, it passes any titles and header. */
static bool next_row(mss_text *text, bool is_first, row *next) {
    while (mss_text_next_line(text)) {
        *next = (row){.cells = {mss_word_of("")}};
        next->count = mss_split_line(text->at, next->cells, 4);
        double number;
        char mark;
        if (!mss_table_skips_line(text) &&
            (!is_first || mss_word_number(next->cells[0], &number, &mark)))
            return true;
    }
    return false;
}

/* Tables that passed through an array of reals have "1.0" for 1. */
static bool read_indices(const row *own, int *n, int *m) {
    double values[2];
    char mark;
    for (size_t i = 0; i < 2; i++)
        if (own->count != 4 || !mss_word_number(own->cells[i], &values[i], &mark) ||
            values[i] != floor(values[i]) || fabs(values[i]) > 1e6)
            return false;
    *n = (int)values[0], *m = (int)values[1];
    return abs(*m) <= *n;
}

/* A lone row must have a real coefficient, or it could be that of a sphere at the origin. */
static mss_status judge(mss_text *text, void *result) {
    mss_kind *kind = result;
    row own;
    int n, m;
    double imaginary;
    char mark;
    if (!next_row(text, true, &own) || !read_indices(&own, &n, &m) || n != 0)
        return MSS_OK;
    const bool is_real = mss_word_number(own.cells[3], &imaginary, &mark) && imaginary == 0;
    if (next_row(text, false, &own) ? read_indices(&own, &n, &m) && n == 1 : is_real)
        *kind = MSS_KIND_HARMONICS;
    return MSS_OK;
}

mss_status mss_detect_harmonics(mss_source *source, mss_kind *kind) {
    return mss_text_parse(source, judge, kind);
}

/* Checks that a degree is whole. In a real series a(n, -m) is (-1)^m times a(n, m)'s conjugate. */
static mss_status end_degree(const mss_text *text, table *read) {
    const int n = read->degree;
    for (int m = n; m >= -n; m--) {
        if (m < 0 && !read->has_negative_orders) {
            const mss_complex own = read->coefficients[mss_harmonic_index(n, -m)];
            const double sign = m % 2 ? -1 : 1;
            read->coefficients[mss_harmonic_index(n, m)] =
                (mss_complex){sign * own.real, -sign * own.imaginary};
        } else if (!read->has_order[n + m]) {
            return MSS_TEXT_FAIL(text,
                                 "the row for n = %d and m = %d is missing; check that the "
                                 "file is whole",
                                 n, m);
        }
    }
    memset(read->has_order, 0, sizeof read->has_order);
    return MSS_OK;
}

static mss_status store(mss_text *text, table *read, const row *own, int m) {
    const int n = read->degree;
    if (read->has_order[n + m])
        return MSS_TEXT_FAIL(text, "there is a second row for n = %d and m = %d", n, m);
    if (m < 0 && n > 1 && !read->has_negative_orders)
        return MSS_TEXT_FAIL(text, "there is a row for m = %d, but none for n = 1 and m = -1", m);
    read->has_order[n + m] = true, read->has_negative_orders |= m < 0;
    MSS_TRY(MSS_RESERVE(text->context, read->coefficients, read->capacity,
                        mss_harmonic_index(n, n) + 1));
    mss_complex *value = &read->coefficients[mss_harmonic_index(n, m)];
    MSS_TRY(mss_text_number(text, own->cells[2], &value->real));
    MSS_TRY(mss_text_number(text, own->cells[3], &value->imaginary));
    return fmax(fabs(value->real), fabs(value->imaginary)) > LARGEST
               ? MSS_TEXT_FAIL(text, "the coefficient is out of range")
               : MSS_OK;
}

static mss_status parse(mss_text *text, void *result) {
    table *read = result;
    row own;
    for (bool is_first = true; next_row(text, is_first, &own); is_first = false) {
        int n, m;
        if (!read_indices(&own, &n, &m))
            return MSS_TEXT_FAIL(text, "a row of spherical harmonics is n, m from -n to n, and the "
                                       "real and imaginary parts of a coefficient");
        if (n != read->degree) {
            MSS_TRY(end_degree(text, read));
            if (n != ++read->degree || n > MSS_HIGHEST_DEGREE)
                return MSS_TEXT_FAIL(text, "n must go up by ones to at most %d, but here it is %d",
                                     MSS_HIGHEST_DEGREE, n);
        }
        /* Thousands of NIST's files have these in their last degrees, which it does not use. */
        if (n > 2 && (mss_word_is(own.cells[2], "nan") || mss_word_is(own.cells[3], "nan"))) {
            mss_warn(text->context,
                     "a coefficient of degree %d is not a number, so the series ends at degree %d",
                     n, --read->degree);
            return MSS_OK;
        }
        MSS_TRY(store(text, read, &own, m));
    }
    return end_degree(text, read);
}

mss_status mss_read_harmonics(mss_source *source, const mss_options *options, mss_mesh **mesh) {
    table read = {.degree = 0};
    mss_status status = mss_text_parse(source, parse, &read);
    if (status == MSS_OK)
        status = mss_mesh_from_harmonics(source->context, read.coefficients, read.degree,
                                         options->scale, mesh);
    free(read.coefficients);
    return status;
}
