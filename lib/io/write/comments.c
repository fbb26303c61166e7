/* The comments that say what a DEM code's file holds. */
#include "base/number.h"
#include "clump/clump.h"
#include "io/write/request.h"
#include "io/write/text.h"

/* Of the spheres about the body's centroid, which is what a neighbour search must allow for. */
static double bounding_radius(const mss_write_request *request) {
    double radius = 0;
    for (size_t i = 0; i < request->member.count; i++) {
        const mss_sphere *sphere = &request->member.spheres[i];
        const double apart = vec3_distance(mss_centre(sphere), vec3_load(request->body.centroid));
        radius = MSS_MAX(radius, apart + sphere->radius);
    }
    return radius;
}

void mss_put_body_comments(mss_output *output, const mss_write_request *request) {
    const mss_write_options *options = &request->options;
    const size_t count = request->member.count;
    mss_print(output, "# A clump of %zu sphere%s in the %s frame, by libmss %s\n", count,
              count == 1 ? "" : "s", mss_frame_name(options->frame), MSS_VERSION_STRING);
    mss_put_name_line(output, "# name: ", options->name);
    mss_print(output, "# body: %s\n", mss_body_name(options->body));
    mss_print(output, "# density: %s\n", MSS_EXACT(options->density));
    mss_print(output, "# mass: %s\n", MSS_EXACT(request->body.mass));
    mss_print(output, "# moments: ");
    mss_put_numbers(output, request->body.principal_moments, 3, " ");
    mss_print(output, "\n# radius: %s\n", MSS_EXACT(bounding_radius(request)));
}
