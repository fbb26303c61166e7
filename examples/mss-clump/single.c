/* A run with one particle. */
#include "arguments/path_conflicts.h"
#include "command.h"
#include "particle.h"
#include "support/system.h"

#include <stdlib.h>

/* With no shape to convert, --scale converts the spheres. */
static mss_status finish_given(mss_context *context, const mss_options *options, particle *made) {
    if (options->refine || options->match_volume)
        return mss_clump_refine(context, made->clump, made->target, options);
    mss_status status = MSS_OK;
    if (!made->target && options->scale > 0) {
        const mss_transform scaling = {options->scale, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0}};
        status = mss_clump_transform(context, made->clump, &scaling);
    }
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
        status = mss_grid_read(context, readable(request->inputs[0]), &options, &made->target);
    options.start = start;
    if (status == MSS_OK)
        status = made->clump ? finish_given(context, &options, made)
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
    default:
        return "";
    }
}

static void summarise(const char *source, const particle *made, double dice) {
    const size_t count = mss_clump_count(made->clump);
    char fit[32] = "";
    if (made->target)
        snprintf(fit, sizeof fit, ", Dice %.4f", dice);
    say("%s: %zu sphere%s%s%s (%.2f s)", source, count, plural(count), fit,
        why_stopped(mss_clump_stop_reason(made->clump)), console_seconds());
}

outcome run_single(mss_context *context, const command_request *request) {
    path_uses paths = {0};
    outcome result = note_request_paths(&paths, request);
    if (result == DONE)
        result = refuse_path_conflicts(&paths);
    path_uses_free(&paths);
    TRY(result);

    const char *source = request->input_count ? request->inputs[0] : request->clump;
    char *stem = is_standard(source) ? NULL : file_stem(source);
    particle made = {.name = request->writing.name ? request->writing.name : stem};
    double dice = 0;
    mss_status status = make_clump(context, request, &made);
    if (status == MSS_OK && made.target && !request->quiet)
        status = mss_clump_dice(context, made.clump, made.target, &dice);
    if (status == MSS_OK)
        status = particle_write(context, request, &made, request->outputs, request->output_count);
    result = relay(context, status);
    if (result == DONE && !request->quiet)
        summarise(source, &made, dice);
    particle_free(&made);
    free(stem);
    return result;
}
