/* The guarantees, for every kind of target under random pairs and triples of options, through the
 * public interface alone. MSS_DRAWS says how many draws each test makes. */
#include "pipeline/drawn.h"

#include <stdlib.h>

/* How far counting points may be off. A volume's surface rounds the box's edges off besides. */
static double doubt(const drawn_shape *shape) {
    return shape->kind == SMOOTH_VOLUME || shape->kind == VOXELS || shape->kind == IMAGE ? 0.04
                                                                                         : 0.015;
}

/* A goal must be named if it is plainly missed, and must not be if it is plainly met. */
static void assert_named(const mss_clump *clump, mss_goal goal, bool is_missed, bool is_met) {
    ck_assert_msg(mss_clump_unmet(clump) & goal ? !is_met : !is_missed, "%s is %s",
                  mss_goal_name(goal), is_met ? "met, yet named" : "missed, yet not named");
}

static void assert_radii(const mss_clump *clump, const mss_options *options) {
    for (size_t i = 0; i < mss_clump_count(clump); i++) {
        const double radius = mss_clump_spheres(clump)[i].radius;
        ck_assert(radius > 0 && radius >= options->min_radius);
        ck_assert(options->max_radius == 0 || radius <= options->max_radius);
    }
}

/* A volume ends at the centres of the voxels round its box, and a sphere may bulge between four. */
static void assert_within(const drawn_shape *shape, const mss_clump *clump, double allowed) {
    uint64_t random = 0;
    for (size_t k = 0; k < 200 * mss_clump_count(clump); k++) {
        const mss_sphere *own = &mss_clump_spheres(clump)[k / 200];
        const double core = own->radius - allowed, bulge = core - sqrt(fmax(core * core - 0.5, 0));
        vec3 way = mss_random_direction(&random);
        way = vec3_unit(vec3_of(way.x, way.y, shape->dimensions == 3 ? way.z : 0));
        ck_assert_double_ge(depth_in(shape, vec3_along(vec3_load(own->centre), way, own->radius)),
                            -allowed - (doubt(shape) > 0.02 ? 0.5 + bulge : 1e-9));
    }
}

static void assert_true_record(const drawn_shape *shape, const mss_clump *clump,
                               const mss_options *asked) {
    const plain_measures found = measure_plainly(shape, clump);
    const double slack = doubt(shape);
    const bool refines =
        asked->refine || asked->confine || asked->match_volume || asked->match_packing;
    const double likeness = !refines && asked->max_spheres <= 4 ? 0.25 : 0.5;
    assert_radii(clump, asked);
    ck_assert_uint_le(mss_clump_count(clump), asked->max_spheres);
    ck_assert(!found.is_in_pieces || !asked->largest_piece);
    if (asked->confine)
        assert_within(shape, clump, asked->max_protrusion);

    assert_named(clump, MSS_GOAL_CONNECTED, found.is_in_pieces, found.is_connected);
    assert_named(clump, MSS_GOAL_LIKENESS,
                 found.dice<likeness - slack, found.dice> likeness + slack);
    assert_named(clump, MSS_GOAL_DICE,
                 found.dice<asked->dice - slack, found.dice> asked->dice + slack ||
                     asked->dice == 0);
    const double volume = fmin(asked->match_volume    ? 1e-3
                               : asked->match_packing ? 0.08
                                                      : HUGE_VAL,
                               asked->volume_error > 0 ? asked->volume_error : HUGE_VAL);
    assert_named(clump, MSS_GOAL_VOLUME,
                 found.volume_error > volume + slack ||
                     (asked->match_volume && found.centroid_error > slack),
                 found.volume_error < volume - slack);
    /* The sum of the moments is off by no more than the worst of them. */
    assert_named(clump, MSS_GOAL_INERTIA,
                 asked->inertia_error > 0 && found.inertia_error > asked->inertia_error + 2 * slack,
                 asked->inertia_error == 0);
    mss_contact_error contact = {.size = sizeof contact};
    if (asked->contact_error > 0)
        assert_ok(mss_clump_contact_error(test_context, clump, shape->grid, &contact));
    assert_named(clump, MSS_GOAL_CONTACT, contact.grain_rms > asked->contact_error,
                 contact.grain_rms <= asked->contact_error && !asked->match_packing);

    const mss_stop stop = mss_clump_stop_reason(clump);
    if (stop == MSS_STOP_DICE || stop == MSS_STOP_MASS || stop == MSS_STOP_CONTACT)
        ck_assert(found.dice > asked->dice - slack && contact.grain_rms <= asked->contact_error &&
                  (asked->volume_error == 0 || found.volume_error < asked->volume_error + slack));
    ck_assert(stop != MSS_STOP_SPHERES || asked->largest_piece || asked->symmetry ||
              mss_clump_count(clump) == asked->max_spheres);
}

