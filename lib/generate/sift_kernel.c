/* Rules out maxima eight voxels at a time. The residual is linear in its weight, so a neighbour
 * that is higher under both the least and the greatest weight is higher under all. */
#include "generate/maxima.h"

/* Well above the rounding of single precision, so that no true maximum is ruled out. */
#define CLEARLY_HIGHER 5e-4F

/* The residual over 1 + w, for the least and the greatest weight. */
typedef struct heights {
    flanes least, greatest;
} heights;

typedef struct sieve {
    mss_distances target, clump;
    ulanes ceiling;
    heights clump_share;
} sieve;

MSS_INLINE heights heights_of(const sieve *s, size_t cell) {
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

/* Sifts by the cells `step` before and after each suspect. Each pass has fewer to look at. */
MSS_INLINE size_t sift(const sieve *s, size_t line, int dx, ptrdiff_t line_step,
                       mss_suspect *suspects, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        mss_suspect suspect = suspects[i];
        const size_t cell = line + (size_t)suspect.x;
        const bool on_border = suspect.x == 0 || suspect.x == s->target.shape[0] - 1;
        const size_t step = (size_t)(line_step + (on_border ? 0 : dx));
        const heights own = heights_of(s, cell);
        const flanes most = f_max(best_lead(heights_of(s, cell - step), own),
                                  best_lead(heights_of(s, cell + step), own));
        suspect.lanes &= ~f_less(f_all(CLEARLY_HIGHER), f_max(most, best_lead(own, own)));
        suspects[kept] = suspect;
        kept += suspect.lanes != 0;
    }
    return kept;
}

size_t MSS_KERNEL(mss_sift_suspects)(const mss_residuals *residuals, int y, int slab,
                                     mss_suspect *suspects, size_t count) {
    const double least = residuals->weights[0];
    const double greatest = residuals->weights[residuals->weight_count - 1];
    const sieve s = {
        *residuals->target_distance,
        *residuals->clump_distance,
        u_all(residuals->ceiling),
        {f_all((float)(least / (1 + least))), f_all((float)(greatest / (1 + greatest)))}};
    const size_t line = mss_cell(&s.target, 0, y, slab);
    const bool on_border = y == 0 || y == s.target.shape[1] - 1;
    const ptrdiff_t line_step = on_border ? 0 : (ptrdiff_t)s.target.line_cells;
    static const int directions[4][2] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};
    for (int i = 0; i < 4 && count; i++)
        count = sift(&s, line, directions[i][0], directions[i][1] * line_step, suspects, count);
    return count;
}
