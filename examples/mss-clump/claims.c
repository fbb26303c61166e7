/* Finds outputs that would destroy an input or each other, or that have nowhere to go. */
#include "claims.h"

#include "system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct claim {
    char *path;
    bool written;
} claim;

static void add_claim(claims *paths, claim added) {
    paths->all = make_room(paths->all, paths->count, &paths->capacity, sizeof *paths->all);
    paths->all[paths->count++] = added;
}

void claim_input(claims *paths, const char *path) {
    if (path)
        add_claim(paths, (claim){canonical(readable(path)), false});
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

void claim_path(claims *paths, const char *path) {
    add_claim(paths,
              (claim){is_standard(path) ? text_of("standard output") : canonical(path), true});
}

outcome claim_output(claims *paths, const char *path, bool is_folder) {
    const file_kind kind = is_standard(path) ? MISSING : kind_of(path);
    if (kind != DEVICE)
        claim_path(paths, path);
    if (kind == FOLDER && !is_folder)
        return fail("%s: cannot write: it is a folder", path);
    return kind == MISSING && !is_standard(path) ? check_folder(path) : DONE;
}

outcome claim_request(claims *paths, const command_request *request) {
    for (size_t i = 0; i < request->input_count; i++)
        claim_input(paths, request->inputs[i]);
    claim_input(paths, request->start);
    claim_input(paths, request->clump);
    claim_input(paths, request->list);
    for (size_t i = 0; i < request->output_count; i++) {
        const output *wanted = &request->outputs[i];
        if (wanted->path)
            TRY(claim_output(paths, wanted->path, wanted->format == MSS_FORMAT_MERCURYDPM));
    }
    return DONE;
}

static int compare_claims(const void *first, const void *second) {
    const claim *a = first, *b = second;
    const int order = strcmp(a->path, b->path);
    return order ? order : a->written - b->written;
}

outcome claims_check(claims *paths) {
    if (paths->count)
        qsort(paths->all, paths->count, sizeof *paths->all, compare_claims);
    for (size_t i = 1; i < paths->count; i++) {
        const claim *before = &paths->all[i - 1], *here = &paths->all[i];
        if (here->written && strcmp(before->path, here->path) == 0)
            return before->written
                       ? refuse("two outputs would go to %s", here->path)
                       : refuse("%s is an input, and an output would replace it", here->path);
    }
    return DONE;
}

void claims_free(claims *paths) {
    for (size_t i = 0; i < paths->count; i++)
        free(paths->all[i].path);
    free(paths->all);
}
