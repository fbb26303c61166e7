/* The Multi-Sphere Shape generator: Buchele, Pöschel and Müller, "Multi-sphere shape generator for
 * DEM simulations of complex-shaped particles", Powder Technology 480 (2026). This file steps a
 * placement rule, and decides when to stop. */
#include "generate/generator.h"

#include "base/number.h"
#include "base/options.h"
#include "base/parallel.h"

static mss_status place(mss_context *context, mss_generator *generator, mss_sphere sphere) {
    mss_clump *clump = &generator->clump;
    const bool masked = generator->rule == MSS_RULE_MASKED;
    const mss_ball ball = mss_grid_ball(mss_generator_grid(generator), sphere);
    MSS_TRY(MSS_RESERVE(context, clump->spheres, clump->capacity, clump->count + 1));
    if (masked)
        MSS_TRY(mss_masked_reserve(context, &generator->masked, ball));
    MSS_TRY(mss_cover_add(context, &generator->cover, ball));

    if (masked)
        mss_masked_placed(&generator->masked, ball);
    else
        mss_medial_placed(context, &generator->medial, ball);
    clump->spheres[clump->count++] = sphere;
    clump->record.stop = MSS_STOP_NONE;
    return MSS_OK;
}

/* The paper's step: find a maximum of the residual field, put the largest inscribed sphere there,
 * add it to the union, and update the field. `fraction` is the progress to report meanwhile. */
static mss_status step(mss_context *context, mss_generator *generator, double fraction) {
    mss_proposal maximum;
    if (generator->rule == MSS_RULE_MASKED)
        MSS_TRY(mss_masked_propose(context, &generator->masked, fraction, &maximum));
    else
        MSS_TRY(mss_medial_propose(context, &generator->medial, fraction, &maximum));
    if (maximum.stop != MSS_STOP_NONE) {
        generator->clump.record.stop = maximum.stop;
        return MSS_OK;
    }
    mss_sphere sphere = mss_grid_sphere(mss_generator_grid(generator), maximum.ball);
    sphere.radius = MSS_CLAMP(sphere.radius, generator->min_radius, generator->max_radius);
    return place(context, generator, sphere);
}

mss_status mss_generator_step(mss_context *context, mss_generator *generator, mss_stop *stop) {
    MSS_REQUIRE(context, generator);
    MSS_TRY(step(context, generator, 0));
    if (stop)
        *stop = generator->clump.record.stop;
    return MSS_OK;
}

/* The shortfall in Dice falls roughly as 1 / count, so its inverse makes a steady measure. */
static double fraction_done(const mss_generator *generator, size_t max_spheres, double dice) {
    const double reached = mss_generator_dice(generator);
    const double by_count = max_spheres ? (double)generator->clump.count / (double)max_spheres : 0;
    const double by_dice = reached < dice && dice < 1 ? (1 - dice) / (1 - reached) : reached;
    return dice > 0 || !max_spheres ? MSS_MAX(by_count, by_dice) : by_count;
}

typedef struct run {
    mss_context *context;
    mss_generator *generator;
    size_t max_spheres;
    double dice;
} run;

static mss_status step_to_goal(void *argument) {
    const run *job = argument;
    mss_clump *clump = &job->generator->clump;
    clump->record.stop = MSS_STOP_NONE;
    while (clump->record.stop == MSS_STOP_NONE) {
        if (job->dice > 0 && mss_generator_dice(job->generator) >= job->dice) {
            clump->record.stop = MSS_STOP_DICE;
        } else if (job->max_spheres && clump->count >= job->max_spheres) {
            clump->record.stop = MSS_STOP_SPHERES;
        } else {
            const double fraction = fraction_done(job->generator, job->max_spheres, job->dice);
            MSS_TRY(mss_progress(job->context, "placing", fraction));
            MSS_TRY(step(job->context, job->generator, fraction));
        }
    }
    return MSS_OK;
}

mss_status mss_generator_run(mss_context *context, mss_generator *generator, size_t max_spheres,
                             double dice, mss_stop *stop) {
    MSS_REQUIRE(context, generator);
    MSS_TRY(mss_options_check(context, &(mss_options){.size = sizeof(mss_options), .dice = dice}));
    MSS_TRY(mss_with_team(context, step_to_goal, &(run){context, generator, max_spheres, dice}));
    if (stop)
        *stop = generator->clump.record.stop;
    return MSS_OK;
}

