/* The energy of a bed's overlaps, as harmonic springs, with its gradient. */
#include "packing/grow/bed.h"

/* Keeps two centres that coincide from dividing by zero. */
#define TINY 1e-20F

/* Sums over one grain's contacts. The push and the twist are minus its force and its torque about
 * the anchor. The energy of a pair is shared between its two grains. */
typedef struct load {
    vec3 push, twist;
    double energy, virial;
    float deepest;
} load;

MSS_INLINE load load_from_grains(const mss_bed *bed, const mss_pair_batch *batch,
                                 const mss_pair_batch *end) {
    const flanes zero = f_all(0);
    flanes push[3] = {zero, zero, zero}, twist[3] = {zero, zero, zero};
    flanes squares = zero, virial = zero, deepest = zero;
    for (; batch < end; batch++) {
        flanes own[4], other[4], between[3], along[3];
        mss_gather_spheres(bed, batch->own, own);
        mss_gather_spheres(bed, batch->other, other);
        MSS_UNROLL
        for (int a = 0; a < 3; a++) {
            between[a] = f_load(batch->between[a]);
            along[a] = f_add(between[a], f_sub(other[a], own[a]));
        }
        const flanes distance = f_sqrt(f_add(f_dot(along, along), f_all(TINY))),
                     overlap = f_max(f_sub(f_add(own[3], other[3]), distance), zero),
                     factor = f_div(overlap, distance);
        MSS_UNROLL
        for (int a = 0; a < 3; a++)
            along[a] = f_mul(along[a], factor);
        MSS_UNROLL
        for (int a = 0; a < 3; a++) {
            const int b = (a + 1) % 3, c = (a + 2) % 3;
            push[a] = f_add(push[a], along[a]);
            twist[a] = f_add(twist[a], f_sub(f_mul(own[b], along[c]), f_mul(own[c], along[b])));
        }
        squares = f_add(squares, f_mul(overlap, overlap));
        virial = f_add(virial, f_dot(along, between));
        deepest = f_max(deepest, overlap);
    }
    float depths[LANES];
    f_store(depths, deepest);
    load sum = {vec3_of(f_sum(push[0]), f_sum(push[1]), f_sum(push[2])),
                vec3_of(f_sum(twist[0]), f_sum(twist[1]), f_sum(twist[2])), f_sum(squares) / 4.0,
                f_sum(virial) / 2.0, 0};
    for (int lane = 0; lane < LANES; lane++)
        sum.deepest = MSS_MAX(sum.deepest, depths[lane]);
    return sum;
}

MSS_INLINE void add_wall(const mss_bed *bed, const mss_wall_pair *wall, load *sum) {
    const float *sphere = bed->spheres[wall->sphere];
    const vec3 arm = vec3_of(sphere[0], sphere[1], sphere[2]),
               normal = vec3_of(wall->normal[0], wall->normal[1], wall->normal[2]);
    const double overlap = sphere[3] - wall->distance - vec3_dot(arm, normal);
    if (overlap <= 0)
        return;
    sum->push = vec3_along(sum->push, normal, -overlap);
    sum->twist = vec3_along(sum->twist, vec3_cross(arm, normal), -overlap);
    sum->energy += overlap * overlap / 2;
    sum->virial += overlap * wall->distance;
    sum->deepest = MSS_MAX(sum->deepest, (float)overlap);
}

void MSS_KERNEL(mss_find_forces)(const mss_bed *bed, size_t chunk, float *gradient) {
    mss_chunk *lists = &bed->chunks[chunk];
    mss_stress stress = {.energy = 0};
    size_t batch = 0, plane = 0;
    for (size_t i = chunk * MSS_CHUNK; i < mss_chunk_end(bed, chunk); i++) {
        mss_grain_state *state = &bed->states[i];
        load sum = {.deepest = 0};
        if (batch < state->batch_end)
            sum = load_from_grains(bed, lists->batches + batch, lists->batches + state->batch_end);
        for (batch = state->batch_end; plane < state->plane_end; plane++)
            add_wall(bed, &lists->planes[plane], &sum);

        const vec3 moved = vec3_sub(vec3_load(bed->poses[i].centroid), state->anchor),
                   twist = vec3_sub(sum.twist, vec3_cross(moved, sum.push));
        for (int a = 0; a < 3; a++) {
            gradient[MSS_GRAIN_UNKNOWNS * i + a] = (float)sum.push.at[a] * state->move_unit;
            gradient[MSS_GRAIN_UNKNOWNS * i + 3 + a] = (float)twist.at[a] * state->turn_unit;
        }
        state->overlap = sum.deepest / (float)(2 * MSS_PADDING * mss_bed_diameter(bed, i));
        stress.energy += sum.energy;
        stress.virial += sum.virial;
        stress.overlap = MSS_MAX(stress.overlap, state->overlap);
    }
    lists->stress = stress;
}
