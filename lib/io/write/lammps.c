/* A LAMMPS molecule template. */
#include "base/number.h"
#include "io/write/request.h"
#include "io/write/text.h"

static void put_header(mss_output *output, const mss_write_request *request) {
    const mss_mass_properties *body = &request->body;
    mss_put_body_comments(output, request);
    mss_print(output, "\n%zu atoms\n%s mass\n", request->member.count, MSS_EXACT(body->mass));
    mss_put_numbers(output, body->centroid, 3, " ");
    mss_print(output, " com\n");

    const double(*tensor)[3] = body->inertia;
    const double inertia[6] = {tensor[0][0], tensor[1][1], tensor[2][2],
                               tensor[1][2], tensor[0][2], tensor[0][1]};
    mss_put_numbers(output, inertia, 6, " ");
    mss_print(output, " inertia\n");
    if (inertia[3] != inertia[5])
        mss_warn(output->context,
                 "the products of inertia are in the order that LAMMPS reads (yz xz "
                 "xy), which is not its manual's; the principal frame avoids the question");
}

/* LAMMPS would give each sphere its whole volume, overlap and all, so the mass is shared out. */
static void put_masses(mss_output *output, const mss_member *clump, double mass) {
    double total = 0;
    for (size_t i = 0; i < clump->count; i++)
        total += mss_sphere_weight(clump, i);
    mss_print(output, "\nMasses\n\n");
    for (size_t i = 0; i < clump->count; i++)
        mss_print(output, "%zu %s\n", i + 1,
                  MSS_EXACT(mass * (mss_sphere_weight(clump, i) / total)));
}

mss_status mss_write_lammps(mss_output *output, const mss_write_request *request) {
    const mss_member *clump = &request->member;
    put_header(output, request);
    mss_print(output, "\nCoords\n\n");
    for (size_t i = 0; i < clump->count; i++) {
        mss_print(output, "%zu ", i + 1);
        mss_put_numbers(output, clump->spheres[i].centre, 3, " ");
        mss_print(output, "\n");
    }
    mss_print(output, "\nTypes\n\n");
    for (size_t i = 0; i < clump->count; i++)
        mss_print(output, "%zu 1\n", i + 1);
    mss_print(output, "\nDiameters\n\n");
    for (size_t i = 0; i < clump->count; i++)
        mss_print(output, "%zu %s\n", i + 1, MSS_EXACT(2 * clump->spheres[i].radius));
    put_masses(output, clump, request->body.mass);
    return MSS_OK;
}