/* Starts the rule, with nothing covered. */
static mss_status begin(mss_context *context, mss_generator *generator) {
    const mss_grid *grid = mss_generator_grid(generator);
    const int *shape = grid->solid.shape;
    if (generator->rule == MSS_RULE_MASKED && !generator->field)
        MSS_TRY(mss_field_create(context, grid, &generator->field));
    MSS_TRY(mss_cover_create(context, grid, &generator->cover));
    const double longest = MSS_MAX(shape[0], MSS_MAX(shape[1], shape[2]));
    const mss_placement placement = {&generator->target,
                                     generator->field,
                                     &generator->cover,
                                     &generator->clump,
                                     fmin(generator->min_radius / grid->voxel_size, 2 * longest),
                                     fmin(generator->max_radius / grid->voxel_size, longest)};
    return generator->rule == MSS_RULE_MASKED
               ? mss_masked_create(context, &placement, generator->overlap, &generator->masked)
               : mss_medial_create(context, &placement, generator->max_weight, &generator->medial);
}

static mss_status place_given(mss_context *context, mss_generator *generator, mss_sphere sphere) {
    const mss_ball ball = mss_grid_ball(mss_generator_grid(generator), sphere);
    MSS_TRY(mss_cover_check(context, &generator->cover, &ball));
    if (generator->rule != MSS_RULE_MASKED)
        MSS_TRY(mss_medial_admit(context, &generator->medial, ball));
    return place(context, generator, sphere);
}

mss_status mss_generator_add(mss_context *context, mss_generator *generator,
                             const mss_sphere *sphere) {
    MSS_REQUIRE(context, generator);
    MSS_REQUIRE(context, sphere);
    MSS_TRY(mss_sphere_check(context, sphere, generator->clump.count));
    return place_given(context, generator, *sphere);
}

static mss_status set_up(mss_context *context, mss_generator *generator,
                         const mss_options *options) {
    const mss_grid *grid = mss_generator_grid(generator);
    mss_target *target = &generator->target;
    if (options->start)
        MSS_TRY(mss_target_for(context, options->start, grid, MSS_SURFACE_VOXELS, target));
    else
        *target = mss_target_of(grid, MSS_SURFACE_VOXELS);
    generator->clump = mss_clump_in(target, &generator->clump);
    generator->clump.record = (mss_record){.surface = MSS_SURFACE_VOXELS};
    mss_stand_for(&generator->clump.record, target);
    generator->rule = options->rule;
    generator->max_weight = options->max_weight;
    generator->overlap = options->overlap;
    generator->min_radius = options->min_radius;
    generator->max_radius = mss_largest_radius(options);
    MSS_TRY(begin(context, generator));
    for (size_t i = 0; options->start && i < options->start->count; i++) {
        MSS_TRY(mss_progress(context, "starting", (double)i / (double)options->start->count));
        mss_sphere sphere = options->start->spheres[i];
        sphere.radius = mss_bounded_radius(options, sphere.radius);
        if (sphere.radius != options->start->spheres[i].radius)
            mss_warn(context,
                     "some of the spheres to start with were brought within the radius bounds");
        MSS_TRY(place_given(context, generator, sphere));
    }
    return MSS_OK;
}

static mss_status create(mss_context *context, const mss_grid *grid, const mss_field *field,
                         const mss_options *options, mss_generator **generator) {
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    mss_generator *made;
    MSS_TRY(MSS_ALLOCATE(context, made, 1));
    mss_retain(&grid->references);
    if (field)
        mss_retain(&field->references);
    made->grid = (mss_grid *)grid, made->field = (mss_field *)field;

    const mss_status status = set_up(context, made, &resolved);
    if (status == MSS_OK)
        *generator = made;
    else
        mss_generator_free(made);
    return status;
}

mss_status mss_generator_create(mss_context *context, const mss_field *field,
                                const mss_options *options, mss_generator **generator) {
    MSS_REQUIRE_OUTPUT(context, generator);
    MSS_REQUIRE(context, field);
    return create(context, field->grid, field, options, generator);
}

mss_status mss_generator_over(mss_context *context, const mss_grid *grid,
                              const mss_options *options, mss_generator **generator) {
    return create(context, grid, NULL, options, generator);
}

void mss_generator_free(mss_generator *generator) {
    if (!generator)
        return;
    mss_medial_free(&generator->medial);
    mss_masked_free(&generator->masked);
    mss_cover_free(&generator->cover);
    mss_field_free(generator->field);
    mss_grid_free(generator->grid);
    free(generator->clump.spheres);
    free(generator);
}

const mss_clump *mss_generator_clump(const mss_generator *generator) {
    return &generator->clump;
}

double mss_generator_dice(const mss_generator *generator) {
    return mss_cover_dice(&generator->cover);
}
