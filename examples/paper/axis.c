/* How far the centres are from the analytical medial axis: for the paper's box, and for shapes that
 * do not line up with the grid. */
#include "chart.h"
#include "facets.h"

#include <math.h>
#include <stdlib.h>

enum { SPHERES = 250 };

#define PAPER_SHARE_ON_AXIS 0.972
#define COARSEST_BOX 0.2
#define COARSEST_TURNED 0.4

/* Past this Dice coefficient, a round shape has little left but the roughness of its surface. */
#define NEARLY_COVERED 0.98

typedef enum input { VOXELS, MESH } input;

typedef struct deviations {
    size_t spheres;
    size_t on_axis, within_voxel;
    size_t maximal; /* In the mesh, if there is one. */
    double largest;
    double dice, dice_before_stray; /* A stray is more than a voxel from the axis. */
} deviations;

typedef struct measurement {
    double voxel_size;
    deviations rules[RULES];
} measurement;

static deviations place(const report *out, const shape *form, const facets *mesh,
                        const mss_field *field, double voxel_size, int rule) {
    const mss_options options = {.size = sizeof options, .max_weight = rule == PLAIN_RULE ? 1 : 0};
    mss_generator *generator;
    require(out, mss_generator_create(out->context, field, &options, &generator));
    deviations found = {0};
    while (found.spheres < SPHERES) {
        mss_stop stop;
        require(out, mss_generator_step(out->context, generator, &stop));
        if (stop != MSS_STOP_NONE)
            break;
        const mss_sphere *sphere =
            mss_clump_spheres(mss_generator_clump(generator)) + found.spheres;
        const double distance = shape_axis_distance(form, sphere->centre);
        found.spheres++;
        found.on_axis += distance <= TOLERANCE;
        found.within_voxel += distance <= voxel_size;
        found.maximal += facets_hold_maximal(mesh, sphere);
        found.largest = fmax(found.largest, distance);
        found.dice = mss_generator_dice(generator);
        if (found.within_voxel == found.spheres)
            found.dice_before_stray = found.dice;
    }
    mss_generator_free(generator);
    return found;
}

static measurement measure(const report *out, const shape *form, input source, double voxel_size) {
    const facets mesh = source == MESH ? facets_of(form) : (facets){0};
    mss_grid *grid = source == MESH ? facets_voxels(out, &mesh, voxel_size)
                                    : shape_voxels(out, form, voxel_size);
    mss_field *field;
    require(out, mss_field_create(out->context, grid, &field));
    measurement result = {.voxel_size = voxel_size};
    for (int rule = 0; rule < RULES; rule++)
        result.rules[rule] = place(out, form, &mesh, field, voxel_size, rule);
    mss_field_free(field);
    mss_grid_free(grid);
    free(mesh.corners);
    return result;
}

static double share(size_t count, const deviations *found) {
    return found->spheres ? (double)count / (double)found->spheres : 0;
}

/* The worst of many runs, under both rules. */
typedef struct worst {
    double on_axis, maximal; /* Shares of the spheres. */
    double voxels_off[RULES];
    double dice_before_stray;
    size_t spheres; /* Under the default rule. */
} worst;

static const worst flawless = {1, 1, {0, 0}, 1, SPHERES};

static void note(worst *so_far, measurement result) {
    for (int rule = 0; rule < RULES; rule++) {
        const deviations *found = &result.rules[rule];
        so_far->on_axis = fmin(so_far->on_axis, share(found->on_axis, found));
        so_far->maximal = fmin(so_far->maximal, share(found->maximal, found));
        so_far->voxels_off[rule] =
            fmax(so_far->voxels_off[rule], found->largest / result.voxel_size);
        if (found->within_voxel < found->spheres)
            so_far->dice_before_stray = fmin(so_far->dice_before_stray, found->dice_before_stray);
    }
    if (result.rules[DEFAULT_RULE].spheres < so_far->spheres)
        so_far->spheres = result.rules[DEFAULT_RULE].spheres;
}

static double voxels_off(const worst *found) {
    return fmax(found->voxels_off[DEFAULT_RULE], found->voxels_off[PLAIN_RULE]);
}

static void begin_table(report *out) {
    say(out, "Each cell has the default weights first, and then w = 1.\n\n"
             "| Shape | Input | h | Spheres | Dice | Within 1e-9, %% | Within h, %% | d_max / h |\n"
             "| --- | --- | --- | --- | --- | --- | --- | --- |\n");
}

static void say_row(report *out, const shape *form, input source, const measurement *result) {
    const deviations *usual = &result->rules[DEFAULT_RULE], *plain = &result->rules[PLAIN_RULE];
    const double h = result->voxel_size;
    say(out, "| %s | %s | %g | %zu, %zu | %.3f, %.3f | %.1f, %.1f | %.1f, %.1f | %.2g, %.2g |\n",
        form->name, source == MESH ? "mesh" : "voxels", h, usual->spheres, plain->spheres,
        usual->dice, plain->dice, 100 * share(usual->on_axis, usual),
        100 * share(plain->on_axis, plain), 100 * share(usual->within_voxel, usual),
        100 * share(plain->within_voxel, plain), usual->largest / h, plain->largest / h);
}

/* Measures a shape, adds its row to the table and its point to a curve, if there is one. */
static measurement tabulate(report *out, const shape *form, input source, double voxel_size,
                            curve *line) {
    const measurement result = measure(out, form, source, voxel_size);
    say_row(out, form, source, &result);
    if (line) {
        for (int rule = 0; rule < RULES; rule++)
            line->deviations[rule][line->count] = result.rules[rule].largest;
        line->voxel_sizes[line->count++] = voxel_size;
    }
    return result;
}

