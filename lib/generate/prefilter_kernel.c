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

/* Sifts by the cells a step before and after each suspect. The grid's border takes no step across
 * it. */
MSS_INLINE size_t sift(const sieve *s, int slab, int dx, int dy, mss_suspect *suspects,
                       size_t count) {
    const int *shape = s->target.shape;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        mss_suspect suspect = suspects[i];
        const size_t cell = mss_cell(&s->target, suspect.x, suspect.y, slab);
        const size_t step =
            (size_t)(suspect.x > 0 && suspect.x < shape[0] - 1 ? dx : 0) +
            (size_t)(suspect.y > 0 && suspect.y < shape[1] - 1 ? dy : 0) * s->target.line_cells;
        const heights own = heights_of(s, cell);
        flanes most = f_max(best_lead(heights_of(s, cell - step), own),
                            best_lead(heights_of(s, cell + step), own));
        if (dy == 0)
            most = f_max(most, best_lead(own, own));
        suspect.lanes &= ~f_less(f_all(CLEARLY_HIGHER), most);
        suspects[kept] = suspect;
        kept += suspect.lanes != 0;
    }
    return kept;
}

size_t MSS_KERNEL(mss_sift_suspects)(const mss_residuals *residuals, int slab,
                                     mss_suspect *suspects, size_t count) {
    const double least = residuals->weights[0];
    const double greatest = residuals->weights[residuals->weight_count - 1];
    const sieve s = {
        *residuals->target_distance,
        *residuals->clump_distance,
        u_all(residuals->ceiling),
        {f_all((float)(least / (1 + least))), f_all((float)(greatest / (1 + greatest)))}};
    /* Each direction has fewer to look at. */
    static const int directions[4][2] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};
    for (int i = 0; i < 4; i++)
        count = sift(&s, slab, directions[i][0], directions[i][1], suspects, count);
    return count;
}
