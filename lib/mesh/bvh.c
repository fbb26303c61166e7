/* Builds the bounding volume hierarchy (BVH) in linear time, from the triangles in Morton order:
 * the linear BVH of Lauterbach et al., "Fast BVH construction on GPUs", Comput. Graph. Forum 28
 * (2009). */
#include "mesh/bvh.h"

#include "base/bits.h"

enum { WIDTH = MSS_BVH_WIDTH, AXIS_BITS = 10, DIGITS = 1 << AXIS_BITS, WORTH_SORTING = 128 };

typedef struct builder {
    mss_context *context;
    mss_bvh *tree;
    float (*vertices)[3];    /* In the tree's units. */
    uint64_t *items, *spare; /* A Morton code above a triangle's index. */
} builder;

typedef struct range {
    size_t first, end;
} range;

typedef struct disc {
    float centre[3], normal[3], radius, half_height;
} disc;

/* Puts two zeros between each of ten bits. */
static uint32_t spread(uint32_t bits) {
    bits = (bits | bits << 16) & 0x030000ff;
    bits = (bits | bits << 8) & 0x0300f00f;
    bits = (bits | bits << 4) & 0x030c30c3;
    return (bits | bits << 2) & 0x09249249;
}

static inline vec3 centroid(const builder *build, uint64_t item) {
    return mss_triangle_centroid(mss_surface_triangle(&build->tree->surface, (uint32_t)item));
}

/* Codes the items by their centroids within the box, and sorts them a digit at a time. */
static void sort_items(builder *build, range all, vec3 low, vec3 high) {
    const vec3 sides = vec3_sub(high, low);
    const double longest = MSS_MAX(sides.x, MSS_MAX(sides.y, sides.z));
    if (longest * build->tree->scale < MSS_BVH_SLACK)
        return;
    const double cells = (DIGITS - 1) / longest;
    uint64_t *from = build->spare, *to = build->items;
    uint32_t places[3][DIGITS] = {{0}};
    for (size_t i = all.first; i < all.end; i++) {
        const vec3 cell = vec3_scale(vec3_sub(centroid(build, to[i]), low), cells);
        uint32_t code = 0;
        for (int a = 0; a < 3; a++)
            code |= spread((uint32_t)((int64_t)cell.at[a] & (DIGITS - 1))) << a;
        for (int pass = 0; pass < 3; pass++)
            places[pass][code >> (AXIS_BITS * pass) & (DIGITS - 1)]++;
        from[i] = (uint64_t)code << 32 | (uint32_t)to[i];
    }
    for (int pass = 0; pass < 3; pass++) {
        for (uint32_t digit = 0, place = (uint32_t)all.first; digit < DIGITS; digit++) {
            const uint32_t count = places[pass][digit];
            places[pass][digit] = place;
            place += count;
        }
        for (size_t i = all.first; i < all.end; i++)
            to[places[pass][from[i] >> (32 + AXIS_BITS * pass) & (DIGITS - 1)]++] = from[i];
        uint64_t *sorted = to;
        to = from, from = sorted;
    }
}

static uint64_t differing_bits(const builder *build, range part) {
    return (build->items[part.first] ^ build->items[part.end - 1]) >> 32;
}

/* Sorts a crowd that fell into one cell again, within its own bounds. */
static void separate_crowd(builder *build, range crowd) {
    if (crowd.end - crowd.first < WORTH_SORTING || differing_bits(build, crowd))
        return;
    vec3 low = centroid(build, build->items[crowd.first]), high = low;
    for (size_t i = crowd.first; i < crowd.end; i++) {
        const vec3 point = centroid(build, build->items[i]);
        low = vec3_min(low, point), high = vec3_max(high, point);
    }
    sort_items(build, crowd, low, high);
}

/* Where the highest bit of the code that differs changes, or the middle if none does. */
static size_t find_split(const builder *build, range part) {
    const uint64_t differing = differing_bits(build, part);
    size_t last_clear = part.first, length = part.end - part.first;
    if (!differing)
        return part.first + length / 2;
    const uint64_t bit = UINT64_C(1) << (32 + mss_highest_bit(differing));
    for (; length > 1; length -= length / 2)
        last_clear += build->items[last_clear + length / 2] & bit ? 0 : length / 2;
    return last_clear + 1;
}

