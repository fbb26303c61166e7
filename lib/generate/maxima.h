/* Local maxima of the residual fields E + w (E - E~), among each voxel's 26 neighbours. */
#ifndef MSS_GENERATE_MAXIMA_H
#define MSS_GENERATE_MAXIMA_H

#include "field/distances.h"
#include "grid/chord.h"

enum { MSS_MAX_WEIGHTS = 11, MSS_PLATEAU_BLOCK = LANES };

typedef struct mss_voxel {
    int x, y, z;
} mss_voxel;

typedef struct mss_residuals {
    const mss_distances *target_distance, *clump_distance;
    /* E counts as no more than the largest radius allowed. This is its square, rounded up. */
    uint32_t ceiling;
    int weight_count;
    double weights[MSS_MAX_WEIGHTS];
} mss_residuals;

mss_residuals mss_residuals_of(const mss_distances *target_distance,
                               const mss_distances *clump_distance, double max_weight,
                               double max_radius);

/* Whether the field of some weight has a local maximum at the voxel. Of a plateau, only the
 * first voxel in each block of 8 x 8 x 8 counts. */
bool mss_is_maximum(const mss_residuals *residuals, mss_voxel voxel);

/* A cell, and those of its lanes that may be maxima. */
typedef struct mss_candidate_cell {
    int x, y;
    unsigned lanes;
} mss_candidate_cell;

/* Clears most of the lanes that are not maxima, far faster than testing each, and drops the cells
 * that have none left. Returns how many remain. */
MSS_DECLARE_KERNEL(size_t, mss_prefilter_candidates, const mss_residuals *residuals, int slab,
                   mss_candidate_cell *candidates, size_t count);

/* E~ has a slope of at most 1, so a maximum needs E's slope to every neighbour to be at most
 * w / (1 + w). That holds only on E's ridges, the medial axis, whatever spheres are placed.
 *
 * Marks the ridge voxels of some planes in `ridges`, and in `peaks` those where E itself may have a
 * maximum. Both start clear, and have a byte for each cell and a bit for each lane. */
MSS_DECLARE_KERNEL(void, mss_find_ridges, const mss_residuals *residuals, const mss_mask *solid,
                   mss_stretch planes, uint8_t *ridges, uint8_t *peaks);

#endif
