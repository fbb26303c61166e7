/* Tests eight points at a time against a ball. */
#include "generate/sift.h"

#include "base/bits.h"

typedef struct ball_lanes {
    flanes centre[3], square;
} ball_lanes;

static ball_lanes spread(const mss_sphere *ball) {
    return (ball_lanes){{f_all((float)ball->centre[0]), f_all((float)ball->centre[1]),
                         f_all((float)ball->centre[2])},
                        f_all((float)(ball->radius * ball->radius))};
}

/* Loads the points from `first`, and returns a bit for each that is in the ball. */
MSS_INLINE unsigned held(const mss_points *points, size_t first, const ball_lanes *ball,
                         flanes at[3]) {
    flanes arm[3];
    MSS_UNROLL
    for (int a = 0; a < 3; a++) {
        at[a] = f_load(points->at[a] + first);
        arm[a] = f_sub(at[a], ball->centre[a]);
    }
    return f_less(f_dot(arm, arm), ball->square);
}

size_t MSS_KERNEL(mss_count_points)(const mss_points *points, const mss_sphere *ball) {
    const ball_lanes lanes = spread(ball);
    size_t count = 0;
    flanes at[3];
    for (size_t i = 0; i < points->count; i += LANES)
        count +=
            (size_t)mss_bit_count(held(points, i, &lanes, at) & mss_first_lanes(points->count - i));
    return count;
}

/* `to` may be the same arrays, if it starts empty. */
MSS_INLINE size_t sift(mss_points from, const mss_sphere *ball, unsigned flip, mss_points to) {
    const ball_lanes lanes = spread(ball);
    for (size_t i = 0; i < from.count; i += LANES) {
        flanes at[3];
        const unsigned chosen =
            (held(&from, i, &lanes, at) ^ flip) & mss_first_lanes(from.count - i);
        MSS_UNROLL
        for (int a = 0; a < 3; a++)
            f_store_chosen(to.at[a] + to.count, at[a], chosen);
        to.count += (size_t)mss_bit_count(chosen);
    }
    return to.count;
}

void MSS_KERNEL(mss_copy_points)(const mss_points *points, const mss_sphere *ball,
                                 mss_points *inside) {
    inside->count = sift(*points, ball, 0, *inside);
}

void MSS_KERNEL(mss_remove_points)(mss_points *points, const mss_sphere *ball) {
    mss_points kept = *points;
    kept.count = 0;
    points->count = sift(*points, ball, ALL_LANES, kept);
}
