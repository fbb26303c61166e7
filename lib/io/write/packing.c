/* Writes many clumps to one file. Tables go out as they come; VTK's files state their counts first
 * and store by columns, so those clumps wait. */
#include "base/options.h"
#include "clump/clump.h"
#include "io/write/formats.h"

#include <inttypes.h>
#include <string.h>

struct mss_packing {
    mss_format format;
    char *path, *name;
    mss_output output;
    bool open;
    mss_member *members; /* Their `spheres` are set last, as the array below may move. */
    mss_sphere *spheres;
    size_t count, capacity, sphere_count, sphere_capacity;
};

static mss_status copy_text(mss_context *context, const char *text, char **copy) {
    if (text) {
        MSS_TRY(MSS_ALLOCATE(context, *copy, strlen(text) + 1));
        memcpy(*copy, text, strlen(text) + 1);
    }
    return MSS_OK;
}

static mss_status settle(mss_context *context, const mss_write_options *given, const char *path,
                         mss_packing *packing) {
    mss_write_options options;
    MSS_TRY(mss_struct_read(context, "mss_write_options", given, &options, sizeof options));
    MSS_TRY(mss_format_resolve(context, path, &options.format));
    const mss_format format = packing->format = options.format;
    if (format != MSS_FORMAT_CSV && format != MSS_FORMAT_YADE && format != MSS_FORMAT_VTK &&
        format != MSS_FORMAT_VTP)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the %s format holds one clump; for many, use csv, yade, vtk or vtp",
                        mss_format_name(format));
    if ((unsigned)options.frame > MSS_FRAME_INPUT)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "a file of many clumps keeps each where it is, in the input frame");
    MSS_TRY(copy_text(context, path, &packing->path));
    return copy_text(context, options.name && *options.name ? options.name : NULL, &packing->name);
}

static mss_status begin(mss_context *context, FILE *stream, mss_packing *packing) {
    packing->output =
        stream ? mss_output_to_stream(context, stream) : mss_output_to_path(context, packing->path);
    packing->open = true;
    if (packing->format == MSS_FORMAT_CSV)
        mss_print(&packing->output, "id,x,y,z,r\n");
    else if (packing->format == MSS_FORMAT_YADE)
        mss_put_yade(&packing->output, &(mss_assembly){.name = packing->name});
    return packing->output.status;
}

static mss_status create(mss_context *context, const mss_write_options *options, const char *path,
                         FILE *stream, mss_packing **packing) {
    mss_packing *made;
    MSS_TRY(MSS_ALLOCATE(context, made, 1));
    mss_status status = settle(context, options, path, made);
    if (status == MSS_OK)
        status = begin(context, stream, made);
    if (status == MSS_OK)
        *packing = made;
    else
        mss_packing_free(made);
    return status;
}

mss_status mss_packing_create(mss_context *context, const mss_write_options *options,
                              const char *path, mss_packing **packing) {
    MSS_REQUIRE_OUTPUT(context, packing);
    MSS_REQUIRE(context, path);
    return create(context, options, path, NULL, packing);
}

mss_status mss_packing_create_stream(mss_context *context, const mss_write_options *options,
                                     FILE *stream, mss_packing **packing) {
    MSS_REQUIRE_OUTPUT(context, packing);
    MSS_REQUIRE(context, stream);
    return create(context, options, NULL, stream, packing);
}

/* Each call may bring another context. */
static mss_status resume(mss_context *context, mss_packing *packing) {
    packing->output.context = context;
    if (packing->open && packing->output.status == MSS_OK)
        return MSS_OK;
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "the packing has been finished, or has failed");
}

static mss_status hold(mss_context *context, mss_packing *packing, mss_member member) {
    const size_t spheres = packing->sphere_count + member.count;
    MSS_TRY(MSS_RESERVE(context, packing->members, packing->capacity, packing->count + 1));
    MSS_TRY(MSS_RESERVE(context, packing->spheres, packing->sphere_capacity, spheres));
    memcpy(packing->spheres + packing->sphere_count, member.spheres,
           member.count * sizeof *member.spheres);
    packing->sphere_count = spheres;
    packing->members[packing->count++] = (mss_member){.id = member.id, .count = member.count};
    return MSS_OK;
}

mss_status mss_packing_add(mss_context *context, mss_packing *packing, int64_t id,
                           const mss_clump *clump) {
    MSS_REQUIRE(context, packing);
    MSS_REQUIRE(context, clump);
    MSS_TRY(resume(context, packing));
    MSS_TRY(mss_clump_check(context, clump));
    const mss_member member = {id, clump->spheres, clump->count};
    if (packing->format == MSS_FORMAT_CSV) {
        for (size_t i = 0; i < clump->count; i++) {
            mss_print(&packing->output, "%" PRId64 ",", id);
            mss_put_rows(&packing->output, &(mss_member){id, &clump->spheres[i], 1}, ',', false);
        }
    } else if (packing->format == MSS_FORMAT_YADE) {
        if (id < 0)
            return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                            "YADE would merge the clump of id %" PRId64
                            " with the next; use ids of 0 or more",
                            id);
        mss_put_rows(&packing->output, &member, ' ', true);
    } else {
        return hold(context, packing, member);
    }
    return packing->output.status;
}

mss_status mss_packing_finish(mss_context *context, mss_packing *packing) {
    MSS_REQUIRE(context, packing);
    MSS_TRY(resume(context, packing));
    for (size_t i = 0, first = 0; i < packing->count; first += packing->members[i++].count)
        packing->members[i].spheres = packing->spheres + first;
    const mss_assembly all = {packing->members, packing->count, true, packing->name};
    if (packing->format == MSS_FORMAT_VTK)
        mss_put_vtk(&packing->output, &all);
    else if (packing->format == MSS_FORMAT_VTP)
        mss_put_vtp(&packing->output, &all);
    packing->open = false;
    return mss_output_close(&packing->output, MSS_OK);
}

void mss_packing_free(mss_packing *packing) {
    if (!packing)
        return;
    if (packing->open)
        mss_output_close(&packing->output, MSS_ERROR_CANCELLED);
    free(packing->path);
    free(packing->name);
    free(packing->members);
    free(packing->spheres);
    free(packing);
}
