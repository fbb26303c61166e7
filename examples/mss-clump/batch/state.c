/* Keeps and finds the records of finished particles. */
#include "batch/state.h"

#include "batch/digest.h"
#include "support/buffer.h"
#include "support/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char first_line[] = "mss-clump state 1\n";

static int compare_keys(const void *first, const void *second) {
    const record *a = *(record *const *)first, *b = *(record *const *)second;
    return (a->key > b->key) - (a->key < b->key);
}

bool state_load(state *done, const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return true;
    char line[sizeof first_line];
    const bool known = fgets(line, sizeof line, file) && strcmp(line, first_line) == 0;
    for (record *next; known && (next = record_read(file));) {
        done->earlier = make_room(done->earlier, done->count, &done->capacity, sizeof(record *));
        done->earlier[done->count++] = next;
        done->has_earlier |= !next->is_current;
    }
    fclose(file);
    return known;
}

void state_sort(state *done) {
    if (done->count)
        qsort(done->earlier, done->count, sizeof(record *), compare_keys);
}

const record *state_find(const state *done, uint64_t key) {
    const record *wanted = &(record){.key = key};
    record *const *found =
        done->count ? bsearch(&wanted, done->earlier, done->count, sizeof(record *), compare_keys)
                    : NULL;
    return found ? *found : NULL;
}

static bool is_reusable(const record *result) {
    return result->status == MSS_OK && result->key != NO_DIGEST && result->files != NO_DIGEST;
}

static outcome save(mss_context *context, const char *path, record *const *results, size_t count) {
    buffer bytes = {0};
    buffer_print(&bytes, "%s", first_line);
    for (size_t i = 0; i < count; i++)
        if (is_reusable(results[i]))
            buffer_append(&bytes, results[i], (size_t)results[i]->size);
    return buffer_save(context, &bytes, path);
}

outcome state_begin(mss_context *context, state *done, const char *path) {
    TRY(save(context, path, done->earlier, done->count));
    done->journal = fopen(path, "ab");
    return done->journal ? DONE : fail("%s: cannot write: %s", path, strerror(errno));
}

/* A failure here loses only the chance to resume, and shows when the file is finished. */
void state_append(const state *done, const record *result) {
    if (done->journal && !result->resumed && is_reusable(result)) {
        fwrite(result, (size_t)result->size, 1, done->journal);
        fflush(done->journal);
    }
}

static void close_journal(state *done) {
    if (done->journal)
        fclose(done->journal);
    done->journal = NULL;
}

outcome state_finish(mss_context *context, state *done, const char *path, record *const *results,
                     size_t count) {
    close_journal(done);
    if (results)
        return save(context, path, results, count);
    remove(path);
    return DONE;
}

void state_free(state *done) {
    close_journal(done);
    for (size_t i = 0; i < done->count; i++)
        free(done->earlier[i]);
    free(done->earlier);
}
