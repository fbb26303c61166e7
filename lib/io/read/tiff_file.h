/* libtiff on a source, with its messages caught and nothing global touched. */
#ifndef MSS_IO_READ_TIFF_FILE_H
#define MSS_IO_READ_TIFF_FILE_H

#include "io/read/source.h"

#include <tiffio.h>

typedef struct mss_tiff_file {
    TIFF *tiff;
    mss_source *source;
    uint64_t position;
    size_t page;       /* From 1, for messages. */
    mss_status status; /* The first failure of the source or of libtiff, which may carry on. */
} mss_tiff_file;

/* Opens the first page. If `tiff` is not NULL afterwards, pass it to TIFFClose(). */
mss_status mss_tiff_open(mss_source *source, mss_tiff_file *file);

/* The outcome of a call of libtiff, which `succeeded` or not by its own account. */
mss_status mss_tiff_check(mss_tiff_file *file, bool succeeded);

/* How a page stores its pixels: in chunks, which are tiles or else strips of the page's width. */
typedef struct mss_tiff_layout {
    uint32_t width, height, chunk_width, chunk_height;
    uint16_t bits, samples, colours, compression;
    mss_type type; /* Pixels of under 8 bits become bytes. */
} mss_tiff_layout;

/* Describes the current page, and checks that the file can hold it. */
mss_status mss_tiff_describe_page(mss_tiff_file *file, mss_tiff_layout *layout);

/* Decodes the current page into packed rows. */
mss_status mss_tiff_read_page(mss_tiff_file *file, const mss_tiff_layout *layout, uint8_t *pixels);

#endif
