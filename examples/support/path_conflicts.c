/* Finds outputs that would destroy an input or each other, or that have nowhere to go. */
#include "support/path_conflicts.h"

#include "support/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct path_use {
    char *path;
    bool written;
} path_use;

static void add_use(path_uses *paths, path_use added) {
    paths->all = make_room(paths->all, paths->count, &paths->capacity, sizeof *paths->all);
    paths->all[paths->count++] = added;
}

void note_input(path_uses *paths, const char *path) {
    if (path)
        add_use(paths, (path_use){canonical(readable(path)), false});
}

static outcome check_folder(const char *path) {
    char *folder = folder_of(path);
    outcome result = DONE;
    if (kind_of(folder) != FOLDER)
        result = fail("%s: cannot write: there is no folder %s", path, folder);
    else if (access(folder, W_OK) != 0)
        result = fail("%s: cannot write in that folder: %s", path, strerror(errno));
    free(folder);
    return result;
}

void note_output(path_uses *paths, const char *path) {
    add_use(paths,
            (path_use){is_standard(path) ? text_of("standard output") : canonical(path), true});
}

outcome note_writable_output(path_uses *paths, const char *path, bool is_folder) {
    const file_kind kind = is_standard(path) ? MISSING : kind_of(path);
    if (kind != DEVICE)
        note_output(paths, path);
    if (kind == FOLDER && !is_folder)
        return fail("%s: cannot write: it is a folder", path);
    return kind == MISSING && !is_standard(path) ? check_folder(path) : DONE;
}

outcome note_outputs(path_uses *paths, const output_list *outputs) {
    for (const output *wanted = outputs->all; wanted < outputs->all + outputs->count; wanted++) {
        if (!wanted->path)
            continue;
        char *companion = companion_of(wanted->path, &wanted->info);
        if (companion)
            note_output(paths, companion);
        free(companion);
        TRY(note_writable_output(paths, wanted->path, wanted->format && !*wanted->info.extension));
    }
    return DONE;
}

static int compare_uses(const void *first, const void *second) {
    const path_use *a = first, *b = second;
    const int order = strcmp(a->path, b->path);
    return order ? order : a->written - b->written;
}

outcome refuse_path_conflicts(path_uses *paths) {
    if (paths->count)
        qsort(paths->all, paths->count, sizeof *paths->all, compare_uses);
    for (size_t i = 1; i < paths->count; i++) {
        const path_use *before = &paths->all[i - 1], *here = &paths->all[i];
        if (here->written && strcmp(before->path, here->path) == 0)
            return before->written
                       ? refuse("two outputs would go to %s", here->path)
                       : refuse("%s is an input, and an output would replace it", here->path);
    }
    return DONE;
}

void path_uses_free(path_uses *paths) {
    for (size_t i = 0; i < paths->count; i++)
        free(paths->all[i].path);
    free(paths->all);
}
