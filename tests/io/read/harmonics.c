/* Tables of spherical harmonics, against the textbook's first few functions. */
#include "io/read/fixture.h"
#include "mesh/mesh.h"

/* Y(0, 0) = 1 / sqrt(4 pi), Y(1, 0) = sqrt(3 / 4 pi) cos(theta), and
 * Y(1, 1) = -sqrt(3 / 8 pi) sin(theta) exp(i phi). So this is r = 1 + lean . u. */
static const vec3 lean = {{0.1, 0.2, 0.3}};

static fixture leaning(const char *separator, bool has_negative_orders, int degree) {
    const double root = sqrt(2 * MSS_PI / 3);
    fixture file = {0};
    for (int n = 0; n <= degree; n++)
        for (int m = n; m >= (has_negative_orders ? -n : 0); m--) {
            const double real = !n       ? sqrt(4 * MSS_PI)
                                : n > 1  ? 0
                                : m == 0 ? lean.z * sqrt(4 * MSS_PI / 3)
                                         : -m * lean.x * root;
            put_text(&file, "%4d%s%3d%s%.14f%s%.14f\n", n, separator, m, separator, real, separator,
                     n == 1 && m ? lean.y * root : 0);
        }
    return file;
}

static void assert_leaning(fixture file) {
    const double square = vec3_dot(lean, lean), volume = 4 * MSS_PI / 3 * (1 + square);
    mss_mesh *mesh;
    assert_ok(mss_mesh_read(test_context, save(file, "grain.dat"), NULL, &mesh));
    ck_assert_double_eq_tol(mesh->body.volume, volume, 1e-12);
    for (int a = 0; a < 3; a++)
        ck_assert_double_eq_tol(mesh->body.centroid[a] * volume,
                                4 * MSS_PI * lean.at[a] * (1.0 / 3 + square / 5), 1e-12);
    for (size_t v = 0; v < mesh->vertex_count; v += 17)
        ck_assert_double_eq_tol(vec3_length(mesh->vertices[v]),
                                1 + vec3_dot(lean, vec3_unit(mesh->vertices[v])), 1e-12);
    mss_mesh_free(mesh);
}

START_TEST(the_convention_is_the_textbooks) {
    assert_leaning(leaning(" ", true, 30));
    assert_leaning(leaning(",", false, 3));
    fixture rows = leaning(";", true, 1), titled = text_fixture("A grain\nn;m;real;imaginary\n");
    put_bytes(&titled, rows.bytes, rows.size);
    free(rows.bytes);
    assert_leaning(titled);
    ck_assert_uint_eq(mss_context_warning_count(test_context), 0);
}

/* Y(3, 2) = sqrt(105 / 32 pi) sin^2(theta) cos(theta) exp(2 i phi). */
START_TEST(a_higher_degree) {
    fixture file = text_fixture("0 0 10 0\n1 0 0 0\n1 1 0 0\n2 0 0 0\n2 1 0 0\n2 2 0 0\n"
                                "3 0 0 0\n3 1 0 0\n3 2 0 -0.5\n3 3 0 0\n");
    mss_mesh *mesh;
    assert_ok(mss_mesh_read(test_context, save(file, "grain"),
                            &(mss_options){.size = sizeof(mss_options), .scale = 2}, &mesh));
    for (size_t v = 0; v < mesh->vertex_count; v += 17) {
        const vec3 u = vec3_unit(mesh->vertices[v]);
        ck_assert_double_eq_tol(
            vec3_length(mesh->vertices[v]) / 2,
            10 / sqrt(4 * MSS_PI) + sqrt(105 / (32 * MSS_PI)) * 2 * u.x * u.y * u.z, 1e-12);
    }
    mss_mesh_free(mesh);
}

START_TEST(the_series_ends_before_a_coefficient_that_is_no_number) {
    fixture file = leaning(" ", true, 4);
    put_text(&file, "5 5 1 1\n5 4 NaN NaN\n");
    assert_leaning(file);
    ck_assert(warned_of("ends at degree 4"));
}

START_TEST(a_faulty_table_is_refused) {
    static const struct {
        const char *rows, *words;
        mss_status status;
    } wrong[] = {
        {"1 1 0 0\n1 0 0 0\n1 -1 0 0\n2 2 0 0\n", "n = 2 and m = 1 is missing", MSS_ERROR_FORMAT},
        {"1 1 0 0\n1 1 0 0\n", "a second row", MSS_ERROR_FORMAT},
        {"1 1 0 0\n1 0 0 0\n3 0 0 0\n", "go up by ones", MSS_ERROR_FORMAT},
        {"1 1 0 0\n1 0 0 0\n2 -1 0 0\n", "none for n = 1", MSS_ERROR_FORMAT},
        {"1 1 0 0\n1 2 0 0\n", "m from -n to n", MSS_ERROR_FORMAT},
        {"1 1 0 0\n1 0 0\n", "imaginary", MSS_ERROR_FORMAT},
        {"1 1 0 0\n1 0 x 0\n", "line 3", MSS_ERROR_FORMAT},
        {"1 1 0 0\n1 0 1e99 0\n", "out of range", MSS_ERROR_FORMAT},
        {"1 1 0 0\n1 0 9 0\n", "negative radius", MSS_ERROR_SHAPE}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        fixture file = text_fixture("0 0 1 0\n");
        mss_mesh *mesh;
        put_text(&file, "%s", wrong[i].rows);
        assert_fails(mss_mesh_read(test_context, save(file, "grain.dat"), NULL, &mesh),
                     wrong[i].status, wrong[i].words);
    }
}

START_TEST(each_allocation_may_fail) {
    fail_each_allocation(read_grid_at, (void *)save(leaning(" ", true, 2), "grain.dat"));
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_convention_is_the_textbooks);
    tcase_add_test(tests, a_higher_degree);
    tcase_add_test(tests, the_series_ends_before_a_coefficient_that_is_no_number);
    tcase_add_test(tests, a_faulty_table_is_refused);
    tcase_add_test(tests, each_allocation_may_fail);
}
