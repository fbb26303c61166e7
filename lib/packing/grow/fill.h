/* Fills a container as a request says: with so much, with so many, or with all that it holds. */
#ifndef MSS_PACKING_GROW_FILL_H
#define MSS_PACKING_GROW_FILL_H

#include "packing/grow/container.h"
#include "packing/grow/population.h"

/* With neither a fraction nor a count, the packing is the densest. */
typedef struct mss_amount {
    double solid_fraction;
    size_t count;
    bool resizes; /* The container takes the size that the count implies. */
    /* The grains may end a few thousandths of their size short of jamming, which takes a fraction
     * of the time. */
    bool is_brisk;
} mss_amount;

/* As many as the container holds, at the size that it has. */
static inline bool mss_is_unlimited(mss_amount amount) {
    return !amount.count && amount.solid_fraction == 0;
}

/* The one that is asked for, or else about what jammed grains reach. */
static inline double mss_expected_fraction(mss_amount amount) {
    return amount.solid_fraction > 0 ? amount.solid_fraction : 0.62;
}

/* The container at the size that gives grains of this volume that fraction. */
static inline mss_container mss_container_holding(mss_container container, mss_amount amount,
                                                  double volume) {
    return mss_container_scaled(
        container, mss_cube_root(volume / mss_expected_fraction(amount) / container.volume));
}

/* Leaves grains that overlap nothing: as many as were asked for, or the most that were found to
 * fit, and then `has_jammed`. Free them even if this fails. */
mss_status mss_fill_container(mss_context *context, const mss_recipe *recipe, mss_amount amount,
                              uint64_t seed, mss_container *container, mss_population *grains,
                              bool *has_jammed);

#endif
