/* Every option, the help, and what makes no sense together. The manual page must say the same. */
#include "request.h"

#include "support/parser.h"
#include "support/system.h"
#include "support/volume_options.h"

#include <stdlib.h>
#include <string.h>

#define PACKING_FORMATS "csv, lammps-data, yade, pfc, esys, ls-dyna, vtk, vtp, svg or report"

static bool scan_lengths(const char *text, double *lengths, int count) {
    for (int i = 0; i < count; i++)
        if (!scan_real(&text, i + 1 < count ? ',' : '\0', &lengths[i]) || lengths[i] <= 0)
            return false;
    return true;
}

static const char *read_box(const char *text, void *place) {
    return scan_lengths(text, place, 3) ? NULL : "three positive numbers, as in 20,20,40";
}

static const char *read_cylinder(const char *text, void *place) {
    return scan_lengths(text, place, 2) ? NULL : "a diameter and a height, as in 50,100";
}

static const char *read_radii(const char *text, void *place) {
    double *radii = place;
    return scan_lengths(text, radii, 2) && radii[0] <= radii[1]
               ? NULL
               : "two positive radii, the smaller first, as in 0.8,1.2";
}

static const char *read_fraction(const char *text, void *place) {
    mss_specimen_options *options = place;
    options->densest = strcmp(text, "max") == 0;
    options->solid_fraction = 0;
    return options->densest ||
                   (!read_positive(text, &options->solid_fraction) && options->solid_fraction < 1)
               ? NULL
               : "a number above 0 and below 1, or max";
}

static const char *read_gap(const char *text, void *place) {
    return !read_positive(text, place) && *(double *)place <= 1
               ? NULL
               : "a share of the smaller radius, above 0 and at most 1, as in 0.1";
}

static const char *read_shares(const char *text, void *place) {
    number_list *shares = place;
    free(shares->all);
    *shares = (number_list){allocate(strlen(text) + 1, sizeof *shares->all), 0};
    double sum = 0;
    for (char end = ','; end; sum += shares->all[shares->count++]) {
        end = strchr(text, ',') ? ',' : '\0';
        if (!scan_real(&text, end, &shares->all[shares->count]) || shares->all[shares->count] < 0)
            return "numbers of 0 or more, as in 3,1,1";
    }
    return sum > 0 ? NULL : "at least one share above 0";
}

static const char *read_seed(const char *text, void *place) {
    size_t seed;
    const bool is_good = scan_whole(&text, '\0', 0, SIZE_MAX, &seed);
    *(uint64_t *)place = seed;
    return is_good ? NULL : "a whole number of 0 or more";
}

static const char *read_packing_format(const char *text, void *place) {
    return read_format(text, place) ? PACKING_FORMATS : NULL;
}

static const char *read_poses(const char *text, void *place) {
    return add_output(place, (output){.kind = POSES_FILE, .path = text});
}

#define AT(field) offsetof(pack_request, field)

static const option option_table[] = {
    {.help = "Container"},
    {0, "box", "X,Y,Z", read_box, AT(options.box), 0, "From the origin to this corner."},
    {0, "periodic", NULL, read_flag, AT(options.periodic), 0,
     "The box has no walls. Each grain is written whole, with its centroid inside."},
    {0, "cylinder", "D,H", read_cylinder, AT(options.cylinder), 0, "About the z axis, from z = 0."},
    {0, "inside", "SHAPE", read_path, AT(inside), 0,
     "A mesh, a volume or a shape by name, as mss-clump reads them, where it lies."},

    {.help = "A volume as the container"},
    VOLUME_OPTIONS(AT(reading), 0),

    {.help = "Grains"},
    {0, "spheres", "RMIN,RMAX", read_radii, AT(options.radii), 0,
     "Single spheres in place of templates, uniform in radius."},
    {0, "grading", "FILE", read_path, AT(grading), 0,
     "A sieve curve: size, and percent by mass passing. Templates are scaled to follow it by their "
     "sieve size. Without it they keep their size."},
    {0, "shares", "A,B,...", read_shares, AT(shares), 0,
     "Each template's share of the mass. Default: equal."},
    {0, "solid-fraction", "F|max", read_fraction, AT(options), 0,
     "The grains' true volume over the container's. Default: max, unless --count is given."},
    {0, "count", "N", read_count, AT(options.count), 0,
     "So many grains. With --solid-fraction, a box or cylinder keeps its proportions and takes the "
     "size that they imply."},
    {0, "bonds", "GAP", read_gap, AT(options.bond_gap), 0,
     "Bond spheres whose surfaces are closer than this share of the smaller radius. With "
     "--spheres, they become one body with the container's mass. With templates, each grain is "
     "bonded within itself."},
    {0, "seed", "N", read_seed, AT(options.seed), 0, "Each gives another specimen. Default: 1."},
    {0, "scale", "S", read_positive, AT(options.scale), 0,
     "Multiply all input lengths by S to get output units: the templates', the container's and the "
     "sieves'. Default: 1."},
    {0, "density", "RHO", read_positive, AT(options.density), 0,
     "In output units. Default: what each template's file states, or 1."},

    {.help = "Output"},
    {'o', "output", "FILE", read_output, AT(outputs), 0,
     "Write the specimen; may be repeated. Default: -, standard output."},
    {'f', "format", "NAME", read_packing_format, AT(outputs), 0,
     "The format of the output next to it: " PACKING_FORMATS
     ". Default: by the extension, or csv."},
    {0, "poses", "FILE", read_poses, AT(outputs), 0,
     "Write each grain's template, scale, centroid and quaternion as CSV."},
    {0, "report", "FILE", read_report, AT(outputs), 0,
     "Write the solid fraction, contacts, bonds, grading, unmet goals and warnings as JSON."},
    {0, "name", "TEXT", read_text, AT(name), 0, "The name in titles and comments."},

    {.help = "Running"},
    {'j', "threads", "N", read_threads, AT(threads), 0, "Default: 0, all cores."},
    {0, "max-memory", "BYTES", read_bytes, AT(max_memory), 0,
     "Refuse a specimen that needs more, as in 500M or 8G. Default: what the process can have."},
    {'q', "quiet", NULL, read_flag, AT(quiet), 0, "Print only warnings and errors."},
    {'h', "help", NULL, read_flag, AT(help), 0, "Print the options."},
    {0, "version", NULL, read_flag, AT(version), 0, "Print the version."},
    {0},
};

