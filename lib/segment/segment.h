/* Finding the solid in grey values, and the grains in the solid. */
#ifndef MSS_SEGMENT_SEGMENT_H
#define MSS_SEGMENT_SEGMENT_H

#include "grid/scan.h"

/* Settles the region and the threshold that resolved options ask for. Free the selection even if
 * this fails. */
mss_status mss_select_volume(mss_context *context, const mss_array *array,
                             const mss_geometry *geometry, const mss_options *options,
                             mss_selection *selection);

/* The least value of the brighter of the two classes that are best separated, among those from
 * `low` to `high`. NaN if they are all the same. */
mss_status mss_otsu_threshold(mss_context *context, const mss_array *array,
                              const mss_region *region, double low, double high, double *threshold);

/* Gives a scan the grains of a mask, found as its options say. */
mss_status mss_scan_split(mss_context *context, mss_scan *scan, const mss_mask *solid);

/* Thresholding leaves specks of noise in the void. Those of fewer voxels are not grains. */
enum { MSS_SMALLEST_GRAIN = 8 };

/* Of the grains that are not on the border, the share that are smaller than a ball. */
double mss_share_of_small_grains(const mss_scan *scan, double radius);

/* The solid voxels at which the grey values dip between two grains. Release `crevices->block` even
 * if this fails. */
mss_status mss_find_crevices(mss_context *context, const mss_selection *selection,
                             const mss_mask *solid, mss_mask *crevices);

/* Gives solid voxels that have no label the nearest one within the solid. */
mss_status mss_spread_labels(mss_context *context, const mss_mask *solid, mss_label_runs *labels);

/* Warn of what was left out, corrected or chosen; and of grains that look wrong once split. */
void mss_tell_of_selection(mss_context *context, const mss_selection *selection,
                           const mss_options *options, double padding);
void mss_check_grains(mss_context *context, const mss_scan *scan);

/* The top bit of a label is left for marks. */
enum { MSS_MOST_LABELS = INT32_MAX };

/* These two create labels, for the caller to free even if they fail. The background is 0, and
 * grains count from 1 in the order of their first voxels. */

/* Voxels are connected through faces, edges and corners. */
mss_status mss_label_components(mss_context *context, const mss_mask *solid,
                                mss_label_runs *labels);

/* `neck_depth` is as in mss_options, and `slab_voxels` as in mss_find_basins(). */
mss_status mss_label_watershed(mss_context *context, const mss_mask *solid, double neck_depth,
                               double slab_voxels, mss_label_runs *labels);

#endif
