/* Walks a ball's chords through a mask in single precision, eight rows at a time, for kernels that
 * count voxels and can bear an error at the rim. */
#ifndef MSS_GRID_CHORD_LANES_H
#define MSS_GRID_CHORD_LANES_H

#include "base/lanes.h"
#include "grid/chord.h"

/* `row` is the offset of the row's first word. The chord is within the mask, and may be empty. */
typedef void (*mss_chord_visitor)(void *state, size_t row, unsigned from, unsigned to);

/* The numbers about `centre` and below `length` that are a multiple of `stride` from its own. */
static inline mss_stretch mss_sampled_rows(double centre, double reach, int stride, int length) {
    const mss_stretch all = mss_stretch_clip(mss_stretch_about(centre, reach), length);
    const int anchor = (int)MSS_CLAMP(centre + 0.5, 0, length - 1);
    return (mss_stretch){anchor - (anchor - all.from) / stride * stride, all.to};
}

/* Visits every `stride`th row each way, in the planes of `band`. The mask may have `z_scale` bits
 * to a unit along z. */
MSS_INLINE void mss_visit_chords_in(const mss_mask *mask, mss_stretch band, const mss_ball *ball,
                                    int stride, int z_scale, mss_chord_visitor visit, void *state) {
    /* Floats cannot resolve the cover's margin, yet voxels that merely touch must stay out. */
    const double radius = ball->radius * 0.99999;
    const vec3 centre = ball->centre;
    const mss_stretch reach = mss_stretch_about(centre.z * z_scale, radius * z_scale);
    if (reach.to <= 0 || reach.from >= mask->shape[2])
        return;

    /* Chords are measured from just below the ball, where floats are precise and positive. */
    const int base = reach.from - 3;
    const flanes middle = f_all((float)(centre.z * z_scale - base) + 1);
    const ulanes lowest = u_all((uint32_t)MSS_MAX(-base, 0));
    const ulanes highest = u_all((uint32_t)(mask->shape[2] - base));
    const flanes lane_rows = f_mul(f_from_unsigned(u_index()), f_all((float)stride));
    const size_t row_step = (size_t)stride * mask->row_words;

    const mss_stretch planes = mss_sampled_rows(centre.x, radius, stride, mask->shape[0]);
    for (int x = MSS_MAX(planes.from, band.from); x < MSS_MIN(planes.to, band.to); x += stride) {
        const double disc = MSS_MAX(radius * radius - (x - centre.x) * (x - centre.x), 0);
        const mss_stretch rows = mss_sampled_rows(centre.y, sqrt(disc), stride, mask->shape[1]);
        for (int y = rows.from; y < rows.to;) {
            const flanes dy = f_add(f_all((float)(y - centre.y)), lane_rows);
            const flanes left = f_max(f_sub(f_all((float)disc), f_mul(dy, dy)), f_all(0));
            const flanes half = f_mul(f_sqrt(left), f_all((float)z_scale));
            const ulanes from =
                u_min(u_max(u_from_float(f_sub(middle, half)), lowest), u_sub(highest, u_all(1)));
            const ulanes to = u_min(u_max(u_from_float(f_add(middle, half)), from), highest);
            uint32_t froms[LANES], tos[LANES];
            u_store(froms, u_add(from, u_all((uint32_t)base)));
            u_store(tos, u_add(to, u_all((uint32_t)base)));

            size_t row = (size_t)(mss_mask_row(mask, x, y) - mask->words);
            for (int lane = 0; lane < LANES && y < rows.to; lane++, y += stride, row += row_step)
                visit(state, row, froms[lane], tos[lane]);
        }
    }
}

MSS_INLINE void mss_visit_chords(const mss_mask *mask, const mss_ball *ball, int stride,
                                 int z_scale, mss_chord_visitor visit, void *state) {
    mss_visit_chords_in(mask, (mss_stretch){0, mask->shape[0]}, ball, stride, z_scale, visit,
                        state);
}

/* The 64 bits of a row that start at `from`. It may read one word past the row. */
static inline uint64_t mss_row_window(const uint64_t *row, unsigned from) {
    const uint64_t *word = row + (from >> 6);
    return word[0] >> (from & 63) | word[1] << 1 << (~from & 63);
}

/* The lowest `count` bits, or all 64. */
static inline uint64_t mss_low_bits(unsigned count) {
    return count < 64 ? (UINT64_C(1) << count) - 1 : ~UINT64_C(0);
}

#endif
