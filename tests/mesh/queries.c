/* Nearest points, balls, containment and casting, against brute force. */
#include "base/random.h"
#include "oracle.h"

enum { GRAIN, BOX, TINY, DISTANT, NEEDLE, WITH_OUTLIER, HOLLOW, SHAPE_COUNT };

static soup make_shape(int kind) {
    soup shape = {0};
    if (kind == BOX)
        soup_add_box(&shape, vec3_of(-15, -10, -5), vec3_of(15, 10, 5));
    else
        soup_add_grain(&shape, kind, 8);
    for (size_t i = 0; kind == NEEDLE && i < shape.count; i++)
        shape.corners[i].x *= 100;
    if (kind == WITH_OUTLIER)
        soup_add_box(&shape, vec3_of(5e3, 5e3, 5e3), vec3_of(6e3, 6e3, 6e3));
    if (kind == HOLLOW)
        soup_add_ball(&shape, vec3_of(0.1, 0, 0), -0.3, 2);
    soup_place(&shape, kind == TINY ? MICROSCOPIC : kind == DISTANT ? SURVEYED : TURNED);
    return shape;
}

START_TEST(nearest_and_contains_agree_with_brute_force) {
    soup shape = make_shape(_i);
    mss_mesh *mesh = mesh_of(&shape);
    ck_assert_uint_eq(test_context->warning_count, 0);
    uint64_t seed = 1;
    for (int i = 0; i < 300; i++) {
        const vec3 corner = shape.corners[mss_random_bits(&seed) % shape.count];
        const double pull = (double[]){1, 1e-4, 0.1, 50}[i % 4];
        const vec3 point = vec3_along(corner, vec3_sub(point_near(mesh, &seed), corner), pull);
        const double distance = oracle_distance(&shape, point);
        const vec3 nearest = mss_mesh_nearest(mesh, point, distance * (i % 5) / 2);
        ck_assert_double_eq_tol(vec3_distance(nearest, point), distance, 50 * mesh->rounding);
        ck_assert_double_le(oracle_distance(&shape, nearest), 50 * mesh->rounding);
        ck_assert_int_eq(mss_mesh_contains(mesh, point), oracle_winding(&shape, point) > 0.5);
    }
    mss_mesh_free(mesh);
    free(shape.corners);
}
END_TEST

START_TEST(the_largest_ball_fits_and_a_larger_does_not) {
    use_vector_path(_i);
    soup shape = make_shape(_i);
    mss_mesh *mesh = mesh_of(&shape);
    uint64_t seed = 2;
    for (int tried = 0; tried < 150;) {
        const vec3 point = point_near(mesh, &seed);
        if (!mss_mesh_contains(mesh, point))
            continue;
        const vec3 contact = mss_mesh_nearest(mesh, point, 0);
        const double known = vec3_distance(point, contact);
        const vec3 inward = vec3_scale(vec3_sub(point, contact), 1 / known);
        vec3 touch;
        const double radius =
            mss_mesh_largest_ball(mesh, contact, inward, tried++ % 2 ? known : 0, INFINITY, &touch);
        ck_assert_double_le(oracle_distance(&shape, touch), 4 * mesh->rounding);
        ck_assert_double_eq_tol(vec3_distance(touch, vec3_along(contact, inward, radius)), radius,
                                4 * mesh->rounding);
        const double larger = radius * 1.001;
        ck_assert_double_eq_tol(oracle_distance(&shape, vec3_along(contact, inward, radius)),
                                radius, 4 * mesh->rounding);
        ck_assert_double_lt(oracle_distance(&shape, vec3_along(contact, inward, larger)),
                            larger - mesh->rounding);
        ck_assert_double_eq(mss_mesh_largest_ball(mesh, contact, inward, 0, known / 2, &touch),
                            known / 2);
    }
    mss_mesh_free(mesh);
    free(shape.corners);
}
END_TEST

