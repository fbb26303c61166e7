/* Grains swell in stages from random poses, as in the method of Lubachevsky and Stillinger (J.
 * Stat. Phys. 60, 561-583, 1990), but are relaxed after each by minimising the energy of their
 * overlaps. If they jam, they are squeezed a little further, twice, and then released until the
 * pressure is gone, which is how O'Hern, Silbert, Liu and Nagel find the jamming point (Phys. Rev.
 * E 68, 011306, 2003). */
#include "packing/grow/grow.h"

#include "base/parallel.h"
#include "base/random.h"
#include "packing/grow/relax.h"
#include "packing/grow/scatter.h"

/* Grains start so small that their bounding balls fill this share of the container. Those are
 * parted first, so that no two grains start entangled. */
#define FIRST_FRACTION 0.5

/* As shares of a grain's thickness: how far its surface advances in a stage, how deep an overlap
 * may be left for the next, and how deep the typical overlap is when the grains are squeezed. */
#define SWELL 0.2
#define TOLERATED 0.25
#define SQUEEZE 0.1
#define MOST_SWELL 0.08 /* Of its size. */

/* A stage of release takes off at least this much strain. */
#define LEAST_RELEASE 1e-4

/* At a small strain, the estimate of the jamming point is good to about this share of it. */
#define DOUBT 0.1

/* A grain is stuck if its overlap is so many times the mean, and this deep. It then starts again at
 * this share of its size. */
#define STUCK_RATIO 20
#define STUCK_OVERLAP 3
#define SEEDLING 0.25

/* The share of the grains that may overlap in a bed that is nearly clear. */
#define FEW_OVERLAPPING 0.01

enum { MOST_DROPS = 8, MOST_RESCUES = 12, MOST_RELEASES = 80, MOST_RETURNS = 3, MOST_SQUEEZES = 3 };

/* How much care goes into finding the jamming point. */
typedef struct manner {
    mss_effort testing, releasing; /* While looking whether the grains are jammed, and after. */
    double release;                /* The share of the strain that a stage takes off. */
    double small_strain;           /* Below this, the jamming point counts as known. */
    /* Below this strain, one stage takes off the rest, and the slack too. Most of the work would
     * go into that last thousandth. */
    double last_strain, slack;
    /* Grains that come clear in a longer stage had not been relaxed, and can grow again. */
    double overshoot;
    double most_trimmed; /* The share of the grains' volume that may make room for the rest. */
} manner;

/* At the wanted size. */
static const mss_effort thorough = {MSS_CLEAR_OVERLAP, 25, 0.1, 2000};

static const manner careful = {.testing = {MSS_CLEAR_OVERLAP, 25, 0.1, 150},
                               .releasing = {MSS_CLEAR_OVERLAP, 25, 0.04, 300},
                               .release = 0.5,
                               .small_strain = 0.02,
                               .overshoot = 1e-3,
                               .most_trimmed = 0.015};

static const manner brisk = {.testing = {MSS_CLEAR_OVERLAP, 10, 0.1, 50},
                             .releasing = {MSS_CLEAR_OVERLAP, 15, 0.06, 90},
                             .release = 0.7,
                             .small_strain = 0.035,
                             .last_strain = 0.012,
                             .slack = 1e-3,
                             .overshoot = 0.015,
                             .most_trimmed = 0.06};

typedef struct growing {
    mss_bed bed;
    mss_relaxer relaxer;
    mss_growth_goal goal;
    uint64_t *random;
    const manner *manner;
    mss_point_source points;
    mss_grown *grown;

    double swell;       /* The factor of growth in a stage. */
    double slenderness; /* The least thickness of a grain, over its diameter. */
    mss_effort rough;
    double trim_left; /* In the sum of cubed diameters, at a growth of 1. */
    int rescues;
} growing;

/* ---- The state of the bed */

static double bulk_of(const mss_bed *bed, size_t grain) {
    const double diameter = mss_bed_diameter(bed, grain);
    return diameter * diameter * diameter;
}

