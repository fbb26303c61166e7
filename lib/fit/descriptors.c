/* The shape descriptors of a mesh, a target and a clump. */
#include "shape/descriptors.h"

#include "base/options.h"
#include "clump/union.h"
#include "target/target.h"

static mss_status check_solid(mss_context *context, bool is_planar) {
    return is_planar ? MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                                "shape descriptors are for solids, not for figures or discs")
                     : MSS_OK;
}

static mss_status deliver(mss_context *context, const mss_descriptors *found,
                          mss_descriptors *theirs) {
    return mss_struct_write(context, "mss_descriptors", theirs, found, sizeof *found);
}

mss_status mss_mesh_descriptors(mss_context *context, const mss_mesh *mesh,
                                mss_descriptors *descriptors) {
    MSS_REQUIRE(context, mesh);
    MSS_REQUIRE(context, descriptors);
    MSS_TRY(check_solid(context, mesh->edges));
    mss_descriptors found;
    MSS_TRY(mss_describe_surface(context, &mesh->boundary.surface, &found));
    return deliver(context, &found, descriptors);
}

mss_status mss_grid_descriptors(mss_context *context, const mss_grid *grid,
                                mss_descriptors *descriptors) {
    MSS_REQUIRE(context, grid);
    MSS_REQUIRE(context, descriptors);
    MSS_TRY(check_solid(context, grid->solid.planar));
    const mss_target target = mss_target_of(grid, MSS_SURFACE_SMOOTH);
    mss_descriptors found;
    MSS_TRY(target.kind->describe(context, &target, &found));
    return deliver(context, &found, descriptors);
}

mss_status mss_clump_descriptors(mss_context *context, const mss_clump *clump,
                                 mss_descriptors *descriptors) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, descriptors);
    MSS_TRY(mss_clump_check(context, clump));
    MSS_TRY(check_solid(context, clump->planar));
    mss_moments moments;
    double area;
    MSS_TRY(mss_union_area(context, clump, &moments, &area));
    const mss_mass_properties body = mss_moments_properties(&moments);
    mss_descriptors found;
    MSS_TRY(mss_describe_spheres(context, clump->spheres, clump->count, &body, area, &found));
    return deliver(context, &found, descriptors);
}
