/* The kinds of target, and the answers that several of them share. For lib/target alone. */
#ifndef MSS_TARGET_KINDS_H
#define MSS_TARGET_KINDS_H

#include "shape/descriptors.h"
#include "target/fragments.h"
#include "target/lattice.h"

/* A volume's smooth surface is a mesh, and an image's is an outline. */
extern const mss_target_kind mss_mesh_kind, mss_outline_kind, mss_union_kind, mss_voxels_kind;

double mss_depth_by_nearest(const mss_target *target, const mss_sphere *sphere);

/* ---- mesh.c */

vec3 mss_nearest_on_mesh(const mss_target *target, vec3 point, double guess);
bool mss_mesh_encloses(const mss_target *target, vec3 point);
double mss_largest_ball_in_mesh(const mss_target *target, vec3 contact, vec3 inward, double known,
                                double limit, vec3 *touch);
mss_status mss_cast_through_mesh(mss_context *context, const mss_lattice *lattice,
                                 const int axes[3], mss_spans *inside);
mss_status mss_sample_mesh(mss_context *context, const mss_target *target,
                           mss_surface_samples *samples);
void mss_visit_triangles(const mss_target *target, mss_face_visitor *visit, void *state);
mss_status mss_find_symmetry_of_mesh(mss_context *context, const mss_target *target, double share,
                                     mss_shape_symmetry *symmetry);
mss_status mss_describe_triangles(mss_context *context, const mss_target *target,
                                  mss_descriptors *descriptors);

/* ---- chords.c */

mss_status mss_intersect_on_rays(mss_context *context, mss_dice_evaluator *evaluator,
                                 const mss_clump *clump, double volume,
                                 mss_intersection *intersection);

/* ---- cut_mesh.c */

mss_status mss_cut_mesh(mss_context *context, const mss_target *target, const mss_plane *planes,
                        size_t count, mss_fragments *fragments);

#endif
