/* Commands for Itasca PFC, in two dimensions or three. Templates are in their principal frames,
 * because the manual does not give the sign of the products of inertia. */
#include "base/number.h"
#include "clump/clump.h"
#include "io/write/request.h"
#include "io/write/text.h"

#include <inttypes.h>

static bool is_solid(const mss_member *member) {
    return member->space->dimensions == 3;
}

static void put_name(mss_output *output, const mss_assembly *assembly, const mss_member *member) {
    mss_print(output, "name '");
    mss_put_plain_name(output, assembly->name);
    if (assembly->numbered)
        mss_print(output, "_%" PRId64, member->id);
    mss_print(output, "'");
}

/* PFC takes inertia at unit density. */
static void put_template(mss_output *output, const mss_assembly *assembly,
                         const mss_member *member) {
    const mss_mass_properties *body = member->body;
    mss_print(output, "clump template create ");
    put_name(output, assembly, member);
    mss_print(output, " ...\n    pebbles %zu ...\n", member->count);
    for (size_t i = 0; i < member->count; i++) {
        const vec3 arm = vec3_sub(mss_centre(&member->spheres[i]), vec3_load(body->centroid));
        mss_print(output, "        %s", MSS_EXACT(member->spheres[i].radius));
        for (int a = 0; a < member->space->dimensions; a++)
            mss_print(output, " %s",
                      MSS_EXACT(0 + vec3_dot(vec3_load(body->principal_axes[a]), arm)));
        mss_print(output, " ...\n");
    }
    mss_print(output, "    volume %s inertia", MSS_EXACT(body->volume));
    for (int a = is_solid(member) ? 0 : 2; a < 3; a++)
        mss_print(output, " %s",
                  MSS_EXACT(body->principal_moments[a] * (body->volume / body->mass)));
    mss_print(output, "%s\n", is_solid(member) ? " 0 0 0" : "");
}

/* The turn from the principal frame to the world's, by way of its quaternion. Each row of this
 * matrix is that times one of its components, and the largest loses least: Shepperd, "Quaternion
 * from rotation matrix", J. Guidance and Control 1 (1978). */
static double find_turn(const double m[3][3], vec3 *axis) {
    const double rows[4][4] = {
        {1 + m[0][0] + m[1][1] + m[2][2], m[1][2] - m[2][1], m[2][0] - m[0][2], m[0][1] - m[1][0]},
        {m[1][2] - m[2][1], 1 + m[0][0] - m[1][1] - m[2][2], m[0][1] + m[1][0], m[0][2] + m[2][0]},
        {m[2][0] - m[0][2], m[0][1] + m[1][0], 1 - m[0][0] + m[1][1] - m[2][2], m[1][2] + m[2][1]},
        {m[0][1] - m[1][0], m[0][2] + m[2][0], m[1][2] + m[2][1], 1 - m[0][0] - m[1][1] + m[2][2]}};
    int best = 0;
    for (int i = 1; i < 4; i++)
        best = rows[i][i] > rows[best][best] ? i : best;
    const double sine = vec3_length(vec3_load(rows[best] + 1));
    *axis = sine > 0 ? vec3_scale(vec3_load(rows[best] + 1), 1 / sine) : vec3_of(0, 0, 1);
    return 360 / MSS_PI * atan2(sine, rows[best][0]);
}

static void put_replica(mss_output *output, const mss_assembly *assembly,
                        const mss_member *member) {
    const mss_mass_properties *body = member->body;
    vec3 axis;
    const double degrees = find_turn(body->principal_axes, &axis);
    mss_print(output, "clump replicate ");
    put_name(output, assembly, member);
    if (member->id > 0 && member->id <= INT32_MAX)
        mss_print(output, " id %" PRId64, member->id);
    mss_print(output, " density %s position ", mss_member_density(member).text);
    mss_put_numbers(output, body->centroid, member->space->dimensions, " ");
    if (is_solid(member)) {
        mss_print(output, " axis ");
        mss_put_numbers(output, axis.at, 3, " ");
    }
    mss_print(output, " angle %s\n", MSS_EXACT(is_solid(member) ? degrees : degrees * axis.z));
}

void mss_put_pfc(mss_output *output, const mss_assembly *assembly) {
    mss_print(output,
              "; By libmss %s. Call this after a `model domain` that holds every clump whole.\n",
              MSS_VERSION_STRING);
    for (size_t i = 0; i < assembly->count; i++) {
        put_template(output, assembly, &assembly->members[i]);
        put_replica(output, assembly, &assembly->members[i]);
    }
}

mss_status mss_write_pfc(mss_output *output, const mss_write_request *request) {
    mss_print(output, "; By libmss %s. Give clumps of this template the density %s.\n",
              MSS_VERSION_STRING, MSS_EXACT(request->options.density));
    put_template(output, MSS_ALONE(request), &request->member);
    return MSS_OK;
}
