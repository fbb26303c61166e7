/* Working on some planes at a time must give what the whole volume at once does. */
#include "base/random.h"
#include "field/oracle.h"
#include "field/window.h"
#include "grid/chord.h"
#include "segment/segment.h"
#include "support/harness.h"

enum { LENGTH = 160, ROWS = 45, DEPTH = 50 };

/* Many balls that overlap, of which one is deeper than a window's first margin. */
static mss_mask heap_of_balls(uint64_t random) {
    mss_mask solid;
    assert_ok(mss_mask_create(test_context, (size_t[]){LENGTH, ROWS, DEPTH}, &solid));
    for (int i = 0; i < 60; i++) {
        const vec3 centre = {{mss_random_between(&random, 0, LENGTH),
                              i ? mss_random_between(&random, 0, ROWS) : 22,
                              i ? mss_random_between(&random, 0, DEPTH) : 25}};
        const double radius = i ? mss_random_between(&random, 2, 9) : 22;
        for (int x = 0; x < LENGTH; x++)
            for (int y = 0; y < ROWS; y++) {
                const double across = hypot(x - centre.x, y - centre.y);
                if (across >= radius)
                    continue;
                const mss_stretch chord = mss_stretch_clip(
                    mss_stretch_about(centre.z, sqrt(radius * radius - across * across)), DEPTH);
                mss_row_fill(mss_mask_row(&solid, x, y), chord.from, chord.to);
            }
    }
    return solid;
}

START_TEST(a_window_holds_the_transform_of_the_whole) {
    use_vector_path(_i);
    const mss_mask solid = heap_of_balls((uint64_t)_i);
    uint32_t *wanted = separable_transform(&solid);
    mss_distance_window window = {.mask = &solid};
    for (int x = 0; x < LENGTH; x++) {
        assert_ok(mss_window_move(test_context, &window, (mss_stretch){x, x + 1}));
        for (int i = 0; i < ROWS * DEPTH; i++)
            if (mss_window_squared(&window, x, i / DEPTH, i % DEPTH) !=
                wanted[x * ROWS * DEPTH + i])
                ck_abort_msg("voxel %d of plane %d", i, x);
    }
    ck_assert_int_gt(window.first_plane, 0);
    free(wanted);
    mss_distances_free(&window.distances);
    mss_pages_free(solid.block);
}

START_TEST(labels_depend_on_neither_slabs_nor_threads) {
    const mss_mask solid = heap_of_balls((uint64_t)_i);
    mss_label_runs whole, parts;
    assert_ok(mss_label_watershed(test_context, &solid, 0, HUGE_VAL, &whole));
    use_vector_path(_i);
    assert_ok(mss_context_set_threads(test_context, 1 + _i % 2));
    assert_ok(mss_label_watershed(test_context, &solid, 0, (10.0 + 4 * _i) * ROWS * DEPTH, &parts));
    ck_assert_uint_gt(whole.greatest, 15);
    ck_assert_uint_eq(parts.greatest, whole.greatest);
    for (int i = 0; i < LENGTH * ROWS * DEPTH; i++) {
        const int x = i / (ROWS * DEPTH), y = i / DEPTH % ROWS, z = i % DEPTH;
        const uint32_t label = mss_label_at(&parts, x, y, z);
        if (label != mss_label_at(&whole, x, y, z) || !label == mss_mask_get(&solid, x, y, z))
            ck_abort_msg("voxel %d %d %d", x, y, z);
    }
    mss_label_runs_free(&whole);
    mss_label_runs_free(&parts);
    mss_pages_free(solid.block);
}

/* Every path in a rod along x leaves its slab, and most of them many slabs. */
static mss_status label_rod(void *solid) {
    mss_label_runs labels;
    const mss_status status = mss_label_watershed(test_context, solid, 0, 1, &labels);
    mss_label_runs_free(&labels);
    return status == MSS_OK && labels.greatest != 1 ? MSS_ERROR_SHAPE : status;
}

START_TEST(a_rod_through_many_slabs_is_one_grain_whatever_allocation_fails) {
    mss_mask solid;
    assert_ok(mss_mask_create(test_context, (size_t[]){60, 5, 5}, &solid));
    for (int row = 0; row < 60 * 5; row++)
        mss_row_fill(mss_mask_row(&solid, row / 5, row % 5), 0, 5);
    fail_each_allocation(label_rod, &solid);
    mss_pages_free(solid.block);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_window_holds_the_transform_of_the_whole, 0, 3);
    tcase_add_loop_test(tests, labels_depend_on_neither_slabs_nor_threads, 0, 6);
    tcase_add_test(tests, a_rod_through_many_slabs_is_one_grain_whatever_allocation_fails);
}
