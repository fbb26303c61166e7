/* A run that breaks one particle. */
#include "command.h"
#include "particle.h"
#include "support/system.h"

#include <stdlib.h>

static mss_status cut(mss_context *context, const command_request *request,
                      mss_fragments **fragments) {
    particle whole = {.name = NULL};
    mss_status status = request->clump
                            ? mss_clump_read(context, readable(request->clump), &whole.clump)
                            : particle_read(context, request, request->inputs[0], &whole);
    if (status == MSS_OK && whole.clump)
        status = particle_convert(context, request, whole.clump);
    if (status == MSS_OK)
        status = whole.clump ? mss_clump_cut(context, whole.clump, request->planes,
                                             request->plane_count, &request->options, fragments)
                             : mss_grid_cut(context, whole.target, request->planes,
                                            request->plane_count, &request->options, fragments);
    particle_free(&whole);
    return status;
}

/* Ids count from 1, and a fragment without a clump leaves a gap in them. */
static mss_status add(mss_context *context, const command_request *request,
                      const mss_fragments *fragments, size_t index, mss_packing **packings) {
    const mss_clump *clump = mss_fragments_clump(fragments, index);
    mss_mass_properties body = {.size = sizeof body};
    mss_status status =
        mss_fragments_mass_properties(context, fragments, index, request->writing.density, &body);
    const size_t count = clump ? mss_clump_count(clump) : 0;
    if (status == MSS_OK && (!request->quiet || !clump))
        say("fragment %zu: %zu sphere%s, mass %.9g, new area %.9g", index + 1, count, plural(count),
            body.mass, mss_fragments_new_area(fragments, index));
    for (size_t i = 0; i < request->outputs.count && clump && status == MSS_OK; i++)
        status = mss_packing_add(context, packings[i], (int64_t)index + 1, clump);
    return status;
}

static outcome cut_and_write(mss_context *context, const command_request *request,
                             mss_packing **packings) {
    for (size_t i = 0; i < request->outputs.count; i++)
        TRY(open_packing(context, &request->writing, &request->outputs.all[i], &packings[i]));
    mss_fragments *fragments = NULL;
    mss_status status = cut(context, request, &fragments);
    for (size_t i = 0; status == MSS_OK && i < mss_fragments_count(fragments); i++)
        status = add(context, request, fragments, i, packings);
    console_clear();
    for (size_t i = 0; status == MSS_OK && i < request->outputs.count; i++)
        status = mss_packing_finish(context, packings[i]);
    mss_fragments_free(fragments);
    return relay(context, status);
}

outcome run_cut(mss_context *context, const command_request *request) {
    mss_packing **packings = allocate(request->outputs.count, sizeof(mss_packing *));
    const outcome result = cut_and_write(context, request, packings);
    for (size_t i = 0; i < request->outputs.count; i++)
        mss_packing_free(packings[i]);
    free(packings);
    return result;
}
