/* Measures of the union of spheres, for callers that already have their neighbour search. */
#ifndef MSS_CLUMP_UNION_H
#define MSS_CLUMP_UNION_H

#include "clump/neighbours.h"

/* The `integrate` of each mss_space. A sphere's share is the part of it in its power cell. */
mss_status mss_union_integrate(mss_context *context, const mss_neighbours *neighbours,
                               mss_moments *moments, double *volumes);
mss_status mss_discs_integrate(mss_context *context, const mss_neighbours *neighbours,
                               mss_moments *moments, double *areas);

/* The integrals of a union of spheres, and its area, with that of any voids in it. */
mss_status mss_union_area(mss_context *context, const mss_clump *clump, mss_moments *moments,
                          double *area);

/* As mss_find_pieces(). */
mss_status mss_union_pieces(mss_context *context, const mss_neighbours *neighbours, size_t *piece,
                            size_t *piece_count);

#endif
