/* Gathers particles from a scan, the command line, folders and a list. */
#include "batch/particle_list.h"

#include "support/system.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_LINE = 8192 };

static void add_entry(particle_list *particles, entry added) {
    particles->entries = make_room(particles->entries, particles->count, &particles->capacity,
                                   sizeof *particles->entries);
    particles->entries[particles->count++] = added;
}

static outcome add_grains(mss_context *context, const command_request *request,
                          particle_list *particles) {
    const char *path = request->inputs[0];
    const mss_status status =
        mss_scan_read(context, readable(path), &request->options, &particles->scan);
    if (status != MSS_OK)
        return relay(context, status);
    char *stem = is_standard(path) ? text_of("grain") : file_stem(path);
    for (size_t i = 0; i < mss_scan_count(particles->scan); i++) {
        mss_grain_info grain = {.size = sizeof grain};
        mss_scan_describe_grain(context, particles->scan, i, &grain);
        if (grain.voxels < request->min_voxels || (grain.on_border && request->skip_border))
            particles->skipped++;
        else
            add_entry(particles, (entry){.id = grain.label,
                                         .grain = i,
                                         .on_border = grain.on_border,
                                         .name = text_of("%s_%" PRId64, stem, grain.label)});
    }
    free(stem);
    if (particles->count)
        return DONE;
    return fail("%s: --min-voxels or --skip-border leaves none of its %zu grains", path,
                particles->skipped);
}

static void add_if_shape(const char *path, void *particles) {
    static const char *const extensions[] = {".stl", ".obj", ".ply",  ".off",
                                             ".npy", ".tif", ".tiff", ".raw"};
    const char *name = file_name(path), *dot = strrchr(name, '.');
    for (size_t i = 0; dot && *name != '.' && i < sizeof extensions / sizeof *extensions; i++)
        if (strcasecmp(dot, extensions[i]) == 0)
            add_entry(particles, (entry){.path = text_of("%s", path)});
}

static int compare_paths(const void *first, const void *second) {
    return strcmp(((const entry *)first)->path, ((const entry *)second)->path);
}

/* A folder with no shapes stays, to fail as any other bad input does. */
static void add_input(particle_list *particles, const char *path) {
    const size_t before = particles->count;
    visit_folder(path, add_if_shape, particles);
    if (particles->count == before)
        add_entry(particles, (entry){.path = text_of("%s", path)});
    qsort(particles->entries + before, particles->count - before, sizeof(entry), compare_paths);
}

static outcome add_lines(FILE *list, const char *path, particle_list *particles) {
    char line[MAX_LINE];
    for (size_t number = 1; fgets(line, sizeof line, list); number++) {
        if (!strchr(line, '\n') && !feof(list))
            return fail("%s: line %zu is not a path; a list is text with one path a line", path,
                        number);
        line[strcspn(line, "\r\n")] = '\0';
        const char *input = line + (strncmp(line, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
        if (input[strspn(input, " \t")] && *input != '#')
            add_input(particles, input);
    }
    return ferror(list) ? fail("%s: cannot read: %s", path, strerror(errno)) : DONE;
}

static outcome add_list(const char *path, particle_list *particles) {
    if (is_standard(path))
        return add_lines(stdin, path, particles);
    FILE *list = fopen(path, "r");
    if (!list)
        return fail("%s: cannot open: %s", path, strerror(errno));
    const outcome result = add_lines(list, path, particles);
    fclose(list);
    return result;
}

outcome particle_list_read(mss_context *context, const command_request *request,
                           particle_list *particles) {
    if (request->labels)
        return add_grains(context, request, particles);
    for (size_t i = 0; i < request->input_count; i++)
        add_input(particles, request->inputs[i]);
    if (request->list)
        TRY(add_list(request->list, particles));
    if (!particles->count)
        return fail("%s: the list names no input", request->list);
    for (size_t i = 0; i < particles->count; i++)
        particles->entries[i].id = (int64_t)i + 1;
    particle_list_name_files(particles);
    return DONE;
}

static void free_entry(entry *gone) {
    free(gone->path);
    free(gone->name);
}

/* Dealing the particles out in turn spreads large and small ones evenly. */
void particle_list_keep_shard(particle_list *particles, const command_request *request) {
    if (!request->shard_count)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < particles->count; i++)
        if (i % request->shard_count == request->shard - 1)
            particles->entries[kept++] = particles->entries[i];
        else
            free_entry(&particles->entries[i]);
    particles->count = kept;
}

void particle_list_free(particle_list *particles) {
    for (size_t i = 0; i < particles->count; i++)
        free_entry(&particles->entries[i]);
    free(particles->entries);
    mss_scan_free(particles->scan);
}
