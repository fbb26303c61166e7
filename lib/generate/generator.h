/* The generator: a placement rule, the spheres so far, and the voxels that they cover. */
#ifndef MSS_GENERATE_GENERATOR_H
#define MSS_GENERATE_GENERATOR_H

#include "clump/clump.h"
#include "generate/masked.h"
#include "generate/medial.h"

struct mss_generator {
    mss_field *field;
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
    return generator->field->grid;
}

/* Receives plane x of a quantity: shape[1] * shape[2] lengths, z fastest. */
typedef mss_status (*mss_plane_sink)(void *state, int x, const double *values);

/* Hands a quantity over plane by plane, in ascending x, so that it is never held whole. */
mss_status mss_generator_planes(mss_context *context, const mss_generator *generator,
                                mss_quantity quantity, mss_plane_sink sink, void *state);

/* Fails if a field and a generator would be past the limit together. */
mss_status mss_check_placement_memory(mss_context *context, const mss_grid *grid);

#endif
