/* Makes one piece of a fill's spheres, as far as moving them a little can. */
#ifndef MSS_PACKING_BOND_JOIN_H
#define MSS_PACKING_BOND_JOIN_H

#include "packing/grow/container.h"
#include "packing/grow/population.h"

/* The grains are balls whose scale is their radius. They stay clear of each other and the walls.
 * If it `may_drop` them, a few that still hold to nothing of any size are removed. */
mss_status mss_join_spheres(mss_context *context, const mss_container *container, double gap,
                            bool may_drop, mss_population *grains);

#endif
