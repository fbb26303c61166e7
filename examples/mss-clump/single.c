/* A run with one particle. */

#include "command.h"
#include "particle.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>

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
    return status == MSS_OK && made->target
               ? mss_clump_set_target(context, made->clump, made->target, NULL)
               : status;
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
    if (status == MSS_OK && request->sweep)
        status = mss_sweep_create(context, made->target, request->sweep, request->sweep_count,
                                  &options, &made->sweep);
    else if (status == MSS_OK)
        status = made->clump ? finish_given(context, request, made)
                             : mss_clump_from_grid(context, made->target, &options, &made->clump);
    mss_clump_free(start);
    return status;
}

static const char *why_stopped(mss_stop stop) {
    static const char *const reasons[] = {
        [MSS_STOP_NONE] = "",
        [MSS_STOP_SPHERES] = ", stopped at the sphere count",
        [MSS_STOP_DICE] = ", stopped at the Dice goal",
        [MSS_STOP_MIN_RADIUS] = ", stopped at the minimum radius",
        [MSS_STOP_EXHAUSTED] = ", stopped with no useful sphere left",
        [MSS_STOP_MASS] = ", stopped at the volume or inertia goal",
        [MSS_STOP_CONTACT] = ", stopped at the contact goal",
        [MSS_STOP_OUT_OF_REACH] = ", stopped with the goal out of reach"};
    return stop < sizeof reasons / sizeof *reasons ? reasons[stop] : "";
}

typedef struct symmetry_note {
    char text[128];
} symmetry_note;

static symmetry_note note_of_symmetry(const mss_symmetry_info *info) {
    symmetry_note note = {""};
    const bool has_none = strcmp(info->target_group, "C1") == 0,
               is_whole = strcmp(info->target_group, info->clump_group) == 0;
    if (info->free_dice > 0)
        snprintf(note.text, sizeof note.text, " on the axis (%.4f without)", info->free_dice);
    else if (has_none)
        snprintf(note.text, sizeof note.text, ", no symmetry in the shape");
    else if (*info->target_group)
        snprintf(note.text, sizeof note.text,
                 is_whole ? ", symmetry %s" : ", symmetry %s (the shape has %s)", info->clump_group,
                 info->target_group);
    return note;
}

static void summarise(mss_context *context, const command_request *request, const char *source,
                      const particle *made, double dice, const mss_symmetry_info *symmetry) {
    const size_t count = mss_clump_count(made->clump);
    mss_grid_info shape = {.size = sizeof shape};
    char fit[32] = "";
    volume_note voxels = {""};
    if (made->target && mss_grid_describe(context, made->target, &shape) == MSS_OK) {
        snprintf(fit, sizeof fit, ", Dice %.4f", dice);
        voxels = note_of_volume(&shape, &request->options);
    }
    const goal_names unmet = names_of_goals(mss_clump_unmet(made->clump));
    say("%s: %zu %s%s%s%s%s%s%s%s (%.2f s)", source, count,
        mss_clump_is_planar(made->clump) ? "disc" : "sphere", plural(count), fit,
        note_of_symmetry(symmetry).text, why_stopped(mss_clump_stop_reason(made->clump)),
        voxels.text, *unmet.text ? ", unmet: " : "", unmet.text, console_seconds());
}

outcome run_single(mss_context *context, const command_request *request) {
    const char *source = request->input_count ? request->inputs[0] : request->clump;
    char *stem = is_standard(source) ? NULL
                 : request->shape    ? text_of("%s", source)
                                     : file_stem(source);
    particle made = {.name = request->writing.name ? request->writing.name : stem};
    double dice = 0;
    mss_symmetry_info symmetry = {.size = sizeof symmetry};
    mss_status status = make_clump(context, request, &made);
    const bool is_summarised = made.target && made.clump && !request->quiet;
    if (status == MSS_OK && is_summarised)
        status = mss_clump_dice(context, made.clump, made.target, &dice);
    if (status == MSS_OK && is_summarised && (request->shape || request_is_symmetric(request)))
        status = mss_clump_symmetry(context, made.clump, made.target, &symmetry);
    if (status == MSS_OK)
        status =
            particle_write(context, request, &made, request->outputs.all, request->outputs.count);
    const outcome result = relay(context, status);
    if (result == DONE && !request->quiet && made.sweep)
        say("%s: %zu count%s swept (%.2f s)", source, mss_sweep_count(made.sweep),
            plural(mss_sweep_count(made.sweep)), console_seconds());
    else if (result == DONE && !request->quiet)
        summarise(context, request, source, &made, dice, &symmetry);
    particle_free(&made);
    free(stem);
    return result;
}