/* Draws until the options suit the shape. Those that do not must be refused by refinement too. */
static mss_clump *draw_clump(uint64_t *random, const drawn_shape *shape, mss_options *options) {
    for (;;) {
        *options = draw_options(random);
        mss_clump *clump;
        mss_context_clear_warnings(test_context);
        const mss_status status = mss_clump_from_grid(test_context, shape->grid, options, &clump);
        if (status == MSS_OK)
            return clump;
        ck_assert_msg(status == MSS_ERROR_ARGUMENT, "%s", test_context->error);
        assert_ok(mss_clump_create(test_context, &(mss_sphere){{6, 6, 0}, 4}, 1, &clump));
        ck_assert_int_eq(mss_clump_refine(test_context, clump, shape->grid, options), status);
        mss_clump_free(clump);
    }
}

START_TEST(bounds_hold_and_each_goal_is_met_or_named) {
    uint64_t random = (uint64_t)_i;
    const drawn_shape shape = draw_shape(&random, (shape_kind)(_i % SHAPE_KINDS));
    mss_options options;
    mss_clump *clump = draw_clump(&random, &shape, &options);
    assert_true_record(&shape, clump, &options);
    ck_assert(!mss_clump_unmet(clump) || mss_context_warning_count(test_context));

    /* A later stage, with bounds of its own, must not leave the goals looking met. */
    options.max_radius = options.min_radius + 3, options.refine = 1;
    assert_ok(mss_clump_refine(test_context, clump, shape.grid, &options));
    assert_true_record(&shape, clump, &options);
    mss_clump_free(clump);
    mss_grid_free(shape.grid);
}

/* Whatever its group, the centres of a box's clump balance about the box's own. */
START_TEST(a_symmetry_is_exact_or_named) {
    uint64_t random = (uint64_t)_i;
    const drawn_shape box = draw_shape(&random, _i % 3 ? MESH : OUTLINE);
    mss_options options;
    mss_clump *clump;
    do {
        options = draw_options(&random);
        options.symmetry = one_in(&random, 4) ? MSS_SYMMETRY_AXIS : MSS_SYMMETRY_AUTO;
        options.planar = box.dimensions == 2;
    } while (mss_options_check(test_context, &options) != MSS_OK);
    assert_ok(mss_clump_from_grid(test_context, box.grid, &options, &clump));
    assert_true_record(&box, clump, &options);
    double offset = 0;
    for (int a = 0; a < box.dimensions; a++) {
        double sum = 0;
        for (size_t i = 0; i < mss_clump_count(clump); i++)
            sum += mss_clump_spheres(clump)[i].radius *
                   (mss_clump_spheres(clump)[i].centre[a] - box.sides.at[a] / 2);
        offset = fmax(offset, fabs(sum));
    }
    const bool is_axial = options.symmetry == MSS_SYMMETRY_AXIS;
    assert_named(clump, MSS_GOAL_SYMMETRY, is_axial || offset > 1e-3, !is_axial && offset < 1e-8);
    ck_assert(offset < 1e-8 || options.largest_piece);
    mss_clump_free(clump);
    mss_grid_free(box.grid);
}

static void assert_apart(const mss_clump *a, const mss_clump *b) {
    for (size_t k = 0; k < mss_clump_count(a) * mss_clump_count(b); k++) {
        const mss_sphere *one = &mss_clump_spheres(a)[k / mss_clump_count(b)],
                         *other = &mss_clump_spheres(b)[k % mss_clump_count(b)];
        ck_assert_double_ge(vec3_distance(vec3_load(one->centre), vec3_load(other->centre)),
                            (one->radius + other->radius) * (1 - 1e-8));
    }
}

