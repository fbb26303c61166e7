/* Measures the patches of a clump's spheres, again and again as they move. */
#ifndef MSS_REFINE_SURVEY_H
#define MSS_REFINE_SURVEY_H

#include "base/parallel.h"
#include "refine/orbits.h"
#include "refine/patch.h"

/* What a sphere's last patch tells of its next. */
typedef struct mss_patch_guess {
    double exposed; /* The share of its surface. */
    vec3 middle;    /* Its mean normal. */
} mss_patch_guess;

typedef struct mss_survey {
    mss_refiner *refiner;
    const mss_sphere *spheres; /* Borrowed. */
    size_t count;
    int threads;
    int samples; /* Wanted on each patch. */
    vec3 axes[3];
    mss_patch_guess *guesses;
    float *quads;
    uint32_t *orders;
    mss_orbits orbits; /* Empty with no symmetry. */
} mss_survey;

/* May reorder spheres that have no symmetry. Free a survey even if creating it failed. */
mss_status mss_survey_create(mss_refiner *refiner, mss_clump *clump, int samples,
                             mss_survey *survey);
void mss_survey_free(mss_survey *survey);

/* Notes where the spheres are, and then runs `count` tasks in parallel. A task may measure a sphere
 * of its own, and then move it with its images. */
mss_status mss_survey_each(mss_survey *survey, size_t count, mss_task task, void *shared);

/* `softness` is as in mss_patch_query. */
mss_patch mss_survey_patch(const mss_survey *survey, size_t index, double softness, int worker);

#endif
