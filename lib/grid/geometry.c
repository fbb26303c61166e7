/* Turns and flips a volume's indices to lie along the world's axes, without copying its values. */
#include "grid/geometry.h"

/* Files state directions and sizes to a few digits. */
#define TOLERANCE 1e-3

static void swap_indices(mss_array *array, mss_geometry *geometry, int a, int b) {
    const mss_array old = *array;
    const mss_geometry was = *geometry;
    array->shape[a] = old.shape[b], array->shape[b] = old.shape[a];
    array->strides[a] = old.strides[b], array->strides[b] = old.strides[a];
    geometry->spacing[a] = was.spacing[b], geometry->spacing[b] = was.spacing[a];
    geometry->axes[a] = was.axes[b], geometry->axes[b] = was.axes[a];
}

static void flip_index(mss_array *array, mss_geometry *geometry, int a) {
    array->data = (const char *)array->data + (ptrdiff_t)(array->shape[a] - 1) * array->strides[a];
    array->strides[a] = -array->strides[a];
    geometry->origin = vec3_along(geometry->origin, geometry->axes[a],
                                  (double)array->shape[a] * geometry->spacing[a]);
    geometry->axes[a] = vec3_sub(vec3_of(0, 0, 0), geometry->axes[a]);
}

static mss_status straighten(mss_context *context, mss_array *array, mss_geometry *geometry) {
    vec3 *axes = geometry->axes;
    for (int a = 0; a < 3; a++)
        if (fabs(vec3_length(axes[a]) - 1) > TOLERANCE ||
            fabs(vec3_dot(axes[a], axes[(a + 1) % 3])) > TOLERANCE)
            return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                            "the volume's axes are not at right angles, as after a scan with a "
                            "tilted gantry; resample it");
    for (int a = 0; a < 2; a++) {
        for (int b = a + 1; b < 3; b++)
            if (fabs(axes[b].at[a]) > fabs(axes[a].at[a]))
                swap_indices(array, geometry, a, b);
        if (axes[a].at[a] < 0)
            flip_index(array, geometry, a);
    }
    if (vec3_dot(vec3_cross(axes[0], axes[1]), axes[2]) < 0)
        flip_index(array, geometry, 2);
    const vec3 pole = vec3_unit(axes[2]);
    vec3_basis(pole, vec3_along(axes[0], pole, -vec3_dot(axes[0], pole)), axes);
    return MSS_OK;
}

static void settle_spacing(const mss_options *options, double spacing[3]) {
    for (int a = 0; a < 3; a++) spacing[a] = mss_geometry_spacing(options, a, spacing[a]);
if (fabs(spacing[1] / spacing[0] - 1) <= TOLERANCE &&
        fabs(spacing[2] / spacing[0] - 1) <= TOLERANCE)
        spacing[1] = spacing[2] = spacing[0];
}

mss_status mss_geometry_settle(mss_context *context, const mss_options *options, mss_array *array,
                               mss_geometry *geometry) {
    settle_spacing(options, geometry->spacing);
    if (mss_geometry_states_axes(geometry)) {
        MSS_TRY(straighten(context, array, geometry));
    } else {
        if (options->axes == MSS_AXES_ZYX)
            swap_indices(array, geometry, 0, 2);
        for (int a = 0; a < 3; a++)
            geometry->axes[a].at[a] = 1;
    }
    if (vec3_length(vec3_load(options->origin)) > 0)
        geometry->origin = vec3_load(options->origin);
    geometry->origin = vec3_scale(geometry->origin, options->scale);
    for (int a = 0; a < 3; a++)
        geometry->spacing[a] *= options->scale;
    if (options->scale != 1 || options->voxel_size > 0 || options->spacing[0] > 0)
        geometry->unit[0] = '\0';
    return MSS_OK;
}
