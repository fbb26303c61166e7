/* The distance transform's passes along y and x: loads each column's sources, solves the part that
 * can have changed, and stores it. edt.h has the overview. */
#include "field/column.h"

enum { RECORDS_IN_CACHE_LINE = 16 };

typedef struct slab_job {
    const mss_edt *edt;
    int slab, worker;
    const mss_line *lines; /* The slab's. */
    /* In line y, the pass along y has changed cells from shape[0] - reaches[y] up to ends[y]. Both
     * only rise from zero, so a block's eight lines are noted at once. */
    uint32_t *reaches, *ends;
} slab_job;

static size_t column_number(const slab_job *job, int pass, int index) {
    return mss_edt_column(job->edt, pass, job->slab, index);
}

MSS_INLINE void note_changes(const slab_job *job, int x, int block, unsigned changed) {
    const ulanes own = u_bit(u_index()), set = u_and(u_all(changed), own);
    const ulanes reach = u_all((uint32_t)(job->edt->result.layout.shape[0] - x));
    uint32_t *reaches = job->reaches + block * MSS_BLOCK, *ends = job->ends + block * MSS_BLOCK;
    u_store(reaches, u_max(u_load(reaches), u_if_equal(set, own, reach)));
    u_store(ends, u_max(u_load(ends), u_if_equal(set, own, u_all((uint32_t)x + 1))));
}

/* Gives a column's changed sources, and forgets them. */
MSS_INLINE mss_stretch take_changes(const slab_job *job, int pass, int index) {
    mss_stretch changed;
    if (pass == MSS_ALONG_Y) {
        mss_stretch *rows = &job->edt->changed_runs[column_number(job, pass, index)];
        changed = *rows;
        *rows = (mss_stretch){0, 0};
    } else {
        changed.from = job->edt->result.layout.shape[0] - (int)job->reaches[index];
        changed.to = (int)job->ends[index];
        job->reaches[index] = job->ends[index] = 0;
    }
    return changed;
}

/* The squared distances along z that a cell's run record stands for. */
MSS_INLINE ulanes expand_run(const mss_edt *edt, uint32_t record) {
    const ulanes packed = u_all(record);
    const ulanes beyond = u_min(u_add(mss_run_below(packed), u_add(u_index(), u_all(1))),
                                u_add(mss_run_above(packed), u_sub(u_all(LANES), u_index())));
    const ulanes distance = u_min(beyond, u_load16(edt->within_cell[record & ALL_LANES]));
    return u_mul(distance, distance);
}

/* Both of these also fetch ahead for the next column, which will need much the same. */
MSS_INLINE void load_runs(const slab_job *job, const mss_column *c, int x, mss_stretch rows) {
    const mss_edt *edt = job->edt;
    const uint32_t *records = edt->runs + column_number(job, MSS_ALONG_Y, x) * edt->column_runs;
    for (int y = rows.from; y < rows.to; y++)
        u_store(c->sources + (ptrdiff_t)y * LANES,
                u_left(expand_run(edt, records[y]), MSS_KEY_SHIFT));
    const size_t next = x + 1 < edt->result.layout.shape[0] ? edt->column_runs : 0;
    for (int y = rows.from; y < rows.to; y += RECORDS_IN_CACHE_LINE)
        MSS_PREFETCH(records + next + y);
}

MSS_INLINE void load_line(const slab_job *job, const mss_column *c, int y, mss_stretch cells) {
    const mss_distances in_plane = job->edt->in_plane;
    const mss_line *line = &job->lines[y];
    const mss_stretch stored = mss_line_part(line, cells);
    for (int x = cells.from; x < stored.from; x++)
        u_store(c->sources + (ptrdiff_t)x * LANES, u_all(0));
    for (int x = stored.from; x < stored.to; x++)
        u_store(c->sources + (ptrdiff_t)x * LANES,
                u_left(mss_cell_load(&in_plane, line->origin + (size_t)x), MSS_KEY_SHIFT));
    for (int x = stored.to; x < cells.to; x++)
        u_store(c->sources + (ptrdiff_t)x * LANES, u_all(0));
    const mss_line *next = line + (y + 1 < in_plane.layout.shape[1]);
    const mss_stretch ahead = mss_line_part(next, cells);
    for (int x = ahead.from; x < ahead.to; x += MSS_CELLS_IN_CACHE_LINE) {
        MSS_PREFETCH(in_plane.low + (next->origin + (size_t)x));
        MSS_PREFETCH(job->edt->result.low + (next->origin + (size_t)x));
    }
}

/* Stores up to a block of results, and returns a bit for each that differs from the old. No branch
 * depends on the old ones, so they can be fetched all at once. */
