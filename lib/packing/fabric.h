/* What the calls on many clumps share. */
#ifndef MSS_PACKING_FABRIC_H
#define MSS_PACKING_FABRIC_H

#include "clump/clump.h"

/* Fails unless those of a caller's clumps that are not NULL are all in one space. */
mss_status mss_check_clumps(mss_context *context, const mss_clump *const *clumps, size_t count);

/* Works out the coordination number, and fills the caller's struct. */
mss_status mss_fabric_deliver(mss_context *context, mss_fabric found, mss_fabric *theirs);

#endif
