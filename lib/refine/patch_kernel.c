/* Culls a sphere's sample directions by its caps, and sums over those that are left. */
#include "refine/patch.h"

enum { BATCH = 32 * LANES };

/* A group of directions that is not wholly hidden: its index above one bit for each lane. */
typedef uint32_t live_group;

typedef struct samples {
    float x[BATCH + LANES], y[BATCH + LANES], z[BATCH + LANES];
    int count;
} samples;

typedef struct lane_sums {
    flanes pull[4], spread[4][4], gap;
} lane_sums;

static flanes dot(const flanes a[3], const flanes b[3]) {
    return f_add(f_add(f_mul(a[0], b[0]), f_mul(a[1], b[1])), f_mul(a[2], b[2]));
}

static int cull(const mss_patch_query *query, live_group *live) {
    int count = query->group_count;
    for (int i = 0; i < count; i++)
        live[i] = (uint32_t)i << LANES | ALL_LANES;
    for (mss_cap *cap = query->caps; cap < query->caps + query->cap_count; cap++) {
        const flanes toward[3] = {f_all(cap->toward[0]), f_all(cap->toward[1]),
                                  f_all(cap->toward[2])};
        const flanes limit = f_all(cap->limit);
        unsigned hidden_any = 0;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            const live_group entry = live[i];
            const mss_direction_group *group = &query->groups[entry >> LANES];
            const flanes unit[3] = {f_load(group->x), f_load(group->y), f_load(group->z)};
            const unsigned hidden = f_less(limit, dot(unit, toward)) & entry;
            hidden_any |= hidden;
            live[kept] = entry ^ hidden;
            kept += ((entry ^ hidden) & ALL_LANES) != 0;
        }
        cap->hides = hidden_any != 0;
        count = kept;
    }
    return count;
}

static flanes mix(flanes from, flanes to, flanes share) {
    return f_add(from, f_mul(f_sub(to, from), share));
}

/* Trilinear. Points beyond the lattice take the value at its edge, which is outside. */
static flanes depth_at(const mss_depth *depth, const flanes point[3]) {
    const mss_lattice *lattice = &depth->lattice;
    flanes share[3];
    ulanes index = u_all(0);
    MSS_UNROLL
    for (int a = 0; a < 3; a++) {
        const flanes inside =
            f_min(f_max(point[a], f_all(0)), f_all((float)lattice->shape[a] - 1.5F));
        const ulanes node = u_from_float(inside);
        share[a] = f_sub(inside, f_from_unsigned(node));
        index = u_add(u_mul(index, u_all((uint32_t)lattice->shape[a])), node);
    }
    uint32_t indices[LANES];
    u_store(indices, index);
    flanes along_z[4];
    MSS_UNROLL
    for (size_t corner = 0; corner < 4; corner++) {
        flanes low, high;
        f_gather_pairs(mss_depth_node(depth, corner >> 1, corner & 1, 0), indices, &low, &high);
        along_z[corner] = mix(low, high, share[2]);
    }
    return mix(mix(along_z[0], along_z[1], share[1]), mix(along_z[2], along_z[3], share[1]),
               share[0]);
}

static void add_samples(const mss_patch_query *query, samples *batch, lane_sums *sums) {
    const flanes one = f_all(1), firmness = f_all(1 / query->softness);
    for (int lane = 0; lane < LANES; lane++)
        batch->x[batch->count + lane] = batch->y[batch->count + lane] =
            batch->z[batch->count + lane] = 0;
    for (int i = 0; i < batch->count; i += LANES) {
        const flanes unit[3] = {f_load(batch->x + i), f_load(batch->y + i), f_load(batch->z + i)};
        flanes j[4], point[3];
        MSS_UNROLL
        for (int a = 0; a < 3; a++) {
            const flanes column[3] = {f_all(query->axes[0][a]), f_all(query->axes[1][a]),
                                      f_all(query->axes[2][a])};
            j[a] = dot(unit, column);
            point[a] = f_add(f_all(query->centre[a]), f_mul(j[a], f_all(query->radius)));
        }
        j[3] = f_if_less(f_from_unsigned(u_index()), f_all((float)(batch->count - i)), one);

        const flanes depth = f_mul(depth_at(query->depth, point), j[3]);
        const flanes sign = f_min(f_max(f_mul(depth, firmness), f_all(-1)), one);
        sums->gap = f_add(sums->gap, f_abs(depth));
        MSS_UNROLL
        for (int a = 0; a < 4; a++) {
            sums->pull[a] = f_add(sums->pull[a], f_mul(sign, j[a]));
            MSS_UNROLL
            for (int b = 0; b <= a; b++)
                sums->spread[a][b] = f_add(sums->spread[a][b], f_mul(j[a], j[b]));
        }
    }
    batch->count = 0;
}

void MSS_KERNEL(mss_measure_patch)(const mss_patch_query *query, mss_patch *patch) {
    live_group live[MSS_MOST_GROUPS];
    const int count = cull(query, live);

    lane_sums sums = {.gap = f_all(0)};
    samples batch;
    batch.count = 0;
    for (int i = 0; i < count; i++) {
        if (batch.count > BATCH - LANES)
            add_samples(query, &batch, &sums);
        const mss_direction_group *group = &query->groups[live[i] >> LANES];
        const unsigned lanes = live[i] & ALL_LANES;
        f_store(batch.x + batch.count, f_compress(f_load(group->x), lanes));
        f_store(batch.y + batch.count, f_compress(f_load(group->y), lanes));
        f_store(batch.z + batch.count, f_compress(f_load(group->z), lanes));
        batch.count += mss_bit_count(lanes);
    }
    add_samples(query, &batch, &sums);

    for (int a = 0; a < 4; a++) {
        patch->pull[a] = f_sum(sums.pull[a]);
        for (int b = 0; b <= a; b++)
            patch->spread[a][b] = patch->spread[b][a] = f_sum(sums.spread[a][b]);
    }
    patch->gap = f_sum(sums.gap);
    patch->samples = (int)patch->spread[3][3];
}
