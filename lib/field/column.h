/* Solves one column of a pass of the distance transform; edt.h has the overview.
 *
 * The nearest source ascends along the column, so this is a search for the row minima of a monotone
 * matrix by divide and conquer: Aggarwal, Klawe, Moran, Shor and Wilber, "Geometric applications of
 * a matrix-searching algorithm", Algorithmica 2 (1987). Each pivot is sought only between the
 * sources of two that are solved. The eight cells of a block then share one sweep over the sources
 * between its two pivots'. Unlike a lower envelope of parabolas, this has no branch that depends on
 * a lane, so eight columns are solved at once. */
#ifndef MSS_FIELD_COLUMN_H
#define MSS_FIELD_COLUMN_H

#include "field/edt.h"

/* Block b is the cells after pivot b, up to and with pivot b + 1. */
typedef struct mss_column {
    int length, bound;
    const uint32_t *keys; /* Indexed by j - i. */
    uint32_t *sources;    /* f(j), shifted as keys are, from j = -1. */
    mss_pivot *pivots;
} mss_column;

static inline int mss_pivot_position(int pivot) {
    return pivot * MSS_BLOCK - 1;
}

static inline int mss_first_source(const mss_column *c, int pivot) {
    return mss_pivot_position(pivot) + c->pivots[pivot].least;
}

static inline int mss_last_source(const mss_column *c, int pivot) {
    return mss_pivot_position(pivot) + c->pivots[pivot].greatest;
}

static inline ulanes mss_source_key(const mss_column *c, int j, int i) {
    return u_add(u_load(c->sources + (ptrdiff_t)j * LANES), u_all(c->keys[j - i]));
}

/* The blocks between the nearest pivots on either side that draw on no changed source. Those
 * pivots, and all beyond them, stay as they are. The search starts from `guess`, which affects only
 * its speed. */
MSS_INLINE mss_stretch mss_blocks_in_reach(const mss_column *c, mss_stretch changed,
                                           mss_stretch guess) {
    const int last = c->length / MSS_BLOCK + 1;
    int before = guess.from;
    while (before > 0 && mss_last_source(c, before) >= changed.from)
        before--;
    while (before + 1 < last && mss_last_source(c, before + 1) < changed.from)
        before++;
    int after = MSS_MAX(guess.to, before + 1);
    while (after < last && mss_first_source(c, after) < changed.to)
        after++;
    while (after - 1 > before && mss_first_source(c, after - 1) >= changed.to)
        after--;
    return (mss_stretch){before, after};
}

/* Whether any of the blocks may draw on a changed source. */
MSS_INLINE bool mss_blocks_use(const mss_column *c, mss_stretch blocks, mss_stretch changed) {
    for (int block = blocks.from; block < blocks.to; block++)
        if (changed.from < block * MSS_BLOCK + c->pivots[block].gap_from ||
            changed.to > block * MSS_BLOCK + c->pivots[block].gap_to)
            return true;
    return false;
}

MSS_INLINE void mss_solve_pivot(const mss_column *c, int pivot, int first, int last) {
    const int i = mss_pivot_position(pivot);
    first = MSS_MAX(first, i - c->bound);
    last = MSS_MIN(last, i + c->bound);
    /* Two at a time from both ends, which at worst tries the middle one twice. */
    ulanes best = u_all(UINT32_MAX), other = best;
    for (; first <= last; first++, last--) {
        best = u_min(best, mss_source_key(c, first, i));
        other = u_min(other, mss_source_key(c, last, i));
    }
    const ulanes offsets = u_and(u_min(best, other), u_all(MSS_KEY_OFFSETS - 1));
    c->pivots[pivot].least = (int16_t)(u_least(offsets) - MSS_KEY_ZERO_OFFSET);
    c->pivots[pivot].greatest = (int16_t)(u_greatest(offsets) - MSS_KEY_ZERO_OFFSET);
}

/* Solves the pivots between some blocks, given those at the two ends. */
MSS_INLINE void mss_solve_pivots(const mss_column *c, mss_stretch blocks) {
    for (int step = 1 << mss_highest_bit(mss_stretch_length(blocks)); step > 0; step /= 2)
        for (int pivot = blocks.from + step; pivot < blocks.to; pivot += 2 * step)
            mss_solve_pivot(c, pivot, mss_first_source(c, pivot - step),
                            mss_last_source(c, MSS_MIN(pivot + step, blocks.to)));
}

/* Finds the block's gap: the stretch of offsets about `middle` that no cell has as its nearest
 * source. Counted from `middle` modulo the key's range, the first offset in use above it is the
 * smallest number, and the first below it is the largest. */
MSS_INLINE void mss_find_gap(const ulanes best[MSS_BLOCK], int middle, mss_pivot *pivot) {
    const ulanes origin = u_all((uint32_t)(middle + MSS_KEY_ZERO_OFFSET));
    ulanes above = u_all(UINT32_MAX), below = u_all(0);
    MSS_UNROLL
    for (int k = 0; k < MSS_BLOCK; k++) {
        const ulanes wrapped = u_and(u_sub(best[k], origin), u_all(MSS_KEY_OFFSETS - 1));
        above = u_min(above, wrapped), below = u_max(below, wrapped);
    }
    pivot->gap_from = (int16_t)(middle + u_greatest(below) - MSS_KEY_OFFSETS + 1);
    pivot->gap_to = (int16_t)(middle + u_least(above));
}

/* Gives a block's squared distances. Its gap is worth finding only if there will be an update. */
MSS_INLINE void mss_solve_block(const mss_column *c, int block, bool find_gap,
                                ulanes best[MSS_BLOCK]) {
    const int start = block * MSS_BLOCK;
    const int first = MSS_MAX(mss_first_source(c, block), start - c->bound);
    const int last = MSS_MIN(mss_last_source(c, block + 1), start + MSS_BLOCK - 1 + c->bound);
    for (int k = 0; k < MSS_BLOCK; k++)
        best[k] = u_all(UINT32_MAX);
    /* With d = j - start, (d - k)^2 is d^2 - 2 d k + k^2, and the last term can wait. */
    ulanes slope = u_all((uint32_t)(2 * (first - start)) << MSS_KEY_SHIFT);
    for (int j = first; j <= last; j++, slope = u_add(slope, u_all(2 << MSS_KEY_SHIFT))) {
        ulanes key = mss_source_key(c, j, start);
        MSS_UNROLL
        for (int k = 0; k < MSS_BLOCK; k++, key = u_sub(key, slope))
            best[k] = u_min(best[k], key);
    }
    c->pivots[block].gap_from = c->pivots[block].gap_to = 0;
    if (find_gap && last - first > 3 * MSS_BLOCK)
        mss_find_gap(best, (first + last) / 2 - start, &c->pivots[block]);
    MSS_UNROLL
    for (int k = 0; k < MSS_BLOCK; k++)
        best[k] = u_sub(u_right(best[k], MSS_KEY_SHIFT), u_all((uint32_t)(MSS_KEY_BIAS - k * k)));
}

#endif
