/* Refinement's working state and its stages. Every sphere here is in the coordinates of the signed
 * distance field's lattice. */
#ifndef MSS_REFINE_REFINER_H
#define MSS_REFINE_REFINER_H

#include "fit/contact/bulk.h"
#include "refine/coverage.h"
#include "refine/directions.h"
#include "refine/score.h"
#include "refine/signed_distance.h"
#include "shape/symmetry.h"

typedef struct mss_sphere_bounds {
    double min_radius, max_radius;
    bool confined;
    double protrusion;
} mss_sphere_bounds;

typedef struct mss_refiner {
    mss_context *context;
    mss_signed_distance distance;
    mss_coverage coverage;
    double coverage_nodes; /* Wanted inside the target, before any sharpening. */
    mss_scorer scorer;
    mss_sphere_bounds bounds;
    mss_directions *directions;
    bool is_coarse;    /* The box is so empty that the solid got far fewer nodes than it should. */
    double coarseness; /* The score's spacing, over that for 100 spheres; at most 1. */
    double effort;     /* The share of the usual work that the target is worth. */
    uint64_t random;
    double error;       /* 1 - Dice of the clump that the search has kept. */
    double fraction;    /* Of the work, for reports of progress. */
    size_t most_pieces; /* No more than the clump was given in. */

    /* NULL, or the symmetry that every stage keeps; see orbits.h. */
    const mss_group *group;
    bool rests[2]; /* As in mss_shape_symmetry. */
    /* Confinement looks at all of an orbit, as the target may be only nearly symmetric. */
    bool confines_images;
} mss_refiner;

/* `spheres` is about how many there will be. Free a refiner even if creating it failed. */
mss_status mss_refiner_create(mss_context *context, const mss_target *target,
                              const mss_options *options, size_t spheres, mss_refiner *refiner);
void mss_refiner_free(mss_refiner *refiner);

/* Moves the coverage to a finer lattice, which shows smaller gains. */
mss_status mss_refiner_sharpen(mss_refiner *refiner);

/* Into lattice coordinates, where spheres are made to keep the bounds or else dropped; and back. */
mss_status mss_refiner_import(mss_refiner *refiner, const mss_clump *world, mss_clump *working);
mss_status mss_refiner_export(const mss_refiner *refiner, const mss_clump *working,
                              const mss_options *options, mss_clump *world);

/* As exporting, but rounding may take a radius just past its bound. */
mss_status mss_refiner_to_world(const mss_refiner *refiner, const mss_clump *working,
                                mss_clump *world);

enum { MSS_SPHERES_PER_REPORT = 512 };

static inline mss_status mss_refiner_report(const mss_refiner *refiner) {
    return mss_progress(refiner->context, "refining", refiner->fraction);
}

/* How many threads are worth waking to do a little for each of `count` spheres. */
static inline int mss_threads_for(const mss_refiner *refiner, size_t count) {
    return count < 24 ? 1 : refiner->context->threads;
}

/* ---- relax.c: moves all spheres downhill together. */

typedef struct mss_schedule {
    int steps;
    int samples;                  /* Wanted on each patch. */
    double first_rate, last_rate; /* As shares of a Newton step. */
} mss_schedule;

static inline double mss_rate_at(mss_schedule schedule, int step) {
    const double done = (double)step / MSS_MAX(schedule.steps - 1, 1);
    return schedule.first_rate + (schedule.last_rate - schedule.first_rate) * done;
}

mss_status mss_relax(mss_refiner *refiner, mss_clump *clump, mss_schedule schedule);

/* ---- exchange.c */

/* How closely spheres are looked at, in lines of the coverage to a radius. */
enum { MSS_ROWS_FOR_ADDING = 6, MSS_ROWS_FOR_REMOVING = 14 };

/* Stores up to `*count` spheres that would each fill a gap, and how many. The coverage is then the
 * clump's. */
mss_status mss_suggest_spheres(mss_refiner *refiner, const mss_clump *clump, mss_sphere *spheres,
                               size_t *count);

/* The least marginal gain that is worth one of `count` spheres. A twin gains less. */
double mss_least_gain(const mss_refiner *refiner, size_t count);

/* Adds up to `count` spheres, at gaps well apart. */
mss_status mss_insert_spheres(mss_refiner *refiner, mss_clump *clump, size_t count);

/* Removes the `count` spheres that are missed least, avoiding those that stand in for each other.
 */
mss_status mss_remove_spheres(mss_refiner *refiner, mss_clump *clump, size_t count);

/* Removes the spheres that neither improve the fit nor hold the clump together. */
mss_status mss_remove_useless(mss_refiner *refiner, mss_clump *clump);

/* ---- connect.c */

/* Joins pieces until there are no more than `most_pieces`, if the bounds allow. */
mss_status mss_reconnect(mss_refiner *refiner, mss_clump *clump, bool *connected);

/* Stretches spheres over the holes that lie in the target, as far as the bounds allow. */
mss_status mss_close_holes(mss_refiner *refiner, mss_clump *clump);

/* ---- match_volume.c */

/* Shifts and swells the clump to the target's centroid and volume, if the bounds allow that and it
 * costs little of the fit. Otherwise the clump stays as it is. */
mss_status mss_match_volume(mss_refiner *refiner, mss_clump *clump);

/* Gives the clump the target's centroid, up to rounding, on the same terms. */
mss_status mss_match_centroid(mss_refiner *refiner, mss_clump *clump);

/* ---- match_contact.c */

/* Moves the spheres so that the clump touches its copies where the target would, while its union
 * has `volume_share` of the target's volume. `agreement` receives the share of the poses in which
 * it then touches anywhere near there. */
mss_status mss_match_contact(mss_refiner *refiner, const mss_poses *poses, mss_schedule schedule,
                             double volume_share, mss_clump *clump, double *agreement);

/* ---- match_packing.c */

/* Shapes and sizes the clump to pack as the target does, unless that would break it apart or take
 * it off the shape. */
mss_status mss_match_packing(mss_refiner *refiner, mss_bulk_model *model, mss_clump *clump,
                             bool *matched);

/* ---- breathe.c */

/* A breath may add this share to the error and still stand: scores are no more certain. */
#define MSS_BREATH_TOLERANCE 0.001

/* The score favours the clump that it chose. Polishing, which it has no part in, overrules it up to
 * this. */
#define MSS_POLISH_TOLERANCE 0.02

/* A clump that has more error than this may do better as one sphere round it all. */
#define MSS_POOR_FIT 0.5

/* Stores that sphere, and returns whether the bounds allow one. */
bool mss_whole_sphere(const mss_refiner *refiner, mss_sphere *whole);

/* Brings the clump to `count` spheres, or as near as helps, and to the best fit that it finds.
 * `refiner->error` must be the clump's. */
mss_status mss_optimise(mss_refiner *refiner, mss_clump *clump, size_t count);

#endif
