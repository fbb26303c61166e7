/* The exact Euclidean distance transform of a mask that only ever gains voxels.
 *
 * It is separable: a pass along z, one along y, one along x. Each pass keeps its result and notes
 * which stretch of each column of the next pass changed, so an update redoes only what new voxels
 * can reach. A transform from scratch is an update of the empty mask that keeps nothing. */
#ifndef MSS_FIELD_EDT_H
#define MSS_FIELD_EDT_H

#include "field/distances.h"
#include "grid/chord.h"
#include "grid/cover.h"

/* The pass along z needs no distances: a cell's voxels, and how far their run goes on below and
 * above it, say everything. Those three fields pack into 32 bits. */
enum { MSS_RUN_BELOW_SHIFT = 8, MSS_RUN_ABOVE_SHIFT = 20, MSS_RUN_MASK = 0xfff };

/* Every eighth cell of a column is a pivot. It remembers the offsets between which its lanes found
 * their nearest source. Those positions ascend along the column, so pivots both bound the search
 * for the cells between them and tell which cells a changed source can affect. */
enum { MSS_PIVOT_SPACING = 8 };

typedef struct mss_pivot {
    int16_t least, greatest;
} mss_pivot;

/* A key is a squared distance above an 11-bit offset, so one minimum finds both. */
enum { MSS_KEY_SHIFT = 11, MSS_KEY_ZERO_OFFSET = 1 << (MSS_KEY_SHIFT - 1) };

/* The passes that search: along y, then along x. */
enum { MSS_ALONG_Y, MSS_ALONG_X, MSS_PASSES };

typedef struct mss_edt_pass {
    int length, columns;  /* Of each slab. */
    size_t column_pivots; /* The first is at -1 and the last past the end, both in background. */
    mss_pivot *pivots;    /* For every column; or, if nothing is kept, one column a worker. */
    mss_stretch *changed; /* For every column, the sources that have changed. */
    mss_stretch *waiting; /* For every slab, the columns that have any. */
} mss_edt_pass;

typedef struct mss_edt {
    mss_distances result;
    mss_distances in_plane; /* After the pass along y. It is `result` if nothing is kept. */
    uint32_t *runs;         /* After the pass along z, indexed by slab, x and y. */
    size_t column_runs;     /* The rows, rounded up to whole lanes. */
    void *runs_block;
    mss_edt_pass passes[MSS_PASSES];
    bool incremental;
    int bound, workers;

    /* What the last update changed: these slabs, in each the lines `lines[slab]`, and in each of
     * those the cells `cells[slab * shape[1] + y]`. Other lines' entries are empty. */
    mss_stretch slabs, *lines, *cells;

    uint32_t *keys;    /* For each offset, from -MSS_KEY_ZERO_OFFSET - 8. */
    uint32_t *scratch; /* One column of cells a worker, after one cell that stays zero. */
    size_t scratch_stride;
    uint8_t below[1 << LANES][LANES], above[1 << LANES][LANES]; /* From a lane to a clear bit. */
} mss_edt;

/* Transforms a mask from scratch. Release the result with free(result->block). */
mss_status mss_edt_of_mask(mss_context *context, const mss_mask *mask, mss_distances *result);

/* Starts with the transform of an empty mask. Free it even if creating it failed. */
mss_status mss_edt_create(mss_context *context, const int shape[3], mss_edt *edt);
void mss_edt_free(mss_edt *edt);

/* Brings the result up to date with the ball that the cover has just taken. */
void mss_edt_update(const mss_context *context, mss_edt *edt, const mss_cover *cover);

/* How many threads an update for that ball is worth; no more than `workers`. */
int mss_edt_threads(const mss_context *context, const mss_edt *edt, const mss_cover *cover);

/* The bytes that a transform needs, with its result. */
double mss_edt_bytes(const int shape[3], bool incremental);

/* Runs the pass along z on some rows of plane x. Runs are cut short at the ends of `slabs`. */
MSS_DECLARE_KERNEL(void, mss_edt_record_runs, const mss_edt *edt, const mss_mask *mask, int x,
                   mss_stretch rows, mss_stretch slabs, int worker);

/* Runs the passes along y and x on what is waiting in one slab. */
MSS_DECLARE_KERNEL(void, mss_edt_slab, const mss_edt *edt, int slab, int worker);

#endif
