/* Puts out many clumps in any format that holds just their spheres and bodies. */
#include "io/write/assembly.h"

#include <inttypes.h>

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
        mss_put_rows(output, member, ' ', true);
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
        return mss_finish_lammps_data(output, assembly);
    if (format == MSS_FORMAT_VTK)
        mss_put_vtk(output, assembly);
    else if (format == MSS_FORMAT_VTP)
        mss_put_vtp(output, assembly);
    else if (format == MSS_FORMAT_PFC)
        mss_put_pfc(output, assembly);
    return mss_output_close(output, MSS_OK);
}
