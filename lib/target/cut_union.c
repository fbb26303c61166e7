/* Cuts a union of spheres, which stays exact however often that is done. */
#include "clump/clipped.h"
#include "target/fragments.h"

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

/* The bounding radius is an upper bound, as a sphere's furthest point may have been cut off. */
static mss_status take(mss_context *context, mss_clipped_piece *piece, mss_fragments *fragments) {
    mss_fragment made = {.exact = piece->solid,
                         .inside = piece->moments.about,
                         .shape = mss_moments_properties(&piece->moments),
                         .new_area = piece->new_area};
    made.shape.bounding_radius =
        mss_spheres_reach(made.exact.spheres, made.exact.count, vec3_load(made.shape.centroid));
    MSS_TRY(mss_fragments_add(context, fragments, made));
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
