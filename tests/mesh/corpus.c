/* Real scans that are not clean solids, and some that are. */
#include "oracle.h"

static const struct {
    const char *name, *warning;
    double volume;
} scans[] = {
    {"awkward/boulder_with_hole.stl", "1 hole", 0.1005},
    {"awkward/coral_mixed_winding.stl", "winding", 25.83},
    {"awkward/rock_non_manifold.stl", "non-manifold", 39350},
};

static const char *const clean[] = {
    "particles/ballast.stl", "particles/boulder.stl",   "particles/box.stl",
    "particles/cobble.stl",  "particles/kleopatra.stl", "particles/octahedron.stl",
    "particles/sand.stl",    "particles/soil.stl",
};

static mss_mesh *read_mesh(const char *name) {
    mss_mesh *mesh;
    assert_ok(mss_mesh_read(test_context, corpus_path(name), NULL, &mesh));
    for (int axis = 0; axis < 3; axis++)
        ck_assert_double_eq_tol(volume_by_casting(mesh, axis, 300) / mesh->body.volume, 1, 1e-3);
    return mesh;
}

START_TEST(an_awkward_scan_gives_its_volume) {
    mss_mesh *mesh = read_mesh(scans[_i].name);
    ck_assert_double_eq_tol(mesh->body.volume / scans[_i].volume, 1, 0.005);
    ck_assert(warned_of(scans[_i].warning));
    mss_mesh_free(mesh);
}
END_TEST

START_TEST(a_clean_scan_gives_no_warning) {
    mss_mesh_free(read_mesh(clean[_i]));
    ck_assert_uint_eq(test_context->warning_count, 0);
}
END_TEST

void add_tests(TCase *tests) {
    if (!corpus_path(""))
        return;
    tcase_add_loop_test(tests, an_awkward_scan_gives_its_volume, 0, sizeof scans / sizeof *scans);
    tcase_add_loop_test(tests, a_clean_scan_gives_no_warning, 0, sizeof clean / sizeof *clean);
}
