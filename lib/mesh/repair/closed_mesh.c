/* Hands a surface to repair if it needs that, and makes its mesh. */
#include "mesh/repair/closed_mesh.h"

#include "mesh/repair/repair.h"

mss_status mss_mesh_from_faulty(mss_context *context, mss_surface surface, bool fill_cavities,
                                mss_mesh **mesh) {
    mss_solid_surface solid;
    const mss_status status = mss_repair_surface(context, surface, fill_cavities, &solid);
    if (status == MSS_OK)
        return mss_mesh_adopt(context, solid, mesh);
    mss_solid_surface_free(&solid);
    return status;
}

mss_status mss_mesh_from_shells(mss_context *context, mss_surface *shells, bool may_overlap,
                                mss_mesh **mesh) {
    const mss_surface taken = *shells;
    *shells = (mss_surface){0};
    if (!may_overlap)
        return mss_mesh_adopt(context, (mss_solid_surface){.shells.surface = taken}, mesh);
    const size_t warnings = context->warning_count;
    const mss_status status = mss_mesh_from_faulty(context, taken, false, mesh);
    context->warning_count = warnings;
    return status;
}
