/* A planar figure as a target. Its prism answers most questions as any mesh does. */
#include "target/kinds.h"

static mss_status sample(mss_context *context, const mss_target *target,
                         mss_surface_samples *samples) {
    const mss_mesh *figure = target->grid->mesh;
    for (uint32_t i = 0; i < figure->edge_count; i++) {
        MSS_TRY(mss_surface_add_vertex(context, &samples->surface, figure->edges[i].from));
        MSS_TRY(mss_surface_add_vertex(context, &samples->surface, figure->edges[i].to));
        MSS_TRY(mss_surface_add_triangle(context, &samples->surface, 2 * i, 2 * i + 1, 2 * i + 1));
    }
    mss_surface_bound(&samples->surface);
    return MSS_OK;
}

static void visit_edges(const mss_target *target, mss_face_visitor *visit, void *state) {
    const mss_mesh *figure = target->grid->mesh;
    for (size_t i = 0; i < figure->edge_count; i++)
        visit(state, (vec3[]){figure->edges[i].from, figure->edges[i].to}, 2);
}

const mss_target_kind mss_outline_kind = {
    .is_continuous = true,
    .nearest = mss_nearest_on_mesh,
    .encloses = mss_mesh_encloses,
    .largest_ball = mss_largest_ball_in_mesh,
    .depth = mss_depth_by_nearest,
    .cast = mss_cast_through_mesh,
    .intersect = mss_intersect_on_rays,
    .sample = sample,
    .visit_faces = visit_edges,
    .find_symmetry = mss_find_symmetry_of_mesh,
};
