/* Creates a field, and reads its values out. */
#include "field/field.h"

#include "field/edt.h"

mss_status mss_field_over(mss_context *context, const mss_grid *grid, mss_extent extent,
                          mss_field **field) {
    mss_field *made;
    MSS_TRY(MSS_ALLOCATE(context, made, 1));
    const mss_status status = mss_edt_of_mask(context, &grid->solid, extent, &made->distances);
    if (status != MSS_OK) {
        free(made);
        return status;
    }
    mss_retain(&grid->references);
    made->grid = (mss_grid *)grid;
    *field = made;
    return MSS_OK;
}

mss_status mss_field_create(mss_context *context, const mss_grid *grid, mss_field **field) {
    MSS_REQUIRE_OUTPUT(context, field);
    MSS_REQUIRE(context, grid);
    return mss_field_over(context, grid, MSS_EXTENT_SOLID, field);
}

void mss_field_free(mss_field *field) {
    if (!field || !mss_release(&field->references))
        return;
    mss_grid_free(field->grid);
    mss_distances_free(&field->distances);
    free(field);
}

mss_status mss_field_check_count(mss_context *context, const mss_field *field, size_t count) {
    const int *shape = field->distances.layout.shape;
    if ((double)count == mss_mask_voxels(&field->grid->solid))
        return MSS_OK;
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                    "the array holds %zu values, but the grid is %d x %d x %d voxels", count,
                    shape[0], shape[1], shape[2]);
}

mss_status mss_field_values(mss_context *context, const mss_field *field, double *values,
                            size_t count) {
    MSS_REQUIRE(context, field);
    MSS_REQUIRE(context, values);
    MSS_TRY(mss_field_check_count(context, field, count));
    const int planes = field->distances.layout.shape[0];
    for (int x = 0; x < planes; x++)
        mss_distances_plane(&field->distances, x, field->grid->voxel_size,
                            values + (size_t)x * (count / (size_t)planes));
    return MSS_OK;
}
