/* The exact Euclidean distance transform of a mask, and its incremental update as the mask gains
 * voxels. E is the transform of the target, made once. E~ is the transform of the voxels that the
 * spheres cover, and is updated after each sphere.
 *
 * Method. The transform is separable: Saito and Toriwaki, "New algorithms for Euclidean distance
 * transformation of an n-dimensional digitized picture with applications", Pattern Recognition 27
 * (1994). One pass along each axis turns the values f of every column into
 *
 *     result(i) = min over j of f(j) + (i - j)^2,
 *
 * and we call the j that gives the minimum the nearest source of i. The update is libmss's own.
 * Each pass keeps its result, and tells the next pass which part of it has changed:
 *
 *                  along z                along y                  along x
 *        mask   ------------->   runs   ----------->   in_plane  ----------->   result
 *               runs_kernel.c          edt_kernel.c              edt_kernel.c
 *
 *     changed:  a ball's chords  `changed_runs`        the workers' `notes`     `lines`, `cells`
 *
 * Every eighth cell of a column is a pivot, which remembers its nearest source. That shows how far
 * a change can reach:
 *
 *     pivots              A       B       C       D       E
 *                          \       \      |      /       /
 *     sources         ......a.......b.###.c.###.d.......e......      # has changed
 *     solved again                |---------------|
 *
 * B and D draw on sources outside the change, so they keep their values, and so does every cell
 * beyond them. Only the cells between them are solved again.
 *
 * Invariants, between updates:
 *  1. `runs`, `in_plane` and `result` are exactly what a transform from scratch would give.
 *  2. Values only rise, because the mask only gains voxels. So a cell whose nearest source has not
 *     changed keeps that source and its value.
 *  3. Nearest sources never descend along a column. So those of two pivots bound those of all the
 *     cells between them.
 *  4. Everything outside the grid is background, so no distance exceeds `bound`.
 *  5. The passes along y and x stay within one slab of eight z. Threads take whole slabs, and the
 *     result does not depend on their number.
 *
 * A transform from scratch is an update of the empty mask that keeps only its result. Cells, lines
 * and slabs are defined in layout.h, and the search within a column is in column.h. */
#ifndef MSS_FIELD_EDT_H
#define MSS_FIELD_EDT_H

#include "field/distances.h"
#include "grid/chord.h"
#include "grid/cover.h"

/* The pass along z stores run lengths in place of distances. A cell's record has its eight voxels'
 * bits, and how far set bits continue below the cell and above it, packed into 32 bits. */
enum { MSS_RUN_BELOW_SHIFT = 8, MSS_RUN_ABOVE_SHIFT = 20, MSS_RUN_MASK = 0xfff };

static inline ulanes mss_run_below(ulanes records) {
    return u_and(u_right(records, MSS_RUN_BELOW_SHIFT), u_all(MSS_RUN_MASK));
}

static inline ulanes mss_run_above(ulanes records) {
    return u_right(records, MSS_RUN_ABOVE_SHIFT);
}

/* A column is cut into blocks of cells, and each block's last is a pivot. */
enum { MSS_BLOCK = LANES };

typedef struct mss_pivot {
    /* The range of offsets, from the pivot, at which its eight lanes have their nearest sources. */
    int16_t least, greatest;
    /* Where the next block crosses a ridge, its nearest sources jump from one side of the shape to
     * the other. These offsets from its first cell are jumped over, so a change there is harmless.
     */
    int16_t gap_from, gap_to;
} mss_pivot;

/* A key holds a squared distance in its upper bits and the source's offset in its lower 11, so one
 * minimum finds both. The bias keeps it positive while mss_solve_block() leaves out a term. */
enum {
    MSS_KEY_SHIFT = 11,
    MSS_KEY_OFFSETS = 1 << MSS_KEY_SHIFT,
    MSS_KEY_ZERO_OFFSET = MSS_KEY_OFFSETS / 2,
    MSS_KEY_BIAS = MSS_BLOCK * MSS_BLOCK,
    MSS_KEY_COUNT = MSS_KEY_OFFSETS + 2 * MSS_BLOCK
};

