/* Which spheres are near enough to be bonded. */
#ifndef MSS_PACKING_BOND_NETWORK_H
#define MSS_PACKING_BOND_NETWORK_H

#include "clump/bonds.h"
#include "packing/grow/container.h"

/* Replaces `bonds` with the pairs whose mss_relative_gap() is under `gap`. The container may be
 * NULL; if it is periodic, pairs reach across its faces. */
mss_status mss_find_bonds(mss_context *context, const mss_container *container,
                          const mss_sphere *spheres, size_t count, double gap, mss_bonds *bonds);

#endif
