/* Shapes by name, against the formulas of handbooks. */
#include "mesh/mesh.h"
#include "support/harness.h"

typedef struct known {
    const char *name;
    double volume, about_x, about_z; /* Moments of inertia over the mass. */
    double extents[2];               /* Along x and z. */
} known;

static known known_shape(int index) {
    const double pi = MSS_PI, root5 = sqrt(5), golden = (1 + root5) / 2;
    /* A capsule of radius 3 and a straight part of 12, as a cylinder and a ball. */
    const double rod = 108 * pi, ball = 36 * pi;
    const double dodecahedron = (39 * golden + 28) / 150, icosahedron = golden * golden / 10;
    const known all[] = {
        {"sphere:2", 4 * pi / 3, 0.4, 0.4, {2, 2}},
        {"ellipsoid:6,4,2", 8 * pi, 1, 2.6, {6, 2}},
        {"box:3,2,1", 6, 5.0 / 12, 13.0 / 12, {3, 1}},
        {"Cylinder: 6, 18", 162 * pi, 29.25, 4.5, {6, 18}},
        {"tablet:6,18,0", 162 * pi, 29.25, 4.5, {6, 18}},
        {"tablet:2,0,1", 4 * pi / 3, 0.4, 0.4, {2, 2}},
        {"capsule:2,2", 4 * pi / 3, 0.4, 0.4, {2, 2}},
        {"capsule:6,18",
         rod + ball,
         (rod * 14.25 + ball * (3.6 + 36 + 13.5)) / (rod + ball),
         (rod * 4.5 + ball * 3.6) / (rod + ball),
         {6, 18}},
        {"tube:8,4,6", 72 * pi, 8, 10, {8, 6}},
        {"superquadric:2,2,2,1,1", 4.0 / 3, 0.2, 0.2, {2, 2}}, /* An octahedron. */
        {"superquadric:2,2,6,1,2", 2 * pi, 1.05, 0.3, {2, 6}}, /* Two cones, base to base. */
        {"tetrahedron:1", sqrt(2) / 12, 0.05, 0.05, {sqrt(0.5), sqrt(0.5)}},
        {"cube:2", 8, 2.0 / 3, 2.0 / 3, {2, 2}},
        {"octahedron:1", sqrt(2) / 3, 0.1, 0.1, {sqrt(2), sqrt(2)}},
        {"dodecahedron:1",
         (15 + 7 * root5) / 4,
         dodecahedron,
         dodecahedron,
         {golden + 1, golden + 1}},
        {"icosahedron:1", 5 * (3 + root5) / 12, icosahedron, icosahedron, {golden, golden}},
    };
    return all[index];
}

static mss_mesh *named(const char *name) {
    mss_mesh *mesh;
    assert_ok(mss_mesh_from_shape(test_context, name, NULL, 0, NULL, &mesh));
    return mesh;
}

/* The triangles lie within the shape, and enclose nearly the same body. */
static void assert_close_surface(const mss_mesh *mesh) {
    double area;
    const mss_moments moments = mss_surface_moments(&mesh->boundary.surface, &area);
    const mss_mass_properties own = mss_moments_properties(&moments);
    ck_assert(own.volume < mesh->body.volume * (1 + 1e-12) &&
              own.volume > mesh->body.volume * 0.997);
    for (int a = 0; a < 3; a++)
        ck_assert_double_eq_tol(own.inertia[a][a] / mesh->body.inertia[a][a], 1, 0.004);
}

