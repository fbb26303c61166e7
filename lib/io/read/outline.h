/* The outline of a planar figure, from text. */
#ifndef MSS_IO_READ_OUTLINE_H
#define MSS_IO_READ_OUTLINE_H

#include "io/read/source.h"

/* Fails unless the options are planar. */
mss_status mss_read_outline(mss_source *source, const mss_options *options, mss_mesh **mesh);

/* Whether text is a table of x and y. */
bool mss_is_outline(mss_source *source);

#endif
