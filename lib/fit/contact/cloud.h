/* A target's surface as points, in a tree of bounding balls (Hubbard, "Approximating polyhedra with
 * spheres for time-critical collision detection", ACM Trans. Graph. 15, 1996). */
#ifndef MSS_FIT_CONTACT_CLOUD_H
#define MSS_FIT_CONTACT_CLOUD_H

#include "base/lanes.h"
#include "target/target.h"

/* Eight balls, about the target's centroid and in spacings. Those of the last level are points. */
typedef struct mss_cloud_node {
    float x[LANES], y[LANES], z[LANES], radius[LANES];
    uint32_t index[LANES]; /* In a leaf of a clump's cloud, the spheres'. */
} mss_cloud_node;

/* The children of node n are nodes 8n + 1 to 8n + 8. Release it with free(cloud->nodes). */
typedef struct mss_cloud {
    mss_cloud_node *nodes;
    size_t first_leaf;
    /* The leaves again, in the same block. Each eight have their numbers and lanes exchanged. */
    mss_cloud_node *transposed;
    double spacing; /* About how far apart the points are, in the world. */
    double inset;   /* How far inside the surface they lie. */
} mss_cloud;

/* Takes about `wanted` points, among them the corners and edges that stand out. */
mss_status mss_cloud_create(mss_context *context, const mss_target *target, vec3 centroid,
                            double wanted, mss_cloud *cloud);

/* Two copies of a cloud, each turned by the rows of a rotation. The second comes down along z. */
typedef struct mss_cloud_query {
    const mss_cloud *cloud;
    float turns[2][3][3];
    float gap; /* They stop when two points are this near. */

    /* The results: how far apart the centroids then are, or 0 if they pass, and those two points.
     */
    float distance;
    size_t points[2]; /* Each is eight times its node's number, plus its lane. */
} mss_cloud_query;

MSS_DECLARE_KERNEL(void, mss_cloud_approach, mss_cloud_query *query);

/* So few spheres make no tree but a list: leaves alone, from node 0. */
enum { MSS_FEW_SPHERES = LANES * LANES };

/* Tries every pair in a list of so many nodes. It finds only a distance that is greater than the
 * query's, which must be set. */
MSS_DECLARE_KERNEL(void, mss_list_approach, mss_cloud_query *query, size_t groups);

/* A tree or a list of a clump's spheres. */
mss_status mss_cloud_of_spheres(mss_context *context, const mss_clump *clump, vec3 centroid,
                                double unit, mss_cloud *cloud);

#endif
