/* The two discs and the pill: where each rule goes next from the same discs. */
#include "experiments.h"
#include "slices.h"

#include <math.h>
#include <stdlib.h>

#define VOXEL_SIZE 0.0625

/* What a rule does with one more sphere. */
typedef struct outcome {
    double maximum[3]; /* Of its field, over the whole grid. */
    mss_sphere sphere;
    double dice, area_before, area;
} outcome;

typedef struct trial {
    mss_field *field;
    mss_grid_info grid;
    comparison figure;
} trial;

static trial begin_trial(const report *out, const shape *form) {
    trial run = {.grid = {.size = sizeof run.grid},
                 .figure = {.form = form, .voxel_size = VOXEL_SIZE}};
    mss_grid *grid = shape_voxels(out, form, VOXEL_SIZE);
    require(out, mss_grid_describe(out->context, grid, &run.grid));
    require(out, mss_field_create(out->context, grid, &run.field));
    mss_grid_free(grid);
    return run;
}

static void end_trial(const report *out, trial *run, const char *figure_name) {
    draw_comparison(out, figure_name, &run->figure);
    for (int field = 0; field < FIELDS; field++)
        free(run->figure.fields[field].values);
    mss_field_free(run->field);
}

/* Keeps a quantity for the figure, and finds its maximum. A figure's grid is one layer, across z.
 */
static slice read_quantity(const report *out, const mss_grid_info *grid,
                           const mss_generator *generator, mss_quantity quantity,
                           double maximum[3]) {
    const size_t rows = grid->shape[2], count = grid->shape[1] * rows;
    const slice plane = {(int)grid->shape[1], (int)rows, allocate(count, sizeof *plane.values)};
    require(out, mss_generator_values(out->context, generator, quantity, plane.values, count));
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        if (plane.values[i] > plane.values[best])
            best = i;
    const size_t place[2] = {best / rows, best % rows};
    for (int a = 0; a < 2; a++)
        maximum[a] = grid->origin[a] + ((double)place[a] + 0.5) * grid->voxel_size;
    return plane;
}

static mss_sphere step(const report *out, mss_generator *generator) {
    require(out, mss_generator_step(out->context, generator, NULL));
    const mss_clump *clump = mss_generator_clump(generator);
    return mss_clump_spheres(clump)[mss_clump_count(clump) - 1];
}

/* The rules as the paper has them: no overlap for the one, and w = 1 for the other. */
static mss_generator *create_generator(const report *out, const trial *run, mss_rule rule) {
    const mss_options options = {.size = sizeof options, .rule = rule, .max_weight = 1};
    mss_generator *generator;
    require(out, mss_generator_create(out->context, run->field, &options, &generator));
    return generator;
}

static double area_of(const report *out, const mss_generator *generator) {
    mss_mass_properties discs = {.size = sizeof discs};
    require(out,
            mss_clump_mass_properties(out->context, mss_generator_clump(generator), 1, &discs));
    return discs.volume;
}

static outcome try_rule(const report *out, trial *run, mss_rule rule, int steps) {
    comparison *figure = &run->figure;
    const int field = rule == MSS_RULE_MASKED ? MASKED : RESIDUAL;
    mss_generator *generator = create_generator(out, run, rule);
    for (size_t i = 0; i < figure->given_count; i++)
        require(out, mss_generator_add(out->context, generator, &figure->given[i]));

    outcome result = {.area_before = area_of(out, generator)};
    if (field == RESIDUAL)
        figure->fields[TARGET] =
            read_quantity(out, &run->grid, generator, MSS_QUANTITY_TARGET_DISTANCE, result.maximum);
    figure->fields[field] = read_quantity(
        out, &run->grid, generator,
        field == MASKED ? MSS_QUANTITY_MASKED_RESIDUAL : MSS_QUANTITY_RESIDUAL, result.maximum);
    for (int i = 0; i < steps; i++)
        figure->next[field][i] = result.sphere = step(out, generator);
    result.area = area_of(out, generator);
    result.dice = mss_generator_dice(generator);
    mss_generator_free(generator);
    return result;
}

static bool coincide(const mss_sphere *a, const mss_sphere *b) {
    return distance_between(a->centre, b->centre) < VOXEL_SIZE / 2 &&
           fabs(a->radius - b->radius) < VOXEL_SIZE / 2;
}

