/* Finding point groups, on solids that are built to have them. */
#include "shape/symmetry.h"

#include "clump/symmetry.h"
#include "support/harness.h"
#include "support/shapes.h"

/* Generators: R turns about z by one fold, S by half a fold with a reflection, and X by half a turn
 * about x. H and V are the mirrors across z and y, and I the inversion. T and P turn about the axes
 * (1, 1, 1) and (0, 1, golden ratio), by a third and a fifth. */
static const struct {
    const char *name, *generators;
    int folds, order;
} groups[] = {
    {"C1", "", 1, 1},     {"Cs", "H", 1, 2},    {"Ci", "I", 1, 2},     {"C2", "R", 2, 2},
    {"C5", "R", 5, 5},    {"C2v", "RV", 2, 4},  {"C3v", "RV", 3, 6},   {"C2h", "RH", 2, 4},
    {"C4h", "RH", 4, 8},  {"S4", "S", 2, 4},    {"S6", "S", 3, 6},     {"D2", "RX", 2, 4},
    {"D3", "RX", 3, 6},   {"D2h", "RVH", 2, 8}, {"D7h", "RVH", 7, 28}, {"D2d", "SV", 2, 8},
    {"D5d", "SV", 5, 20}, {"T", "RT", 2, 12},   {"Th", "RTI", 2, 24},  {"Td", "ST", 2, 24},
    {"O", "RT", 4, 24},   {"Oh", "RTI", 4, 48}, {"I", "RTP", 2, 60},   {"Ih", "RTPI", 2, 120}};

static mss_matrix generator(char letter, int folds) {
    const vec3 z = {{0, 0, 1}};
    switch (letter) {
    case 'R':
        return mss_rotation(z, 1, folds, false);
    case 'S':
        return mss_rotation(z, 1, 2 * folds, true);
    case 'X':
        return mss_rotation(vec3_of(1, 0, 0), 1, 2, false);
    case 'T':
        return mss_rotation(vec3_unit(vec3_of(1, 1, 1)), 1, 3, false);
    case 'P':
        return mss_rotation(vec3_unit(vec3_of(0, 2, 1 + sqrt(5))), 1, 5, false);
    default:
        return letter == 'I' ? mss_rotation(z, 1, 2, true)
                             : mss_reflection(letter == 'H' ? z : vec3_of(0, 1, 0));
    }
}

/* The images of a few small balls, which are far enough apart to have no more symmetry. */
static size_t make_balls(int index, mss_sphere *balls) {
    static const mss_sphere seeds[] = {{{0.37, 0.11, 0.93}, 0.05},
                                       {{-0.8, 0.45, 0.2}, 0.08},
                                       {{0.2, -0.6, -0.3}, 0.06},
                                       {{0.5, 0.5, -0.6}, 0.04}};
    static mss_group group;
    mss_group_start(&group, vec3_of(0, 0, 0), vec3_of(0, 0, 1));
    for (const char *letter = groups[index].generators; *letter; letter++)
        ck_assert(mss_group_extend(&group, generator(*letter, groups[index].folds)));
    ck_assert_int_eq(group.order, groups[index].order);
    size_t count = 0;
    for (int k = 0; k < (group.order > 20 ? 1 : 4) * group.order; k++) {
        balls[count] = seeds[k / group.order];
        vec3_store(balls[count].centre,
                   mss_group_image(&group, k % group.order, mss_centre(&balls[count])));
        count++;
    }
    return count;
}

static mss_shape_symmetry found;

/* Frees the soup. */
static mss_group_name group_in_pose(soup *shape, uint64_t seed, double tolerance) {
    mss_mesh *mesh;
    soup_turn(shape, seed);
    for (size_t i = 0; i < shape->count; i++)
        shape->corners[i] = vec3_add(shape->corners[i], vec3_of(5, -3, 2));
    assert_ok(soup_to_mesh(test_context, shape, &mesh));
    assert_ok(mss_find_symmetry(test_context, mesh, tolerance, &found));
    mss_mesh_free(mesh);
    free(shape->corners);
    return mss_name_symmetry(&found);
}

