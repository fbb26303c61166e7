/* The Dice coefficient that the search goes by. It sums lengths along the lines of a fine lattice,
 * exactly on each line, as a breath often changes the error by less than a part in a thousand. */
#ifndef MSS_REFINE_SCORE_H
#define MSS_REFINE_SCORE_H

#include "base/lanes.h"
#include "clump/clump.h"
#include "target/lattice.h"

/* One span on each of eight neighbouring lines, a bundle. Lines with fewer have empty ones. */
typedef struct mss_bundle_span {
    float from[LANES], to[LANES];
} mss_bundle_span;

typedef struct mss_scored_ball {
    float x, y, z, radius;
} mss_scored_ball;

/* Where a ball crosses a plane. */
typedef struct mss_disc {
    float y, z, squared_radius;
    int first_bundle, last_bundle;
} mss_disc;

typedef struct mss_lengths {
    double shared, clump;
} mss_lengths;

typedef struct mss_scorer {
    mss_reframing reframing;
    mss_lattice lattice;
    int planes, bundles; /* Along x, and in each plane. */
    size_t *first;       /* Where each bundle's spans start, and then where the last one's end. */
    mss_bundle_span *solid;
    double solid_length;
    mss_lengths *plane_lengths;
} mss_scorer;

/* Spheres will be given on the lattice `frame`. Free a scorer even if creating it failed. */
mss_status mss_scorer_create(mss_context *context, const mss_lattice *own, const mss_lattice *frame,
                             mss_scorer *scorer);
void mss_scorer_free(mss_scorer *scorer);

/* Stores 1 - Dice. */
mss_status mss_scorer_error(mss_context *context, mss_scorer *scorer, const mss_clump *clump,
                            double *error);

/* Balls are in ascending order of z. `discs` and `chords` are scratch, one for each ball. */
MSS_DECLARE_KERNEL(mss_lengths, mss_score_plane, const mss_scorer *scorer, int x,
                   const mss_scored_ball *balls, size_t count, mss_disc *discs,
                   mss_bundle_span *chords);

#endif
