/* Reading while the host uses Turkish, which has a decimal comma and its own idea of I and i. The
 * locale is built into a scratch folder; without the means to, this program reports a skip. */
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

void add_tests(TCase *tests) {
    if (!enter_locale())
        return;
    tcase_add_test(tests, meshes_read_as_ever);
    tcase_add_test(tests, tables_read_as_ever);
}