START_TEST(a_ball_in_a_box_reaches_the_medial_axis) {
    soup shape = {0};
    soup_add_box(&shape, vec3_of(-15, -10, -5), vec3_of(15, 10, 5));
    mss_mesh *mesh = mesh_of(&shape);
    uint64_t seed = 3;
    vec3 touch;
    for (int i = 0; i < 500; i++) {
        const double x = mss_random_between(&seed, -15, 15), y = mss_random_between(&seed, -10, 10);
        ck_assert_double_eq_tol(
            mss_mesh_largest_ball(mesh, vec3_of(x, y, -5), vec3_of(0, 0, 1), 0, 100, &touch),
            fmin(5, fmin(15 - fabs(x), 10 - fabs(y))), 1e-12);
    }
    mss_mesh_free(mesh);
    free(shape.corners);
}
END_TEST

START_TEST(spans_agree_with_the_winding_number) {
    soup shape = make_shape(_i % 2 ? HOLLOW : GRAIN);
    mss_mesh *mesh = mesh_of(&shape);
    mss_rays rays = {.step = {0.21, 0.17}, .count = {9, 14}};
    vec3_basis_along(vec3_of(1, 2, 3), rays.axes);
    rays.axes[2] = vec3_scale(rays.axes[2], _i / 2 ? -1 : 1);
    rays.origin = vec3_from_axes(rays.axes, vec3_of(-0.7, -1.5, 0.3));
    mss_spans inside;
    assert_ok(mss_mesh_cast(test_context, mesh, &rays, &inside));
    for (int ray = 0; ray < 9 * 14; ray++) {
        const int row = ray / 14, column = ray % 14;
        const vec3 start =
            vec3_add(rays.origin, vec3_from_axes(rays.axes, vec3_of(row * 0.21, column * 0.17, 0)));
        for (int step = -6; step < 6; step++) {
            const double depth = step * 0.27;
            int spans = 0;
            for (size_t i = inside.first[ray]; i < inside.first[ray + 1]; i++)
                spans += inside.spans[i].from < depth && depth < inside.spans[i].to;
            ck_assert_int_eq(spans,
                             oracle_winding(&shape, vec3_along(start, rays.axes[2], depth)) > 0.5);
        }
        for (size_t i = inside.first[ray]; i < inside.first[ray + 1]; i++) {
            const vec3 entry = vec3_along(start, rays.axes[2], inside.spans[i].from);
            const vec3 exit = vec3_along(start, rays.axes[2], inside.spans[i].to);
            ck_assert_double_le(oracle_distance(&shape, entry) + oracle_distance(&shape, exit),
                                1e-13);
        }
    }
    mss_spans_free(&inside);
    mss_mesh_free(mesh);
    free(shape.corners);
}
END_TEST

START_TEST(rays_through_edges_and_vertices_are_watertight) {
    soup shape = {0};
    for (int octant = 0; octant < 8; octant++) {
        const vec3 x = vec3_of(octant & 1 ? 4 : -4, 0, 0), y = vec3_of(0, octant & 2 ? 4 : -4, 0);
        const vec3 z = vec3_of(0, 0, octant & 4 ? 4 : -4);
        const bool is_outward = x.x * y.y * z.z > 0;
        soup_add_triangle(&shape, x, is_outward ? y : z, is_outward ? z : y);
    }
    mss_mesh *mesh = mesh_of(&shape);
    const mss_rays rays = {
        {{-5, -5, 0}}, {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}, {1, 1}, {11, 11}, 0};
    mss_spans inside;
    assert_ok(mss_mesh_cast(test_context, mesh, &rays, &inside));
    for (int ray = 0; ray < 121; ray++) {
        const int x = ray / 11 - 5, y = ray % 11 - 5, height = 4 - abs(x) - abs(y);
        ck_assert_uint_eq(inside.first[ray + 1] - inside.first[ray], height > 0);
        ck_assert_int_eq(mss_mesh_contains(mesh, vec3_of(x, y, 0.5)), height > 0);
        if (height > 0) {
            ck_assert_double_eq_tol(inside.spans[inside.first[ray]].from, -height, 1e-14);
            ck_assert_double_eq_tol(inside.spans[inside.first[ray]].to, height, 1e-14);
        }
    }
    mss_spans_free(&inside);
    mss_mesh_free(mesh);
    free(shape.corners);
}
END_TEST

