/* Laying rays over a mesh, and the lengths of them that lie in a list of spheres. */
#ifndef MSS_FIT_CHORDS_H
#define MSS_FIT_CHORDS_H

#include "fit/dice.h"

/* Casts rays so that about `wanted` of them meet the mesh, or more if it is slender. */
mss_status mss_chords_cast(mss_context *context, const mss_mesh *mesh, double wanted,
                           mss_rays *rays, mss_spans *inside);

/* Sums the lengths of ray in the mesh, in the union and in both. `all_seen` receives whether the
 * rays reach round every sphere; if not, `lengths->clump` leaves some of the union out. */
mss_status mss_chords_sum(mss_context *context, const mss_rays *rays, const mss_spans *inside,
                          const mss_sphere *spheres, size_t count, mss_intersection *lengths,
                          bool *all_seen);

#endif