void two_discs(report *out) {
    const shape form = {"Two overlapping discs",
                        TWO_DISCS,
                        {5.5, 3.75, 3.75},
                        .planar = true,
                        .discs = {{{-1.75, 0, 0}, 3.75}, {{2.75, 0, 0}, 2.75}}};
    const mss_sphere *large = &form.discs[0], *small = &form.discs[1];
    say(out, "\n## Two discs\n\nRadii %g and %g, centres %g apart, h = %g.\n\n", large->radius,
        small->radius, distance_between(large->centre, small->centre), VOXEL_SIZE);
    trial run = begin_trial(out, &form);
    mss_generator *generator = create_generator(out, &run, MSS_RULE_MSS);
    const mss_sphere first = step(out, generator);
    mss_generator_free(generator);
    run.figure.given = &first;
    run.figure.given_count = 1;
    const outcome masked = try_rule(out, &run, MSS_RULE_MASKED, 1);
    const outcome mss = try_rule(out, &run, MSS_RULE_MSS, 1);

    /* The masked rule's disc spans what sticks out of the large one, along the axis. */
    const double expected =
        (large->centre[0] + large->radius + small->radius - small->centre[0]) / 2;
    const double masked_off = distance_between(masked.maximum, small->centre);
    const double mss_off = distance_between(mss.maximum, small->centre);
    claim(out, fabs(masked_off - expected) <= VOXEL_SIZE,
          "the masked residual's maximum is off the second centre, by %.3f (exactly: %.3f)",
          masked_off, expected);
    claim(out, mss_off <= TOLERANCE, "the maximum of 2E − Ẽ is on it (off by %.2g)", mss_off);
    claim(out, coincide(&first, large) && coincide(&mss.sphere, small) && mss.dice >= 0.999,
          "two discs recover the shape: Dice %.4f, against the masked rule's %.4f", mss.dice,
          masked.dice);
    end_trial(out, &run, "discs.svg");
}

/* The gap between the end discs is a square less a disc. */
static double gap_closed(const outcome *result, double radius) {
    return (result->area - result->area_before) / ((4 - acos(-1)) * radius * radius);
}

void pill(report *out) {
    const double radius = 3;
    const shape form = {"A pill", CAPSULE, .half = {2 * radius, radius, radius}, .planar = true};
    const mss_sphere ends[] = {{{-radius, 0, 0}, radius}, {{radius, 0, 0}, radius}};
    const mss_sphere middle = {{0, 0, 0}, radius};
    say(out, "\n## The pill\n\nRadius %g, length %g, both end discs given, h = %g.\n\n", radius,
        2 * form.half[0], VOXEL_SIZE);
    trial run = begin_trial(out, &form);
    run.figure.given = ends;
    run.figure.given_count = COUNT(ends);
    const outcome masked = try_rule(out, &run, MSS_RULE_MASKED, 2);
    const outcome mss = try_rule(out, &run, MSS_RULE_MSS, 1);

    /* A disc between the wall and both end discs has a quarter of their radius. One in the middle
     * leaves two rectangles, less their triangles and sectors.
     */
    const double pi = acos(-1), closed = 1 - 2 * (2 - sqrt(3) / 2 - pi / 3) / (4 - pi);
    const double masked_off = shape_axis_distance(&form, masked.sphere.centre);
    claim(out, fabs(masked_off - 0.75 * radius) <= VOXEL_SIZE,
          "the masked rule puts two discs off the axis, by %.3f (exactly: %.3f), and fills %.1f%% "
          "of the gap",
          masked_off, 0.75 * radius, 100 * gap_closed(&masked, radius));
    claim(out,
          distance_between(mss.maximum, middle.centre) <= TOLERANCE &&
              coincide(&mss.sphere, &middle),
          "2E − Ẽ has its maximum at the axis's middle, and MSS puts a disc there (off by %.2g)",
          distance_between(mss.sphere.centre, middle.centre));
    claim(out, fabs(gap_closed(&mss, radius) - closed) <= 0.01,
          "that disc fills %.1f%% of the gap (exactly: %.1f%%)", 100 * gap_closed(&mss, radius),
          100 * closed);
    end_trial(out, &run, "pill.svg");
}
