/* The distance transform's passes along y and x, on eight columns at once.
 *
 * A pass takes sources f to result(i) = min over j of f(j) + (i - j)^2. The best j ascends with i,
 * so pivots are solved by bisection, each searching only between its solved neighbours' answers,
 * and the seven cells between two pivots then share one sweep over the sources between theirs. */
#include "field/edt.h"

enum { BETWEEN = MSS_PIVOT_SPACING - 1 };

typedef struct column {
    int length, bound;
    const uint32_t *keys; /* Indexed by j - i. */
    uint32_t *sources;    /* f(j) as keys, from j = -1. */
    mss_pivot *pivots;
} column;

/* Where the results of a column go. */
typedef struct destination {
    mss_distances distances;
    size_t first_cell, cell_step;
    mss_stretch *changed; /* One for each result: the next pass's column that it is a source of. */
    int position;         /* Its place in those columns. */
    bool was_zero;
    int first, last; /* The results that have changed. */
} destination;

static int pivot_position(int pivot) {
    return pivot * MSS_PIVOT_SPACING - 1;
}

static int first_source(const column *c, int pivot) {
    return pivot_position(pivot) + c->pivots[pivot].least;
}

static int last_source(const column *c, int pivot) {
    return pivot_position(pivot) + c->pivots[pivot].greatest;
}

static ulanes source(const column *c, int j) {
    return u_load(c->sources + (ptrdiff_t)j * LANES);
}

/* The nearest pivots on either side that draw on no changed source. Sources only rise, so those
 * pivots, and all beyond them, stay as they are. */
static mss_stretch unaffected_pivots(const column *c, mss_stretch changed) {
    const int last = c->length / MSS_PIVOT_SPACING + 1;
    int before = changed.from / MSS_PIVOT_SPACING;
    while (before > 0 && last_source(c, before) >= changed.from)
        before--;
    while (before + 1 < last && last_source(c, before + 1) < changed.from)
        before++;
    int after = before + 1;
    while (after < last && first_source(c, after) < changed.to)
        after++;
    return (mss_stretch){before, after};
}

MSS_INLINE ulanes solve_pivot(const column *c, int pivot, int first, int last) {
    const int i = pivot_position(pivot);
    first = MSS_MAX(first, i - c->bound);
    last = MSS_MIN(last, i + c->bound);
    /* Two at a time from both ends, which at worst tries the middle one twice. */
    ulanes best = u_all(UINT32_MAX), other = best;
    for (; first <= last; first++, last--) {
        best = u_min(best, u_add(source(c, first), u_all(c->keys[first - i])));
        other = u_min(other, u_add(source(c, last), u_all(c->keys[last - i])));
    }
    best = u_min(best, other);
    int least, greatest;
    u_extremes(u_and(best, u_all((1U << MSS_KEY_SHIFT) - 1)), &least, &greatest);
    c->pivots[pivot] = (mss_pivot){(int16_t)(least - MSS_KEY_ZERO_OFFSET),
                                   (int16_t)(greatest - MSS_KEY_ZERO_OFFSET)};
    return best;
}

MSS_INLINE void deliver(destination *to, int pass, int i, ulanes key) {
    const size_t cell = to->first_cell + (size_t)i * to->cell_step;
    const ulanes value = u_right(key, MSS_KEY_SHIFT);
    if (pass == MSS_ALONG_Y)
        MSS_PREFETCH(to->distances.low + cell + MSS_CELLS_IN_CACHE_LINE);
    const ulanes old = to->was_zero ? u_all(0) : mss_cell_load(&to->distances, cell);
    if (u_equal(value, old) == ALL_LANES)
        return;
    if (pass == MSS_ALONG_Y)
        mss_stretch_extend(&to->changed[i], to->position);
    to->first = MSS_MIN(to->first, i), to->last = MSS_MAX(to->last, i);
    mss_cell_store(&to->distances, cell, value);
}

MSS_INLINE void solve_between(const column *c, destination *to, int pass, int pivot) {
    const int start = pivot_position(pivot) + 1;
    const int first = MSS_MAX(first_source(c, pivot), start - c->bound);
    const int last = MSS_MIN(last_source(c, pivot + 1), start + BETWEEN - 1 + c->bound);
    ulanes best[BETWEEN];
    for (int k = 0; k < BETWEEN; k++)
        best[k] = u_all(UINT32_MAX);
    for (int j = first; j <= last; j++) {
        const ulanes key = source(c, j);
        const uint32_t *offsets = c->keys + (j - start);
        MSS_UNROLL
        for (int k = 0; k < BETWEEN; k++)
            best[k] = u_min(best[k], u_add(key, u_all(offsets[-k])));
    }
    MSS_UNROLL
    for (int k = 0; k < BETWEEN; k++)
        if (start + k < c->length)
            deliver(to, pass, start + k, best[k]);
}

MSS_INLINE void solve(const column *c, destination *to, int pass, mss_stretch pivots) {
    const int gaps = pivots.to - pivots.from;
    for (int step = 1 << mss_highest_bit((uint64_t)gaps); step > 0; step /= 2)
        for (int pivot = pivots.from + step; pivot < pivots.to; pivot += 2 * step) {
            const int first = first_source(c, pivot - step);
            const int last = last_source(c, MSS_MIN(pivot + step, pivots.to));
            deliver(to, pass, pivot_position(pivot), solve_pivot(c, pivot, first, last));
        }
    for (int pivot = pivots.from; pivot < pivots.to; pivot++)
        solve_between(c, to, pass, pivot);
}

