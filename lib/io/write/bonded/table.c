/* Bonds as CSV, beside the table of their spheres. */
#include "io/read/spheres.h"
#include "io/write/assembly.h"

/* In a periodic box a bond may reach across a face. */
static double gap_of(const mss_assembly *assembly, const mss_member *member, mss_bond bond) {
    const mss_sphere *first = &member->spheres[bond.first], *second = &member->spheres[bond.second];
    vec3 offset = vec3_sub(mss_centre(second), mss_centre(first));
    for (int a = 0; a < 3 && assembly->is_periodic; a++)
        offset.at[a] = remainder(offset.at[a], assembly->box[1].at[a] - assembly->box[0].at[a]);
    return vec3_length(offset) - first->radius - second->radius;
}

static void put_table(mss_output *output, const mss_assembly *assembly) {
    mss_print(output, "first,second,gap\n");
    for (const mss_member *member = assembly->members; member < assembly->members + assembly->count;
         member++)
        for (size_t i = 0; i < member->bonds.count; i++) {
            const mss_bond bond = member->bonds.all[i];
            mss_print(output, "%zu,%zu,%s\n", mss_member_row(member, bond.first),
                      mss_member_row(member, bond.second),
                      MSS_NUMBER(gap_of(assembly, member, bond)));
        }
}

mss_status mss_finish_bond_table(mss_output *spheres, const mss_assembly *assembly) {
    mss_context *context = spheres->context;
    if (spheres->status == MSS_OK && !spheres->file.temporary)
        mss_warn(
            context,
            "the bonds were left out, as CSV has them in a second file; write the table to a file");
    if (spheres->status != MSS_OK || !spheres->file.temporary)
        return mss_output_close(spheres, MSS_OK);
    char *path = NULL;
    mss_output files[2] = {*spheres};
    mss_status status = mss_bond_table_path(context, spheres->path, &path);
    if (status == MSS_OK) {
        files[1] = mss_output_to_path(context, path);
        put_table(&files[1], assembly);
    }
    status = mss_outputs_close(files, status == MSS_OK ? 2 : 1, status);
    free(path);
    return status;
}
