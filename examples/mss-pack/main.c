/* mss-pack packs clumps into a specimen. It uses the public header alone. */
#include "request.h"
#include "support/parser.h"
#include "support/system.h"
#include "templates.h"

#include <string.h>

const char command_name[] = "mss-pack";

typedef struct job {
    template_list templates;
    mss_sieve *sieves;
    size_t sieve_count;
    mss_grid *inside;
    path_uses paths;
    mss_specimen *specimen;
} job;

/* What is no file, and has a colon, is a shape by name. */
static mss_status read_container(mss_context *context, const char *path, const mss_options *options,
                                 mss_grid **inside) {
    if (kind_of(path) == FOLDER)
        return mss_grid_read_slices(context, &path, 1, options, inside);
    if (kind_of(path) != MISSING || !strchr(path, ':') || strpbrk(path, "/\\"))
        return mss_grid_read(context, readable(path), options, inside);
    mss_mesh *mesh;
    mss_status status = mss_mesh_from_shape(context, path, NULL, 0, NULL, &mesh);
    if (status == MSS_OK)
        status = mss_grid_from_mesh(context, mesh, options, inside);
    mss_mesh_free(mesh);
    return status;
}

/* Bonds change which second files are written. */
static void settle_companions(pack_request *request, const template_list *templates) {
    bool is_bonded = request->options.bond_gap > 0;
    for (size_t i = 0; i < templates->count; i++)
        is_bonded |= mss_clump_bond_count(templates->all[i]) > 0;
    for (output *file = request->outputs.all;
         is_bonded && file < request->outputs.all + request->outputs.count; file++)
        file->info.companion =
            file->format == MSS_FORMAT_CSV && !is_standard(file->path) ? BOND_TABLE : "";
}

static outcome read_inputs(mss_context *context, pack_request *request, job *work) {
    for (size_t i = 0; i < request->input_count; i++)
        TRY(read_templates(context, request->inputs[i], &work->templates, &work->paths));
    if (request->shares.count && request->shares.count != work->templates.count)
        return refuse("--shares has %zu number%s, for %zu template%s", request->shares.count,
                      plural(request->shares.count), work->templates.count,
                      plural(work->templates.count));
    note_input(&work->paths, request->grading);
    note_input(&work->paths, request->inside);
    settle_companions(request, &work->templates);
    TRY(note_outputs(&work->paths, &request->outputs));
    TRY(refuse_path_conflicts(&work->paths));
    mss_status status = MSS_OK;
    if (request->grading)
        status =
            mss_sieves_read(context, readable(request->grading), &work->sieves, &work->sieve_count);
    if (status == MSS_OK && request->inside)
        status = read_container(context, request->inside, &request->reading, &work->inside);
    return status == MSS_OK ? DONE : relay(context, status);
}

static mss_status write_output(mss_context *context, const pack_request *request,
                               const mss_specimen *specimen, const output *file) {
    const mss_write_options options = {sizeof options, file->format, .name = request->name};
    const bool prints = is_standard(file->path);
    console_clear();
    if (file->kind == POSES_FILE) /* Unlike /dev/stdout, this name works on Windows too. */
        return mss_specimen_write_poses(context, specimen, prints ? "/dev/fd/1" : file->path);
    return prints ? mss_specimen_write_stream(context, specimen, &options, stdout)
                  : mss_specimen_write(context, specimen, &options, file->path);
}

static void summarise(const mss_specimen_info *info) {
    char grains[32] = "", bonds[80] = "", curve[64] = "";
    if (info->sieve_count)
        snprintf(curve, sizeof curve, ", sieve curve within %.2f points", info->grading_error);
    if (info->sphere_density == 0)
        snprintf(grains, sizeof grains, "%zu grain%s, ", info->grains, plural(info->grains));
    if (info->pieces)
        snprintf(bonds, sizeof bonds, ", %.2f bonds a sphere, %zu piece%s",
                 2 * (double)info->bonds / (double)info->spheres, info->pieces,
                 plural(info->pieces));
    say("%s%zu sphere%s, in %g x %g x %g: solid fraction %.4f%s%s%s%s (%.2f s)", grains,
        info->spheres, plural(info->spheres), info->box[0], info->box[1], info->box[2],
        info->solid_fraction, bonds, curve, info->unmet ? ", unmet: " : "",
        names_of_goals(info->unmet).text, console_seconds());
}

static outcome pack(mss_context *context, pack_request *request, job *work) {
    use_binary_output();
    TRY(read_inputs(context, request, work));
    mss_specimen_options options = request->options;
    options.inside = work->inside, options.shares = request->shares.all;
    options.sieves = work->sieves, options.sieve_count = work->sieve_count;
    mss_specimen_info info = {.size = sizeof info};
    mss_status status = mss_specimen_create(context, (const mss_clump *const *)work->templates.all,
                                            work->templates.count, &options, &work->specimen);
    if (status == MSS_OK)
        status = mss_specimen_describe(context, work->specimen, &info);
    for (size_t i = 0; i < request->outputs.count && status == MSS_OK; i++)
        status = write_output(context, request, work->specimen, &request->outputs.all[i]);
    TRY(relay(context, status));
    if (!request->quiet)
        summarise(&info);
    return DONE;
}

int main(int argc, char **argv) {
    mss_context *context = mss_context_create();
    if (!context)
        return fail("out of memory");
    pack_request request;
    job work = {.specimen = NULL};
    outcome result = request_parse(context, argc, argv, &request);
    if (result == DONE && (request.help || request.version)) {
        result = print_help_or_version(request.help ? print_help : NULL);
    } else if (result == DONE) {
        console_watch(context, request.quiet);
        result = pack(context, &request, &work);
    }
    mss_specimen_free(work.specimen);
    mss_grid_free(work.inside);
    mss_memory_free(work.sieves);
    template_list_free(&work.templates);
    path_uses_free(&work.paths);
    request_free(&request);
    mss_context_free(context);
    return (int)result;
}
