/* The random poses that grains grow from. */
#ifndef MSS_PACKING_GROW_SCATTER_H
#define MSS_PACKING_GROW_SCATTER_H

#include "packing/grow/bed.h"

/* Gives a grain a uniformly random orientation, and a random place with room for its largest sphere
 * when it is full grown. */
void mss_scatter_grain(const mss_bed *bed, size_t grain, mss_point_source *points);

/* Does that for all, keeps small grains out of large ones, and then sorts the grains by place. */
mss_status mss_scatter_grains(mss_bed *bed, mss_point_source *points);

#endif
