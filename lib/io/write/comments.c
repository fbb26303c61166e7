/* The comments that say what a DEM code's file holds. */
#include "base/number.h"
#include "clump/clump.h"
#include "io/write/request.h"
#include "io/write/text.h"

/* It is what a neighbour search must allow for. */
double mss_member_reach(const mss_member *member) {
    double radius = 0;
    for (size_t i = 0; i < member->count; i++) {
        const mss_sphere *sphere = &member->spheres[i];
        radius =
            MSS_MAX(radius, vec3_distance(mss_centre(sphere), vec3_load(member->body->centroid)) +
                                sphere->radius);
    }
    return radius;
}

void mss_put_body_comments(mss_output *output, const mss_write_request *request) {
    const mss_write_options *options = &request->options;
    const size_t count = request->member.count;
    mss_print(output, "# A clump of %zu %s%s in the %s frame, by libmss %s\n", count,
              request->member.planar ? "disc" : "sphere", count == 1 ? "" : "s",
              mss_frame_name(options->frame), MSS_VERSION_STRING);
    mss_put_name_line(output, "# name: ", options->name);
    mss_print(output, "# body: %s\n", mss_body_name(options->body));
    mss_print(output, "# density: %s\n", MSS_EXACT(options->density));
    mss_print(output, "# mass: %s\n", MSS_EXACT(request->body.mass));
    mss_print(output, "# moments: ");
    mss_put_numbers(output, request->body.principal_moments, 3, " ");
    mss_print(output, "\n# radius: %s\n", MSS_EXACT(mss_member_reach(&request->member)));
}
