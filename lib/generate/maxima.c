/* Tests one voxel for a local maximum of the residual fields. */
#include "generate/maxima.h"

/* The neighbours in other slabs come first. The prefilter has not compared those, so they are the
 * likeliest to end the test. */
static const int8_t neighbours[26][3] = {
    {0, 0, -1},  {0, 0, 1},   {-1, 0, -1}, {1, 0, 1},  {-1, 0, 1}, {1, 0, -1},   {0, -1, -1},
    {0, 1, 1},   {0, -1, 1},  {0, 1, -1},  {-1, 0, 0}, {0, -1, 0}, {-1, -1, -1}, {1, 1, 1},
    {-1, -1, 1}, {1, 1, -1},  {-1, 1, -1}, {1, -1, 1}, {-1, 1, 1}, {1, -1, -1},  {1, 0, 0},
    {0, 1, 0},   {-1, -1, 0}, {1, 1, 0},   {-1, 1, 0}, {1, -1, 0}};

mss_residuals mss_residuals_of(const mss_distances *target_distance,
                               const mss_distances *clump_distance, double max_weight,
                               double max_radius) {
    const double largest = MSS_MIN(max_radius, MSS_MAX_DISTANCE);
    mss_residuals residuals = {.target_distance = target_distance,
                               .clump_distance = clump_distance,
                               .ceiling = (uint32_t)MSS_MAX(ceil(largest * largest), 1)};
    for (int weight = 1; weight <= max_weight; weight *= 2)
        residuals.weights[residuals.weight_count++] = weight;
    return residuals;
}

/* E and E~, squared. */
typedef struct sample {
    uint32_t target, clump;
} sample;

static inline sample sample_at(const mss_residuals *residuals, mss_voxel voxel,
                               const int8_t step[3]) {
    const int *shape = residuals->target_distance->layout.shape;
    const unsigned y = (unsigned)(voxel.y + step[1]), z = (unsigned)(voxel.z + step[2]);
    if (y >= (unsigned)shape[1] || z >= (unsigned)shape[2])
        return (sample){0, 0};
    const size_t cell =
        mss_cell(residuals->target_distance, voxel.x + step[0], (int)y, (int)(z / LANES));
    const int lane = (int)(z % LANES);
    const uint32_t squared = mss_lane_value(residuals->target_distance, cell, lane);
    return (sample){MSS_MIN(squared, residuals->ceiling),
                    mss_lane_value(residuals->clump_distance, cell, lane)};
}

static bool precedes_in_block(mss_voxel voxel, const int8_t step[3]) {
    const int crossed = ((voxel.x + step[0]) ^ voxel.x) | ((voxel.y + step[1]) ^ voxel.y) |
                        ((voxel.z + step[2]) ^ voxel.z);
    return (unsigned)crossed < MSS_PLATEAU_BLOCK && 9 * step[0] + 3 * step[1] + step[2] < 0;
}

bool mss_is_maximum(const mss_residuals *residuals, mss_voxel voxel) {

    const sample here = sample_at(residuals, voxel, (const int8_t[3]){0, 0, 0});
    const double target = sqrt(here.target), clump = sqrt(here.clump);
    /* The field is linear in the weight, so the weights that no neighbour beats are a range. */
    const double *first = residuals->weights, *last = first + residuals->weight_count - 1;
    for (int n = 0; n < 26; n++) {
        const int8_t *step = neighbours[n];
        const sample there = sample_at(residuals, voxel, step);
        if (there.target == here.target && there.clump == here.clump &&
            precedes_in_block(voxel, step))
            return false;
        const double rise = sqrt(there.target) - target;
        const double gap_rise = rise - (sqrt(there.clump) - clump);
        const bool first_beaten = rise + *first * gap_rise > 0;
        const bool last_beaten = rise + *last * gap_rise > 0;
        if (first_beaten && last_beaten)
            return false;
        while (rise + *first * gap_rise > 0)
            first++;
        while (rise + *last * gap_rise > 0)
            last--;
    }
    return true;
}
