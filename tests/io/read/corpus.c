/* Public files of other programs' making, from MSS_CORPUS. */
#include "fixture.h"
#include "grid/grid.h"
#include "io/read/faces.h"

enum { NAME = 0, TRIANGLES = 5, CLOSED = 6, VOLUME = 7, FIELDS = 9 };

static double signed_volume(const mss_faces *faces) {
    double volume = 0;
    for (size_t t = 0; t < faces->triangle_count; t++) {
        vec3 corners[3];
        for (size_t c = 0; c < 3; c++)
            corners[c] = faces->vertices[faces->triangles ? faces->triangles[t][c] : 3 * t + c];
        volume += vec3_dot(corners[0], vec3_cross(corners[1], corners[2])) / 6;
    }
    return volume;
}

static void assert_parsed(const char *path, size_t triangles, double volume) {
    mss_source source;
    mss_kind kind;
    mss_faces faces = {0};
    assert_ok(mss_source_open(test_context, path, &source));
    assert_ok(mss_kind_detect(&source, &kind));
    assert_ok(mss_source_close(&source, mss_faces_read(&source, kind, &faces)));
    ck_assert_msg(faces.triangle_count == triangles, "%s: %zu", path, faces.triangle_count);
    ck_assert_msg(fabs(signed_volume(&faces) - volume) <= 1e-8 * fabs(volume), "%s", path);
    mss_faces_free(&faces);
}

/* The signed volume counts twice what shells share, so only their union may be smaller. */
static void assert_volume(const char *path, double volume) {
    mss_mesh *mesh;
    mss_mass_properties body = {.size = sizeof body};
    mss_context_clear_warnings(test_context);
    assert_ok(mss_mesh_read(test_context, path, NULL, &mesh));
    assert_ok(mss_mesh_mass_properties(test_context, mesh, 1, &body));
    const double excess = body.volume / volume - 1;
    ck_assert_msg(excess < 1e-7 && (excess > -1e-7 || warned_of("overlap")), "%s: %.9g", path,
                  body.volume);
    mss_mesh_free(mesh);
}

START_TEST(meshes_have_their_triangles_and_volumes) {
    const fixture table = load(corpus_path("formats/EXPECTED.tsv"));
    char *rest = strchr(table.bytes, '\n') + 1;
    int count = 0;
    for (; rest && *rest; count++) {
        char *fields[FIELDS], name[256];
        for (int i = 0; i < FIELDS; i++)
            fields[i] = strsep(&rest, "\t\n");
        snprintf(name, sizeof name, "formats/%s", fields[NAME]);
        const double volume = strtod(fields[VOLUME], NULL);
        assert_parsed(corpus_path(name), strtoul(fields[TRIANGLES], NULL, 10), volume);
        if (strcmp(fields[CLOSED], "yes") == 0)
            assert_volume(corpus_path(name), volume);
    }
    ck_assert_int_ge(count, 30);
    free(table.bytes);
}

static const struct {
    const char *array, *twin;
    uint64_t solid; /* 0 if not on record. */
    const char *warning;
} volumes[] = {
    {"volumes/ct_barley_seed.npy", "volumes/ct_barley_seed.tif", 53631, "grey-valued"},
    {"volumes/ct_grain77.npy", "volumes/ct_grain77.tif", 10067, NULL},
    {"volumes/grain_bool.npy", NULL, 1155929, NULL},
    {"volumes/sand_labels.npy", NULL, 0, "looks labelled"},
};

START_TEST(volumes_have_their_voxels) {
    mss_grid *grid;
    assert_ok(mss_grid_read(test_context, corpus_path(volumes[_i].array), NULL, &grid));
    ck_assert(!volumes[_i].solid || grid->solid_count == volumes[_i].solid);
#ifdef MSS_HAVE_TIFF
    if (volumes[_i].twin) {
        mss_grid *twin;
        const mss_options stated = {.size = sizeof stated, .axes = MSS_AXES_XYZ};
        assert_ok(mss_grid_read(test_context, corpus_path(volumes[_i].twin), &stated, &twin));
        const mss_mask *solid = &grid->solid;
        ck_assert(twin->voxel_size == grid->voxel_size);
        assert_same_bytes(twin->solid.shape, solid->shape, sizeof solid->shape);
        assert_same_bytes(twin->solid.words, solid->words,
                          8 * solid->row_words * (size_t)(solid->shape[0] * solid->shape[1]));
        mss_grid_free(twin);
    }
#endif
    ck_assert(volumes[_i].warning ? warned_of(volumes[_i].warning) : !test_context->warning_count);
    mss_grid_free(grid);
}

void add_tests(TCase *tests) {
    if (!corpus_path(""))
        return;
    tcase_add_test(tests, meshes_have_their_triangles_and_volumes);
    tcase_add_loop_test(tests, volumes_have_their_voxels, 0, sizeof volumes / sizeof *volumes);
}