MSS_INLINE unsigned store_block(const slab_job *job, const mss_distances *to, int pass, int index,
                                int start, int count, const ulanes values[MSS_BLOCK]) {
    unsigned changed = 0;
    const mss_line own = pass == MSS_ALONG_X ? job->lines[index] : (mss_line){0};
    MSS_UNROLL
    for (int k = 0; k < MSS_BLOCK; k++) {
        if (k == count)
            break;
        const mss_line line = pass == MSS_ALONG_Y ? job->lines[start + k] : own;
        const int x = pass == MSS_ALONG_Y ? index : start + k;
        if (!mss_line_stores(&line, x))
            continue;
        const size_t cell = line.origin + (size_t)x;
        if (pass == MSS_ALONG_Y)
            MSS_PREFETCH(to->low + cell + MSS_CELLS_IN_CACHE_LINE);
        changed |= (unsigned)mss_cell_replace(to, cell, values[k]) << k;
    }
    return changed;
}

/* Solves some blocks of a column anew, and returns the stretch of results that changed. */
MSS_INLINE mss_stretch run_column(const slab_job *job, const mss_column *c, int pass, int index,
                                  mss_stretch blocks) {
    const mss_stretch sources = mss_stretch_clip(
        (mss_stretch){mss_first_source(c, blocks.from), mss_last_source(c, blocks.to) + 1},
        c->length);
    if (pass == MSS_ALONG_Y)
        load_runs(job, c, index, sources);
    else
        load_line(job, c, index, sources);
    mss_solve_pivots(c, blocks);

    const mss_distances to = pass == MSS_ALONG_Y ? job->edt->in_plane : job->edt->result;
    mss_stretch written = {0, 0};
    for (int block = blocks.from; block < blocks.to; block++) {
        const int start = block * MSS_BLOCK;
        ulanes values[MSS_BLOCK];
        mss_solve_block(c, block, job->edt->incremental, values);
        const unsigned changed =
            store_block(job, &to, pass, index, start, c->length - start, values);
        if (pass == MSS_ALONG_Y)
            note_changes(job, index, block, changed);
        mss_stretch_extend_by_bits(&written, start, changed);
    }
    return written;
}

/* Runs a pass on some of a slab's columns, and returns the stretch along them that changed. */
MSS_INLINE mss_stretch run_pass(const slab_job *job, int pass, mss_stretch columns) {
    const mss_edt *edt = job->edt;
    const mss_edt_pass *state = &edt->passes[pass];
    mss_column c = {state->length, edt->bound, edt->keys + MSS_KEY_COUNT / 2,
                    mss_edt_scratch(edt, job->worker), NULL};
    for (int j = c.length; j < c.length + MSS_BLOCK; j++)
        u_store(c.sources + (ptrdiff_t)j * LANES, u_all(0));

    mss_stretch all_written = {0, 0}, blocks = {0, 0};
    for (int index = columns.from; index < columns.to; index++) {
        const mss_stretch changed = take_changes(job, pass, index);
        if (!changed.to)
            continue;
        const size_t number = column_number(job, pass, index);
        c.pivots = state->pivots +
                   state->column_pivots * (edt->incremental ? number : (size_t)job->worker);
        for (size_t pivot = 0; !edt->incremental && pivot < state->column_pivots; pivot++)
            c.pivots[pivot] = (mss_pivot){0};
        blocks = mss_blocks_in_reach(&c, changed, blocks);
        if (!mss_blocks_use(&c, blocks, changed))
            continue;
        const mss_stretch written = run_column(job, &c, pass, index, blocks);
        all_written = mss_stretch_join(all_written, written);
        if (pass == MSS_ALONG_X)
            edt->cells[number] = written;
    }
    return all_written;
}

/* In a figure, the pass along y gives the result. */
static void pass_on_lines(const slab_job *job, mss_stretch lines) {
    const mss_edt *edt = job->edt;
    for (int y = lines.from; y < lines.to; y++) {
        const size_t cell = mss_cell(&edt->result, 0, y, job->slab);
        edt->cells[column_number(job, MSS_ALONG_X, y)] =
            job->ends[y] ? (mss_stretch){0, 1} : (mss_stretch){0, 0};
        job->reaches[y] = job->ends[y] = 0;
        if (cell)
            mss_cell_replace(&edt->result, cell, mss_cell_load(&edt->in_plane, cell));
    }
}

void MSS_KERNEL(mss_edt_slab)(const mss_edt *edt, int slab, int worker) {
    uint32_t *notes = edt->notes + 2 * (size_t)worker * edt->note_stride;
    const slab_job job = {edt,    slab,
                          worker, mss_line_at(&edt->result.layout, 0, slab),
                          notes,  notes + edt->note_stride};
    edt->lines[slab] = run_pass(&job, MSS_ALONG_Y, edt->waiting[slab]);
    if (edt->planar)
        pass_on_lines(&job, edt->lines[slab]);
    else
        run_pass(&job, MSS_ALONG_X, edt->lines[slab]);
    edt->waiting[slab] = (mss_stretch){0, 0};
}
