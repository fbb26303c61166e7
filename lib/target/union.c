/* A union of spheres, which planes may have cut, as a target. Triangles that straddle its surface
 * stand in for it, except where the answer must be exact. */
#include "clump/clipped.h"
#include "clump/inscribed.h"
#include "target/kinds.h"

static double depth(const mss_target *target, const mss_sphere *sphere) {
    const double inside = mss_inscribed_radius(&target->grid->exact, mss_centre(sphere));
    return inside > 0 ? inside : fmin(mss_depth_by_nearest(target, sphere), 0);
}

/* A fragment weighs its share of the parent's true body, which may not be what it encloses. */
static mss_status intersect(mss_context *context, mss_dice_evaluator *evaluator,
                            const mss_clump *clump, double volume, mss_intersection *intersection) {
    const mss_clipped_union *solid = &evaluator->target->grid->exact;
    if (evaluator->volume == 0 && solid->plane_count) {
        mss_clipped_pieces pieces = {.count = 0};
        const mss_status status = mss_find_clipped_pieces(context, solid, 0, &pieces);
        for (size_t i = 0; i < pieces.count && status == MSS_OK; i++)
            evaluator->volume += pieces.all[i].moments.volume;
        mss_clipped_pieces_free(&pieces);
        MSS_TRY(status);
    }
    return mss_intersect_on_rays(context, evaluator, clump, volume, intersection);
}

static mss_status cut(mss_context *context, const mss_target *target, const mss_plane *planes,
                      size_t count, mss_fragments *fragments) {
    return mss_cut_union(context, &target->grid->exact, planes, count, fragments);
}

const mss_target_kind mss_union_kind = {
    .is_continuous = true,
    .nearest = mss_nearest_on_mesh,
    .encloses = mss_mesh_encloses,
    .largest_ball = mss_largest_ball_in_mesh,
    .depth = depth,
    .cast = mss_cast_through_mesh,
    .intersect = intersect,
    .sample = mss_sample_mesh,
    .visit_faces = mss_visit_triangles,
    .find_symmetry = mss_find_symmetry_of_mesh,
    .describe = mss_describe_triangles,
    .cut = cut,
};