/* The paper's box, a voxel longer along each axis whose bit is set in `odd`. */
static shape box_of(unsigned odd, double voxel_size) {
    shape box = {odd ? "odd box" : "box", BOX, .half = {15, 10, 5}};
    for (int a = 0; a < 3; a++)
        box.half[a] += (odd >> a & 1) * voxel_size / 2;
    return box;
}

static void claim_paper_figures(report *out, const worst *found) {
    claim(out, found->on_axis >= PAPER_SHARE_ON_AXIS,
          "from voxels, %.1f%% of centres are within 1e-9 of the axis (the paper: %.1f%%)",
          100 * found->on_axis, 100 * PAPER_SHARE_ON_AXIS);
    claim(out, voxels_off(found) <= PAPER_DEVIATION, "d_max is at most %.2g h (the paper: %g h)",
          voxels_off(found), PAPER_DEVIATION);
}

void finest_box(report *out) {
    const double h = ldexp(COARSEST_BOX, 1 - FULL);
    const shape box = box_of(0, h);
    say(out, "\n## The box at its finest\n\n");
    begin_table(out);
    worst found = flawless;
    note(&found, tabulate(out, &box, VOXELS, h, NULL));
    say(out, "\nUnder both rules:\n\n");
    claim_paper_figures(out, &found);
}

static void upright_box(report *out, effort levels, curve lines[CURVES]) {
    enum { ALL_ODD = 7 };
    say(out, "\n## The box\n\n30 × 20 × 10; the odd box is a voxel longer each way.\n");
    begin_table(out);
    worst even = flawless, odd = flawless, mesh = flawless;
    for (int level = 0; level < (int)levels; level++) {
        const double h = ldexp(COARSEST_BOX, -level);
        const shape box = box_of(0, h), odd_box = box_of(ALL_ODD, h);
        note(&even, tabulate(out, &box, VOXELS, h, &lines[0]));
        note(&odd, tabulate(out, &odd_box, VOXELS, h, &lines[1]));
        note(&mesh, tabulate(out, &box, MESH, h, &lines[2]));
    }
    for (unsigned mixed = 1; mixed < ALL_ODD; mixed++) {
        const shape box = box_of(mixed, COARSEST_BOX);
        note(&odd, measure(out, &box, VOXELS, COARSEST_BOX));
    }

    say(out, "\nAt every h, and under both rules:\n\n");
    claim_paper_figures(out, &even);
    claim(out, voxels_off(&odd) <= PAPER_DEVIATION,
          "with odd voxel counts, and every mix of odd and even at h = %g, it is at most %.2g h",
          COARSEST_BOX, voxels_off(&odd));
    claim(out, mesh.on_axis == 1, "from the mesh, %.1f%% are within 1e-9", 100 * mesh.on_axis);
    claim(out, even.spheres == SPHERES && odd.spheres == SPHERES && mesh.spheres == SPHERES,
          "the default weights place all %d spheres", SPHERES);
}

static void turned_shapes(report *out, effort levels, curve lines[CURVES]) {
    static const shape forms[CURVES] = {
        {"turned box", BOX, {15, 10, 5}, .turned = true},
        {"torus", TORUS, {4, 14, 14}, .turned = true, .facets = 48},
        {"capsule", CAPSULE, {15, 5, 5}, .turned = true, .facets = 48}};
    say(out, "\n## Turned shapes\n\nThe box; a torus of radii 10 and 4; a capsule of radius 5 and "
             "length 30.\n");
    begin_table(out);
    worst box[2] = {flawless, flawless}, tubes[2] = {flawless, flawless};
    for (int f = 0; f < CURVES; f++) {
        lines[f].label = forms[f].name;
        for (int source = VOXELS; source <= MESH; source++)
            for (int level = 0; level < (int)levels; level++)
                note(forms[f].kind == BOX ? &box[source] : &tubes[source],
                     tabulate(out, &forms[f], (input)source, ldexp(COARSEST_TURNED, -level),
                              source == VOXELS ? &lines[f] : NULL));
    }

    say(out, "\nThe paper has no figures for these. At every h:\n\n");
    claim(out, box[MESH].on_axis == 1, "from the box's mesh, %.1f%% of centres are within 1e-9",
          100 * box[MESH].on_axis);
    claim(out, voxels_off(&box[VOXELS]) <= 1, "from its voxels, all are within a voxel (%.2f h)",
          voxels_off(&box[VOXELS]));
    claim(out, tubes[VOXELS].voxels_off[PLAIN_RULE] <= 1,
          "so are all that w = 1 places in the voxels of the torus and the capsule (%.2f h)",
          tubes[VOXELS].voxels_off[PLAIN_RULE]);
    const double dice = fmin(tubes[VOXELS].dice_before_stray, tubes[MESH].dice_before_stray);
    claim(out, dice >= NEARLY_COVERED,
          "in no run is a centre further off until Dice is past %g (at the earliest, %.3f)",
          NEARLY_COVERED, dice);
    claim(out, box[MESH].maximal == 1 && tubes[MESH].maximal == 1,
          "every sphere from a mesh touches it at two points, so is on the mesh's own axis");
}

void medial_axes(report *out, effort levels) {
    curve box[CURVES] = {
        {.label = "voxels, even counts"}, {.label = "voxels, odd counts"}, {.label = "mesh"}};
    curve turned[CURVES] = {0};
    upright_box(out, levels, box);
    turned_shapes(out, levels == FULL ? USUAL : levels, turned);
    draw_deviations(out, "deviation.svg", box, turned);
}
