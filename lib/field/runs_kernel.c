/* The distance transform's pass along z, on eight rows at once. edt.h has the overview.
 *
 * At each face between two cells it finds how far the run of set bits continues on either side, and
 * records the shorter length. No distance in either cell depends on the longer one, so a change at
 * the run's far end leaves the records as they are. */
#include "field/edt.h"

typedef struct row_group {
    const mss_edt *edt;
    int x, y;
} row_group;

static size_t column_of(const row_group *group, int slab) {
    return mss_edt_column(group->edt, MSS_ALONG_Y, slab, group->x);
}

static uint32_t *records_of(const row_group *group, int slab) {
    return group->edt->runs + column_of(group, slab) * group->edt->column_runs + group->y;
}

static ulanes pack_records(ulanes bits, ulanes below, ulanes above) {
    return u_or(bits, u_or(u_left(below, MSS_RUN_BELOW_SHIFT), u_left(above, MSS_RUN_ABOVE_SHIFT)));
}

MSS_INLINE void replace_records(const row_group *group, int slab, ulanes old, ulanes records) {
    const unsigned differ = u_equal(records, old) ^ ALL_LANES;
    if (differ)
        u_store(records_of(group, slab), records);
    mss_stretch_extend_by_bits(&group->edt->changed_runs[column_of(group, slab)], group->y, differ);
}

/* The length of a run that has `own` bits in this cell, and goes on for `earlier` more if the cell
 * is full. */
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

/* Stores for each slab the cell's eight bits and, in the bits above them, the length of the run
 * that goes up from its lower face. */
static void find_upward_runs(const row_group *group, const mss_mask *mask, uint32_t *cells) {
    const int slabs = group->edt->result.layout.slabs;
    const ulanes bound = u_all((uint32_t)group->edt->bound);
    ulanes run = u_all(0), rows = run;
    u_store(cells + (ptrdiff_t)slabs * LANES, run);
    for (int slab = slabs - 1; slab >= 0; slab--) {
        if (slab % 4 == 3 || slab == slabs - 1)
            rows = load_rows(group, mask, slab);
        const ulanes bits = u_and(u_right(rows, slab % 4 * LANES), u_all(ALL_LANES));
        run = u_min(extend_run(bits, low_ones(bits), run), bound);
        u_store(cells + (ptrdiff_t)slab * LANES, u_add(bits, u_left(run, LANES)));
    }
}

static void write_records(const row_group *group, const uint32_t *cell) {
    ulanes run = u_all(0), below = run;
    for (int slab = 0; slab < group->edt->result.layout.slabs; slab++, cell += LANES) {
        const ulanes bits = u_and(u_load(cell), u_all(ALL_LANES));
        run = extend_run(bits, high_ones(bits), run);
        const ulanes above = u_min(run, u_right(u_load(cell + LANES), LANES));
        replace_records(group, slab, u_all(0), pack_records(bits, below, above));
        below = above;
    }
}

void MSS_KERNEL(mss_edt_record_runs)(const mss_edt *edt, const mss_mask *mask, int x, int worker) {
    uint32_t *cells = mss_edt_scratch(edt, worker);
    for (row_group group = {edt, x, 0}; group.y < mask->shape[1]; group.y += LANES) {
        find_upward_runs(&group, mask, cells);
        write_records(&group, cells);
    }
}

/* The run of set bits through z, or up to it. It may be cut short outside `within`. */
static mss_stretch run_through(const uint64_t *row, mss_stretch within, int z) {
    return (mss_stretch){mss_row_find_back(row, within.from, z, false),
                         mss_row_find(row, within.to, z, false)};
}

/* a - b, or 0. */
static ulanes excess(ulanes a, ulanes b) {
    return u_sub(u_max(a, b), b);
}

/* What a face between cells records of the runs [from, to). */
static ulanes face_run(const mss_edt *edt, ulanes face, ulanes from, ulanes to) {
    return u_min(u_min(excess(face, from), excess(to, face)), u_all((uint32_t)edt->bound));
}

/* The bit at position `end` of the cell above a face, clamped to the cell. The difference of two
 * such bits is the mask of the voxels between them. */
static ulanes bit_at(ulanes face, ulanes end) {
    return u_bit(u_min(excess(end, face), u_all(LANES)));
}

/* Raises the records of some slabs to those of one run in each row, [from, to). */
static void raise_records(const row_group *group, mss_stretch slabs, ulanes from, ulanes to) {
    const mss_edt *edt = group->edt;
    ulanes face = u_all((uint32_t)slabs.from * LANES), below = face_run(edt, face, from, to);
    for (int slab = slabs.from; slab < slabs.to; slab++) {
        const ulanes bits = u_sub(bit_at(face, to), bit_at(face, from));
        face = u_add(face, u_all(LANES));
        const ulanes above = face_run(edt, face, from, to);

        const uint32_t *records = records_of(group, slab);
        if (group->x + 1 < edt->result.layout.shape[0])
            MSS_PREFETCH(records + edt->column_runs);
        const ulanes old = u_load(records);
        replace_records(group, slab, old,
                        pack_records(u_or(bits, u_and(old, u_all(ALL_LANES))),
                                     u_max(below, mss_run_below(old)),
                                     u_max(above, mss_run_above(old))));
        below = above;
    }
}

/* A row's new voxels all lie in the ball's chord, and so in one run: the one through the z of the
 * ball's centre. A record can change only if it is nearer to a new voxel than to that run's end. */
void MSS_KERNEL(mss_edt_lengthen_runs)(const mss_edt *edt, const mss_cover *cover, int x) {
    const mss_mask *mask = &cover->covered;
    const mss_stretch rows = cover->changes[x].rows, depths = cover->changes[x].depths;
    const int reach = 2 * (edt->bound + LANES);
    const mss_stretch within =
        mss_stretch_clip((mss_stretch){depths.from - reach, depths.to + reach}, mask->shape[2]);
    const int middle = MSS_CLAMP(cover->changed_depth, depths.from, depths.to - 1);
    for (row_group group = {edt, x, rows.from - rows.from % LANES}; group.y < rows.to;
         group.y += LANES) {
        uint32_t from[LANES] = {0}, to[LANES] = {0};
        mss_stretch all = depths;
        for (int y = MSS_MAX(group.y, rows.from); y < MSS_MIN(group.y + LANES, rows.to); y++) {
            const mss_stretch run = run_through(mss_mask_row(mask, x, y), within, middle);
            from[y - group.y] = (uint32_t)run.from, to[y - group.y] = (uint32_t)run.to;
            all = (mss_stretch){MSS_MIN(all.from, run.from), MSS_MAX(all.to, run.to)};
        }
        const mss_stretch slabs = {
            ((all.from + depths.from) / 2 - 1) / LANES,
            MSS_MIN(((all.to + depths.to) / 2 + 1) / LANES + 1, edt->result.layout.slabs)};
        raise_records(&group, slabs, u_load(from), u_load(to));
    }
}
