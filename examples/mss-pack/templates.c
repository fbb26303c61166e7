/* Finds the templates in a folder, such as one that a batch of mss-clump wrote, and reads them. */
#include "templates.h"

#include "support/system.h"

#include <stdlib.h>
#include <string.h>

/* A grain may be there in several formats. The first of these is taken, as it tells most. */
static const char *const extensions[] = {".json",  ".mol",  ".multisphere", ".yade", ".clu",
                                         ".p3dat", ".data", ".csv",         ".vtk",  ".vtp"};
enum { EXTENSIONS = sizeof extensions / sizeof *extensions };

typedef struct candidate {
    char *path, *stem;
    int rank; /* Of its extension. */
} candidate;

typedef struct candidates {
    candidate *all;
    size_t count, capacity;
} candidates;

/* A report has the extension of a clump's own JSON, but a count of spheres and not a list. */
static bool is_report(const char *path) {
    FILE *file = has_extension(path, ".json") ? fopen(path, "rb") : NULL;
    char head[4096] = "";
    if (file) {
        head[fread(head, 1, sizeof head - 1, file)] = '\0';
        fclose(file);
    }
    const char *key = strstr(head, "\n  \"spheres\": ");
    return key && strchr(key, ':')[2] != '[';
}

/* A batch names a further file of one extension for its format, as in grain.dem-engine.csv. */
static void consider(const char *path, void *user) {
    candidates *found = user;
    char *stem = file_stem(path);
    int rank = 0;
    while (rank < EXTENSIONS && !has_extension(path, extensions[rank]))
        rank++;
    if (rank == EXTENSIONS || *file_name(path) == '.' || kind_of(path) != REGULAR ||
        strcmp(stem, "summary") == 0 || has_ends(stem, "summary.", "") ||
        has_ends(file_name(path), "", BOND_TABLE) || is_report(path)) {
        free(stem);
        return;
    }
    if (has_extension(stem, ".dem-engine"))
        *strrchr(stem, '.') = '\0', rank = EXTENSIONS;
    found->all = make_room(found->all, found->count, &found->capacity, sizeof *found->all);
    found->all[found->count++] = (candidate){text_of("%s", path), stem, rank};
}

static int by_name(const void *first, const void *second) {
    const candidate *a = first, *b = second;
    const int order = strcmp(a->stem, b->stem);
    return order ? order : a->rank != b->rank ? a->rank - b->rank : strcmp(a->path, b->path);
}

static void add_template(template_list *templates, mss_clump *clump) {
    templates->all =
        make_room(templates->all, templates->count, &templates->capacity, sizeof(mss_clump *));
    templates->all[templates->count++] = clump;
}

/* A file that is not one clump may be many. If it is neither, the second reader says why. */
static outcome read_file(mss_context *context, const char *path, template_list *templates,
                         path_uses *paths) {
    note_input(paths, path);
    mss_clump *clump;
    mss_status status = mss_clump_read(context, readable(path), &clump);
    if (status == MSS_OK)
        add_template(templates, clump);
    if (status != MSS_ERROR_FORMAT || !is_replaceable(path))
        return status == MSS_OK ? DONE : relay(context, status);
    mss_packing *many;
    status = mss_packing_read(context, path, &many);
    for (size_t i = 0; status == MSS_OK && i < mss_packing_count(many); i++)
        if ((status = mss_clump_copy(context, mss_packing_clump(many, i), &clump)) == MSS_OK)
            add_template(templates, clump);
    mss_packing_free(many);
    return status == MSS_OK ? DONE : relay(context, status);
}

outcome read_templates(mss_context *context, const char *path, template_list *templates,
                       path_uses *paths) {
    if (kind_of(path) != FOLDER)
        return read_file(context, path, templates, paths);
    candidates found = {.count = 0};
    visit_folder(path, consider, &found);
    if (!found.count)
        return fail("%s: the folder holds no clump file; make some with mss-clump --output-dir",
                    path);
    qsort(found.all, found.count, sizeof *found.all, by_name);
    outcome result = DONE;
    for (size_t i = 0; i < found.count && result == DONE; i++)
        if (i == 0 || strcmp(found.all[i].stem, found.all[i - 1].stem) != 0)
            result = read_file(context, found.all[i].path, templates, paths);
    for (size_t i = 0; i < found.count; i++) {
        free(found.all[i].path);
        free(found.all[i].stem);
    }
    free(found.all);
    return result;
}

void template_list_free(template_list *templates) {
    for (size_t i = 0; i < templates->count; i++)
        mss_clump_free(templates->all[i]);
    free(templates->all);
}
