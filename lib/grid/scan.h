/* A labelled volume and the list of its grains. */
#ifndef MSS_GRID_SCAN_H
#define MSS_GRID_SCAN_H

#include "grid/grid.h"
#include "grid/label_runs.h"
#include "grid/selection.h"

typedef struct mss_grain {
    int64_t label;
    uint64_t voxels;
    size_t low[3], high[3]; /* The box; `high` is one past it. */
    bool on_border;         /* Of the region. */
} mss_grain;

struct mss_scan {
    mss_references references;
    mss_array array;     /* The labels. If they are in `runs`, it has their shape and no data. */
    mss_label_runs runs; /* Those that were found in a solid. */
    mss_selection selection; /* What they were found in; of given labels, only the region. */
    void *storage[2];        /* For free(): labels that were made, and a file's values. */
    mss_geometry geometry;
    mss_options options; /* Resolved, and without pointers. */
    mss_grain *grains;   /* By ascending label. */
    mss_mesh **meshes;   /* For each grain, if they are the bodies of a mesh; otherwise NULL. */
    size_t count;
};

/* The index of the grain with that label, or the count if there is none. */
size_t mss_scan_find_label(const mss_scan *scan, int64_t label);

/* Fills in `grains` and `count` from the labels. */
mss_status mss_scan_list_grains(mss_context *context, mss_scan *scan);

/* The voxels of all grains. */
uint64_t mss_scan_solid(const mss_scan *scan);

/* Reads `count` labels along `axis`, from voxel `first` on. That is quickest along the array's
 * fastest axis. */
void mss_scan_read_labels(const mss_scan *scan, const size_t first[3], int axis, size_t count,
                          int64_t *labels);

/* Gives the labels of a box as an array. Release `storage`, which may be NULL, with free(). */
mss_status mss_scan_labels_in(mss_context *context, const mss_scan *scan, const mss_voxel_box *box,
                              mss_array *labels, void **storage);

/* Makes a scan's labels those in its first `storage`, which are packed, or else its runs. */
void mss_scan_hold_labels(mss_scan *scan, const mss_mask *shape);

/* In a list of grains' indices, NULL means 0, 1, 2 and so on. */
static inline size_t mss_listed_grain(const size_t *grains, size_t place) {
    return grains ? grains[place] : place;
}

/* Stores the porosity where the grains of such a list are, and the volume that is theirs at that
 * porosity. It is the region's, or that of the box round them if they leave out its border. */
mss_status mss_scan_share_out(mss_context *context, const mss_scan *scan, const size_t *grains,
                              size_t count, double *porosity, double *volume);

/* Fails unless the scan has the grains of such a list. */
mss_status mss_scan_check_grains(mss_context *context, const mss_scan *scan, const size_t *grains,
                                 size_t count);

#endif
