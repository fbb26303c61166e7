/* A finished specimen: its grains, what they were to be, and what they were measured to be. */
#ifndef MSS_PACKING_GROW_SPECIMEN_H
#define MSS_PACKING_GROW_SPECIMEN_H

#include "packing/bond/body.h"
#include "packing/bond/necks.h"
#include "packing/grow/fill.h"

/* What the grains of one template add up to. */
typedef struct mss_template_tally {
    size_t grains;
    double share;          /* Of the mass. */
    mss_bonded_fit bonded; /* At a scale of 1. */
} mss_template_tally;

/* The one body that a specimen's spheres are bonded into. */
typedef struct mss_bonded_fill {
    mss_clump clump; /* It borrows the specimen's spheres. */
    mss_necks necks;
    mss_bare_point barest;
} mss_bonded_fill;

struct mss_specimen {
    mss_recipe recipe; /* Its sieves and its container are in the specimen's unit. */
    mss_amount amount;
    uint64_t seed;
    mss_container container; /* Of any shape, only the box and the volume are kept. */
    mss_population grains;
    bool has_jammed; /* There was no room for more. */
    mss_sphere *spheres;
    size_t *first_spheres; /* Grain i has the spheres from [i] up to [i + 1]. */

    enum { MSS_UNBONDED, MSS_BONDED_GRAINS, MSS_BONDED_FILL } bonding;
    double bond_gap; /* Zero if the templates brought their own bonds. */
    mss_bonded_fill fill;

    mss_specimen_info info;
    mss_sieve *sieves;
    mss_template_tally *tallies;
};

static inline const mss_template *mss_specimen_template(const mss_specimen *specimen,
                                                        size_t grain) {
    return &specimen->recipe.templates.all[specimen->grains.poses[grain].template_index];
}

/* That of a template's material. The spheres of a fill are denser. */
static inline double mss_specimen_density(const mss_specimen *specimen, size_t template_index) {
    return specimen->bonding == MSS_BONDED_FILL
               ? specimen->fill.clump.record.density
               : specimen->recipe.templates.all[template_index].clump.record.density;
}

/* Makes the spheres from the poses, and measures all of `info` but `unmet`. Contacts are found
 * afresh and in double precision, from the very numbers that files get. */
mss_status mss_specimen_measure(mss_context *context, mss_specimen *specimen);

/* A grain's true body where it lies, with its density. */
mss_mass_properties mss_specimen_body(const mss_specimen *specimen, size_t grain);

#endif
