/* Measures of the union of spheres, for callers that already have their neighbour search. */
#ifndef MSS_CLUMP_UNION_H
#define MSS_CLUMP_UNION_H

#include "clump/neighbours.h"

/* As mss_union_moments(). Unless `volumes` is NULL, it receives each sphere's share of the union:
 * the part of it that lies in its power cell. */
mss_status mss_union_integrate(mss_context *context, const mss_neighbours *neighbours,
                               mss_moments *moments, double *volumes);

/* The same for discs. The shares then add up rightly only over whole pieces. */
mss_status mss_discs_integrate(mss_context *context, const mss_neighbours *neighbours,
                               mss_moments *moments, double *areas);

/* As mss_find_pieces(). */
mss_status mss_union_pieces(mss_context *context, const mss_neighbours *neighbours, size_t *piece,
                            size_t *piece_count);

#endif