/* The squared distances along z that a cell's run record stands for. */
MSS_INLINE ulanes expand_run(const mss_edt *edt, uint32_t record) {
    const ulanes open_below = u_add(u_index(), u_all(1)), open_above = u_sub(u_all(8), u_index());
    const ulanes packed = u_all(record);
    const ulanes run_below = u_and(u_right(packed, MSS_RUN_BELOW_SHIFT), u_all(MSS_RUN_MASK));
    const ulanes run_above = u_right(packed, MSS_RUN_ABOVE_SHIFT);
    ulanes below = u_load8(edt->below[record & ALL_LANES]);
    ulanes above = u_load8(edt->above[record & ALL_LANES]);
    below = u_add(below, u_if_equal(below, open_below, run_below));
    above = u_add(above, u_if_equal(above, open_above, run_above));
    const ulanes distance = u_min(u_min(below, above), u_all((uint32_t)edt->bound));
    return u_mul(distance, distance);
}

MSS_INLINE void load_sources(const mss_edt *edt, const column *c, int pass, int slab, int index,
                             mss_stretch wanted) {
    const mss_distances in_plane = edt->in_plane;
    const size_t runs =
        ((size_t)slab * (size_t)in_plane.shape[0] + (size_t)index) * edt->column_runs;
    const size_t line = mss_cell(&in_plane, 0, index, slab);
    const mss_stretch inside = mss_stretch_clip(wanted, c->length);
    for (int j = inside.from; j < inside.to; j++) {
        const ulanes value = pass == MSS_ALONG_Y ? expand_run(edt, edt->runs[runs + (size_t)j])
                                                 : mss_cell_load(&in_plane, line + (size_t)j);
        u_store(c->sources + (ptrdiff_t)j * LANES, u_left(value, MSS_KEY_SHIFT));
    }
    /* The next line will need much the same stretch. */
    const size_t next = line + (index + 1 < in_plane.shape[1] ? in_plane.line_cells : 0);
    for (int j = inside.from; pass == MSS_ALONG_X && j < inside.to; j += MSS_CELLS_IN_CACHE_LINE) {
        MSS_PREFETCH(in_plane.low + next + j);
        MSS_PREFETCH(edt->result.low + next + j);
    }
}

/* Returns the stretch of results that changed. */
MSS_INLINE mss_stretch run_column(const mss_edt *edt, const column *c, int pass, int slab,
                                  int index, mss_stretch changed) {
    const mss_stretch pivots = unaffected_pivots(c, changed);
    load_sources(edt, c, pass, slab, index,
                 (mss_stretch){first_source(c, pivots.from), last_source(c, pivots.to) + 1});

    const mss_distances *result = &edt->result;
    destination to = {.was_zero = !edt->incremental, .first = c->length, .last = -1};
    if (pass == MSS_ALONG_Y) {
        to.distances = edt->in_plane;
        to.first_cell = mss_cell(result, index, 0, slab), to.cell_step = result->line_cells;
        to.changed = edt->passes[MSS_ALONG_X].changed + (size_t)slab * (size_t)c->length;
        to.position = index;
    } else {
        to.distances = *result;
        to.first_cell = mss_cell(result, 0, index, slab), to.cell_step = 1;
    }
    solve(c, &to, pass, pivots);
    return (mss_stretch){MSS_MIN(to.first, to.last + 1), to.last + 1};
}

MSS_INLINE void run_pass(const mss_edt *edt, int pass, int slab, int worker) {
    const mss_edt_pass *state = &edt->passes[pass];
    column c = {state->length, edt->bound, edt->keys + MSS_KEY_ZERO_OFFSET + MSS_PIVOT_SPACING,
                edt->scratch + (size_t)worker * edt->scratch_stride + LANES, NULL};
    for (int j = c.length; j < c.length + MSS_PIVOT_SPACING; j++)
        u_store(c.sources + (ptrdiff_t)j * LANES, u_all(0));

    const mss_stretch waiting = state->waiting[slab];
    mss_stretch all_written = {0, 0};
    for (int index = waiting.from; index < waiting.to; index++) {
        const size_t number = (size_t)slab * (size_t)state->columns + (size_t)index;
        if (!state->changed[number].to)
            continue;
        c.pivots =
            state->pivots + state->column_pivots * (edt->incremental ? number : (size_t)worker);
        for (size_t pivot = 0; !edt->incremental && pivot < state->column_pivots; pivot++)
            c.pivots[pivot] = (mss_pivot){0, 0};

        const mss_stretch written = run_column(edt, &c, pass, slab, index, state->changed[number]);
        state->changed[number] = (mss_stretch){0, 0};
        all_written = mss_stretch_join(all_written, written);
        if (pass == MSS_ALONG_X)
            edt->cells[number] = written;
    }
    state->waiting[slab] = (mss_stretch){0, 0};
    if (pass == MSS_ALONG_Y)
        edt->passes[MSS_ALONG_X].waiting[slab] = edt->lines[slab] = all_written;
}

void MSS_KERNEL(mss_edt_slab)(const mss_edt *edt, int slab, int worker) {
    run_pass(edt, MSS_ALONG_Y, slab, worker);
    run_pass(edt, MSS_ALONG_X, slab, worker);
}
