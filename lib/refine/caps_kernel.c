/* Lists the caps of a sphere's surface that its neighbours hide. Spheres overlap so many others
 * that trying whole blocks of them beats a tree. */
#include "refine/patch.h"

/* Caps are sorted into classes by how far their plane is beyond the patch, within this range. */
#define CLASSES 32
#define NEAREST_CAP (-0.1F)
#define CAP_RANGE 1.2F

/* Which of eight balls overlap the query's sphere, and where they lie from it. */
MSS_INLINE unsigned overlapping(const mss_patch_query *query, const mss_quads *balls, size_t first,
                                flanes apart[3]) {
    const mss_quads *all = &query->spheres;
    apart[0] = f_sub(f_load(balls->x + first), f_all(all->x[query->index]));
    apart[1] = f_sub(f_load(balls->y + first), f_all(all->y[query->index]));
    apart[2] = f_sub(f_load(balls->z + first), f_all(all->z[query->index]));
    const flanes reach = f_add(f_load(balls->w + first), f_all(all->w[query->index]));
    return f_less(f_dot(apart, apart), f_mul(reach, reach));
}

/* Adds a block's neighbours to the `count` in `caps`, as offsets and radii. */
static size_t add_neighbours(const mss_patch_query *query, size_t block, size_t count) {
    const mss_quads all = query->spheres, caps = query->caps;
    const size_t first = block * MSS_BLOCK_SPHERES;
    const size_t end = MSS_MIN(first + MSS_BLOCK_SPHERES, query->count);
    for (size_t i = first; i < end; i += LANES) {
        flanes apart[3];
        const unsigned near = overlapping(query, &all, i, apart) & mss_first_lanes(end - i);
        f_store_chosen(caps.x + count, apart[0], near);
        f_store_chosen(caps.y + count, apart[1], near);
        f_store_chosen(caps.z + count, apart[2], near);
        f_store_chosen(caps.w + count, f_load(all.w + i), near);
        count += (size_t)mss_bit_count(near);
    }
    return count;
}

/* Lists a cap for each neighbour: it hides the directions u with u . (x, y, z) > w. */
static size_t find_caps(const mss_patch_query *query) {
    const mss_quads caps = query->caps;
    const size_t blocks = (query->count + MSS_BLOCK_SPHERES - 1) / MSS_BLOCK_SPHERES;
    size_t count = 0;
    for (size_t i = 0; i < blocks; i += LANES) {
        flanes apart[3];
        unsigned near = overlapping(query, &query->blocks, i, apart) & mss_first_lanes(blocks - i);
        for (; near; near &= near - 1)
            count = add_neighbours(query, i + (size_t)mss_lowest_bit(near), count);
    }
    f_store(caps.x + count, f_all(0)), f_store(caps.y + count, f_all(0));
    f_store(caps.z + count, f_all(0)), f_store(caps.w + count, f_all(0));
    const float own_radius = query->spheres.w[query->index];
    const flanes radius = f_all(own_radius);
    /* The sphere's own cap comes out as all zeros, which hides nothing. */
    for (size_t i = 0; i < count; i += LANES) {
        const flanes apart[3] = {f_load(caps.x + i), f_load(caps.y + i), f_load(caps.z + i)};
        const flanes other = f_load(caps.w + i), squared = f_dot(apart, apart);
        const flanes inverse = f_div(f_all(1), f_add(f_sqrt(squared), f_all(1e-6F)));
        const flanes power = f_add(squared, f_mul(f_sub(radius, other), f_add(radius, other)));
        f_store(caps.x + i, f_mul(apart[0], inverse));
        f_store(caps.y + i, f_mul(apart[1], inverse));
        f_store(caps.z + i, f_mul(apart[2], inverse));
        f_store(caps.w + i, f_mul(f_mul(power, inverse), f_all(0.5F / own_radius)));
    }
    return count;
}

/* Roughly the nearest to the patch first, as those hide the most that no other does. */
static void order_caps(const mss_patch_query *query, size_t count) {
    const mss_quads caps = query->caps;
    const flanes middle[3] = {f_all(query->middle[0]), f_all(query->middle[1]),
                              f_all(query->middle[2])};
    uint32_t *classes = query->order + count;
    for (size_t i = 0; i < count; i += LANES) {
        const flanes toward[3] = {f_load(caps.x + i), f_load(caps.y + i), f_load(caps.z + i)};
        const flanes away = f_sub(f_load(caps.w + i), f_dot(toward, middle));
        const flanes within =
            f_min(f_max(f_sub(away, f_all(NEAREST_CAP)), f_all(0)), f_all(0.999F * CAP_RANGE));
        u_store(classes + i, u_from_float(f_mul(within, f_all(CLASSES / CAP_RANGE))));
    }
    uint32_t starts[CLASSES + 1] = {0};
    for (size_t i = 0; i < count; i++)
        starts[classes[i] + 1]++;
    for (int rank = 1; rank < CLASSES; rank++)
        starts[rank] += starts[rank - 1];
    for (size_t i = 0; i < count; i++)
        query->order[starts[classes[i]]++] = (uint32_t)i;
}

size_t MSS_KERNEL(mss_list_caps)(const mss_patch_query *query) {
    const size_t count = find_caps(query);
    order_caps(query, count);
    return count;
}
