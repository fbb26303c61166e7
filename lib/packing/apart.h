/* Many clumps, moved together so that they do not overlap. */
#ifndef MSS_PACKING_APART_H
#define MSS_PACKING_APART_H

#include "clump/clump.h"

/* Each clump keeps the bounds of its own plan, and gives way in inverse proportion to its
 * `stiffness`. NULL clumps are passed over. `resolution` is the length to which the shapes are
 * known, such as a scan's voxel. A sphere that cannot keep its minimum radius is dropped. */
mss_status mss_keep_apart(mss_context *context, mss_clump **clumps, const double *stiffness,
                          size_t count, double resolution);

#endif
