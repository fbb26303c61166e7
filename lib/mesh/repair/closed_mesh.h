/* From a surface to its mesh. */
#ifndef MSS_MESH_REPAIR_CLOSED_MESH_H
#define MSS_MESH_REPAIR_CLOSED_MESH_H

#include "mesh/mesh.h"

/* Repairs a welded surface, and takes it over. */
mss_status mss_mesh_from_faulty(mss_context *context, mss_surface surface, bool fill_cavities,
                                mss_mesh **mesh);

/* Makes the mesh of closed shells that face the right way, and takes them over. Only if they may
 * overlap are they repaired, and that gives no warnings. */
mss_status mss_mesh_from_shells(mss_context *context, mss_surface *shells, bool may_overlap,
                                mss_mesh **mesh);

#endif
