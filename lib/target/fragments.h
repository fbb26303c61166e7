/* The fragments of a cut: their true shapes, and their clumps. */
#ifndef MSS_TARGET_FRAGMENTS_H
#define MSS_TARGET_FRAGMENTS_H

#include "clump/clump.h"

typedef struct mss_fragment {
    mss_clipped_union exact; /* For a fragment of a union of spheres; otherwise empty. */
    vec3 inside;             /* A point of that. */
    mss_mesh *mesh;          /* For any other. */
    /* At density 1: what it encloses, and its share of the parent's true body. */
    mss_mass_properties shape, body;
    double new_area;
    mss_clump *clump;
} mss_fragment;

struct mss_fragments {
    mss_fragment *all;
    size_t count, capacity;
    bool interlock;    /* Spheres may cross the cut, into the hollows of other fragments. */
    mss_record record; /* The plan and the density that each clump starts with. */
};

/* Takes the fragment over, unless this fails. Its body starts as its shape. */
mss_status mss_fragments_add(mss_context *context, mss_fragments *fragments, mss_fragment fragment);
mss_status mss_fragments_check_index(mss_context *context, const mss_fragments *fragments,
                                     size_t index);

/* What the shapes enclose together. */
mss_mass_properties mss_fragments_sum(const mss_fragments *fragments);

/* Makes the bodies add up to the parent's. */
void mss_fragments_share_out(mss_fragments *fragments, const mss_mass_properties *parent);

/* That of the plate whose least spread is the same. */
double mss_thickness(const mss_mass_properties *shape);

/* A ball inside the fragment, however thin that is. Its radius is 0 if rounding hides them all. */
mss_sphere mss_fragment_ball(const mss_fragment *fragment, double limit);

/* Adds the shapes that planes with unit normals leave of a union. */
mss_status mss_cut_union(mss_context *context, const mss_clipped_union *solid,
                         const mss_plane *planes, size_t count, mss_fragments *fragments);

static inline mss_plane mss_plane_reversed(mss_plane plane) {
    return (mss_plane){{-plane.normal[0], -plane.normal[1], -plane.normal[2]}, -plane.offset};
}

#endif
