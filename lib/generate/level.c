/* Samples the solid and the cover for a level, and keeps its maxima up to date. */
#include "generate/level.h"

/* The search starts on the coarsest level that has this many solid voxels. */
#define FEWEST_VOXELS 20000
enum { LONGEST_STRIDE = 16 };

int mss_first_stride(const mss_grid *grid) {
    int stride = 1;
    for (double voxels = (double)grid->solid_count / 8;
         !grid->solid.planar && voxels >= FEWEST_VOXELS && stride < LONGEST_STRIDE; voxels /= 8)
        stride *= 2;
    return stride;
}

static int divide_up(int number, int stride) {
    return (number + stride - 1) / stride;
}

static void sample_mask(const mss_mask *fine, int stride, mss_mask *coarse) {
    for (int x = 0; x < coarse->shape[0]; x++)
        for (int y = 0; y < coarse->shape[1]; y++)
            for (int from, to = 0; mss_row_next_run(mss_mask_row(fine, stride * x, stride * y),
                                                    fine->shape[2], &from, &to);)
                mss_row_fill(mss_mask_row(coarse, x, y), divide_up(from, stride),
                             divide_up(to, stride));
}

/* The level's grid has no place in the world, and may have no solid. */
static mss_status sample_placement(mss_context *context, const mss_placement *placement,
                                   mss_level *level) {
    const mss_mask *solid = &placement->target->grid->solid;
    size_t shape[3];
    for (int a = 0; a < 3; a++)
        shape[a] = (size_t)divide_up(solid->shape[a], level->stride);
    MSS_TRY(mss_grid_begin(context, shape, vec3_of(0, 0, 0), 1, &level->own_grid));
    sample_mask(solid, level->stride, &level->own_grid->solid);
    level->cover = &level->own_cover;
    MSS_TRY(mss_cover_create(context, level->own_grid, &level->own_cover));
    if (placement->cover->total)
        sample_mask(&placement->cover->covered, level->stride, &level->own_cover.covered);
    return MSS_OK;
}

static double level_bytes(const mss_layout *layout) {
    return mss_distances_bytes(layout) + mss_edt_bytes(layout, true);
}

/* Fails before any work if E and E~ would be past the limit together. The solid's own cells are
 * counted only if those of the whole box would be too many. */
static mss_status check_memory(mss_context *context, const mss_mask *solid, mss_extent extent) {
    const int *shape = solid->shape, slabs = shape[2] / LANES + 1;
    mss_layout layout = {{shape[0], shape[1], shape[2]},
                         slabs,
                         NULL,
                         (size_t)shape[0] * (size_t)shape[1] * (size_t)slabs};
    if (level_bytes(&layout) > (double)context->limits[MSS_LIMIT_MEMORY])
        MSS_TRY(mss_layout_create(context, solid, extent, &layout));
    free(layout.lines);
    return mss_check_limit(context, MSS_LIMIT_MEMORY, level_bytes(&layout), "placement");
}

static mss_status set_up(mss_context *context, const mss_placement *placement, mss_extent extent,
                         double max_weight, mss_level *level) {
    if (level->stride > 1)
        MSS_TRY(sample_placement(context, placement, level));
    const mss_grid *grid = level->cover->target;
    MSS_TRY(check_memory(context, &grid->solid, extent));
    if (level->stride == 1 && extent == MSS_EXTENT_SOLID && placement->field) {
        mss_retain(&placement->field->references);
        level->field = (mss_field *)placement->field;
    } else {
        MSS_TRY(mss_field_over(context, grid, extent, &level->field));
    }
    MSS_TRY(mss_tracker_create(context, &level->field->distances, &grid->solid, max_weight,
                               placement->max_radius / level->stride, &level->tracker));
    return placement->cover->total
               ? mss_tracker_catch_up(context, &level->tracker, &level->cover->covered)
               : MSS_OK;
}

mss_status mss_level_create(mss_context *context, const mss_placement *placement, int stride,
                            mss_extent extent, double max_weight, mss_level **level) {
    mss_level *made;
    MSS_TRY(MSS_ALLOCATE(context, made, 1));
    made->stride = stride, made->cover = placement->cover;
    const mss_status status = set_up(context, placement, extent, max_weight, made);
    if (status == MSS_OK)
        *level = made;
    else
        mss_level_free(made);
    return status;
}

void mss_level_free(mss_level *level) {
    if (!level)
        return;
    mss_tracker_free(&level->tracker);
    mss_cover_free(&level->own_cover);
    mss_field_free(level->field);
    mss_grid_free(level->own_grid);
    free(level);
}

/* The stride divides exactly, so the level's cover stays a sample of the placement's. */
void mss_level_update(const mss_context *context, mss_level *level, mss_ball ball) {
    const double share = 1.0 / level->stride;
    if (level->stride > 1)
        mss_cover_paint(
            context, &level->own_cover,
            (mss_ball){vec3_scale(ball.centre, share), mss_covering_radius(ball) * share});
    mss_tracker_update(context, &level->tracker, level->cover);
}