START_TEST(mass_and_inertia_are_exact) {
    const known wanted = known_shape(_i);
    mss_mesh *mesh = named(wanted.name);
    const mss_mass_properties *body = &mesh->body;
    ck_assert_double_eq_tol(body->volume / wanted.volume, 1, 1e-12);
    ck_assert_double_eq_tol(body->inertia[0][0] / body->volume / wanted.about_x, 1, 1e-12);
    ck_assert_double_eq_tol(body->inertia[2][2] / body->volume / wanted.about_z, 1, 1e-12);
    ck_assert(vec3_length(vec3_load(body->centroid)) == 0 && body->inertia[0][1] == 0);
    ck_assert_double_eq_tol(mesh->high.x - mesh->low.x, wanted.extents[0], 1e-12);
    ck_assert_double_eq_tol(mesh->high.z - mesh->low.z, wanted.extents[1], 1e-12);
    assert_close_surface(mesh);
    mss_mesh_free(mesh);
}

START_TEST(shapes_with_no_simple_formula_agree_with_their_surface) {
    mss_mesh *mesh =
        named((const char *[]){"tablet:10,3,1", "tablet:10,0,0.2", "superquadric:3,2,1,8,3",
                               "superquadric:1,2,3,100,100"}[_i]);
    assert_close_surface(mesh);
    mss_mesh_free(mesh);
}

START_TEST(only_lengths_are_scaled) {
    mss_mesh *mesh, *same = named("superquadric:6,4,2,4,3");
    assert_ok(mss_mesh_from_shape(test_context, "superquadric", (double[]){3, 2, 1, 4, 3}, 5,
                                  &(mss_options){.size = sizeof(mss_options), .scale = 2}, &mesh));
    ck_assert_double_eq(mesh->body.volume, same->body.volume);
    mss_mesh_free(mesh);
    mss_mesh_free(same);
}

START_TEST(an_error_says_what_is_expected) {
    static const char *const wrong[][2] = {{"pellet:6,18", "cylinder:D,L capsule:D,L"},
                                           {"", "icosahedron:EDGE"},
                                           {"cylinder", "too few dimensions; cylinder:D,L"},
                                           {"box:1,2,3,4,5,6,7", "too many"},
                                           {"cylinder:6,18mm", "not a number; cylinder:D,L"},
                                           {"box:1,,3", "not a number"},
                                           {"sphere:0", "positive"},
                                           {"sphere:-1", "positive"},
                                           {"sphere:1e200", "out of range"},
                                           {"box:1,0,1", "positive"},
                                           {"cylinder:1,0", "positive"},
                                           {"capsule:6,5", "no less"},
                                           {"tube:5,5,1", "bore"},
                                           {"tube:5,0,1", "bore"},
                                           {"tablet:10,3,6", "at most D/2"},
                                           {"superquadric:1,1,1,0.5,2", "from 1 to 100"},
                                           {"box:1,1,1e-20", "too thin"}};
    mss_mesh *mesh;
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        assert_fails(mss_mesh_from_shape(test_context, wrong[i][0], NULL, 0, NULL, &mesh),
                     MSS_ERROR_ARGUMENT, wrong[i][1]);
    assert_fails(mss_mesh_from_shape(test_context, "sphere", (double[]){NAN}, 1, NULL, &mesh),
                 MSS_ERROR_ARGUMENT, "out of range");
    assert_fails(mss_mesh_from_shape(test_context, "sphere:1", (double[]){1}, 1, NULL, &mesh),
                 MSS_ERROR_ARGUMENT, "twice");
}

static mss_status make(void *name) {
    mss_mesh *mesh;
    const mss_status status = mss_mesh_from_shape(test_context, name, NULL, 0, NULL, &mesh);
    mss_mesh_free(mesh);
    return status;
}

START_TEST(each_allocation_may_fail) {
    fail_each_allocation(make, _i ? "tube:3,2,1" : "icosahedron:1");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, mass_and_inertia_are_exact, 0, 16);
    tcase_add_loop_test(tests, shapes_with_no_simple_formula_agree_with_their_surface, 0, 4);
    tcase_add_test(tests, only_lengths_are_scaled);
    tcase_add_test(tests, an_error_says_what_is_expected);
    tcase_add_loop_test(tests, each_allocation_may_fail, 0, 2);
}
