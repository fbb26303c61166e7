/* Cuts a union of spheres, which stays exact however often that is done, and makes it a target. */
#include "base/options.h"
#include "clump/clipped.h"
#include "mesh/clip.h"
#include "pipeline/breakage/fragments.h"
#include "pipeline/mesh_create.h"
#include "tessellate/tessellate.h"

static mss_status cut_side(mss_context *context, const mss_clipped_union *solid, mss_plane plane,
                           size_t first_new, mss_clipped_pieces *pieces) {
    mss_clipped_union side;
    mss_status status = mss_clipped_union_copy(context, solid, &side);
    if (status == MSS_OK) {
        side.planes[side.plane_count++] = plane;
        status = mss_find_clipped_pieces(context, &side, first_new, pieces);
    }
    mss_clipped_union_free(&side);
    return status;
}

static bool has_plane(const mss_clipped_union *solid, mss_plane plane) {
    for (size_t i = 0; i < solid->plane_count; i++) {
        const mss_plane *own = &solid->planes[i];
        const double cosine = vec3_dot(vec3_load(own->normal), vec3_load(plane.normal));
        if (fabs(cosine) > 1 - 1e-15 && fabs(own->offset - cosine * plane.offset) <=
                                            1e-14 * (fabs(plane.offset) + solid->spheres[0].radius))
            return true;
    }
    return false;
}

static mss_status cut_piece(mss_context *context, const mss_clipped_union *solid, mss_plane plane,
                            size_t first_new, mss_clipped_pieces *pieces) {
    if (has_plane(solid, plane))
        return mss_find_clipped_pieces(context, solid, first_new, pieces);
    MSS_TRY(cut_side(context, solid, plane, first_new, pieces));
    return cut_side(context, solid, mss_plane_reversed(plane), first_new, pieces);
}

/* An upper bound, as a sphere's furthest point may have been cut off. */
static double bounding_radius(const mss_clipped_union *solid, vec3 centroid) {
    double radius = 0;
    for (size_t i = 0; i < solid->count; i++)
        radius = fmax(radius, vec3_distance(mss_centre(&solid->spheres[i]), centroid) +
                                  solid->spheres[i].radius);
    return radius;
}

static mss_status take(mss_context *context, mss_clipped_piece *piece, mss_fragments *fragments) {
    mss_fragment *added;
    MSS_TRY(mss_fragments_add(context, fragments, &added));
    *added = (mss_fragment){.exact = piece->solid,
                            .body = mss_moments_properties(&piece->moments),
                            .new_area = piece->new_area};
    added->body.bounding_radius = bounding_radius(&piece->solid, vec3_load(added->body.centroid));
    piece->solid = (mss_clipped_union){.count = 0};
    return MSS_OK;
}

mss_status mss_cut_union(mss_context *context, const mss_clipped_union *solid,
                         const mss_plane *planes, size_t count, mss_fragments *fragments) {
    mss_clipped_pieces pieces = {.count = 0};
    mss_status status = cut_piece(context, solid, planes[0], solid->plane_count, &pieces);
    for (size_t p = 1; p < count && status == MSS_OK; p++) {
        mss_clipped_pieces smaller = {.count = 0};
        for (size_t i = 0; i < pieces.count && status == MSS_OK; i++)
            status =
                cut_piece(context, &pieces.all[i].solid, planes[p], solid->plane_count, &smaller);
        mss_clipped_pieces_free(&pieces);
        pieces = smaller;
    }
    for (size_t i = 0; i < pieces.count && status == MSS_OK; i++)
        status = take(context, &pieces.all[i], fragments);
    mss_clipped_pieces_free(&pieces);
    return status;
}

static mss_status make_mesh(mss_context *context, const mss_clipped_union *solid, mss_mesh **mesh) {
    mss_surface surface;
    mss_status status = mss_union_surface(context, solid->spheres, solid->count, 0, &surface);
    for (size_t i = 0; status == MSS_OK && i < solid->plane_count && surface.triangle_count; i++) {
        mss_surface part = {0};
        status = mss_surface_clip(context, &surface, &solid->planes[i], &part);
        mss_surface_free(&surface);
        surface = part;
    }
    if (status == MSS_OK && !surface.triangle_count)
        status = MSS_FAIL(context, MSS_ERROR_SHAPE,
                          "the fragment is too thin a sliver to have a surface");
    if (status == MSS_OK)
        status = mss_mesh_from_shells(context, &surface, false, mesh);
    mss_surface_free(&surface);
    return status;
}

mss_status mss_grid_from_union(mss_context *context, const mss_clipped_union *solid,
                               const mss_mass_properties *body, const mss_options *options,
                               mss_grid **grid) {
    mss_mesh *mesh;
    mss_grid *made;
    MSS_TRY(make_mesh(context, solid, &mesh));
    mesh->body = *body;
    mss_status status = mss_grid_from_mesh(context, mesh, options, &made);
    mss_mesh_free(mesh);
    if (status == MSS_OK)
        status = mss_clipped_union_copy(context, solid, &made->exact);
    if (status == MSS_OK)
        *grid = made;
    else
        mss_grid_free(made);
    return status;
}

mss_status mss_grid_from_clump(mss_context *context, const mss_clump *clump,
                               const mss_options *options, mss_grid **grid) {
    MSS_REQUIRE_OUTPUT(context, grid);
    MSS_REQUIRE(context, clump);
    MSS_TRY(mss_options_check(context, options));
    if (clump->planar)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED, "a clump of discs cannot be a target");
    mss_mass_properties body = {.size = sizeof body};
    MSS_TRY(mss_clump_mass_properties(context, clump, 1, &body));
    return mss_grid_from_union(
        context, &(mss_clipped_union){.spheres = clump->spheres, .count = clump->count}, &body,
        options, grid);
}
