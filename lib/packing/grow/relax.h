/* Moves and turns a bed's grains, at their present size, to lessen the energy of their overlaps. */
#ifndef MSS_PACKING_GROW_RELAX_H
#define MSS_PACKING_GROW_RELAX_H

#include "packing/grow/bed.h"
#include "solve/lbfgs.h"

/* When to stop. */
typedef struct mss_effort {
    double overlap; /* When none is deeper than this, as in mss_grain_state. */
    int window;     /* When so many steps together */
    double gain;    /* change the energy by less than this share. */
    int most_steps;
} mss_effort;

typedef struct mss_relaxer {
    mss_bed *bed;
    mss_lbfgs solver;
    mss_stress stress; /* Of the bed as it is. */
    const char *phase; /* What to tell the progress callback. */
    double fraction;
} mss_relaxer;

/* Unless the bed ends clear, its stress may lack a few contacts that have only just formed. */
mss_status mss_relax_bed(mss_relaxer *relaxer, mss_effort effort);

/* Only the padding overlaps, with a margin for the rounding of floats. */
#define MSS_CLEAR_OVERLAP 0.98

static inline bool mss_is_clear(const mss_relaxer *relaxer) {
    return relaxer->stress.overlap <= MSS_CLEAR_OVERLAP;
}

#endif