/* By volume. */
static double mean_overlap(const mss_bed *bed, double *bulk) {
    double sum = *bulk = 0;
    for (size_t i = 0; i < bed->count; i++)
        sum += bulk_of(bed, i) * bed->states[i].overlap, *bulk += bulk_of(bed, i);
    return sum / *bulk;
}

/* By what share the grains must shrink to be clear, if the energy is quadratic in it. */
static double strain(const growing *job) {
    const mss_stress *stress = &job->relaxer.stress;
    return stress->virial > 0 ? fmin(2 * stress->energy / stress->virial, 0.2) : 0;
}

/* The strain alone could be that of a few grains. */
static bool is_squeezed(const growing *job) {
    double bulk;
    const double least = SQUEEZE * job->slenderness;
    return strain(job) > least && 2 * MSS_PADDING * mean_overlap(&job->bed, &bulk) > least / 2;
}

static double overlap_when_stuck(const growing *job) {
    double bulk;
    return fmax(STUCK_RATIO * mean_overlap(&job->bed, &bulk), STUCK_OVERLAP);
}

/* ---- Stages */

/* A grain that is wedged in a narrow place, or in another grain, grows again somewhere else. */
static mss_status rescue_stuck_grains(growing *job) {
    mss_bed *bed = &job->bed;
    const double stuck = overlap_when_stuck(job);
    for (size_t i = 0; i < bed->count; i++)
        if (bed->states[i].overlap > stuck) {
            mss_scatter_grain(bed, i, &job->points);
            bed->states[i].maturity = (float)SEEDLING;
        }
    for (double maturity = SEEDLING; maturity < 1;) {
        MSS_TRY(mss_relax_bed(&job->relaxer, job->rough));
        maturity = fmin(maturity + (job->swell - 1), 1);
        for (size_t i = 0; i < bed->count; i++)
            bed->states[i].maturity = fmaxf(bed->states[i].maturity, (float)maturity);
    }
    return MSS_OK;
}

static bool is_nearly_clear(const mss_bed *bed) {
    size_t overlapping = 0;
    for (size_t i = 0; i < bed->count; i++)
        overlapping += bed->states[i].overlap > MSS_CLEAR_OVERLAP;
    return (double)overlapping < FEW_OVERLAPPING * (double)bed->count;
}

/* Where no amount is asked for, it is quicker to do without the grains that are stuck, and without
 * the last few that keep the rest from being clear. */
static mss_status settle_by_dropping(growing *job, mss_effort effort) {
    mss_bed *bed = &job->bed;
    for (int round = 0;; round++) {
        MSS_TRY(mss_relax_bed(&job->relaxer, effort));
        const bool is_nearly = is_nearly_clear(bed);
        const double most = is_nearly && round ? MSS_CLEAR_OVERLAP : overlap_when_stuck(job);
        if (mss_is_clear(&job->relaxer) || round == MOST_DROPS ||
            (!is_nearly && job->relaxer.stress.overlap <= most))
            return MSS_OK;
        for (size_t i = bed->count; i-- > 0;)
            if (bed->states[i].overlap > most)
                mss_bed_remove(bed, i);
    }
}

/* Relaxes, and rescues what is still stuck after a second try. */
static mss_status settle(growing *job, double growth, mss_effort effort) {
    job->bed.growth = growth;
    if (job->goal.is_brisk && job->goal.is_fixed && isinf(job->goal.wanted))
        return settle_by_dropping(job, effort);
    for (bool was_stuck = false;; was_stuck = !was_stuck) {
        MSS_TRY(mss_relax_bed(&job->relaxer, effort));
        if (job->relaxer.stress.overlap <= overlap_when_stuck(job) || job->rescues == MOST_RESCUES)
            return MSS_OK;
        job->rescues += was_stuck;
        MSS_TRY(was_stuck ? rescue_stuck_grains(job) : MSS_OK);
    }
}

