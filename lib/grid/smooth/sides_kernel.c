/* A condition is a factor of 1 or 0 here. The nodes past a field's end have the side 0. */
#include "grid/smooth/sides.h"

#include "base/vector.h"

#include <float.h>

/* Blurring takes a voxel this far to the wrong side only if it is in a part too thin to smooth. */
#define THIN 0.28F

/* How far on its own side a voxel's centre is held, and beyond which it is far from the surface. */
#define MARGIN 0.1F
#define DEEP 0.99F

enum { NODES_IN_SUM = 64 * LANES }; /* No more are added up in single precision. */

MSS_INLINE flanes is_less(flanes a, flanes b) {
    return f_if_less(a, b, f_all(1));
}

MSS_INLINE flanes is_not_less(flanes a, flanes b) {
    return f_sub(f_all(1), is_less(a, b));
}

MSS_INLINE flanes choose(flanes condition, flanes if_so, flanes if_not) {
    return f_add(f_mul(condition, if_so), f_mul(f_sub(f_all(1), condition), if_not));
}

typedef struct phase_lanes {
    flanes sum, count, extreme, least, most;
} phase_lanes;

MSS_INLINE void add_to_phase(phase_lanes *phase, flanes excess, flanes is_near, flanes is_far) {
    phase->sum = f_add(phase->sum, f_mul(is_far, excess));
    phase->count = f_add(phase->count, is_far);
    phase->extreme = f_max(phase->extreme, f_mul(f_add(is_near, is_far), excess));
    phase->least = f_min(phase->least, choose(is_near, excess, f_all(MSS_NO_GREY)));
    phase->most = f_max(phase->most, f_mul(is_near, excess));
}

static void gather_phase(const phase_lanes *lanes, mss_phase_values *phase) {
    float extreme[LANES], least[LANES], most[LANES];
    f_store(extreme, lanes->extreme), f_store(least, lanes->least), f_store(most, lanes->most);
    phase->sum += f_sum(lanes->sum), phase->count += f_sum(lanes->count);
    for (int lane = 0; lane < LANES; lane++) {
        phase->extreme = MSS_MAX(phase->extreme, extreme[lane]);
        phase->least = MSS_MIN(phase->least, least[lane]);
        phase->most = MSS_MAX(phase->most, most[lane]);
    }
}

mss_grey_values MSS_KERNEL(mss_survey_sides)(const mss_samples *sides, const float *blurred,
                                             const float *grey) {
    const size_t count = mss_sample_count(sides);
    const flanes zero = f_all(0), deep = f_all(DEEP);
    mss_grey_values found = {.phases = {{.least = MSS_NO_GREY}, {.least = MSS_NO_GREY}}};
    for (size_t first = 1; first < count; first += NODES_IN_SUM) {
        phase_lanes phases[2];
        phases[0] = phases[1] = (phase_lanes){zero, zero, zero, f_all(MSS_NO_GREY), zero};
        flanes steps = zero, step_count = zero;
        for (size_t i = first; i < MSS_MIN(first + NODES_IN_SUM, count); i += LANES) {
            const flanes side = f_load(sides->values + i), last = f_load(grey + i - 1),
                         excess = f_mul(f_load(grey + i), side),
                         counts = f_mul(is_not_less(excess, zero), f_abs(side)),
                         is_near = f_if_less(f_abs(f_load(blurred + i)), deep, counts),
                         is_far = f_sub(counts, is_near);
            add_to_phase(&phases[0], excess, f_if_less(side, zero, is_near),
                         f_if_less(side, zero, is_far));
            add_to_phase(&phases[1], excess, f_if_less(zero, side, is_near),
                         f_if_less(zero, side, is_far));
            const flanes is_step =
                f_if_less(f_abs(last), f_all(MSS_NO_GREY),
                          f_mul(is_far, is_not_less(f_abs(f_load(blurred + i - 1)), deep)));
            steps = f_add(steps, f_mul(is_step, f_abs(f_sub(f_load(grey + i), last))));
            step_count = f_add(step_count, is_step);
        }
        gather_phase(&phases[0], &found.phases[0]);
        gather_phase(&phases[1], &found.phases[1]);
        found.steps += f_sum(steps), found.step_count += f_sum(step_count);
    }
    return found;
}

void MSS_KERNEL(mss_normalise_grey)(const mss_samples *sides, float contrast, float *grey) {
    const flanes zero = f_all(0), most = f_all(contrast);
    for (size_t i = 0, count = mss_sample_count(sides); i < count; i += LANES) {
        const flanes side = f_load(sides->values + i), excess = f_mul(f_load(grey + i), side),
                     share = f_div(f_min(f_max(excess, zero), most), most);
        f_store(grey + i, f_mul(side, f_max(share, is_less(excess, zero))));
    }
}

MSS_INLINE flanes is_thin(flanes side, const float *blurred) {
    return is_less(f_mul(side, f_load(blurred)), f_all(-THIN));
}

MSS_INLINE flanes held(flanes side, flanes value, float margin) {
    return f_mul(side, f_max(f_mul(side, value), f_all(margin)));
}

/* A value that is left as it was stays on its side, even if it is at the threshold. */
void MSS_KERNEL(mss_blend_grey)(const mss_samples *sides, const float *blurred, const float *grey,
                                float filtering, float *filtered) {
    for (size_t i = 0, count = mss_sample_count(sides); i < count; i += LANES) {
        const flanes side = f_load(sides->values + i), raw = f_load(grey + i),
                     share = choose(is_thin(side, blurred + i), f_all(0), f_all(filtering)),
                     value = f_add(raw, f_mul(share, f_sub(f_load(filtered + i), raw))),
                     has_moved = is_less(f_all(0), f_abs(f_sub(value, raw)));
        f_store(filtered + i, choose(has_moved, value, held(side, value, FLT_MIN)));
    }
}

void MSS_KERNEL(mss_hold_sides)(const mss_samples *sides, const float *blurred, float *filtered) {
    for (size_t i = 0, count = mss_sample_count(sides); i < count; i += LANES) {
        const flanes side = f_load(sides->values + i), value = f_load(filtered + i),
                     kept = choose(is_thin(side, blurred + i), side, held(side, value, MARGIN));
        f_store(filtered + i, choose(f_abs(side), kept, value));
    }
}