/* Splits the largest part until there is one for each lane or each would make a leaf. */
static int divide(const builder *build, range all, range parts[WIDTH]) {
    parts[0] = all;
    for (int count = 1; count < WIDTH; count++) {
        range *largest = parts;
        for (range *part = parts + 1; part < parts + count; part++)
            largest = part->end - part->first > largest->end - largest->first ? part : largest;
        if (largest->end - largest->first <= WIDTH)
            return count;
        parts[count] = (range){find_split(build, *largest), largest->end};
        largest->end = parts[count].first;
    }
    return WIDTH;
}

static float dot(const float a[3], const float b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Any direction will do for a normal too short to measure, so it is nudged clear of zero. */
static inline void normalise(float normal[3]) {
    normal[2] += copysignf(1e-18f, normal[2]);
    const float factor = 1 / sqrtf(dot(normal, normal));
    for (int a = 0; a < 3; a++)
        normal[a] *= factor;
}

static inline void set_lane(mss_bvh_node *node, int lane, disc bound) {
    for (int a = 0; a < 3; a++)
        node->centre[a][lane] = bound.centre[a], node->normal[a][lane] = bound.normal[a];
    node->radius[lane] = bound.radius, node->half_height[lane] = bound.half_height;
}

static void fill_leaf(const builder *build, range all, mss_bvh_node *restrict leaf) {
    leaf->is_leaf = true, leaf->count = (int)(all.end - all.first);
    float corners[3][3][WIDTH];
    for (int lane = 0; lane < WIDTH; lane++) {
        leaf->children[lane] = (uint32_t)build->items[all.first + (lane < leaf->count ? lane : 0)];
        const uint32_t *indices = build->tree->surface.triangles[leaf->children[lane]];
        for (int k = 0; k < 3; k++)
            for (int a = 0; a < 3; a++)
                corners[k][a][lane] = build->vertices[indices[k]][a];
    }
    for (int lane = 0; lane < WIDTH; lane++) {
        disc bound;
        float arms[3][3], squared = 0, height = 0;
        for (int a = 0; a < 3; a++) {
            bound.centre[a] = (corners[0][a][lane] + corners[1][a][lane] + corners[2][a][lane]) / 3;
            for (int k = 0; k < 3; k++)
                arms[k][a] = corners[k][a][lane] - bound.centre[a];
        }
        for (int a = 0; a < 3; a++)
            bound.normal[a] = arms[0][(a + 1) % 3] * arms[1][(a + 2) % 3] -
                              arms[0][(a + 2) % 3] * arms[1][(a + 1) % 3];
        normalise(bound.normal);
        for (int k = 0; k < 3; k++) {
            const float arm = dot(arms[k], arms[k]);
            squared = MSS_MAX(squared, arm);
            height += fabsf(dot(arms[k], bound.normal));
        }
        bound.radius = sqrtf(squared) + MSS_BVH_SLACK;
        bound.half_height = height + MSS_BVH_SLACK;
        set_lane(leaf, lane, bound);
    }
}

static inline float least(const float values[WIDTH]) {
    float result = values[0];
    for (int lane = 1; lane < WIDTH; lane++)
        result = MSS_MIN(result, values[lane]);
    return result;
}

static inline float greatest(const float values[WIDTH]) {
    float result = values[0];
    for (int lane = 1; lane < WIDTH; lane++)
        result = MSS_MAX(result, values[lane]);
    return result;
}

/* A disc round all of a node's. */
static disc enclose(const mss_bvh_node *node) {
    disc bound = {0};
    for (int lane = 0; lane < node->count; lane++)
        for (int a = 0; a < 3; a++)
            bound.normal[a] += node->normal[a][lane] * node->radius[lane];
    normalise(bound.normal);
    for (int a = 0; a < 3; a++)
        bound.centre[a] = (least(node->centre[a]) + greatest(node->centre[a])) / 2;

    float bottoms[WIDTH], tops[WIDTH], reaches[WIDTH];
    for (int lane = 0; lane < WIDTH; lane++) {
        float offset[3], normal[3];
        for (int a = 0; a < 3; a++)
            offset[a] = node->centre[a][lane] - bound.centre[a], normal[a] = node->normal[a][lane];
        const float height = dot(offset, bound.normal), cosine = fabsf(dot(normal, bound.normal));
        const float sine = sqrtf(1 + 2 * MSS_BVH_SLACK - cosine * cosine);
        const float radius = node->radius[lane], half = node->half_height[lane];
        const float rise = half * cosine + radius * sine;
        const float leaning = radius + half * sine, corner = sqrtf(radius * radius + half * half);
        for (int a = 0; a < 3; a++)
            offset[a] -= height * bound.normal[a];
        bottoms[lane] = height - rise, tops[lane] = height + rise;
        reaches[lane] = sqrtf(dot(offset, offset)) + MSS_MIN(leaning, corner);
    }
    const float bottom = least(bottoms), top = greatest(tops);
    for (int a = 0; a < 3; a++)
        bound.centre[a] += bound.normal[a] * (bottom + top) / 2;
    bound.half_height = (top - bottom) / 2 + MSS_BVH_SLACK;
    bound.radius = greatest(reaches) + MSS_BVH_SLACK;
    return bound;
}

/* Appends the node for a range, and then all below it. */
static mss_status add_node(builder *build, range all) {
    mss_bvh *tree = build->tree;
    MSS_TRY(MSS_RESERVE(build->context, tree->nodes, tree->node_capacity, tree->node_count + 1));
    const size_t index = tree->node_count++;
    if (all.end - all.first <= WIDTH) {
        fill_leaf(build, all, &tree->nodes[index]);
        return MSS_OK;
    }
    separate_crowd(build, all);
    range parts[WIDTH];
    mss_bvh_node node = {.count = divide(build, all, parts)};
    for (int lane = 0; lane < node.count; lane++) {
        node.children[lane] = (uint32_t)tree->node_count;
        MSS_TRY(add_node(build, parts[lane]));
        const disc bound = enclose(&tree->nodes[node.children[lane]]);
        for (int copy = lane; copy < (lane ? lane + 1 : WIDTH); copy++)
            set_lane(&node, copy, bound);
    }
    tree->nodes[index] = node;
    return MSS_OK;
}

static mss_status build_nodes(builder *build) {
    mss_bvh *tree = build->tree;
    const mss_surface *surface = &tree->surface;
    const range all = {0, surface->triangle_count};
    MSS_TRY(MSS_ALLOCATE(build->context, build->vertices, surface->vertex_count));
    MSS_TRY(MSS_ALLOCATE(build->context, build->items, 2 * all.end));
    /* A scan takes about one node for four triangles. */
    MSS_TRY(MSS_ALLOCATE(build->context, tree->nodes, all.end / 7 * 2 + 1));
    tree->node_capacity = all.end / 7 * 2 + 1;
    build->spare = build->items + all.end;
    for (size_t v = 0; v < surface->vertex_count; v++)
        for (int a = 0; a < 3; a++)
            build->vertices[v][a] =
                (float)((surface->vertices[v].at[a] - tree->middle.at[a]) * tree->scale);
    for (size_t t = 0; t < all.end; t++)
        build->items[t] = t;
    sort_items(build, all, surface->low, surface->high);
    return add_node(build, all);
}

mss_status mss_bvh_build(mss_context *context, const mss_surface *surface, mss_bvh *tree) {
    *tree = (mss_bvh){.surface = *surface,
                      .middle = vec3_scale(vec3_add(surface->low, surface->high), 0.5),
                      .scale = 1 / mss_surface_size(surface)};
    builder build = {.context = context, .tree = tree};
    const mss_status status = build_nodes(&build);
    free(build.vertices);
    free(build.items);
    return status;
}

void mss_bvh_free(mss_bvh *tree) {
    free(tree->nodes);
    free(tree->boxes);
    tree->nodes = NULL, tree->boxes = NULL;
}
