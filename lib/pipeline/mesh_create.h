/* Meshes of the library's own making. */
#ifndef MSS_PIPELINE_MESH_CREATE_H
#define MSS_PIPELINE_MESH_CREATE_H

#include "mesh/mesh.h"

/* Makes the mesh of closed shells that face the right way, and takes them over. Only if they may
 * overlap are they repaired, and that gives no warnings. */
mss_status mss_mesh_from_shells(mss_context *context, mss_surface *shells, bool may_overlap,
                                mss_mesh **mesh);

#endif
