/* Which grains a specimen has: the template and the size of each. Nothing here is random, so that a
 * curve and the shares are met with as few grains as can be. */
#ifndef MSS_PACKING_GROW_POPULATION_H
#define MSS_PACKING_GROW_POPULATION_H

#include "packing/grow/grading.h"
#include "packing/grow/template.h"

typedef struct mss_recipe {
    mss_templates templates;
    mss_grading grading; /* It may have no sieves. */
    double scales[2];    /* With none, scales are uniform between these. */
} mss_recipe;

/* Start from a zeroed one, and release it with free(grains->poses). */
typedef struct mss_population {
    mss_grain_pose *poses; /* Only their templates and scales are set. */
    size_t count, capacity;
    double volume;
} mss_population;

/* What an average grain has, among very many. */
typedef struct mss_mean_grain {
    double volume, spheres;
} mss_mean_grain;

mss_mean_grain mss_recipe_mean(const mss_recipe *recipe);

/* The largest scale that a template is given. */
double mss_recipe_largest_scale(const mss_recipe *recipe, size_t template_index);

/* A number of grains that is enough to meet the curve. */
double mss_recipe_grains_needed(const mss_recipe *recipe);

/* Both replace the population. The first comes as near to the volume as whole grains can. */
mss_status mss_choose_by_volume(mss_context *context, const mss_recipe *recipe, double volume,
                                mss_population *grains);
mss_status mss_choose_by_count(mss_context *context, const mss_recipe *recipe, size_t count,
                               mss_population *grains);

#endif
