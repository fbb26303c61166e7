/* The connected pieces of a union of spheres that planes have cut, with their exact integrals. */
#ifndef MSS_CLUMP_CLIPPED_H
#define MSS_CLUMP_CLIPPED_H

#include "clump/clump.h"

typedef struct mss_clipped_piece {
    mss_clipped_union solid;
    mss_moments moments; /* About a point that is inside the piece. */
    double new_area;     /* On the planes from `first_new` on. */
} mss_clipped_piece;

typedef struct mss_clipped_pieces {
    mss_clipped_piece *all;
    size_t count, capacity;
} mss_clipped_pieces;

/* Adds the solid's pieces to the list, which may get none. Free the list even if this fails. */
mss_status mss_find_clipped_pieces(mss_context *context, const mss_clipped_union *solid,
                                   size_t first_new, mss_clipped_pieces *pieces);
void mss_clipped_pieces_free(mss_clipped_pieces *pieces);

#endif
