/* A cluster for Kratos's DEM application, as its cluster_file_reader.py reads it. */
#include "base/number.h"
#include "io/write/request.h"
#include "io/write/text.h"

mss_status mss_write_kratos(mss_output *output, const mss_write_request *request) {
    const mss_mass_properties *body = &request->body;
    const mss_number size = mss_number_text(2 * mss_member_reach(&request->member), 0);
    mss_print(output,
              "// By libmss %s. A characteristic length of %s gives the true size.\n// density: "
              "%s\n\nName\n",
              MSS_VERSION_STRING, size.text, MSS_EXACT(request->options.density));
    mss_put_plain_name(output, request->options.name);
    mss_print(output, "\n\nBegin centers_and_radii\n");
    mss_put_rows(output, &request->member, ' ', false);
    /* The reader subtracts this centre from every sphere's. */
    mss_print(output,
              "End centers_and_radii\n\nParticle_center_and_diameter\n0 0 0 "
              "%s\n\nSize\n%s\n\nVolume\n%s\n\nInertia per unit mass\n",
              size.text, size.text, MSS_EXACT(body->volume));
    for (int a = 0; a < 3; a++)
        mss_print(output, "%s\n", MSS_EXACT(body->principal_moments[a] / body->mass));
    return MSS_OK;
}
