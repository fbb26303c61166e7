/* The paper's experiments. Each reports what it measured, checks its claims and draws its figure.
 */
#ifndef PAPER_EXPERIMENTS_H
#define PAPER_EXPERIMENTS_H

#include "report.h"

/* How many voxel sizes to try, each half of the last. */
typedef enum effort { COARSE = 1, USUAL = 3, FULL = 4 } effort;

void two_discs(report *out);
void pill(report *out);
void medial_axes(report *out, effort levels);

/* One row of the box's table, at the smallest voxel size, and no figure. */
void finest_box(report *out);

#endif