START_TEST(a_ray_through_many_shells_is_in_order) {
    enum { PLATES = 100 };
    soup shape = {0};
    for (int i = 0; i < PLATES; i++)
        soup_add_box(&shape, vec3_of(-1, -1, i * 37 % PLATES),
                     vec3_of(1, 1, i * 37 % PLATES + 0.5));
    mss_mesh *mesh = mesh_of(&shape);
    const mss_rays rays = {{{0, 0, 0}}, {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}, {1, 1}, {1, 1}, 0};
    mss_spans inside;
    assert_ok(mss_mesh_cast(test_context, mesh, &rays, &inside));
    ck_assert_uint_eq(inside.first[1], PLATES);
    for (int i = 0; i < PLATES; i++)
        ck_assert(inside.spans[i].from == i && inside.spans[i].to == i + 0.5);
    mss_spans_free(&inside);
    mss_mesh_free(mesh);
    free(shape.corners);
}
END_TEST

typedef struct comparison {
    mss_spans whole;
    size_t columns, next_ray, bands;
} comparison;

static void compare_band(void *state, int row, size_t count, const mss_spans *inside) {
    comparison *with = state;
    const size_t *first = with->whole.first + with->next_ray;
    ck_assert_uint_eq((size_t)row * with->columns, with->next_ray);
    bool are_equal = true;
    for (size_t ray = 0; ray <= count; ray++)
        are_equal &= inside->first[ray] == first[ray] - first[0];
    for (size_t i = 0; are_equal && i < inside->first[count]; i++)
        are_equal = inside->spans[i].from == with->whole.spans[first[0] + i].from &&
                    inside->spans[i].to == with->whole.spans[first[0] + i].to;
    ck_assert(are_equal);
    with->next_ray += count;
    with->bands++;
}

START_TEST(bands_hold_the_spans_of_one_cast) {
    enum { ROWS = 190, COLUMNS = 151, SKIPPED = 7 };
    soup shape = make_shape(HOLLOW);
    mss_mesh *mesh = mesh_of(&shape);
    mss_rays rays = {{{-1.9, -1.5, 0}},
                     {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}},
                     {0.02, 0.02},
                     {ROWS, COLUMNS},
                     0};
    comparison with = {.columns = COLUMNS, .next_ray = SKIPPED * COLUMNS};
    assert_ok(mss_mesh_cast(test_context, mesh, &rays, &with.whole));
    rays.skipped = SKIPPED, rays.count[0] -= SKIPPED;
    assert_ok(mss_mesh_cast_in_bands(test_context, mesh, &rays, compare_band, &with));
    ck_assert(with.next_ray == ROWS * COLUMNS && with.bands > 2);
    ck_assert_uint_gt(with.whole.first[ROWS * COLUMNS], ROWS * COLUMNS / 10);
    mss_spans_free(&with.whole);
    mss_mesh_free(mesh);
    free(shape.corners);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, nearest_and_contains_agree_with_brute_force, 0, SHAPE_COUNT);
    tcase_add_loop_test(tests, the_largest_ball_fits_and_a_larger_does_not, 0, SHAPE_COUNT);
    tcase_add_test(tests, a_ball_in_a_box_reaches_the_medial_axis);
    tcase_add_loop_test(tests, spans_agree_with_the_winding_number, 0, 4);
    tcase_add_test(tests, rays_through_edges_and_vertices_are_watertight);
    tcase_add_test(tests, a_ray_through_many_shells_is_in_order);
    tcase_add_test(tests, bands_hold_the_spans_of_one_cast);
}
