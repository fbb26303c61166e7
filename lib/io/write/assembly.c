/* Puts out many clumps in any format that holds just their spheres and bodies. */
#include "io/write/assembly.h"

#include "io/write/formats.h"

#include <inttypes.h>

mss_assembly_counts mss_assembly_count(const mss_assembly *assembly) {
    mss_assembly_counts counts = {0, 0};
    for (size_t i = 0; i < assembly->count; i++) {
        counts.spheres += assembly->members[i].count;
        counts.bonds += assembly->members[i].bonds.count;
    }
    return counts;
}

mss_status mss_check_members(mss_context *context, const mss_assembly *assembly, const char *code) {
    return assembly->count ? MSS_OK
                           : MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                                      "%s needs at least one clump in a packing", code);
}

double mss_sphere_density(const mss_member *member) {
    double volume = 0;
    for (size_t i = 0; i < member->count; i++)
        volume += mss_ball_volume(member->spheres[i].radius);
    return member->body->mass / volume;
}

void mss_warn_of_lost_bonds(mss_context *context, mss_format format) {
    if (!mss_format_entry_of(format)->info.holds_bonds && format != MSS_FORMAT_SVG &&
        format != MSS_FORMAT_REPORT)
        mss_warn(context,
                 "the %s format has no place for bonds, so they were left out; use lammps-data, "
                 "yade, esys, ls-dyna, vtk or vtp",
                 mss_format_name(format));
}

void mss_put_table_header(mss_output *output, mss_format format, const char *name,
                          const mss_space *space) {
    if (format == MSS_FORMAT_YADE)
        mss_put_yade(output, &(mss_assembly){.name = name});
    else
        mss_print(output, "id,x,y,%sr\n", space && space->dimensions == 2 ? "" : "z,");
}

void mss_put_table_member(mss_output *output, mss_format format, const mss_member *member) {
    if (format == MSS_FORMAT_YADE && member->body)
        mss_put_yade_body(output, member);
    if (format == MSS_FORMAT_YADE)
        mss_put_yade_rows(output, member);
    for (size_t i = 0; format == MSS_FORMAT_CSV && i < member->count; i++) {
        mss_print(output, "%" PRId64 ",", member->id);
        mss_put_rows(output,
                     &(mss_member){member->id, &member->spheres[i], 1, .space = member->space}, ',',
                     false);
    }
}

mss_status mss_finish_assembly(mss_output *output, mss_format format,
                               const mss_assembly *assembly) {
    if (format == MSS_FORMAT_LAMMPS_DATA)
        return assembly->is_bonded || mss_assembly_count(assembly).bonds
                   ? mss_output_close(output, mss_put_lammps_bonded(output, assembly))
                   : mss_finish_lammps_data(output, assembly);
    if (format == MSS_FORMAT_ESYS)
        return mss_output_close(output, mss_put_esys(output, assembly));
    if (format == MSS_FORMAT_LS_DYNA)
        return mss_output_close(output, mss_put_ls_dyna(output, assembly));
    if (format == MSS_FORMAT_VTK)
        mss_put_vtk(output, assembly);
    else if (format == MSS_FORMAT_VTP)
        mss_put_vtp(output, assembly);
    else if (format == MSS_FORMAT_PFC)
        mss_put_pfc(output, assembly);
    return mss_output_close(output, MSS_OK);
}
