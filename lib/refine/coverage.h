/* Coverage counts: an estimate of what adding or removing one sphere would do to the fit. They are
 * bits along the lines of a coarse lattice, which say where the target is solid, where one sphere
 * or more covers it, and where two or more do. */
#ifndef MSS_REFINE_COVERAGE_H
#define MSS_REFINE_COVERAGE_H

#include "base/lanes.h"
#include "clump/clump.h"
#include "target/lattice.h"

typedef struct mss_coverage {
    mss_reframing reframing;
    int z_scale; /* Bits to a node. */

    mss_mask solid;
    uint64_t *once, *twice; /* At least once, and at least twice; laid out as `solid`. */
    uint64_t solid_count, shared, total;
} mss_coverage;

/* Spheres will be given on the lattice `frame`. Free the counts even if creating it failed. */
mss_status mss_coverage_create(mss_context *context, const mss_lattice *own,
                               const mss_lattice *frame, mss_coverage *coverage);
void mss_coverage_free(mss_coverage *coverage);

/* Counts a list of spheres afresh. */
void mss_coverage_count(const mss_context *context, mss_coverage *coverage,
                        const mss_sphere *spheres, size_t count);

/* Paints one more sphere, and leaves the totals as they are. */
void mss_coverage_add(const mss_context *context, const mss_coverage *coverage,
                      const mss_sphere *sphere);

static inline double mss_coverage_dice(const mss_coverage *coverage) {
    return 2 * (double)coverage->shared / (double)(coverage->total + coverage->solid_count + 1);
}

/* What the bits of a sphere that are clear in `others` add to the Dice coefficient, in some unit.
 * Against `once` that is what adding the sphere gains; against `twice`, what removing it loses.
 * It looks at about `rows` lines to a radius, or at all if that is 0. */
double mss_marginal_gain(const mss_context *context, const mss_coverage *coverage,
                         const uint64_t *others, const mss_sphere *sphere, int rows);

/* Walks the solid bits that no sphere covers. Start it at zero. */
typedef struct mss_gap_walk {
    size_t word;
    uint64_t passed;
} mss_gap_walk;

/* Where such a bit is. Ranks must ascend, and be below `solid_count - shared`. */
vec3 mss_coverage_gap(const mss_coverage *coverage, mss_gap_walk *walk, uint64_t rank);

/* ---- coverage_kernel.c */

typedef struct mss_bit_counts {
    uint64_t solid, all;
} mss_bit_counts;

/* Paints some planes afresh, and counts what is covered there. */
MSS_DECLARE_KERNEL(mss_bit_counts, mss_coverage_paint, const mss_coverage *coverage,
                   mss_stretch planes, const mss_sphere *spheres, size_t count);

MSS_DECLARE_KERNEL(void, mss_coverage_paint_ball, const mss_coverage *coverage,
                   const mss_ball *ball);

/* Counts a ball's bits that are clear in `others`, on every `stride`th line each way. */
MSS_DECLARE_KERNEL(mss_bit_counts, mss_coverage_exclusive, const mss_coverage *coverage,
                   const uint64_t *others, const mss_ball *ball, int stride);

#endif