/* The grains are equal bricks that meet face to face, so that refined clumps overlap much. */
START_TEST(the_same_holds_after_keeping_apart) {
    enum { GRAINS = 4 };
    uint64_t random = (uint64_t)_i;
    drawn_shape brick = draw_shape(&random, (shape_kind[]){SMOOTH_VOLUME, VOXELS, IMAGE}[_i % 3]);
    mss_options options;
    do
        mss_clump_free(draw_clump(&random, &brick, &options));
    while (options.contact_error > 0);
    options.keep_apart = 1, options.planar = brick.dimensions == 2;
    options.surface = brick.kind == VOXELS ? MSS_SURFACE_VOXELS : MSS_SURFACE_SMOOTH;
    const size_t nx = (size_t)brick.sides.x, ny = (size_t)brick.sides.y, nz = (size_t)brick.sides.z;
    uint8_t *labels = malloc(GRAINS * nx * ny * nz);
    for (size_t k = 0; k < GRAINS * nx * ny * nz; k++)
        labels[k] = (uint8_t)(1 + k / nz % (2 * ny) / ny + 2 * (k / nz / (2 * ny) / nx));
    mss_scan *scan;
    mss_clump *clumps[GRAINS];
    assert_ok(mss_scan_create(
        test_context,
        &(mss_array){sizeof(mss_array), labels, MSS_TYPE_UINT8, {2 * nx, 2 * ny, nz}, {0}},
        &options, &scan));
    assert_ok(mss_scan_clumps(test_context, scan, NULL, GRAINS, &options, clumps));
    for (int i = 0; i < GRAINS; i++) {
        for (int k = i + 1; k < GRAINS; k++)
            assert_apart(clumps[i], clumps[k]);
        const mss_transform home = {1,
                                    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                                    {i < 2 ? 0 : -brick.sides.x, i % 2 ? -brick.sides.y : 0, 0}};
        assert_ok(mss_clump_transform(test_context, clumps[i], &home));
        assert_true_record(&brick, clumps[i], &options);
        mss_clump_free(clumps[i]);
    }
    mss_scan_free(scan);
    mss_grid_free(brick.grid);
    free(labels);
}

/* What no move changes: the mass, and the sum of the principal moments. */
typedef struct invariants {
    double mass, spread;
    vec3 centroid;
} invariants;

static invariants invariants_of(const mss_clump *clump, double density) {
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_clump_body(test_context, clump, density, &body));
    return (invariants){body.mass, body.inertia[0][0] + body.inertia[1][1] + body.inertia[2][2],
                        vec3_load(body.centroid)};
}

static void assert_same_body(invariants found, invariants wanted) {
    ck_assert_double_eq_tol(found.mass / wanted.mass, 1, 1e-9);
    ck_assert_double_eq_tol(found.spread / wanted.spread, 1, 1e-8);
    ck_assert_double_le(vec3_distance(found.centroid, wanted.centroid),
                        1e-8 * (vec3_length(wanted.centroid) + sqrt(wanted.spread / wanted.mass)));
}

static void move_and_scale(uint64_t *random, mss_clump *clump, mss_options *bounds,
                           invariants *body) {
    const bool is_flat = mss_clump_is_planar(clump);
    mss_transform motion = {.scale = mss_random_between(random, 0.3, 3)};
    vec3 axes[3], shift = vec3_scale(mss_random_direction(random), 50);
    mss_random_axes(random, axes);
    if (is_flat)
        shift.z = 0, vec3_basis(vec3_of(0, 0, 1), shift, axes);
    vec3_store(motion.translation, shift);
    for (int a = 0; a < 3; a++)
        vec3_store(motion.rotation[a], axes[a]);
    assert_ok(mss_clump_transform(test_context, clump, &motion));
    const double growth = pow(motion.scale, is_flat ? 2 : 3);
    *body = (invariants){body->mass * growth, body->spread * growth * motion.scale * motion.scale,
                         vec3_along(shift, vec3_into_axes(axes, body->centroid), motion.scale)};
    bounds->min_radius *= motion.scale, bounds->max_radius *= motion.scale;
}

/* The spheres must keep their place about the centroid, whatever the file's frame. */
static void write_and_read(uint64_t *random, mss_clump **clump, invariants *body) {
    mss_format_info format = {.size = sizeof format};
    mss_write_options writing = {.size = sizeof writing};
    do {
        writing.format = (mss_format)(1 + mss_random_bits(random) % MSS_FORMAT_PFC);
        assert_ok(mss_format_describe(test_context, writing.format, &format));
    } while (!format.holds_body || !*format.extension ||
             (mss_clump_is_planar(*clump) && !format.holds_discs));
    writing.frame = format.centred || one_in(random, 2) ? MSS_FRAME_PRINCIPAL : MSS_FRAME_INPUT;
    const double arm = vec3_distance(vec3_load(mss_clump_spheres(*clump)->centre), body->centroid);
    const int planar = mss_clump_is_planar(*clump);
    assert_ok(mss_clump_write(test_context, *clump, NULL, &writing, scratch_path("clump")));
    mss_clump_free(*clump);
    assert_ok(mss_clump_read(test_context, scratch_path("clump"), clump));
    if (writing.frame == MSS_FRAME_PRINCIPAL)
        body->centroid = vec3_of(0, 0, 0);
    ck_assert_double_eq_tol(
        vec3_distance(vec3_load(mss_clump_spheres(*clump)->centre), body->centroid), arm, 1e-7);
    ck_assert_int_eq(mss_clump_is_planar(*clump), planar);
}

