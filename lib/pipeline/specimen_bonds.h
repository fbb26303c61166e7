/* The stages that bonds add to the making of a specimen. */
#ifndef MSS_PIPELINE_SPECIMEN_BONDS_H
#define MSS_PIPELINE_SPECIMEN_BONDS_H

#include "packing/grow/specimen.h"

/* Settles whether a specimen is bonded, and its templates' bonds. `given` are the caller's
 * templates, or NULL for spheres. */
mss_status mss_plan_bonds(mss_context *context, const mss_clump *const *given, double gap,
                          mss_specimen *specimen);

/* Joins a fill's packed spheres, and raises their density to give them the container's mass. Any
 * other specimen is left as it is. */
mss_status mss_finish_fill(mss_context *context, mss_specimen *specimen);

/* Finds a measured specimen's bonds, adds to its `info`, and warns of what is amiss. */
mss_status mss_check_bonds(mss_context *context, mss_specimen *specimen);

#endif
