/* Labels in runs, against the same in a plain array. */
#include "grid/label_runs.h"
#include "base/random.h"
#include "support/harness.h"

enum { PLANES = 2, ROWS = 3, LENGTH = 3 * MSS_LONGEST_RUN + 5 };
static uint32_t plain[PLANES * ROWS][LENGTH];

static mss_status add_voxel_by_voxel(void *shared, int x, int y, int worker, mss_label_row *row) {
    (void)shared, (void)worker;
    for (int z = 0; z < LENGTH; z++)
        if (plain[x * ROWS + y][z])
            mss_label_row_add(row, plain[x * ROWS + y][z], z, z + 1);
    return MSS_OK;
}

/* The first row is empty, the second is one label from end to end, and the rest change at random.
 */
static mss_label_runs some_labels(uint64_t random) {
    for (int row = 0; row < PLANES * ROWS; row++)
        for (int z = 0, label = row % 4; z < LENGTH; z++) {
            if (row > 1 && mss_random_bits(&random) % (UINT64_C(1) << 2 * row) == 0)
                label = (int)(mss_random_bits(&random) % 4);
            plain[row][z] = (uint32_t)label;
        }
    mss_label_runs labels;
    assert_ok(mss_label_runs_create(test_context, (int[]){PLANES, ROWS, LENGTH}, &labels));
    assert_ok(mss_label_runs_write(test_context, &labels, (mss_stretch){0, PLANES},
                                   add_voxel_by_voxel, NULL));
    return labels;
}

static void assert_same_and_free(mss_label_runs *labels) {
    for (int row = 0; row < PLANES * ROWS; row++) {
        uint32_t middle[1500] = {0};
        mss_label_runs_expand(labels, row / ROWS, row % ROWS, (mss_stretch){700, 2200}, middle);
        ck_assert_mem_eq(middle, plain[row] + 700, sizeof middle);
        for (int z = -1; z <= LENGTH; z++)
            if (mss_label_at(labels, row / ROWS, row % ROWS, z) !=
                (z < 0 || z == LENGTH ? 0 : plain[row][z]))
                ck_abort_msg("voxel %d of row %d", z, row);
    }
    mss_label_runs_free(labels);
}

START_TEST(runs_hold_what_was_written_and_are_few) {
    mss_label_runs labels = some_labels((uint64_t)_i);
    const mss_label_row full = mss_label_row_at(&labels, 0, 1);
    ck_assert_int_eq(full.end - full.first, 4);
    ck_assert_uint_eq(mss_label_at(&labels, PLANES, 1, 0) + mss_label_at(&labels, 0, -1, 0), 0);
    assert_same_and_free(&labels);
}

START_TEST(labels_are_renumbered_and_masked) {
    mss_label_runs labels = some_labels((uint64_t)_i);
    const uint32_t numbers[] = {0, 7, 0, 7};
    mss_mask mask;
    assert_ok(mss_mask_create(test_context, (size_t[]){PLANES, ROWS, LENGTH}, &mask));
    for (int row = 0; row < PLANES * ROWS; row++) {
        mss_row_fill(mss_mask_row(&mask, row / ROWS, row % ROWS), 3, 900);
        mss_row_fill(mss_mask_row(&mask, row / ROWS, row % ROWS), 901, 2500);
        for (int z = 0; z < LENGTH; z++)
            plain[row][z] = z < 3 || z == 900 || z >= 2500 ? 0 : numbers[plain[row][z]];
    }
    assert_ok(mss_label_runs_renumber(test_context, &labels, numbers, 7));
    assert_ok(mss_label_runs_intersect(test_context, &labels, &mask));
    assert_same_and_free(&labels);
    mss_pages_free(mask.block);
}

START_TEST(runs_past_the_limit_of_memory_are_refused) {
    mss_label_runs labels = some_labels(0);
    assert_ok(mss_context_set_limit(test_context, MSS_LIMIT_MEMORY, 100));
    assert_fails(mss_label_runs_write(test_context, &labels, (mss_stretch){0, PLANES},
                                      add_voxel_by_voxel, NULL),
                 MSS_ERROR_LIMIT, "finding the grains");
    mss_label_runs_free(&labels);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, runs_hold_what_was_written_and_are_few, 0, 4);
    tcase_add_loop_test(tests, labels_are_renumbered_and_masked, 0, 4);
    tcase_add_test(tests, runs_past_the_limit_of_memory_are_refused);
}
