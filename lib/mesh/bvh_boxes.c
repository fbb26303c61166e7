/* Adds boxes to a BVH, for the shapes and searches that its discs bound badly. */
#include "mesh/bvh.h"

/* A well-shaped triangle's squared radius is about its area. */
#define SLIVER_RATIO 8

static void bound_child(const mss_bvh *tree, const mss_bvh_node *node, int lane, vec3 *low,
                        vec3 *high) {
    if (node->is_leaf) {
        mss_triangle_bound(mss_surface_triangle(&tree->surface, node->children[lane]), low, high);
        *low = vec3_scale(vec3_sub(*low, tree->middle), tree->scale);
        *high = vec3_scale(vec3_sub(*high, tree->middle), tree->scale);
        return;
    }
    const mss_boxes *below = &tree->boxes[node->children[lane]];
    *low = vec3_of(1, 1, 1), *high = vec3_of(-1, -1, -1);
    for (int i = 0; i < tree->nodes[node->children[lane]].count; i++)
        for (int a = 0; a < 3; a++) {
            low->at[a] = MSS_MIN(low->at[a], below->centre[a][i] - below->half[a][i]);
            high->at[a] = MSS_MAX(high->at[a], below->centre[a][i] + below->half[a][i]);
        }
}

mss_status mss_bvh_add_boxes(mss_context *context, mss_bvh *tree) {
    if (tree->boxes)
        return MSS_OK;
    MSS_TRY(MSS_ALLOCATE(context, tree->boxes, tree->node_count));
    for (size_t index = tree->node_count; index--;)
        for (int lane = 0; lane < tree->nodes[index].count; lane++) {
            vec3 low, high;
            bound_child(tree, &tree->nodes[index], lane, &low, &high);
            for (int a = 0; a < 3; a++) {
                tree->boxes[index].centre[a][lane] = (float)((low.at[a] + high.at[a]) / 2);
                tree->boxes[index].half[a][lane] =
                    (float)((high.at[a] - low.at[a]) / 2) + MSS_BVH_SLACK / 4;
            }
        }
    return MSS_OK;
}

bool mss_bvh_has_slivers(const mss_bvh *tree, double area) {
    double squares = 0;
    for (const mss_bvh_node *node = tree->nodes; node < tree->nodes + tree->node_count; node++)
        squares += node->is_leaf * (double)node->count * node->radius[0] * node->radius[0];
    return squares > SLIVER_RATIO * area * tree->scale * tree->scale;
}
