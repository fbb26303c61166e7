/* Culls a sphere's sample directions by the caps that its neighbours hide, and sums over those that
 * are left. */
#include "refine/patch.h"

enum {
    BATCH = 32 * LANES,
    CAPS_AT_ONCE = 3,
    FIRST_CAPS = 3 * CAPS_AT_ONCE /* After so many, few groups are left and fewer are full. */
};

/* A group of directions that is not wholly hidden: its index above one bit for each lane. */
typedef uint32_t live_group;

typedef struct samples {
    float x[BATCH + LANES], y[BATCH + LANES], z[BATCH + LANES];
    int count;
} samples;

typedef struct lane_sums {
    flanes gradient[4], gauss_newton[4][4], gap;
} lane_sums;

MSS_INLINE void append(samples *batch, const flanes unit[3], unsigned lanes) {
    f_store_chosen(batch->x + batch->count, unit[0], lanes);
    f_store_chosen(batch->y + batch->count, unit[1], lanes);
    f_store_chosen(batch->z + batch->count, unit[2], lanes);
    batch->count += mss_bit_count(lanes);
}

/* Fills up the last eight with zeros. */
static void pad(samples *batch) {
    f_store(batch->x + batch->count, f_all(0));
    f_store(batch->y + batch->count, f_all(0));
    f_store(batch->z + batch->count, f_all(0));
}

MSS_INLINE flanes depth_in_cap(const mss_quads *caps, size_t cap, const flanes unit[3]) {
    const flanes toward[3] = {f_all(caps->x[cap]), f_all(caps->y[cap]), f_all(caps->z[cap])};
    return f_sub(f_dot(unit, toward), f_all(caps->w[cap]));
}

/* Lists the groups whose ball no one of the first caps hides. Returns how many. */
static int list_groups(const mss_patch_query *query, size_t cap_count, live_group *live) {
    const mss_directions *all = query->directions;
    const int first = mss_level_start(query->level);
    int count = 0;
    for (int i = first; i < first + mss_level_groups(query->level); i += LANES) {
        const flanes centre[3] = {f_load(all->x + i), f_load(all->y + i), f_load(all->z + i)};
        flanes deepest = f_all(0);
        for (size_t k = 0; k < cap_count; k++)
            deepest = f_max(deepest, depth_in_cap(&query->caps, query->order[k], centre));
        const unsigned left = f_less(deepest, f_load(all->radius + i));
        float indices[LANES] = {0}; /* All are converted, chosen or not. */
        f_store_chosen(indices, f_from_unsigned(u_add(u_all((uint32_t)i), u_index())), left);
        u_store(live + count,
                u_add(u_left(u_from_float(f_load(indices)), LANES), u_all(ALL_LANES)));
        count += mss_bit_count(left);
    }
    return count;
}

/* Applies the first caps, a few at a time, to whole groups. Returns how many groups are left. */
static int cull_groups(const mss_patch_query *query, size_t cap_count, live_group *live) {
    const mss_quads caps = query->caps;
    int count = list_groups(query, cap_count, live);
    for (const uint32_t *cap = query->order; cap < query->order + cap_count; cap += CAPS_AT_ONCE) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            const live_group entry = live[i];
            const mss_direction_group *group = &query->directions->groups[entry >> LANES];
            const flanes unit[3] = {f_load(group->x), f_load(group->y), f_load(group->z)};
            flanes deepest = f_all(0);
            MSS_UNROLL
            for (int k = 0; k < CAPS_AT_ONCE; k++)
                deepest = f_max(deepest, depth_in_cap(&caps, cap[k], unit));
            live[kept] = entry & ~f_less(f_all(0), deepest);
            kept += (live[kept] & ALL_LANES) != 0;
        }
        count = kept;
    }
    return count;
}

/* Applies some later caps to single directions, and drops those that are hidden. */
static void cull_samples(const mss_patch_query *query, size_t first_cap, size_t end_cap,
                         samples *batch) {
    const mss_quads caps = query->caps;
    const int count = batch->count;
    pad(batch);
    batch->count = 0;
    for (int i = 0; i < count; i += 2 * LANES) {
        const int j = i + LANES < count ? i + LANES : i;
        const flanes one[3] = {f_load(batch->x + i), f_load(batch->y + i), f_load(batch->z + i)};
        const flanes two[3] = {f_load(batch->x + j), f_load(batch->y + j), f_load(batch->z + j)};
        flanes deepest_one = f_all(0), deepest_two = f_all(0);
        for (size_t k = first_cap; k < end_cap; k++) {
            deepest_one = f_max(deepest_one, depth_in_cap(&caps, query->order[k], one));
            deepest_two = f_max(deepest_two, depth_in_cap(&caps, query->order[k], two));
        }
        append(batch, one, ~f_less(f_all(0), deepest_one) & mss_first_lanes((size_t)(count - i)));
        append(batch, two,
               ~f_less(f_all(0), deepest_two) & mss_first_lanes(j > i ? (size_t)(count - j) : 0));
    }
}