static void serialise(mss_clump **clump) {
    char *bytes;
    size_t size;
    const int unmet = mss_clump_unmet(*clump);
    assert_ok(mss_clump_serialise(test_context, *clump, &bytes, &size));
    mss_clump_free(*clump);
    assert_ok(mss_clump_deserialise(test_context, bytes, size, clump));
    ck_assert_int_eq(mss_clump_unmet(*clump), unmet);
    mss_memory_free(bytes);
}

/* Goes on with the largest fragment. */
static void cut(uint64_t *random, mss_clump **clump, const mss_options *bounds, double density,
                invariants *body) {
    const vec3 normal = mss_random_direction(random);
    const mss_plane plane = {{normal.x, normal.y, normal.z}, vec3_dot(normal, body->centroid)};
    const mss_options options = {.size = sizeof options,
                                 .max_spheres = 8,
                                 .dice = one_in(random, 3) ? 0.8 : 0,
                                 .min_radius = bounds->min_radius / 2,
                                 .max_radius = bounds->max_radius};
    mss_fragments *fragments;
    assert_ok(mss_clump_cut(test_context, *clump, &plane, 1, &options, &fragments));
    invariants sum = {.centroid = body->centroid};
    for (size_t i = 0; i < mss_fragments_count(fragments); i++) {
        mss_mass_properties own = {.size = sizeof own};
        assert_ok(mss_fragments_mass_properties(test_context, fragments, i, 0, &own));
        const vec3 arm = vec3_sub(vec3_load(own.centroid), body->centroid);
        sum.mass += own.mass, sum.centroid = vec3_along(sum.centroid, arm, own.mass / body->mass);
        sum.spread += own.inertia[0][0] + own.inertia[1][1] + own.inertia[2][2] +
                      2 * own.mass * vec3_dot(arm, arm);
        const mss_clump *piece = mss_fragments_clump(fragments, i);
        if (!piece)
            continue;
        assert_radii(piece, &options);
        ck_assert_double_eq_tol(invariants_of(piece, density).mass / own.mass, 1, 1e-12);
        for (size_t k = 0; k < i; k++)
            if (mss_fragments_clump(fragments, k))
                assert_apart(piece, mss_fragments_clump(fragments, k));
    }
    assert_same_body(sum, *body);
    if (mss_fragments_clump(fragments, 0)) {
        mss_clump_free(*clump);
        assert_ok(mss_clump_copy(test_context, mss_fragments_clump(fragments, 0), clump));
        *body = invariants_of(*clump, density);
    }
    mss_fragments_free(fragments);
}

START_TEST(the_true_mass_survives_any_chain) {
    const double density = 2650;
    uint64_t random = (uint64_t)_i;
    const drawn_shape shape = draw_shape(&random, (shape_kind)(_i % SHAPE_KINDS));
    mss_options options;
    mss_clump *clump = draw_clump(&random, &shape, &options);
    mss_mass_properties given = {.size = sizeof given};
    assert_ok(mss_clump_body(test_context, clump, density, &given));
    assert_ok(mss_clump_set_body(test_context, clump, &given));

    const vec3 sides =
        vec3_of(shape.sides.x, shape.sides.y, shape.dimensions == 3 ? shape.sides.z : 0);
    const double mass = density * sides.x * sides.y * shape.sides.z;
    invariants body = shape.kind == UNION ? invariants_of(clump, 0)
                                          : (invariants){mass, mass * vec3_dot(sides, sides) / 6,
                                                         vec3_scale(sides, 0.5)};
    for (int step = 0; step < 8; step++) {
        const uint64_t choice = mss_random_bits(&random) % 6;
        if (choice < 2)
            move_and_scale(&random, clump, &options, &body);
        else if (choice < 4)
            write_and_read(&random, &clump, &body);
        else if (choice == 4 || shape.dimensions == 2)
            serialise(&clump);
        else
            cut(&random, &clump, &options, density, &body);
        assert_same_body(invariants_of(clump, 0), body);
    }
    mss_clump_free(clump);
    mss_grid_free(shape.grid);
}

void add_tests(TCase *tests) {
    const char *given = getenv("MSS_DRAWS");
    const int draws = given ? (int)strtol(given, NULL, 10) : 60;
    tcase_add_loop_test(tests, bounds_hold_and_each_goal_is_met_or_named, 0, draws);
    tcase_add_loop_test(tests, a_symmetry_is_exact_or_named, 0, draws);
    tcase_add_loop_test(tests, a_symmetry_is_exact_or_named, 423, 424); /* It drops a twin piece. */
    tcase_add_loop_test(tests, the_same_holds_after_keeping_apart, 0, draws / 2);
    tcase_add_loop_test(tests, the_true_mass_survives_any_chain, 0, draws);
}
