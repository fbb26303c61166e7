/* The generator: a placement rule, the spheres so far, and the voxels that they cover. */
#ifndef MSS_GENERATE_GENERATOR_H
#define MSS_GENERATE_GENERATOR_H

#include "clump/clump.h"
#include "generate/masked.h"
#include "generate/medial.h"

struct mss_generator {
    mss_grid *grid;
    mss_field *field;  /* NULL if there was none to start from, and the rule has no need of it. */
    mss_target target; /* That of the very voxels of the field. */
    mss_clump clump;
    mss_cover cover;
    double min_radius, max_radius; /* In the world's units. */
    mss_rule rule;
    double max_weight, overlap;
    mss_medial_rule medial; /* Only the one that `rule` names is in use. */
    mss_masked_rule masked;
};

static inline const mss_grid *mss_generator_grid(const mss_generator *generator) {
    return generator->grid;
}

/* Receives plane x of a quantity: shape[1] * shape[2] lengths, z fastest. */
typedef mss_status (*mss_plane_sink)(void *state, int x, const double *values);

/* Hands a quantity over plane by plane, in ascending x, so that it is never held whole. */
mss_status mss_generator_planes(mss_context *context, const mss_generator *generator,
                                mss_quantity quantity, mss_plane_sink sink, void *state);

/* As mss_generator_create(), for a caller that will read no quantity. That spares the transform of
 * the whole grid for as long as a coarse level serves. The spheres are the same. */
mss_status mss_generator_over(mss_context *context, const mss_grid *grid,
                              const mss_options *options, mss_generator **generator);

#endif