/* The passes that search: along y, then along x. */
enum { MSS_ALONG_Y, MSS_ALONG_X, MSS_PASSES };

typedef struct mss_edt_pass {
    int length, columns;  /* Of each slab. */
    size_t column_pivots; /* The first is at -1 and the last past the end, both in background. */
    mss_pivot *pivots;    /* For every column; or, if nothing is kept, one column a worker. */
} mss_edt_pass;

typedef struct mss_edt {
    mss_distances result;
    mss_distances in_plane;    /* After the pass along y. It is `result` if nothing is kept. */
    uint32_t *runs;            /* After the pass along z, indexed by slab, x and y. */
    size_t column_runs;        /* The rows, rounded up to whole lanes. */
    mss_pages working_block;   /* Holds the runs and the pivots, if the result's block does not. */
    mss_stretch *changed_runs; /* For every slab and x, the rows whose records have changed. */
    mss_stretch *waiting;      /* For every slab, the x that have such rows. */
    mss_edt_pass passes[MSS_PASSES];
    bool incremental;
    bool planar; /* A figure has no pass along x. */
    int bound, workers;

    /* What the last update changed: these slabs, in each the lines `lines[slab]`, and in each of
     * those the cells `cells[slab * shape[1] + y]`. Other lines' entries are empty. */
    mss_stretch slabs, *lines, *cells;

    uint32_t *keys;    /* For each offset, from -MSS_KEY_COUNT / 2. */
    uint32_t *scratch; /* One column of cells a worker, after one cell that stays zero. */
    uint32_t *notes;   /* For each worker, the two ends of each line's change; zero between uses. */
    size_t scratch_stride, note_stride;
    uint16_t within_cell[1 << LANES][LANES]; /* From a lane to a clear bit, or else `bound`. */
} mss_edt;

/* A column's place among all those of a pass. Runs are recorded by the columns along y. */
static inline size_t mss_edt_column(const mss_edt *edt, int pass, int slab, int index) {
    return (size_t)slab * (size_t)edt->passes[pass].columns + (size_t)index;
}

static inline uint32_t *mss_edt_scratch(const mss_edt *edt, int worker) {
    return edt->scratch + (size_t)worker * edt->scratch_stride + LANES;
}

/* Transforms a mask from scratch. Release the result with mss_distances_free(). */
mss_status mss_edt_of_mask(mss_context *context, const mss_mask *mask, mss_extent extent,
                           mss_distances *result);

/* Starts with the transform of an empty mask, in a layout that it borrows. It stays exact while the
 * mask keeps to the stored cells; beyond them, the pass along x sees background. Free it even if
 * creating it failed. */
mss_status mss_edt_create(mss_context *context, const mss_layout *layout, bool planar,
                          mss_edt *edt);
void mss_edt_free(mss_edt *edt);

/* Makes that the transform of a mask, as one update. After a failure it can only be freed. */
mss_status mss_edt_catch_up(mss_context *context, mss_edt *edt, const mss_mask *mask);

/* Brings the result up to date with the ball that the cover has just taken. */
void mss_edt_update(const mss_context *context, mss_edt *edt, const mss_cover *cover);

/* How many threads an update for that ball is worth; no more than `workers`. */
int mss_edt_threads(const mss_context *context, const mss_edt *edt, const mss_cover *cover);

/* The bytes that a transform needs, with its result. */
double mss_edt_bytes(const mss_layout *layout, bool incremental);

/* Runs the pass along z on plane x, from scratch. */
MSS_DECLARE_KERNEL(void, mss_edt_record_runs, const mss_edt *edt, const mss_mask *mask, int x,
                   int worker);

/* The same for an update, on the runs that the cover's last ball has lengthened. */
MSS_DECLARE_KERNEL(void, mss_edt_lengthen_runs, const mss_edt *edt, const mss_cover *cover, int x);

/* Runs the passes along y and x on what is waiting in one slab. */
MSS_DECLARE_KERNEL(void, mss_edt_slab, const mss_edt *edt, int slab, int worker);

#endif