/* The balls' facets do not have the symmetry, which the tolerance must allow for. */
START_TEST(each_group_is_found_in_a_mesh_and_in_spheres) {
    mss_sphere balls[MSS_MOST_ELEMENTS];
    const mss_clump clump = {balls, make_balls(_i, balls), .planar = false};
    soup shape = {0};
    for (size_t i = 0; i < clump.count; i++)
        soup_add_ball(&shape, mss_centre(&balls[i]), balls[i].radius, 4);
    const mss_group_name name = group_in_pose(&shape, (uint64_t)_i, 0.1);
    ck_assert_str_eq(name.text, groups[_i].name);

    mss_sphere_symmetry own;
    assert_ok(mss_measure_symmetry(test_context, &clump, vec3_of(0, 0, 0), &own));
    ck_assert_str_eq(own.name.text, groups[_i].name);
    balls[0].radius *= 1.001;
    assert_ok(mss_measure_symmetry(test_context, &clump, vec3_of(0, 0, 0), &own));
    ck_assert(!own.has_any);
}

/* The second cylinder has the same inertia about every axis. */
START_TEST(named_shapes_are_known_in_any_pose) {
    static const char *const shapes[][2] = {
        {"sphere:1", "Kh"},       {"cylinder:6,18", "Dinfh"}, {"cylinder:2,1.7320508", "Dinfh"},
        {"tube:8,5,8", "Dinfh"},  {"ellipsoid:3,2,1", "D2h"}, {"ellipsoid:1,1.1,3", "D2h"},
        {"box:1,1,3", "D4h"},     {"cube:1", "Oh"},           {"tetrahedron:1", "Td"},
        {"dodecahedron:1", "Ih"}, {"icosahedron:1", "Ih"},    {"superquadric:1,1,1,3,3", "Oh"}};
    mss_mesh *mesh;
    soup shape = {0};
    assert_ok(mss_mesh_from_shape(test_context, shapes[_i / 2][0], NULL, 0, NULL, &mesh));
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const mss_triangle own = mss_surface_triangle(&mesh->boundary.surface, t);
        soup_add_triangle(&shape, own.at[0], own.at[1], own.at[2]);
    }
    mss_mesh_free(mesh);
    const mss_group_name name = group_in_pose(&shape, (uint64_t)_i, 0);
    ck_assert_str_eq(name.text, shapes[_i / 2][1]);
}

/* The box's three volumes over its area are about 0.63, and a quarter turn moves two faces by 0.02.
 */
START_TEST(the_tolerance_decides) {
    soup box = {0};
    soup_add_box(&box, vec3_of(0, 0, 0), vec3_of(1, 1.04, 2.5));
    const mss_group_name name = group_in_pose(&box, 3, _i ? 0.05 : 0);
    ck_assert_str_eq(name.text, _i ? "D4h" : "D2h");
    ck_assert_double_eq_tol(found.tolerance, (_i ? 0.05 : 0.02) * 3 * 2.6 / 12.28, 1e-9);
}

START_TEST(a_grain_has_none) {
    soup grain = {0};
    soup_add_grain(&grain, (uint64_t)_i, 8);
    group_in_pose(&grain, 1, 0);
    ck_assert(!mss_has_symmetry(&found));
}

START_TEST(a_figure_keeps_its_plane) {
    const int sides = (int[]){3, 6, 64}[_i];
    double corners[64][2];
    for (int i = 0; i < sides; i++)
        corners[i][0] = 7 + cos(0.3 + 2 * MSS_PI * i / sides),
        corners[i][1] = sin(0.3 + 2 * MSS_PI * i / sides);
    mss_mesh *mesh;
    assert_ok(mss_mesh_from_outline(test_context, *corners, (size_t)sides, NULL, &mesh));
    assert_ok(mss_find_symmetry(test_context, mesh, 0, &found));
    const mss_group_name name = mss_name_symmetry(&found);
    ck_assert_str_eq(name.text, ((const char *[]){"C3v", "C6v", "Cinfv"}[_i]));
    mss_mesh_free(mesh);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_group_is_found_in_a_mesh_and_in_spheres, 0,
                        sizeof groups / sizeof *groups);
    tcase_add_loop_test(tests, named_shapes_are_known_in_any_pose, 0, 24);
    tcase_add_loop_test(tests, the_tolerance_decides, 0, 2);
    tcase_add_loop_test(tests, a_grain_has_none, 0, 4);
    tcase_add_loop_test(tests, a_figure_keeps_its_plane, 0, 3);
}
