/* Turns and flips a volume's indices to lie along the world's axes, without copying its values. */
#include "grid/geometry.h"

#include <string.h>

/* Files state directions and sizes to a few digits. */
#define TOLERANCE 1e-3

/* A slab of fewer voxels is hardly a picture of a grain. */
#define SMALLEST_IMAGE 64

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
    for (int a = 0; a < 3; a++)
        spacing[a] = mss_geometry_spacing(options, a, spacing[a]);
    if (fabs(spacing[1] / spacing[0] - 1) <= TOLERANCE &&
        fabs(spacing[2] / spacing[0] - 1) <= TOLERANCE)
        spacing[1] = spacing[2] = spacing[0];
}

/* Makes an image's index of length 1 its last. */
static mss_status find_image(mss_context *context, mss_array *array, mss_geometry *geometry) {
    const int flat = array->shape[2] == 1 ? 2 : array->shape[0] == 1 ? 0 : 1;
    if (array->shape[flat] != 1)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "discs need one image, but this is a volume of %zu x %zu x %zu voxels",
                        array->shape[0], array->shape[1], array->shape[2]);
    for (int a = flat; a < 2; a++)
        swap_indices(array, geometry, a, a + 1);
    if (flat < 2 || fabs(geometry->axes[2].z) < 1 - TOLERANCE)
        memset(geometry->axes, 0, sizeof geometry->axes);
    return MSS_OK;
}

/* A figure is one layer about z = 0, and that is its first index, along which rows are not stored.
 */
static void lay_flat(mss_array *array, mss_geometry *geometry) {
    swap_indices(array, geometry, 1, 2);
    swap_indices(array, geometry, 0, 1);
    geometry->spacing[0] = fmin(geometry->spacing[1], geometry->spacing[2]);
    geometry->origin.z = -geometry->spacing[0] / 2;
    vec3_basis(vec3_of(0, 0, 1), vec3_of(geometry->axes[1].x, geometry->axes[1].y, 0),
               geometry->axes);
    const vec3 x = geometry->axes[0], y = geometry->axes[1];
    geometry->axes[0] = geometry->axes[2], geometry->axes[1] = x, geometry->axes[2] = y;
}

mss_status mss_geometry_settle(mss_context *context, const mss_options *options, mss_array *array,
                               mss_geometry *geometry) {
    if (options->planar)
        MSS_TRY(find_image(context, array, geometry));
    else if ((array->shape[0] == 1) + (array->shape[1] == 1) + (array->shape[2] == 1) == 1 &&
             mss_array_voxels(array) >= SMALLEST_IMAGE)
        mss_advise(context, MSS_REMEDY_PLANAR,
                   "the volume is one voxel thick, so its spheres are too; if it is an image, fit "
                   "discs to it");

    settle_spacing(options, geometry->spacing);
    if (mss_geometry_states_axes(geometry)) {
        MSS_TRY(straighten(context, array, geometry));
    } else {
        if (options->axes == MSS_AXES_ZYX)
            swap_indices(array, geometry, 0, options->planar ? 1 : 2);
        for (int a = 0; a < 3; a++)
            geometry->axes[a].at[a] = 1;
    }
    if (vec3_length(vec3_load(options->origin)) > 0)
        geometry->origin = vec3_load(options->origin);
    geometry->origin = vec3_scale(geometry->origin, options->scale);
    for (int a = 0; a < 3; a++)
        geometry->spacing[a] *= options->scale;
    if (options->planar)
        lay_flat(array, geometry);
    if (options->scale != 1 || options->voxel_size > 0 || options->spacing[0] > 0)
        geometry->unit[0] = '\0';
    return MSS_OK;
}
