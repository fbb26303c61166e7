/* The distance transform's pass along z, on eight rows at once.
 *
 * At each face between two cells it finds how far the set bits run on either way. The shorter of
 * the two is all that either cell needs, and ignores a change at the run's far end. */
#include "field/edt.h"

typedef struct row_group {
    const mss_edt *edt;
    int x, y;
    mss_stretch slabs;
    uint32_t *cells; /* For each of those slabs, a cell's bits below the run that starts there. */
} row_group;

/* The run that ends with these bits, given the one that ended before them. */
static ulanes extend_run(ulanes bits, ulanes own, ulanes earlier) {
    return u_add(own, u_if_equal(bits, u_all(ALL_LANES), earlier));
}

static ulanes low_ones(ulanes bits) {
    return u_highest_bit(u_and(u_add(bits, u_all(1)), u_sub(u_all(2 * ALL_LANES + 1), bits)));
}

static ulanes high_ones(ulanes bits) {
    return u_sub(u_all(LANES), u_highest_bit(u_sub(u_all(2 * ALL_LANES + 1), u_add(bits, bits))));
}

/* The 32 bits of each row that hold a slab. Rows past the last are clear. */
static ulanes load_rows(const row_group *group, const mss_mask *mask, int slab) {
    const uint64_t *word = mss_mask_row(mask, group->x, group->y) + slab / 8;
    uint32_t halves[LANES] = {0};
    for (int lane = 0; lane < MSS_MIN(LANES, mask->shape[1] - group->y); lane++)
        halves[lane] = (uint32_t)(word[(size_t)lane * mask->row_words] >> (slab & 4) * 8);
    return u_load(halves);
}

static void find_upward_runs(const row_group *group, const mss_mask *mask) {
    const ulanes bound = u_all((uint32_t)group->edt->bound);
    ulanes run = u_all(0), rows = run;
    u_store(group->cells + mss_stretch_length(group->slabs) * LANES, run);
    for (int slab = group->slabs.to - 1; slab >= group->slabs.from; slab--) {
        if (slab % 4 == 3 || slab == group->slabs.to - 1)
            rows = load_rows(group, mask, slab);
        const ulanes bits = u_and(u_right(rows, slab % 4 * LANES), u_all(ALL_LANES));
        run = u_min(extend_run(bits, low_ones(bits), run), bound);
        u_store(group->cells + (ptrdiff_t)(slab - group->slabs.from) * LANES,
                u_add(bits, u_left(run, LANES)));
    }
}

/* Runs only grow, so an old record's are right where the slabs' ends have cut the new ones short.
 */
static void update_records(const row_group *group) {
    const mss_edt *edt = group->edt;
    const uint32_t *cell = group->cells;
    ulanes run = u_all(0), below = run;
    for (int slab = group->slabs.from; slab < group->slabs.to; slab++, cell += LANES) {
        const ulanes bits = u_and(u_load(cell), u_all(ALL_LANES));
        run = extend_run(bits, high_ones(bits), run);
        const ulanes above = u_min(run, u_right(u_load(cell + LANES), LANES));

        const size_t column = (size_t)slab * (size_t)edt->result.shape[0] + (size_t)group->x;
        uint32_t *records = edt->runs + column * edt->column_runs + group->y;
        const ulanes old = u_load(records);
        const ulanes old_below = u_and(u_right(old, MSS_RUN_BELOW_SHIFT), u_all(MSS_RUN_MASK));
        const ulanes old_above = u_right(old, MSS_RUN_ABOVE_SHIFT);
        const ulanes record =
            u_add(u_add(bits, u_left(u_max(below, old_below), MSS_RUN_BELOW_SHIFT)),
                  u_left(u_max(above, old_above), MSS_RUN_ABOVE_SHIFT));
        const unsigned differ = u_equal(record, old) ^ ALL_LANES;
        if (differ) {
            mss_stretch *changed = &edt->passes[MSS_ALONG_Y].changed[column];
            u_store(records, record);
            mss_stretch_extend(changed, group->y + mss_lowest_bit(differ));
            mss_stretch_extend(changed, group->y + mss_highest_bit(differ));
        }
        below = above;
    }
}

void MSS_KERNEL(mss_edt_record_runs)(const mss_edt *edt, const mss_mask *mask, int x,
                                     mss_stretch rows, mss_stretch slabs, int worker) {
    row_group group = {edt, x, rows.from - rows.from % LANES, slabs,
                       edt->scratch + (size_t)worker * edt->scratch_stride + LANES};
    for (; group.y < rows.to; group.y += LANES) {
        find_upward_runs(&group, mask);
        update_records(&group);
    }
}
