/* Settles the outputs, and checks them against the rest of the request. */
#include "arguments/request.h"
#include "support/console.h"
#include "support/system.h"

static outcome check_output(const command_request *request, const output *wanted) {
    const mss_format format = wanted->format;
    const mss_format_info *info = &wanted->info;
    if (request->sweep && format != MSS_FORMAT_CSV && format != MSS_FORMAT_SVG)
        return refuse("--sweep writes a table or charts, so its outputs are csv or svg");
    if (request->plane_count &&
        (wanted->kind == FIELD_FILE || format == MSS_FORMAT_REPORT || format == MSS_FORMAT_SVG))
        return refuse(
            "--cut writes its fragments as a packing, which has no report, proof sheet or field");
    if (!request->input_count && !request->list &&
        (wanted->kind == FIELD_FILE || info->needs_target))
        return refuse("a report or a field needs an input, the shape that the clump stands for");
    if (wanted->quantity == MSS_QUANTITY_MASKED_RESIDUAL &&
        request->options.rule != MSS_RULE_MASKED)
        return refuse("the masked field needs --rule masked");
    if (request->writing.frame == MSS_FRAME_INPUT && info->centred && !info->holds_many)
        return refuse("the %s format cannot be in the input frame, as its reader takes the origin "
                      "for the centre of mass",
                      mss_format_name(format));
    if (wanted->kind == CLUMP_FILE && request->batch && !request->scan)
        return refuse("give -o or --output-dir, not both; -f chooses the formats in the folder");
    return DONE;
}

outcome request_pair_outputs(mss_context *context, command_request *request) {
    TRY(settle_outputs(context, &request->outputs, request->folder,
                       request->summary && is_standard(request->summary)));
    bool has_time_step = false;
    for (size_t i = 0; i < request->outputs.count; i++) {
        const output *wanted = &request->outputs.all[i];
        TRY(check_output(request, wanted));
        has_time_step |= wanted->format == (request->sweep ? MSS_FORMAT_CSV : MSS_FORMAT_REPORT);
    }
    return request->writing.youngs_modulus > 0 && !has_time_step
               ? refuse("--youngs-modulus needs a report, or the table of a sweep, to give the "
                        "time step in")
               : DONE;
}

outcome note_request_paths(path_uses *paths, const command_request *request) {
    for (size_t i = 0; i < request->input_count && !request->shape; i++)
        note_input(paths, request->inputs[i]);
    note_input(paths, request->start);
    note_input(paths, request->clump);
    note_input(paths, request->list);
    return note_outputs(paths, &request->outputs);
}
