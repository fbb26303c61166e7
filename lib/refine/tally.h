/* Which of the lattice's bits the spheres cover once, and which more often: the score that
 * refinement keeps, and what adding or removing one sphere would do to it. */
#ifndef MSS_REFINE_TALLY_H
#define MSS_REFINE_TALLY_H

#include "base/lanes.h"
#include "clump/clump.h"
#include "refine/lattice.h"

typedef struct mss_tally {
    const mss_lattice *lattice;
    uint64_t *once, *twice; /* At least once, and at least twice; laid out as the lattice's mask. */
    size_t words;
    uint64_t shared, total;
} mss_tally;

static inline double mss_tally_dice(const mss_tally *tally) {
    return 2 * (double)tally->shared / (double)(tally->total + tally->lattice->solid_count + 1);
}

/* Counts a list of spheres afresh. */
MSS_DECLARE_KERNEL(void, mss_tally_count, mss_tally *tally, const mss_sphere *spheres,
                   size_t count);

/* Among a sphere's bits that are clear in `others`, the solid ones less the rest. Against `once`
 * that is what adding the sphere gains; against `twice`, what removing it loses. */
MSS_DECLARE_KERNEL(int64_t, mss_tally_worth, const mss_tally *tally, const uint64_t *others,
                   const mss_sphere *sphere, int stride);

#endif
