/* The proof sheet's paths, read back and compared with rays cast at what they show. */
#include "base/random.h"
#include "io/write/sheet/sheet.h"
#include "support/harness.h"
#include "support/shapes.h"

#include <stdlib.h>

enum { MAX_SPHERES = 2000 };

/* World coordinates are pixels, with the origin in the panel's middle. */
static const mss_view plain_view = {{{0, 0, 0}}, {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}, 1};

/* The even-odd rule, for path data as mss_put_polygon() writes it. */
static bool path_contains(const char *data, double x, double y) {
    bool inside = false;
    for (char *at = (char *)data; *at == 'M'; at++) {
        const long start_x = strtol(at + 1, &at, 10), start_y = strtol(at, &at, 10);
        long from_x = start_x, from_y = start_y;
        for (bool last = false; !last;) {
            last = *at == 'z';
            const long to_x = last ? start_x : from_x + strtol(at + 1, &at, 10);
            const long to_y = last ? start_y : from_y + strtol(at, &at, 10);
            if ((from_y <= y) != (to_y <= y))
                inside ^= x < from_x + (y - from_y) * (to_x - from_x) / (to_y - from_y);
            from_x = to_x, from_y = to_y;
        }
    }
    return inside;
}

typedef struct drawn {
    double x, y, scale;
    const char *data;
} drawn;

static int read_paths(char *text, drawn *paths) {
    int count = 0;
    for (char *at = text; (at = strstr(at, "translate(")); count++) {
        paths[count].x = strtod(at + strlen("translate("), &at) - MSS_PANEL / 2.0;
        paths[count].y = strtod(at, &at) - MSS_PANEL / 2.0;
        paths[count].scale = strtod(at + strlen(") scale("), &at);
        paths[count].data = strchr(at, 'M');
    }
    return count;
}

/* The path painted last over a point, or NULL. */
static const drawn *painted_at(const drawn *paths, int count, double x, double y) {
    for (int i = count - 1; i >= 0; i--) {
        const double across = (x - paths[i].x) / paths[i].scale;
        const double down = (y - paths[i].y) / paths[i].scale;
        if (hypot(across, down) <= MSS_SPHERE_UNITS && path_contains(paths[i].data, across, down))
            return &paths[i];
    }
    return NULL;
}

/* The oracle: the sphere that a ray from the eye meets first, or NULL. */
static const mss_sphere *seen_at(const mss_sphere *spheres, int count, double x, double y) {
    const mss_sphere *nearest = NULL;
    double highest = -HUGE_VAL;
    for (const mss_sphere *s = spheres; s < spheres + count; s++) {
        const double rise = pow(s->radius, 2) - pow(x - s->centre[0], 2) - pow(y - s->centre[1], 2);
        if (rise >= 0 && s->centre[2] + sqrt(rise) > highest)
            highest = s->centre[2] + sqrt(rise), nearest = s;
    }
    return nearest;
}

static bool near_an_edge(const mss_sphere *spheres, int count, double x, double y) {
    for (int i = 0; i < 8; i++)
        if (seen_at(spheres, count, x + 0.4 * cos(i * MSS_PI / 4), y + 0.4 * sin(i * MSS_PI / 4)) !=
            seen_at(spheres, count, x, y))
            return true;
    return false;
}

/* Odd trials are on a lattice, where centres line up with the eye, share a depth or coincide. */
START_TEST(spheres_hide_each_other_as_rays_would_find) {
    static mss_sphere spheres[MAX_SPHERES];
    static drawn paths[MAX_SPHERES];
    const int count = (int[]){2, 5, 12, 40, 100, 300, MAX_SPHERES}[_i];
    uint64_t seed = (uint64_t)_i;
    for (int i = 0; i < count; i++) {
        for (int a = 0; a < 3; a++) {
            const double at = mss_random_between(&seed, -40, 40);
            spheres[i].centre[a] = _i % 2 ? 30 * round(at / 30) : at;
        }
        spheres[i].radius = round(mss_random_between(&seed, 2, 9)) * 10;
    }
    mss_clump *clump;
    assert_ok(mss_clump_create(test_context, spheres, (size_t)count, &clump));
    mss_output output = mss_output_to_memory(test_context);
    assert_ok(mss_output_close(&output, mss_draw_spheres(&output, &plain_view, clump)));
    ck_assert_uint_lt(output.size, 40000);
    const int path_count = read_paths(output.data, paths);

    for (int probe = 0; probe < 3000; probe++) {
        const double x = mss_random_between(&seed, -130, 130);
        const double y = mss_random_between(&seed, -130, 130);
        const mss_sphere *seen = seen_at(spheres, count, x, y);
        const drawn *path = painted_at(paths, path_count, x, y);
        const bool same =
            !seen || !path ? !seen && !path
                           : hypot(path->x - seen->centre[0], path->y - seen->centre[1]) < 0.01 &&
                                 fabs(path->scale * MSS_SPHERE_UNITS - seen->radius) < 0.1;
        if (!same && !near_an_edge(spheres, count, x, y))
            ck_abort_msg("the wrong sphere shows at %g, %g", x, y);
    }
    free(output.data);
    mss_clump_free(clump);
}