void print_help(void) {
    puts("Usage: mss-pack [CLUMP...] (--box X,Y,Z | --cylinder D,H | --inside SHAPE)\n"
         "                [OPTIONS] -o FILE\n\n"
         "Packs copies of clumps into a container, with no overlap. A CLUMP is a file of\n"
         "one or many clumps, as mss-clump writes them, or a folder of such files.\n\n"
         "  mss-pack clumps --grading sieves.csv --cylinder 50,20 --solid-fraction 0.55 \\\n"
         "      --scale 0.001 --density 2650 -o specimen.data -o specimen.svg\n"
         "  mss-pack grain.mol --box 1,1,1 --periodic --count 5000 \\\n"
         "      --solid-fraction max -o cell.data\n"
         "  mss-pack --spheres 0.8,1.2 --inside hopper.stl -o spheres.csv\n"
         "  mss-pack --inside grain.stl --spheres 0.08,0.12 --bonds 0.1 --density 2650 \\\n"
         "      -o grain.data");
    print_options(option_table);
}

static bool reads_a_volume(const parser *line) {
    for (size_t i = 0; option_table[i].help; i++)
        if (line->given[i] && option_table[i].offset - AT(reading) < sizeof(mss_options))
            return true;
    return false;
}

static const char *find_conflict(const parser *line) {
    const pack_request *request = line->request;
    const mss_specimen_options *options = &request->options;
    const bool has_spheres = was_given(line, "spheres");
    if (has_spheres == (request->input_count > 0))
        return has_spheres ? "--spheres takes the place of templates; give one or the other"
                           : "give the templates, as clump files or a folder of them, or --spheres";
    if (was_given(line, "box") + was_given(line, "cylinder") + was_given(line, "inside") != 1)
        return "give one container: --box, --cylinder or --inside";
    if (options->periodic && !was_given(line, "box"))
        return "--periodic needs --box";
    if (request->inside && options->count && was_given(line, "solid-fraction"))
        return "the shape of --inside keeps its size; give --count or --solid-fraction, not both";
    if (has_spheres && request->shares.count)
        return "--shares are of templates, and do not go with --spheres";
    if (request->grading && options->radii[0] != options->radii[1])
        return "--spheres and --grading both set the sizes; for spheres that follow the curve, "
               "give --spheres 1,1";
    if (!request->inside && reads_a_volume(line))
        return "the options for a volume need --inside";
    return find_volume_conflict(line, &request->reading);
}

outcome request_parse(mss_context *context, int argc, char **argv, pack_request *request) {
    /* A mesh's voxels are not used, and the option to refine makes them few. */
    *request = (pack_request){.options = {.size = sizeof request->options, .seed = 1},
                              .reading = {.size = sizeof request->reading, .refine = 1}};
    request->inputs = allocate((size_t)argc + 1, sizeof *request->inputs);
    request->outputs.all = allocate((size_t)argc + 1, sizeof *request->outputs.all);
    parser line = {option_table, request, .next = argv + (argc > 0)};
    TRY(take_arguments(&line, request->inputs, &request->input_count));
    if (request->help || request->version)
        return DONE;
    const char *conflict = find_conflict(&line);
    if (conflict)
        return refuse("%s", conflict);

    const output_list *outputs = &request->outputs;
    bool prints_poses = false;
    for (const output *file = outputs->all; file < outputs->all + outputs->count; file++)
        prints_poses |= file->kind == POSES_FILE && is_standard(file->path);
    TRY(settle_outputs(context, &request->outputs, false, prints_poses));
    for (const output *file = outputs->all; file < outputs->all + outputs->count; file++)
        if (file->format && !file->info.holds_many)
            return refuse("the %s format holds one clump; a specimen takes " PACKING_FORMATS,
                          file->info.name);
        else if (request->options.periodic &&
                 (file->format == MSS_FORMAT_ESYS || file->format == MSS_FORMAT_LS_DYNA))
            return refuse("the %s format cannot hold a specimen that is --periodic",
                          file->info.name);

    mss_context_name_remedy(context, MSS_REMEDY_MATCH_PACKING, "mss-clump --match-packing");
    mss_context_name_remedy(context, MSS_REMEDY_FILL_CAVITIES, "--fill-cavities");
    mss_context_name_remedy(context, MSS_REMEDY_INVERT, "--invert");
    mss_context_name_remedy(context, MSS_REMEDY_AXES, "--axes zyx");
    mss_context_name_remedy(context, MSS_REMEDY_ARRAY_NAME, "--array");
    mss_context_set_limit(context, MSS_LIMIT_MEMORY, request->max_memory);
    return mss_context_set_threads(context, request->threads) == MSS_OK
               ? DONE
               : refuse("%s", mss_context_error(context));
}

void request_free(pack_request *request) {
    free(request->inputs);
    free(request->outputs.all);
    free(request->shares.all);
}
