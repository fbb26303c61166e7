/* A target is a boundary. Every kind of shape answers the same few questions, and no later layer
 * asks which kind it has. Each question is one call for a sphere, a lattice or a whole surface. */
#ifndef MSS_TARGET_TARGET_H
#define MSS_TARGET_TARGET_H

#include "clump/neighbours.h"
#include "shape/symmetry.h"

typedef struct mss_target {
    const struct mss_target_kind *kind;
    const mss_space *space;
    const mss_grid *grid;     /* Borrowed. Its voxels give the queries their coordinates. */
    mss_mass_properties body; /* At density 1. */
    double area;              /* Of a continuous boundary. */
    /* How many solid voxels the volume behind it has, which bounds the detail worth fitting. Zero
     * if it was not scanned. */
    uint64_t scanned_count;
    bool is_named; /* It is a shape by name. */
} mss_target;

/* A volume's smooth surface if it has one and that is asked for, and otherwise the grid itself. */
mss_target mss_target_of(const mss_grid *grid, mss_volume_surface surface);

/* The target that a clump is measured against. Fails unless it has spheres, and they are discs for
 * a figure. */
mss_status mss_target_for(mss_context *context, const mss_clump *clump, const mss_grid *grid,
                          mss_volume_surface surface, mss_target *target);

/* A view of the same spheres, as discs if the target is a figure. */
static inline mss_clump mss_clump_in(const mss_target *target, const mss_clump *clump) {
    mss_clump view = *clump;
    view.planar = target->space->dimensions == 2;
    return view;
}

/* Makes the target the body that a record stands for. */
static inline void mss_stand_for(mss_record *record, const mss_target *target) {
    record->body = target->body, record->pore_share = target->grid->pore_share;
}

/* A volume of so few voxels has no shape to speak of. */
static inline bool mss_target_is_speck(const mss_target *target) {
    return target->scanned_count > 0 && target->scanned_count <= 27;
}

/* Volumes, in any one unit. */
typedef struct mss_intersection {
    double target, clump, shared;
} mss_intersection;

enum { MSS_RAY_DENSITIES = 5 };

/* Measures many clumps against one target, which it borrows, casting rays only once. Start with
 * `mss_dice_evaluator evaluator = {.target = target};`. It serves one thread at a time. */
typedef struct mss_dice_evaluator {
    const mss_target *target;
    double volume;                    /* What the boundary encloses, if not the body's. */
    mss_rays rays[MSS_RAY_DENSITIES]; /* Longer lists get denser rays, each cast on first use. */
    mss_spans inside[MSS_RAY_DENSITIES];
} mss_dice_evaluator;

/* The boundary in the world's coordinates, as points and any triangles between them. An edge is a
 * triangle with two equal corners. */
typedef struct mss_surface_samples {
    mss_surface surface;
    bool is_borrowed;
    double inset; /* How far inside the boundary the points lie. */
    double area;
} mss_surface_samples;

/* Is given a convex face, or the two ends of an edge, in the world's coordinates. */
typedef void mss_face_visitor(void *state, const vec3 *corners, int count);

struct mss_lattice;

typedef struct mss_target_kind {
    /* Otherwise the boundary is known only at the centres of voxels, and only from inside. */
    bool is_continuous;

    /* These three are in voxel coordinates. `guess` is roughly how far the nearest point is, and
     * affects only speed. The largest ball is as in mss_mesh_largest_ball(). */
    vec3 (*nearest)(const mss_target *target, vec3 point, double guess);
    bool (*encloses)(const mss_target *target, vec3 point);
    double (*largest_ball)(const mss_target *target, vec3 contact, vec3 inward, double known,
                           double limit, vec3 *touch);

    /* How deep a sphere's centre lies, in the world's units; negative outside. */
    double (*depth)(const mss_target *target, const mss_sphere *sphere);

    /* What is inside on each line of a lattice, in its spacings. */
    mss_status (*cast)(mss_context *context, const struct mss_lattice *lattice, const int axes[3],
                       mss_spans *inside);

    /* `volume` is that of the clump's union, or 0 if the caller does not have it. */
    mss_status (*intersect)(mss_context *context, mss_dice_evaluator *evaluator,
                            const mss_clump *clump, double volume, mss_intersection *intersection);

    mss_status (*sample)(mss_context *context, const mss_target *target,
                         mss_surface_samples *samples);
    void (*visit_faces)(const mss_target *target, mss_face_visitor *visit, void *state);

    /* As mss_find_symmetry(). NULL for voxels. */
    mss_status (*find_symmetry)(mss_context *context, const mss_target *target, double share,
                                mss_shape_symmetry *symmetry);

    /* NULL for an outline. */
    mss_status (*describe)(mss_context *context, const mss_target *target,
                           mss_descriptors *descriptors);

    /* Adds the shapes that planes with unit normals leave. NULL for a kind that cannot be cut. */
    mss_status (*cut)(mss_context *context, const mss_target *target, const mss_plane *planes,
                      size_t count, mss_fragments *fragments);
} mss_target_kind;

static inline vec3 mss_target_nearest(const mss_target *target, vec3 point, double guess) {
    return target->kind->nearest(target, point, guess);
}

static inline bool mss_target_encloses(const mss_target *target, vec3 point) {
    return target->kind->encloses(target, point);
}

/* Grows the inscribed ball about `point` to a maximal one: its centre moves away from the nearest
 * boundary point until a second one touches, or its radius reaches `limit`. The result is no
 * smaller, and contains the first ball to within a voxel. */
mss_ball mss_target_grow(const mss_target *target, vec3 point, double guess, double limit);

/* The same for a point near the medial axis. It stops at the first facet or voxel that it meets. */
mss_ball mss_target_inflate(const mss_target *target, vec3 point, double guess, double limit);

/* Maximal balls of at most `limit`, grown from voxels that are spread evenly through the solid.
 * They are in the world's units, from the largest down. */
enum { MSS_SAMPLED_BALLS = 32 };
void mss_target_sample_balls(const mss_target *target, double limit,
                             mss_sphere balls[MSS_SAMPLED_BALLS]);

/* Free the samples even if this fails. */
mss_status mss_target_sample(mss_context *context, const mss_target *target,
                             mss_surface_samples *samples);
void mss_surface_samples_free(mss_surface_samples *samples);

void mss_dice_evaluator_free(mss_dice_evaluator *evaluator);

#endif
