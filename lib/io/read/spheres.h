/* The readers of lists of spheres. Each adds to a clump, whose spheres the caller checks and frees.
 */
#ifndef MSS_IO_READ_SPHERES_H
#define MSS_IO_READ_SPHERES_H

#include "clump/clump.h"
#include "io/read/text.h"

/* `result` is an mss_clump. */
mss_status mss_parse_table(mss_text *text, void *result);

mss_status mss_spheres_add(mss_context *context, mss_clump *list, mss_sphere sphere);

#endif
