/* What the formats of bonded spheres share. */
#ifndef MSS_IO_WRITE_BONDED_BONDED_H
#define MSS_IO_WRITE_BONDED_BONDED_H

#include "io/write/assembly.h"

/* Spheres touch if their mss_relative_gap() is under this. */
#define MSS_TOUCHING 1e-6

/* The assembly's box, or else the one round its spheres. It must have a member. */
void mss_assembly_box(const mss_assembly *assembly, vec3 box[2]);

/* In an assembly that is not bonded as a whole, several spheres with no bond are one rigid body. */
static inline bool mss_member_is_rigid(const mss_assembly *assembly, const mss_member *member) {
    return member->count > 1 && !member->bonds.count && !assembly->is_bonded;
}

/* Fails for an assembly that is periodic, or has no member. */
mss_status mss_check_walled(mss_context *context, const mss_assembly *assembly, const char *code);

#endif
