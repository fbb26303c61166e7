/* One triangle among shells that may overlap: what meets it, and which of it is exposed. */
#ifndef MSS_MESH_REPAIR_FACET_H
#define MSS_MESH_REPAIR_FACET_H

#include "mesh/repair/convex_polygon.h"
#include "mesh/repair/repair.h"

typedef struct mss_facet {
    mss_repair *work;
    double crack;
    uint32_t index;
    vec3 origin, axes[3];
    double wobble;            /* How far an error of a crack in a corner could tilt it. */
    mss_polygon outline;      /* In those axes. */
    mss_facet_plane walls[3]; /* Through its edges, facing in. */
    uint32_t *met_by;         /* For each shell, one more than the last triangle that it met. */
    mss_polygon *cutters;
    size_t cutter_capacity;
} mss_facet;

void mss_facet_free(mss_facet *facet);

/* Moves on to another triangle. */
void mss_facet_select(mss_facet *facet, uint32_t index);

vec3 mss_facet_to_world(const mss_facet *facet, vec3 point);

/* Sets the flags of this triangle and of those that meet it other than as its neighbours. */
void mss_facet_mark_contacts(mss_facet *facet, bool *is_touched);

/* Cuts it into pieces that no other triangle runs through, or into none if it is plainly buried. */
mss_status mss_facet_cut(mss_facet *facet, bool is_touched, mss_pieces *pieces);

/* An exposed piece has solid behind it and none in front; of faces that coincide, only one is. A
 * piece hardly wider than a crack can seem buried when it is not. */
typedef enum mss_exposure { MSS_UNSURE, MSS_EXPOSED, MSS_BURIED } mss_exposure;

mss_exposure mss_facet_exposure(mss_facet *facet, const mss_polygon *piece);

#endif
