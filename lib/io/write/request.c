/* Settles the options, weighs the body and moves the spheres to the file's frame. */
#include "base/number.h"
#include "base/options.h"
#include "clump/clump.h"
#include "io/write/formats.h"

#include <string.h>

static const mss_transform identity = {1, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}};

static mss_status check_ranges(mss_context *context, const mss_write_options *options) {
    if ((unsigned)options->frame > MSS_FRAME_PRINCIPAL)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no frame number %d",
                        (int)options->frame);
    if ((unsigned)options->body > MSS_BODY_UNION)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no body number %d",
                        (int)options->body);
    if (options->fineness < 0)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "the fineness must be positive, not %d",
                        options->fineness);
    if (!isfinite(options->density) || options->density < 0)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the density must be a positive number, not %s",
                        MSS_NUMBER(options->density));
    return MSS_OK;
}

static mss_status settle_options(mss_context *context, const mss_write_options *given,
                                 mss_write_request *request) {
    mss_write_options *options = &request->options;
    MSS_TRY(mss_struct_read(context, "mss_write_options", given, options, sizeof *options));
    MSS_TRY(check_ranges(context, options));
    MSS_TRY(mss_format_resolve(context, request->path, &options->format));
    const mss_format_entry *format = mss_format_describe(options->format);
    if (options->frame == MSS_FRAME_AUTO)
        options->frame = format->frame;
    if (options->density == 0)
        options->density = 1;
    if (!request->target)
        options->body = MSS_BODY_UNION;
    if (options->name && !*options->name)
        options->name = NULL;

    if (format->centred && options->frame == MSS_FRAME_INPUT)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the %s format cannot be in the input frame, as its reader takes the "
                        "origin for the centre of mass; use the principal frame, or csv",
                        format->name);
    if (!format->write && !request->path)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "the %s format is a folder; give it a path",
                        format->name);
    return MSS_OK;
}

static mss_status weigh(mss_context *context, const mss_write_request *request, mss_body which,
                        mss_mass_properties *body) {
    const double density = request->options.density;
    body->size = sizeof *body;
    MSS_TRY(which == MSS_BODY_TARGET
                ? mss_grid_mass_properties(context, request->target, density, body)
                : mss_clump_mass_properties(context, request->clump, density, body));
    if (isnormal(body->mass) && isnormal(body->principal_moments[0]) &&
        isnormal(body->principal_moments[2]))
        return MSS_OK;
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                    "at a density of %s the mass or the inertia does not fit in a double; use "
                    "other units",
                    MSS_NUMBER(density));
}

static mss_status count_pieces(mss_context *context, const mss_clump *clump, size_t *pieces) {
    MSS_TRY(mss_find_pieces(context, clump->spheres, clump->count, NULL, pieces));
    if (*pieces > 1)
        mss_warn(context, "the clump is in %zu separate pieces", *pieces);
    return MSS_OK;
}

mss_status mss_write_request_measure(mss_context *context, const mss_write_request *request,
                                     mss_measurements *found) {
    *found = (mss_measurements){.fit.size = sizeof found->fit};
    MSS_TRY(weigh(context, request, MSS_BODY_UNION, &found->clump));
    MSS_TRY(count_pieces(context, request->clump, &found->fit.pieces));
    if (!request->target)
        return MSS_OK;
    MSS_TRY(weigh(context, request, MSS_BODY_TARGET, &found->target));
    return mss_clump_fit(context, request->clump, request->target, &found->fit);
}

/* Subtracting the centroid before turning loses nothing for a body far from the origin. */
static void move_to_principal(mss_write_request *request) {
    mss_sphere *moved = request->moved;
    mss_mass_properties *body = &request->body;
    mss_transform_to_principal(body, 1, &request->transform);
    for (size_t i = 0; i < request->member.count; i++) {
        const mss_sphere *sphere = &request->member.spheres[i];
        const vec3 offset = vec3_sub(mss_centre(sphere), vec3_load(body->centroid));
        for (int a = 0; a < 3; a++)
            moved[i].centre[a] = 0 + vec3_dot(vec3_load(body->principal_axes[a]), offset);
        moved[i].radius = sphere->radius;
    }
    request->member.spheres = moved;

    memset(body->centroid, 0, sizeof body->centroid);
    memset(body->inertia, 0, sizeof body->inertia);
    memcpy(body->principal_axes, identity.rotation, sizeof body->principal_axes);
    for (int a = 0; a < 3; a++)
        body->inertia[a][a] = body->principal_moments[a];
}

mss_status mss_write_request_prepare(mss_context *context, const mss_write_options *options,
                                     mss_write_request *request) {
    const mss_clump *clump = request->clump;
    request->member = (mss_member){1, clump->spheres, clump->count};
    request->transform = identity;
    MSS_TRY(settle_options(context, options, request));
    MSS_TRY(mss_clump_check(context, clump));

    const bool weighed = mss_format_describe(request->options.format)->weighed;
    const bool principal = request->options.frame == MSS_FRAME_PRINCIPAL;
    if (weighed || principal)
        MSS_TRY(weigh(context, request, request->options.body, &request->body));
    size_t pieces;
    if (weighed)
        MSS_TRY(count_pieces(context, clump, &pieces));
    if (principal) {
        MSS_TRY(MSS_ALLOCATE(context, request->moved, clump->count));
        move_to_principal(request);
    }
    return MSS_OK;
}

void mss_write_request_free(mss_write_request *request) {
    free(request->moved);
}
