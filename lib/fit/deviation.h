/* How far the surfaces of a clump and its target stray from each other. */
#ifndef MSS_FIT_DEVIATION_H
#define MSS_FIT_DEVIATION_H

#include "target/target.h"

/* The greatest distance from a point of the target's surface to the union. */
double mss_max_gap(const mss_surface *samples, const mss_neighbours *clump);

/* The greatest distance from a point of the union's surface to the target. */
mss_status mss_max_protrusion(mss_context *context, const mss_target *target,
                              const mss_surface_samples *samples, const mss_neighbours *clump,
                              double *protrusion);

/* As mss_clump_fit(). */
mss_status mss_measure_fit(mss_context *context, const mss_clump *clump, const mss_target *target,
                           mss_fit *fit);

#endif
