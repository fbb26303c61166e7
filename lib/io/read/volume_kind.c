/* Picks a volume's reader. */
#include "io/read/volume.h"

typedef mss_status (*volume_reader)(mss_source *source, mss_volume *volume);

static const volume_reader readers[MSS_KIND_OTHER_BINARY + 1] = {
    [MSS_KIND_NPY] = mss_read_npy,
    [MSS_KIND_ZIP] = mss_read_npz,
    [MSS_KIND_MATLAB] = mss_read_matlab,
    [MSS_KIND_NRRD] = mss_read_nrrd,
    [MSS_KIND_METAIMAGE] = mss_read_metaimage,
    [MSS_KIND_NIFTI] = mss_read_nifti,
#ifdef MSS_HAVE_PNG
    [MSS_KIND_PNG] = mss_read_png,
#endif
#ifdef MSS_HAVE_TIFF
    [MSS_KIND_TIFF] = mss_read_tiff,
#endif
};

mss_status mss_volume_read(mss_source *source, mss_kind kind, mss_volume *volume) {
    mss_context *context = source->context;
    const char *feature = kind == MSS_KIND_PNG ? "png" : kind == MSS_KIND_TIFF ? "tiff" : NULL;
    if (!readers[kind] && feature)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                        "this is a %s file, and libmss was built without lib%s; build it with "
                        "-D%s=enabled, or convert the file to .npy",
                        kind == MSS_KIND_PNG ? "PNG" : "TIFF", feature, feature);
    if (!readers[kind])
        return MSS_WRONG_KIND(
            context, kind,
            mss_kind_is_mesh(kind)
                ? "a volume (.npy, TIFF, raw and others)"
                : "a mesh (STL, OBJ, PLY, OFF, VTK) or a volume (.npy, TIFF and others)");
    if (volume->options->array_name && kind != MSS_KIND_ZIP && kind != MSS_KIND_MATLAB)
        mss_warn(context, "the file holds one array only, so the array's name was not used");
    MSS_TRY(readers[kind](source, volume));
    if (feature)
        mss_volume_warn_of_axes(context, volume);
    if (volume->options->axes == MSS_AXES_ZYX && mss_geometry_states_axes(&volume->geometry))
        mss_warn(context, "the file defines its own axes, and those were used");
    volume->array.size = sizeof volume->array;
    const mss_array stated = volume->array;
    return mss_array_resolve(context, &stated, &volume->array);
}
