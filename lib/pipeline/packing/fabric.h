/* How clumps lie together. */
#ifndef MSS_PIPELINE_PACKING_FABRIC_H
#define MSS_PIPELINE_PACKING_FABRIC_H

#include "clump/clump.h"

/* Fills in the counts of grains, contacts and overlaps. Clumps within `tolerance` are in contact.
 */
mss_status mss_count_contacts(mss_context *context, const mss_clump *const *clumps, size_t count,
                              double tolerance, mss_fabric *fabric);

#endif
