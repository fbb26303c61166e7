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

/* A voxel's place among all lanes of all cells is the sum of a term for each axis. These are the
 * terms of a voxel and its neighbours either way; one outside the grid makes the sum negative. */
typedef struct surroundings {
    ptrdiff_t terms[3][3];
} surroundings;

static inline surroundings surroundings_of(const mss_distances *layout, mss_voxel voxel) {
    const ptrdiff_t outside = PTRDIFF_MIN / 4;
    surroundings around;
    for (int step = 0; step < 3; step++) {
        const unsigned x = (unsigned)(voxel.x + step - 1), y = (unsigned)(voxel.y + step - 1);
        const unsigned z = (unsigned)(voxel.z + step - 1);
        around.terms[0][step] = x < (unsigned)layout->shape[0] ? (ptrdiff_t)x * LANES : outside;
        around.terms[1][step] = y < (unsigned)layout->shape[1]
                                    ? (ptrdiff_t)mss_cell(layout, 0, (int)y, 0) * LANES
                                    : outside;
        around.terms[2][step] =
            z < (unsigned)layout->shape[2]
                ? (ptrdiff_t)(mss_cell(layout, 0, 0, (int)(z / LANES)) * LANES + z % LANES)
                : outside;
    }
    return around;
}

static inline sample sample_at(const mss_residuals *residuals, const surroundings *around,
                               const int8_t step[3]) {
    const ptrdiff_t place = around->terms[0][step[0] + 1] + around->terms[1][step[1] + 1] +
                            around->terms[2][step[2] + 1];
    if (place < 0)
        return (sample){0, 0};
    const size_t cell = (size_t)place / LANES;
    const int lane = (int)((size_t)place % LANES);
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
    const surroundings around = surroundings_of(residuals->target_distance, voxel);
    const sample here = sample_at(residuals, &around, (const int8_t[3]){0, 0, 0});
    const double target = sqrt(here.target), clump = sqrt(here.clump);
    /* The field is linear in the weight, so the weights that no neighbour beats are a range. */
    const double *first = residuals->weights, *last = first + residuals->weight_count - 1;
    for (int n = 0; n < 26; n++) {
        const int8_t *step = neighbours[n];
        const sample there = sample_at(residuals, &around, step);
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
