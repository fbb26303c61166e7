/* A clump, moved onto its target. */
#ifndef MSS_FIT_ALIGN_H
#define MSS_FIT_ALIGN_H

#include "target/target.h"

/* Fills an empty clump with the given one, moved. Free its spheres even if this fails. */
mss_status mss_align(mss_context *context, const mss_clump *given, const mss_target *target,
                     mss_clump *aligned);

#endif
