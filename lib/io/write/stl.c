/* The union's outer surface as STL: binary, or text where floats could not hold the shape. */
#include "base/number.h"
#include "io/write/request.h"
#include "io/write/text.h"
#include "tessellate/tessellate.h"

#include <float.h>
#include <string.h>

enum { HEADER_SIZE = 80 };

/* Beyond this many of the largest radius from the origin, a float's step is over 1e-4 of it. The
 * second bound is the same for a double. */
static const double float_reach = 1e-4 / FLT_EPSILON, double_reach = 1e-4 / DBL_EPSILON;

static void load_facet(const mss_surface *surface, size_t index, vec3 *normal, vec3 corners[3]) {
    for (int i = 0; i < 3; i++)
        corners[i] = surface->vertices[surface->triangles[index][i]];
    *normal = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    const double length = vec3_length(*normal);
    if (length > 0)
        *normal = vec3_scale(*normal, 1 / length);
}

static void put_floats(mss_output *output, vec3 values) {
    for (int a = 0; a < 3; a++) {
        const float value = (float)values.at[a];
        uint32_t bits;
        memcpy(&bits, &value, sizeof bits);
        mss_put_little_endian(output, bits, sizeof bits);
    }
}

/* The header leaves the name out, as readers look there for "solid", "COLOR=" and units. */
static void put_binary(mss_output *output, const mss_surface *surface) {
    mss_print(output, "%-*s", HEADER_SIZE, "A union of spheres, by libmss " MSS_VERSION_STRING);
    mss_put_little_endian(output, surface->triangle_count, 4);
    for (size_t i = 0; i < surface->triangle_count; i++) {
        vec3 normal, corners[3];
        load_facet(surface, i, &normal, corners);
        put_floats(output, normal);
        for (int c = 0; c < 3; c++)
            put_floats(output, corners[c]);
        mss_put_little_endian(output, 0, 2);
    }
}

static void put_text(mss_output *output, const mss_surface *surface, vec3 shift) {
    mss_print(output, "solid clump\n");
    for (size_t i = 0; i < surface->triangle_count; i++) {
        vec3 normal, corners[3];
        load_facet(surface, i, &normal, corners);
        mss_print(output, "facet normal %s %s %s\nouter loop\n", MSS_NUMBER(normal.x),
                  MSS_NUMBER(normal.y), MSS_NUMBER(normal.z));
        for (int c = 0; c < 3; c++) {
            const vec3 corner = vec3_add(corners[c], shift);
            mss_print(output, "vertex ");
            mss_put_numbers(output, corner.at, 3, " ");
            mss_print(output, "\n");
        }
        mss_print(output, "endloop\nendfacet\n");
    }
    mss_print(output, "endsolid clump\n");
}

/* Meshes the spheres about `shift`. */
static mss_status make_surface(mss_context *context, const mss_write_request *request, vec3 shift,
                               mss_surface *surface) {
    const mss_member *clump = &request->member;
    mss_sphere *spheres;
    MSS_TRY(MSS_ALLOCATE(context, spheres, clump->count));
    for (size_t i = 0; i < clump->count; i++) {
        vec3_store(spheres[i].centre, vec3_sub(mss_centre(&clump->spheres[i]), shift));
        spheres[i].radius = clump->spheres[i].radius;
    }
    const mss_status status =
        mss_union_surface(context, spheres, clump->count, request->options.fineness, surface);
    free(spheres);
    return status;
}

mss_status mss_write_stl(mss_output *output, const mss_write_request *request) {
    const mss_sphere *spheres = request->member.spheres, *largest = spheres;
    for (size_t i = 1; i < request->member.count; i++)
        if (spheres[i].radius > largest->radius)
            largest = &spheres[i];
    const double distance = vec3_length(mss_centre(largest)), radius = largest->radius;
    if (distance > double_reach * radius)
        return MSS_FAIL(output->context, MSS_ERROR_ARGUMENT,
                        "the clump is too far from the origin for its surface to be written; use "
                        "the principal frame");

    const bool binary = distance <= float_reach * radius;
    const vec3 shift = binary ? vec3_of(0, 0, 0) : mss_centre(largest);
    mss_surface surface;
    MSS_TRY(make_surface(output->context, request, shift, &surface));
    if (binary) {
        put_binary(output, &surface);
    } else {
        mss_warn(output->context,
                 "the STL is written as text, as single precision cannot hold the clump where it "
                 "is; for a program that reads floats, use the principal frame");
        put_text(output, &surface, shift);
    }
    mss_surface_free(&surface);
    return MSS_OK;
}
