/* Reading and writing while the host uses Turkish, which has a decimal comma and its own idea of I
 * and i. The locale is built into a scratch folder; without the means to, this reports a skip. */
#include "prism.h"

#include <locale.h>
#include <stdlib.h>

static char folder[1024];

static bool run(const char *before, const char *after) {
    char command[2048];
    snprintf(command, sizeof command, "%s '%s%s' >/dev/null 2>&1", before, folder, after);
    return system(command) == 0;
}

static bool enter_locale(void) {
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/mss-locale-XXXXXX", parent ? parent : "/tmp");
    if (!mkdtemp(folder))
        return false;
    run("localedef -i tr_TR -f ISO-8859-9", "/comma");
    setenv("LOCPATH", folder, 1);
    const bool entered = setlocale(LC_ALL, "comma");
    run("rm -r", "");
    return entered;
}

START_TEST(meshes_read_as_ever) {
    ck_assert_str_eq(localeconv()->decimal_point, ",");
    /* The fixtures are printed with commas here, and the long number needs the C library. */
    const fixture commas = prism_ascii_stl();
    const fixture points = replace_all(commas.bytes, ",", ".");
    const fixture files[] = {commas, points, replace_all(points.bytes, "solid", "SOLID"),
                             replace_all(points.bytes, "1.5", "1.50000000000000000000001")};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        mss_mesh *mesh;
        mss_mass_properties body = {.size = sizeof body};
        assert_ok(mss_mesh_read_memory(test_context, files[i].bytes, files[i].size, NULL, &mesh));
        assert_ok(mss_mesh_mass_properties(test_context, mesh, 1, &body));
        ck_assert_double_eq_tol(body.volume, PRISM_VOLUME, 1e-12);
        mss_mesh_free(mesh);
        free(files[i].bytes);
    }
}

START_TEST(tables_read_as_ever) {
    const char *path = save(text_fixture("DIAMETER,X,Y,Z\n2.5e-30,0.1,0,0\n"), "table");
    mss_clump *clump;
    assert_ok(mss_clump_read(test_context, path, &clump));
    ck_assert(mss_clump_spheres(clump)->radius == 1.25e-30);
    ck_assert(mss_clump_spheres(clump)->centre[0] == 0.1);
    mss_clump_free(clump);
}

static char *write_prism(mss_format format, size_t *size) {
    const fixture file = prism_ascii_stl();
    const mss_options options = {.size = sizeof options, .divisions = 12, .max_spheres = 3};
    const mss_write_options writing = {.size = sizeof writing, .format = format, .density = 2.5};
    mss_grid *grid;
    mss_clump *clump;
    char *text;
    assert_ok(mss_grid_read(test_context, save(file, "prism"), &options, &grid));
    assert_ok(mss_clump_from_grid(test_context, grid, &options, &clump));
    assert_ok(mss_clump_write_memory(test_context, clump, grid, &writing, &text, size));
    mss_clump_free(clump);
    mss_grid_free(grid);
    return text;
}

START_TEST(formats_are_written_as_ever) {
    size_t size, plain_size;
    ck_assert_str_eq(localeconv()->decimal_point, ",");
    char *text = write_prism(_i, &size);
    const locale_t c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t turkish = uselocale(c_locale);
    ck_assert_str_eq(localeconv()->decimal_point, ".");
    char *plain = write_prism(_i, &plain_size);
    uselocale(turkish);
    freelocale(c_locale);
    ck_assert_uint_eq(size, plain_size);
    assert_same_bytes(text, plain, size);
    mss_memory_free(text);
    mss_memory_free(plain);
}

void add_tests(TCase *tests) {
    if (!enter_locale())
        return;
    tcase_add_test(tests, meshes_read_as_ever);
    tcase_add_test(tests, tables_read_as_ever);
    /* MercuryDPM's folder cannot go to memory. */
    tcase_add_loop_test(tests, formats_are_written_as_ever, MSS_FORMAT_CSV, MSS_FORMAT_MERCURYDPM);
    tcase_add_loop_test(tests, formats_are_written_as_ever, MSS_FORMAT_VTK, MSS_FORMAT_REPORT + 1);
}
