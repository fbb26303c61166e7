/* A LAMMPS data file for the atom style bpm/sphere (its manual: "Bonded particle models" and
 * read_data). Each body is a molecule. */
#include "io/write/bonded/bonded.h"
#include "io/write/text.h"

#include <inttypes.h>

static mss_status check(mss_context *context, const mss_assembly *assembly) {
    for (const mss_member *member = assembly->members; member < assembly->members + assembly->count;
         member++) {
        if (member->space->dimensions != 3)
            return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                            "bonded discs are not written for LAMMPS");
        if (mss_member_is_rigid(assembly, member))
            return MSS_FAIL(
                context, MSS_ERROR_ARGUMENT,
                "the clump of id %" PRId64
                " is rigid and another is bonded; a data file for LAMMPS holds one kind",
                member->id);
        if (member->id < 1 || member->id > INT32_MAX)
            return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                            "LAMMPS needs ids from 1 to %d for bonded clumps, and not %" PRId64,
                            INT32_MAX, member->id);
    }
    return MSS_OK;
}

/* The comments let the file be read back with its true bodies. */
static void put_header(mss_output *output, const mss_assembly *assembly) {
    const mss_assembly_counts counts = mss_assembly_count(assembly);
    mss_print(output, "# %zu bonded grain%s by libmss %s\n", assembly->count,
              assembly->count == 1 ? "" : "s", MSS_VERSION_STRING);
    mss_put_name_line(output, "# name: ", assembly->name);
    for (size_t i = 0; i < assembly->count; i++)
        mss_put_yade_body(output, &assembly->members[i]);
    mss_print(output, "\n%zu atoms\n%zu bonds\n1 atom types\n1 bond types\n", counts.spheres,
              counts.bonds);
    vec3 box[2];
    mss_assembly_box(assembly, box);
    mss_put_lammps_box(output, box);
}

static void put_atoms(mss_output *output, const mss_member *member) {
    const mss_number density = mss_number_text(mss_sphere_density(member), 0);
    for (size_t i = 0; i < member->count; i++) {
        mss_print(output, "%zu %" PRId64 " 1 %s %s ", mss_member_row(member, i), member->id,
                  MSS_EXACT(2 * member->spheres[i].radius), density.text);
        mss_put_numbers(output, member->spheres[i].centre, 3, " ");
        mss_print(output, "\n");
    }
}

mss_status mss_put_lammps_bonded(mss_output *output, const mss_assembly *assembly) {
    MSS_TRY(check(output->context, assembly));
    put_header(output, assembly);
    mss_print(output, "\nAtoms # bpm/sphere\n\n");
    for (size_t i = 0; i < assembly->count; i++)
        put_atoms(output, &assembly->members[i]);
    for (size_t i = 0, number = 0; i < assembly->count; i++) {
        const mss_member *member = &assembly->members[i];
        for (size_t k = 0; k < member->bonds.count; k++, number++)
            mss_print(output, "%s%zu 1 %zu %zu\n", number ? "" : "\nBonds\n\n", number + 1,
                      mss_member_row(member, member->bonds.all[k].first),
                      mss_member_row(member, member->bonds.all[k].second));
    }
    return MSS_OK;
}
