/* One triangle among shells that may overlap: what meets it, and which of it is exposed. */
#ifndef MSS_MESH_FACET_H
#define MSS_MESH_FACET_H

#include "mesh/mend.h"
#include "mesh/polygon.h"

typedef struct mss_facet {
    mss_mending *work;
    double crack;
    uint32_t index;
    vec3 origin, axes[3];
    mss_polygon outline; /* In those axes. */
    mss_plane walls[3];  /* Through its sides, facing in. */
} mss_facet;

/* Moves on to another triangle. */
void mss_facet_select(mss_facet *facet, uint32_t index);

vec3 mss_facet_to_world(const mss_facet *facet, vec3 point);

/* Sets the flags of this triangle and of those that meet it other than as its neighbours. */
void mss_facet_mark_contacts(mss_facet *facet, bool *is_touched);

/* Cuts it into pieces that no other triangle runs through. */
mss_status mss_facet_cut(mss_facet *facet, mss_pieces *pieces);

/* Whether the piece has solid behind it and none in front. Of faces that coincide, one has. */
bool mss_facet_exposes(mss_facet *facet, const mss_polygon *piece);

#endif
