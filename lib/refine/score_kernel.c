/* Measures the union of many chords on eight lines at once, without sorting their ends.
 *
 * The balls' centres are in one order on every line. Between two that follow each other, what is
 * uncovered runs from the highest end of all the chords below to the lowest start of all those
 * above. A ball that misses a line has an empty chord there, which only cuts a gap in two. */
#include "refine/score.h"

#define BEYOND 1e9F

typedef struct sums {
    flanes shared, clump;
} sums;

static size_t find_discs(int x, const mss_scored_ball *balls, size_t count, mss_disc *discs) {
    size_t found = 0;
    for (const mss_scored_ball *ball = balls; ball < balls + count; ball++) {
        const float dx = (float)x - ball->x, squared = ball->radius * ball->radius - dx * dx;
        const float radius = sqrtf(MSS_MAX(squared, 0));
        discs[found] = (mss_disc){ball->y, ball->z, squared, (int)(ball->y - radius + 1) / LANES,
                                  (int)(ball->y + radius) / LANES};
        found += squared > 0;
    }
    return found;
}

static flanes length(flanes from, flanes to) {
    return f_max(f_sub(to, from), f_all(0));
}

MSS_INLINE void add_stretch(const mss_scorer *scorer, const size_t first[2], flanes from, flanes to,
                            sums *total) {
    total->clump = f_add(total->clump, length(from, to));
    for (size_t i = first[0]; i < first[1]; i++) {
        const mss_bundle_span *solid = &scorer->solid[i];
        total->shared = f_add(
            total->shared, length(f_max(from, f_load(solid->from)), f_min(to, f_load(solid->to))));
    }
}

mss_lengths MSS_KERNEL(mss_score_plane)(const mss_scorer *scorer, int x,
                                        const mss_scored_ball *balls, size_t count, mss_disc *discs,
                                        mss_bundle_span *chords) {
    const mss_disc *end = discs + find_discs(x, balls, count, discs);
    const size_t *first = scorer->first + (size_t)x * (size_t)scorer->bundles;
    sums hulls = {f_all(0), f_all(0)}, gaps = hulls;
    for (int bundle = 0; bundle < scorer->bundles; bundle++) {
        const flanes y = f_add(f_all((float)(bundle * LANES)), f_from_unsigned(u_index()));
        flanes highest = f_all(-BEYOND), lowest = f_all(BEYOND);
        size_t crossed = 0;
        for (const mss_disc *disc = discs; disc < end; disc++) {
            if (bundle < disc->first_bundle || bundle > disc->last_bundle)
                continue;
            const flanes dy = f_sub(y, f_all(disc->y));
            const flanes half = f_sqrt(length(f_mul(dy, dy), f_all(disc->squared_radius)));
            highest = f_max(highest, f_add(f_all(disc->z), half));
            f_store(chords[crossed].from, f_sub(f_all(disc->z), half));
            f_store(chords[crossed++].to, highest);
        }
        while (crossed--) {
            lowest = f_min(lowest, f_load(chords[crossed].from));
            if (crossed && f_less(f_load(chords[crossed - 1].to), lowest))
                add_stretch(scorer, first + bundle, f_load(chords[crossed - 1].to), lowest, &gaps);
        }
        add_stretch(scorer, first + bundle, lowest, highest, &hulls);
    }
    return (mss_lengths){(double)f_sum(hulls.shared) - f_sum(gaps.shared),
                         (double)f_sum(hulls.clump) - f_sum(gaps.clump)};
}