static mss_status start(growing *job) {
    mss_bed *bed = &job->bed;
    double balls = 0, thickness = HUGE_VAL;
    job->slenderness = HUGE_VAL;
    for (size_t i = 0; i < bed->count; i++) {
        const mss_form *form = mss_bed_form(bed, i);
        balls += mss_ball_volume(mss_bed_reach(bed, i));
        job->trim_left += job->manner->most_trimmed * bulk_of(bed, i);
        thickness = fmin(thickness, form->thickness);
        job->slenderness = fmin(job->slenderness, form->thickness * form->reach / form->diameter);
    }
    job->swell = 1 + fmin(SWELL * thickness, MOST_SWELL);
    job->rough = (mss_effort){TOLERATED * job->slenderness / (2 * MSS_PADDING), 5, 0.3, 100};
    bed->growth = fmin(mss_cube_root(FIRST_FRACTION * bed->container.volume / balls),
                       job->goal.wanted / job->swell);
    bed->as_balls = true;
    job->points = mss_container_points(&bed->container, bed->count, job->random);
    MSS_TRY(mss_scatter_grains(bed, &job->points));
    MSS_TRY(mss_relax_bed(&job->relaxer, job->rough));
    bed->as_balls = false;
    return MSS_OK;
}

/* Until the grains are clear at the wanted size, or squeezed. */
static mss_status swell(growing *job) {
    mss_bed *bed = &job->bed;
    const double wanted = job->goal.wanted, first = bed->growth;
    do {
        /* Grains are expected to end near a growth of 1, but may go on for long. */
        const double next = bed->growth * job->swell, done = (next - first) / fmax(1 - first, 0.1);
        job->relaxer.fraction = fmin(0.9 * done, done / (done + 0.1));
        if (bed->growth < wanted && next >= wanted) {
            MSS_TRY(settle(job, wanted, thorough));
            if (mss_is_clear(&job->relaxer))
                break;
        } else {
            bed->growth = next;
            MSS_TRY(mss_relax_bed(&job->relaxer, job->rough));
            MSS_TRY(is_squeezed(job) ? mss_relax_bed(&job->relaxer, job->manner->testing) : MSS_OK);
        }
    } while (!is_squeezed(job));
    return MSS_OK;
}

/* Removes about as much as makes the grains jam at 1 and not at `jam`, and returns whether it
 * could. It draws from the grains that bear load, so that no size and no template is favoured but
 * by being too large. */
static bool trim(growing *job, double jam) {
    mss_bed *bed = &job->bed;
    double bulk;
    const double loaded = mean_overlap(bed, &bulk) / 2;
    const double swollen = bed->growth * bed->growth * bed->growth;
    double wanted = (1 - jam * jam * jam) * bulk / swollen;
    const size_t before = bed->count;
    for (size_t tries = 0; tries < 4 * before && wanted > 0; tries++) {
        const size_t i = (size_t)(mss_random_bits(job->random) % bed->count);
        const double own = bulk_of(bed, i) / swollen;
        if (bed->states[i].overlap < loaded || own > job->trim_left ||
            (own > 2 * wanted && bed->growth > 1))
            continue;
        wanted -= own, job->trim_left -= own;
        mss_bed_remove(bed, i);
    }
    return bed->count < before;
}

/* A stage of release stops at the size that is wanted, and at the least that is of use. */
static double released_growth(const growing *job, bool is_too_full) {
    const double growth = job->bed.growth;
    const manner *how = job->manner;
    const double taken =
        strain(job) < how->last_strain ? strain(job) + how->slack : how->release * strain(job);
    double next = growth * (1 - fmax(taken, LEAST_RELEASE));
    if (growth > job->goal.wanted)
        next = mss_is_clear(&job->relaxer) ? job->goal.wanted : fmax(next, job->goal.wanted);
    return job->goal.is_fixed && growth >= 1 && !is_too_full ? fmax(next, 1) : next;
}

