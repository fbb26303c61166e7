/* Rules out maxima eight voxels at a time. The residual is linear in its weight, so a neighbour
 * that is higher under both the least and the greatest weight is higher under all. */
#include "generate/maxima.h"

/* Well above the rounding of single precision, so that no true maximum is ruled out. */
#define CLEARLY_HIGHER 5e-4F

/* The residual over 1 + w, for the least and the greatest weight. */
typedef struct heights {
    flanes least, greatest;
} heights;

typedef struct prefilter {
    mss_distances target, clump;
    ulanes ceiling;
    heights clump_share;
} prefilter;

MSS_INLINE heights heights_of(const prefilter *s, size_t cell) {
    const flanes target =
        f_sqrt(f_from_unsigned(u_min(mss_cell_load(&s->target, cell), s->ceiling)));
    const flanes clump = f_sqrt(f_from_unsigned(mss_cell_load(&s->clump, cell)));
    return (heights){f_sub(target, f_mul(clump, s->clump_share.least)),
                     f_sub(target, f_mul(clump, s->clump_share.greatest))};
}

MSS_INLINE flanes lead(flanes least, flanes greatest, heights own) {
    return f_min(f_sub(least, own.least), f_sub(greatest, own.greatest));
}

/* How far the best of a cell's three lanes around each lane is above `own` under both weights. */
MSS_INLINE flanes best_lead(heights other, heights own) {
    const flanes above = lead(f_next_lane(other.least), f_next_lane(other.greatest), own);
    const flanes below = lead(f_previous_lane(other.least), f_previous_lane(other.greatest), own);
    return f_max(lead(other.least, other.greatest, own), f_max(above, below));
}

/* Compares each candidate with the cells one step before and after it. At the grid's border, a step
 * along y is left out. */
MSS_INLINE size_t filter_along(const prefilter *s, int slab, int dx, int dy,
                               mss_candidate_cell *candidates, size_t count) {
    const int *shape = s->target.layout.shape;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        mss_candidate_cell candidate = candidates[i];
        const int x = candidate.x, step = candidate.y > 0 && candidate.y < shape[1] - 1 ? dy : 0;
        const mss_line *line = mss_line_at(&s->target.layout, candidate.y, slab);
        const heights own = heights_of(s, line->origin + (size_t)x);
        flanes most = f_max(best_lead(heights_of(s, mss_line_cell(line - step, x - dx)), own),
                            best_lead(heights_of(s, mss_line_cell(line + step, x + dx)), own));
        if (dy == 0)
            most = f_max(most, best_lead(own, own));
        candidate.lanes &= ~f_less(f_all(CLEARLY_HIGHER), most);
        candidates[kept] = candidate;
        kept += candidate.lanes != 0;
    }
    return kept;
}

size_t MSS_KERNEL(mss_prefilter_candidates)(const mss_residuals *residuals, int slab,
                                            mss_candidate_cell *candidates, size_t count) {
    const double least = residuals->weights[0];
    const double greatest = residuals->weights[residuals->weight_count - 1];
    const prefilter s = {
        *residuals->target_distance,
        *residuals->clump_distance,
        u_all(residuals->ceiling),
        {f_all((float)(least / (1 + least))), f_all((float)(greatest / (1 + greatest)))}};
    /* One direction at a time, so that each has fewer candidates left to compare. */
    static const int directions[4][2] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};
    for (int i = 0; i < 4; i++)
        count = filter_along(&s, slab, directions[i][0], directions[i][1], candidates, count);
    return count;
}
