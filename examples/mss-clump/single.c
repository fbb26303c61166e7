/* A run with one particle. */

#include "command.h"
#include "particle.h"
#include "support/system.h"

#include <stdlib.h>

static mss_status finish_given(mss_context *context, const command_request *request,
                               particle *made) {
    const mss_options *options = &request->options;
    mss_status status =
        request->align ? mss_clump_align(context, made->clump, made->target) : MSS_OK;
    if (status == MSS_OK && request_refines(request))
        return mss_clump_refine(context, made->clump, made->target, options);
    if (!made->target)
        status = particle_convert(context, request, made->clump);
    if (status == MSS_OK && options->largest_piece)
        status = mss_clump_keep_largest_piece(context, made->clump);
    return status;
}

static mss_status make_clump(mss_context *context, const command_request *request, particle *made) {
    mss_options options = request->options;
    mss_clump *start = NULL;
    mss_status status = MSS_OK;
    if (request->start)
        status = mss_clump_read(context, readable(request->start), &start);
    else if (request->clump)
        status = mss_clump_read(context, readable(request->clump), &made->clump);
    if (status == MSS_OK && request->input_count)
        status = particle_read(context, request, request->inputs[0], made);
    options.start = start;
    if (status == MSS_OK)
        status = made->clump ? finish_given(context, request, made)
                             : mss_clump_from_grid(context, made->target, &options, &made->clump);
    mss_clump_free(start);
    return status;
}

static const char *why_stopped(mss_stop stop) {
    switch (stop) {
    case MSS_STOP_SPHERES:
        return ", stopped at the sphere count";
    case MSS_STOP_DICE:
        return ", stopped at the Dice goal";
    case MSS_STOP_MIN_RADIUS:
        return ", stopped at the minimum radius";
    case MSS_STOP_EXHAUSTED:
        return ", stopped with no useful sphere left";
    case MSS_STOP_MASS:
        return ", stopped at the volume or inertia goal";
    case MSS_STOP_CONTACT:
        return ", stopped at the contact goal";
    case MSS_STOP_OUT_OF_REACH:
        return ", stopped with the goal out of reach";
    default:
        return "";
    }
}

static void summarise(mss_context *context, const command_request *request, const char *source,
                      const particle *made, double dice) {
    const size_t count = mss_clump_count(made->clump);
    mss_grid_info shape = {.size = sizeof shape};
    char fit[32] = "";
    volume_note voxels = {""};
    if (made->target && mss_grid_describe(context, made->target, &shape) == MSS_OK) {
        snprintf(fit, sizeof fit, ", Dice %.4f", dice);
        voxels = note_of_volume(&shape, &request->options);
    }
    say("%s: %zu %s%s%s%s%s (%.2f s)", source, count,
        mss_clump_is_planar(made->clump) ? "disc" : "sphere", plural(count), fit,
        why_stopped(mss_clump_stop_reason(made->clump)), voxels.text, console_seconds());
}

outcome run_single(mss_context *context, const command_request *request) {
    const char *source = request->input_count ? request->inputs[0] : request->clump;
    char *stem = is_standard(source) ? NULL : file_stem(source);
    particle made = {.name = request->writing.name ? request->writing.name : stem};
    double dice = 0;
    mss_status status = make_clump(context, request, &made);
    if (status == MSS_OK && made.target && (!request->quiet || request->clump))
        status = mss_clump_dice(context, made.clump, made.target, &dice);
    if (status == MSS_OK)
        status = particle_write(context, request, &made, request->outputs, request->output_count);
    const outcome result = relay(context, status);
    if (result == DONE && !request->quiet)
        summarise(context, request, source, &made, dice);
    particle_free(&made);
    free(stem);
    return result;
}
