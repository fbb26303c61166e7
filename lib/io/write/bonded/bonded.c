/* Checks and bounds an assembly of bonded spheres. */
#include "io/write/bonded/bonded.h"

#include "packing/grow/container.h"

void mss_assembly_box(const mss_assembly *assembly, vec3 box[2]) {
    if (assembly->box) {
        box[0] = assembly->box[0], box[1] = assembly->box[1];
        return;
    }
    for (size_t i = 0; i < assembly->count; i++) {
        const mss_member *member = &assembly->members[i];
        const mss_container own = mss_container_around(member->spheres, member->count);
        box[0] = i ? vec3_min(box[0], own.low) : own.low;
        box[1] = i ? vec3_max(box[1], own.high) : own.high;
    }
}

mss_status mss_check_walled(mss_context *context, const mss_assembly *assembly, const char *code) {
    if (assembly->is_periodic)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                        "%s's file cannot hold a specimen that is periodic along all three axes; "
                        "pack a box with walls",
                        code);
    return mss_check_members(context, assembly, code);
}