static flanes mix(flanes from, flanes to, flanes share) {
    return f_add(from, f_mul(f_sub(to, from), share));
}

/* Trilinear. Points beyond the lattice take the value at its edge, which is outside. */
static flanes signed_distance_at(const mss_signed_distance *distance, const flanes point[3]) {
    const mss_lattice *lattice = &distance->lattice;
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
        f_gather_pairs(mss_signed_distance_node(distance, corner >> 1, corner & 1, 0), indices,
                       &low, &high);
        along_z[corner] = mix(low, high, share[2]);
    }
    return mix(mix(along_z[0], along_z[1], share[1]), mix(along_z[2], along_z[3], share[1]),
               share[0]);
}

static void add_samples(const mss_patch_query *query, samples *batch, lane_sums *sums) {
    const flanes one = f_all(1), firmness = f_all(1 / query->softness);
    pad(batch);
    for (int i = 0; i < batch->count; i += LANES) {
        const flanes unit[3] = {f_load(batch->x + i), f_load(batch->y + i), f_load(batch->z + i)};
        flanes j[4], point[3];
        MSS_UNROLL
        for (int a = 0; a < 3; a++) {
            const flanes column[3] = {f_all(query->axes[0][a]), f_all(query->axes[1][a]),
                                      f_all(query->axes[2][a])};
            j[a] = f_dot(unit, column);
            point[a] =
                f_add(f_all(query->centre[a]), f_mul(j[a], f_all(query->spheres.w[query->index])));
        }
        j[3] = f_if_less(f_from_unsigned(u_index()), f_all((float)(batch->count - i)), one);

        const flanes depth = f_mul(signed_distance_at(query->distance, point), j[3]);
        const flanes sign = f_min(f_max(f_mul(depth, firmness), f_all(-1)), one);
        sums->gap = f_add(sums->gap, f_abs(depth));
        MSS_UNROLL
        for (int a = 0; a < 4; a++) {
            sums->gradient[a] = f_add(sums->gradient[a], f_mul(sign, j[a]));
            MSS_UNROLL
            for (int b = 0; b <= a; b++)
                sums->gauss_newton[a][b] = f_add(sums->gauss_newton[a][b], f_mul(j[a], j[b]));
        }
    }
    batch->count = 0;
}

void MSS_KERNEL(mss_measure_patch)(const mss_patch_query *query, mss_patch *patch) {
    const size_t caps = MSS_KERNEL(mss_list_caps)(query);
    const size_t first_caps = MSS_MIN(caps - caps % CAPS_AT_ONCE, FIRST_CAPS);
    live_group live[MSS_MOST_GROUPS];
    const int count = cull_groups(query, first_caps, live);

    lane_sums sums = {.gap = f_all(0)};
    samples batch;
    batch.count = 0;
    for (int i = 0; i < count; i++) {
        const mss_direction_group *group = &query->directions->groups[live[i] >> LANES];
        const flanes unit[3] = {f_load(group->x), f_load(group->y), f_load(group->z)};
        append(&batch, unit, live[i] & ALL_LANES);
        if (batch.count > BATCH - LANES || i == count - 1) {
            /* Few directions outlast the first caps, so they are dropped as they fall. */
            for (size_t first = first_caps; first < caps; first = 2 * first + CAPS_AT_ONCE)
                cull_samples(query, first, MSS_MIN(2 * first + CAPS_AT_ONCE, caps), &batch);
            add_samples(query, &batch, &sums);
        }
    }

    for (int a = 0; a < 4; a++) {
        patch->gradient[a] = f_sum(sums.gradient[a]);
        for (int b = 0; b <= a; b++)
            patch->gauss_newton[a][b] = patch->gauss_newton[b][a] = f_sum(sums.gauss_newton[a][b]);
    }
    patch->gap = f_sum(sums.gap);
    patch->samples = (int)patch->gauss_newton[3][3];
}
