/* ESyS-Particle's LSMGeometry 1.2, as its GeometryReader.cpp takes it. It has no comments, but
 * nothing is read after the bonds. A sphere's tag is its body's id. */
#include "io/write/bonded/bonded.h"
#include "io/write/text.h"
#include "packing/bond/network.h"

#include <inttypes.h>

/* Of all members, by rows from 1. Also finds how far they are from touching, either way. */
static mss_status list_bonds(mss_context *context, const mss_assembly *assembly, mss_bonds *rows,
                             mss_bonds *touching, double *misfit) {
    for (const mss_member *member = assembly->members; member < assembly->members + assembly->count;
         member++) {
        if (member->id < 0 || member->id > INT32_MAX)
            return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                            "ESyS-Particle needs ids from 0 to %d, and not %" PRId64, INT32_MAX,
                            member->id);
        const bool is_rigid = mss_member_is_rigid(assembly, member);
        if (is_rigid)
            MSS_TRY(mss_find_bonds(context, NULL, member->spheres, member->count, MSS_TOUCHING,
                                   touching));
        const mss_bonds *own = is_rigid ? touching : &member->bonds;
        for (size_t i = 0; i < own->count; i++) {
            *misfit = fmax(*misfit, fabs(mss_bond_gap(member->spheres, own->all[i])));
            MSS_TRY(mss_bonds_add(context, rows,
                                  (mss_bond){mss_member_row(member, own->all[i].first),
                                             mss_member_row(member, own->all[i].second)}));
        }
    }
    return MSS_OK;
}

/* ESyS-Particle drops what leaves the box, so that has half of its size to spare on each side. */
static void put_header(mss_output *output, const mss_assembly *assembly) {
    vec3 box[2];
    mss_assembly_box(assembly, box);
    const vec3 sides = vec3_sub(box[1], box[0]);
    mss_print(output, "LSMGeometry 1.2\nBoundingBox ");
    mss_put_numbers(output, vec3_along(box[0], sides, -0.5).at, 3, " ");
    mss_print(output, " ");
    mss_put_numbers(output, vec3_along(box[1], sides, 0.5).at, 3, " ");
    mss_print(output, "\nPeriodicBoundaries 0 0 0\nDimension 3D\n");
}

static void put_model(mss_output *output, const mss_assembly *assembly, const mss_bonds *rows) {
    const mss_member *end = assembly->members + assembly->count;
    put_header(output, assembly);
    mss_print(output, "BeginParticles\nSimple\n%zu\n", mss_assembly_count(assembly).spheres);
    for (const mss_member *member = assembly->members; member < end; member++)
        for (size_t i = 0; i < member->count; i++) {
            mss_put_numbers(output, member->spheres[i].centre, 3, " ");
            mss_print(output, " %s %zu %" PRId64 "\n", MSS_EXACT(member->spheres[i].radius),
                      mss_member_row(member, i), member->id);
        }
    mss_print(output, "EndParticles\nBeginConnect\n%zu\n", rows->count);
    for (size_t i = 0; i < rows->count; i++)
        mss_print(output, "%zu %zu 1\n", rows->all[i].first, rows->all[i].second);
    mss_print(output, "EndConnect\n");
    for (const mss_member *member = assembly->members; member < end; member++)
        mss_print(output, "Density %" PRId64 " %s\n", member->id,
                  MSS_EXACT(mss_sphere_density(member)));
}

mss_status mss_put_esys(mss_output *output, const mss_assembly *assembly) {
    mss_context *context = output->context;
    MSS_TRY(mss_check_walled(context, assembly, "ESyS-Particle"));
    mss_bonds rows = {.count = 0}, touching = {.count = 0};
    double misfit = 0;
    const mss_status status = list_bonds(context, assembly, &rows, &touching, &misfit);
    if (status == MSS_OK)
        put_model(output, assembly, &rows);
    if (status == MSS_OK && misfit > MSS_TOUCHING)
        mss_warn(context,
                 "bonded spheres are up to %s%% of a radius from touching, so in ESyS-Particle "
                 "only NRotShortBondPrms starts at rest",
                 mss_number_text(100 * misfit, 3).text);
    free(rows.all);
    free(touching.all);
    return status;
}