/* Until the grains are clear, or it is known that they cannot be as the goal asks. */
static mss_status release(growing *job) {
    const mss_growth_goal goal = job->goal;
    const double squeezed = job->bed.growth;
    double before = squeezed;
    job->relaxer.phase = "releasing";
    for (int stage = 0, squeezes = 0, returns = 0; stage < MOST_RELEASES; stage++) {
        const double growth = job->bed.growth,
                     jam = growth * (1 - strain(job) - job->manner->slack);
        const bool is_clear = mss_is_clear(&job->relaxer),
                   is_known = !is_clear && strain(job) < job->manner->small_strain,
                   is_too_full = goal.is_fixed && jam < 1 - job->manner->most_trimmed / 3,
                   has_overshot =
                       is_clear && growth < goal.wanted && before - growth > job->manner->overshoot;
        *job->grown = (mss_grown){is_clear, is_clear ? growth : jam};
        if (is_clear && growth <= goal.wanted && !(has_overshot && returns++ < MOST_RETURNS))
            return MSS_OK;
        if (is_known && (is_too_full || (goal.is_probe && !squeezes &&
                                         jam > 1 + DOUBT * job->manner->small_strain)))
            break;
        const bool has_trimmed =
            goal.is_fixed && is_known && jam < 1 - DOUBT * strain(job) && trim(job, jam);
        if (goal.is_fixed && growth == 1 && is_known && !has_trimmed)
            break;

        /* Another squeeze packs a little denser, and closes the holes that trimming leaves. */
        const bool squeezes_again = is_known && squeezes < (has_trimmed ? MOST_SQUEEZES : 1);
        const double next = has_overshot     ? before
                            : squeezes_again ? squeezed
                                             : released_growth(job, is_too_full);
        squeezes += squeezes_again, before = growth;
        job->relaxer.fraction = stage / (stage + 4.0);
        MSS_TRY(settle(job, next, job->manner->releasing));
    }
    job->grown->is_clear = false;
    return MSS_OK;
}

static mss_status grow(void *state) {
    growing *job = state;
    mss_grown *grown = job->grown;
    MSS_TRY(start(job));
    MSS_TRY(swell(job));
    MSS_TRY(release(job));
    if (!grown->is_clear || !job->goal.is_fixed || grown->growth == 1)
        return MSS_OK;
    /* Even to shrink, concave grains may have to move. */
    if (grown->growth > 1)
        MSS_TRY(settle(job, 1, thorough));
    grown->is_clear = grown->growth > 1 && mss_is_clear(&job->relaxer);
    return MSS_OK;
}

mss_status mss_grow_grains(mss_context *context, const mss_container *container,
                           const mss_templates *templates, mss_growth_goal goal, uint64_t *random,
                           mss_population *grains, mss_grown *grown) {
    growing job = {.goal = goal,
                   .manner = goal.is_brisk ? &brisk : &careful,
                   .random = random,
                   .grown = grown};
    mss_bed *bed = &job.bed;
    job.relaxer = (mss_relaxer){.bed = bed, .phase = "growing"};
    mss_status status =
        mss_bed_create(context, container, templates, grains->poses, grains->count, bed);
    if (status == MSS_OK)
        status = mss_lbfgs_create(context, MSS_GRAIN_UNKNOWNS * bed->count, bed->threads,
                                  &job.relaxer.solver);
    if (status == MSS_OK)
        status = bed->threads > 1 ? mss_with_team(context, grow, &job) : grow(&job);
    grains->count = bed->count, grains->volume = 0;
    for (mss_grain_pose *pose = grains->poses; pose < grains->poses + grains->count; pose++) {
        vec3_store(pose->centroid, vec3_scale(vec3_load(pose->centroid), bed->unit));
        grains->volume += mss_template_volume(&templates->all[pose->template_index], pose->scale);
    }
    mss_lbfgs_free(&job.relaxer.solver);
    mss_bed_free(bed);
    return status;
}