/* A square ring 200 across with a hole of 120, and 40 thick, as a mesh or as voxels. */
static mss_grid *make_ring(bool from_voxels) {
    mss_grid *grid;
    if (from_voxels) {
        uint8_t voxels[25];
        for (int i = 0; i < 25; i++)
            voxels[i] = i / 5 % 4 == 0 || i % 5 % 4 == 0;
        const mss_array array = {sizeof array, voxels, MSS_TYPE_UINT8, {5, 5, 1}, {0}};
        const mss_options options = {sizeof options, .voxel_size = 40, .origin = {-100, -100, -20}};
        assert_ok(mss_grid_create(test_context, &array, &options, &grid));
        return grid;
    }
    soup ring = {0};
    for (int side = -80; side <= 80; side += 160) {
        soup_add_box(&ring, vec3_of(side - 20, -100, -20), vec3_of(side + 20, 100, 20));
        soup_add_box(&ring, vec3_of(-60, side - 20, -20), vec3_of(60, side + 20, 20));
    }
    assert_ok(soup_into_grid(test_context, &ring, 4, &grid));
    return grid;
}

START_TEST(an_outline_follows_the_target_and_its_holes) {
    mss_grid *ring = make_ring(_i);
    const mss_view turned = {{{0, 0, 0}}, {{{0.8, 0.6, 0}}, {{-0.6, 0.8, 0}}, {{0, 0, 1}}}, 1};
    mss_output output = mss_output_to_memory(test_context);
    const mss_target target = mss_target_of(ring, MSS_SURFACE_VOXELS);
    assert_ok(mss_output_close(&output, mss_draw_outline(&output, &turned, &target, 0)));
    ck_assert_uint_lt(output.size, 600);
    const double unit = strtod(strstr(output.data, "scale(") + strlen("scale("), NULL);
    uint64_t seed = 1;
    for (int probe = 0; probe < 20000; probe++) {
        const vec3 point =
            vec3_of(mss_random_between(&seed, -105, 105), mss_random_between(&seed, -105, 105), 0);
        const double depth = 20 - fabs(MSS_MAX(fabs(point.x), fabs(point.y)) - 80);
        const vec3 at = vec3_scale(mss_view_project(&turned, point), 1 / unit);
        if (fabs(depth) > 0.3 && path_contains(strchr(output.data, 'M'), at.x, at.y) != (depth > 0))
            ck_abort_msg("the outline is wrong at %g, %g", point.x, point.y);
    }
    free(output.data);
    mss_grid_free(ring);
}

/* One sphere, equal spheres, and a clump that misses its target leave a chart with no range. */
START_TEST(plain_clumps_make_a_sheet) {
    const mss_sphere spheres[] = {{{0, 0, 90}, 20}, {{0, 50, 90}, 20}};
    mss_grid *ring = _i / 2 ? make_ring(true) : NULL;
    mss_clump *clump;
    assert_ok(mss_clump_create(test_context, spheres, 1 + _i % 2, &clump));
    const mss_write_options options = {sizeof options, .format = MSS_FORMAT_SVG};
    char *text;
    size_t size;
    assert_ok(mss_clump_write_memory(test_context, clump, ring, &options, &text, &size));
    ck_assert(!strstr(text, "nan") && !strstr(text, "inf"));
    ck_assert_ptr_nonnull(strstr(text, _i % 2 ? ">2 spheres" : ">1 sphere"));
    ck_assert_int_eq(strstr(text, "Dice coefficient 0.0000") != NULL, ring != NULL);
    ck_assert_int_eq(strstr(text, "\"alarm end\">2<") != NULL, _i % 2);
    mss_memory_free(text);
    mss_clump_free(clump);
    mss_grid_free(ring);
}

START_TEST(figures_keep_their_digits) {
    ck_assert_str_eq(mss_label_figure(0.00105, 4).text, "0.001050");
    ck_assert_str_eq(mss_label_figure(9.99996, 4).text, "10.00");
    ck_assert_str_eq(mss_label_figure(75821.4, 4).text, "75821");
    ck_assert_str_eq(mss_label_figure(9.9999e-8, 3).text,
                     "1.00&#215;10<tspan dy=\"-5\" font-size=\"9\">&#8722;7</tspan>");
    ck_assert_str_eq(mss_label_percent(-0.0004, true).text, "0.0%");
    ck_assert_str_eq(mss_label_percent(-0.28, true).text, "&#8722;28.0%");
    ck_assert_str_eq(mss_label_percent(0.99996, false).text, "100.0%");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, figures_keep_their_digits);
    tcase_add_loop_test(tests, spheres_hide_each_other_as_rays_would_find, 0, 7);
    tcase_add_loop_test(tests, an_outline_follows_the_target_and_its_holes, 0, 2);
    tcase_add_loop_test(tests, plain_clumps_make_a_sheet, 0, 4);
}
