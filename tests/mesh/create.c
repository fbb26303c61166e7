/* Making a mesh: arguments, limits and mass properties. */
#include "oracle.h"

static const double corners[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 99, 99, 99};
static const uint32_t faces[] = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};

static mss_status create(const double *vertices, size_t vertex_count, const uint32_t *triangles,
                         size_t triangle_count) {
    mss_mesh *mesh;
    const mss_status status = mss_mesh_create(test_context, vertices, vertex_count, triangles,
                                              triangle_count, NULL, &mesh);
    ck_assert((status == MSS_OK) == (mesh != NULL));
    mss_mesh_free(mesh);
    return status;
}

START_TEST(a_scaled_tetrahedron_has_its_closed_forms) {
    const mss_options options = {.size = sizeof options, .scale = 2};
    mss_mesh *mesh;
    assert_ok(mss_mesh_create(test_context, corners, 5, faces, 4, &options, &mesh));
    mss_mass_properties body = {.size = sizeof body};
    assert_ok(mss_mesh_mass_properties(test_context, mesh, 3, &body));
    ck_assert_double_eq_tol(body.mass, 4, 1e-14);
    ck_assert_double_eq_tol(body.centroid[1], 0.5, 1e-14);
    ck_assert_double_eq_tol(body.inertia[0][0], 3 * 32.0 / 80, 1e-14);
    ck_assert_double_eq_tol(body.inertia[0][2], 3 * 32.0 / 480, 1e-14);
    ck_assert_double_eq_tol(body.bounding_radius, sqrt(2.75), 1e-14);
    ck_assert_double_eq_tol(mesh->area, 6 + 2 * sqrt(3), 1e-14);
    ck_assert_double_eq(mesh->high.x, 2);
    ck_assert_uint_eq(test_context->warning_count, 0);
    assert_fails(mss_mesh_mass_properties(test_context, mesh, 0, &body), MSS_ERROR_ARGUMENT,
                 "density");
    mss_retain(&mesh->references);
    mss_mesh_free(mesh);
    ck_assert_uint_eq(mss_mesh_triangle_count(mesh), 4);
    mss_mesh_free(mesh);
}
END_TEST

START_TEST(a_box_is_exact_far_from_the_origin) {
    const vec3 low = vec3_of(4e9, -5e8, 3e7);
    soup shape = {0};
    soup_add_box(&shape, low, vec3_add(low, vec3_of(30, 20, 10)));
    mss_mesh *mesh = mesh_of(&shape);
    ck_assert_double_eq_tol(mesh->body.volume, 6000, 1e-10);
    ck_assert_double_eq(mesh->body.centroid[0], low.x + 15);
    ck_assert_double_eq_tol(mesh->body.principal_moments[0], 500 * (400 + 100), 1e-8);
    ck_assert_double_eq_tol(mesh->body.principal_moments[2], 500 * (900 + 400), 1e-8);
    ck_assert_uint_eq(mesh->vertex_count, 8);
    mss_mesh_free(mesh);
    free(shape.corners);
}
END_TEST

START_TEST(a_foil_and_a_hair_are_solids) {
    soup shape = {0};
    soup_add_box(&shape, vec3_of(0, 0, 0), vec3_of(1, _i ? 1e-4 : 1, 1e-4));
    soup_turn(&shape, 2);
    mss_mesh *mesh = mesh_of(&shape);
    ck_assert_double_eq_tol(mesh->body.volume / (_i ? 1e-8 : 1e-4), 1, 1e-8);
    ck_assert_uint_eq(test_context->warning_count, 0);
    mss_mesh_free(mesh);
    free(shape.corners);
}
END_TEST

START_TEST(bad_arguments_are_named) {
    double spoilt[12];
    memcpy(spoilt, corners, sizeof spoilt);
    spoilt[7] = NAN;
    assert_fails(create(spoilt, 4, faces, 4), MSS_ERROR_ARGUMENT, "2 has a coordinate that is NaN");
    spoilt[7] = -INFINITY;
    assert_fails(create(spoilt, 4, faces, 4), MSS_ERROR_ARGUMENT, "infinite");
    spoilt[7] = 1e300;
    assert_fails(create(spoilt, 4, faces, 4), MSS_ERROR_ARGUMENT, "other units");
    assert_fails(create(corners, 3, faces, 4), MSS_ERROR_ARGUMENT, "1 has the vertex index 3");
    assert_fails(create(corners, 5, NULL, 4), MSS_ERROR_ARGUMENT, "need 12 vertices");
    assert_fails(create(NULL, 4, faces, 4), MSS_ERROR_ARGUMENT, "`vertices` is NULL");
}
END_TEST

START_TEST(what_encloses_nothing_is_refused) {
    const uint32_t both_sides[] = {0, 1, 2, 0, 2, 1}, no_area[] = {0, 1, 1};
    const double flat[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0};
    assert_fails(create(corners, 4, faces, 0), MSS_ERROR_SHAPE, "encloses nothing");
    assert_fails(create(corners, 4, faces, 1), MSS_ERROR_SHAPE, "encloses nothing");
    assert_fails(create(corners, 4, both_sides, 2), MSS_ERROR_SHAPE, "encloses nothing");
    assert_fails(create(corners, 4, no_area, 1), MSS_ERROR_SHAPE, "encloses nothing");
    assert_fails(create(flat, 4, faces, 4), MSS_ERROR_SHAPE, "encloses nothing");
}
END_TEST

START_TEST(limits_are_kept) {
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_TRIANGLES, 3));
    assert_fails(create(corners, 4, faces, 4), MSS_ERROR_LIMIT, "triangle limit");
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_TRIANGLES, 4));
    assert_ok(create(corners, 4, faces, 4));
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 100));
    assert_fails(create(corners, 4, faces, 4), MSS_ERROR_LIMIT,
                 "simplify the mesh, or raise the memory limit");
}
END_TEST

static mss_status create_and_cast(void *unused) {
    (void)unused;
    mss_mesh *mesh;
    MSS_TRY(mss_mesh_create(test_context, corners, 4, faces, 4, NULL, &mesh));
    mss_rays rays = {.step = {0.1, 0.1}, .count = {9, 9}};
    vec3_basis_along(vec3_of(0, 0, 1), rays.axes);
    mss_spans inside;
    const mss_status status = mss_mesh_cast(test_context, mesh, &rays, &inside);
    mss_spans_free(&inside);
    mss_mesh_free(mesh);
    return status;
}

START_TEST(any_allocation_may_fail) {
    fail_each_allocation(create_and_cast, NULL);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_scaled_tetrahedron_has_its_closed_forms);
    tcase_add_test(tests, a_box_is_exact_far_from_the_origin);
    tcase_add_loop_test(tests, a_foil_and_a_hair_are_solids, 0, 2);
    tcase_add_test(tests, bad_arguments_are_named);
    tcase_add_test(tests, what_encloses_nothing_is_refused);
    tcase_add_test(tests, limits_are_kept);
    tcase_add_test(tests, any_allocation_may_fail);
}
