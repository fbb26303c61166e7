/* The fragments of a cut: their true shapes, and their clumps. */
#ifndef MSS_PIPELINE_BREAKAGE_FRAGMENTS_H
#define MSS_PIPELINE_BREAKAGE_FRAGMENTS_H

#include "clump/clump.h"

typedef struct mss_fragment {
    mss_clipped_union exact;  /* For a fragment of a union of spheres; otherwise empty. */
    mss_mesh *mesh;           /* For any other. */
    mss_mass_properties body; /* At density 1. */
    double new_area;
    mss_clump *clump;
} mss_fragment;

struct mss_fragments {
    mss_fragment *all;
    size_t count, capacity;
    bool interlock;      /* Spheres may cross the cut, into the hollows of other fragments. */
    mss_options options; /* Resolved, and without pointers. */
};

/* Makes room for one more, which is zeroed. */
mss_status mss_fragments_add(mss_context *context, mss_fragments *fragments, mss_fragment **added);

/* These two add the shapes that planes with unit normals leave. */
mss_status mss_cut_union(mss_context *context, const mss_clipped_union *solid,
                         const mss_plane *planes, size_t count, mss_fragments *fragments);
mss_status mss_cut_mesh(mss_context *context, const mss_mesh *mesh, const mss_plane *planes,
                        size_t count, mss_fragments *fragments);

/* Makes the target of a clipped union whose mass properties are known. */
mss_status mss_grid_from_union(mss_context *context, const mss_clipped_union *solid,
                               const mss_mass_properties *body, const mss_options *options,
                               mss_grid **grid);

/* A quick way to a fragment's clump, for a few spheres in a fragment of a clump. */
bool mss_can_refit(const mss_fragment *fragment, const mss_options *options);

/* Fits a clump inside a fragment or, if it has one already, improves that. */
mss_status mss_refit(mss_context *context, mss_fragments *fragments, size_t index, uint64_t seed);

static inline mss_plane mss_plane_reversed(mss_plane plane) {
    return (mss_plane){{-plane.normal[0], -plane.normal[1], -plane.normal[2]}, -plane.offset};
}

#endif
