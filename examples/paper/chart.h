/* The figure of the largest deviation from the medial axis against the voxel size. */
#ifndef PAPER_CHART_H
#define PAPER_CHART_H

#include "experiments.h"

/* The paper's largest deviation for the box, in voxels, and the voxel size that it is stated for.
 */
#define PAPER_DEVIATION 0.354
#define PAPER_VOXEL_SIZE 0.1

enum { DEFAULT_RULE, PLAIN_RULE, RULES };
enum { CURVES = 3 };

typedef struct curve {
    const char *label;
    int count;
    double voxel_sizes[FULL];
    double deviations[RULES][FULL];
} curve;

void draw_deviations(const report *out, const char *name, const curve box[CURVES],
                     const curve turned[CURVES]);

#endif
