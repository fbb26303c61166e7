/* Keeps and finds the records of finished particles. */
#include "batch/state.h"

#include "batch/digest.h"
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

static void put_record(FILE *file, const record *result) {
    if (result->status == MSS_OK && result->key != NO_DIGEST && result->files != NO_DIGEST)
        fwrite(result, (size_t)result->size, 1, file);
}

static outcome save(const char *path, record *const *results, size_t count) {
    replacement next;
    TRY(replacement_open(&next, path));
    fputs(first_line, next.file);
    for (size_t i = 0; i < count; i++)
        put_record(next.file, results[i]);
    return replacement_close(&next);
}

outcome state_begin(state *done, const char *path) {
    TRY(save(path, done->earlier, done->count));
    done->journal = fopen(path, "ab");
    return done->journal ? DONE : fail("%s: cannot write: %s", path, strerror(errno));
}

/* A failure here loses only the chance to resume, and shows when the file is finished. */
void state_append(const state *done, const record *result) {
    if (done->journal && !result->resumed) {
        put_record(done->journal, result);
        fflush(done->journal);
    }
}

static void close_journal(state *done) {
    if (done->journal)
        fclose(done->journal);
    done->journal = NULL;
}

outcome state_finish(state *done, const char *path, record *const *results, size_t count) {
    close_journal(done);
    if (results)
        return save(path, results, count);
    remove(path);
    return DONE;
}

void state_free(state *done) {
    close_journal(done);
    for (size_t i = 0; i < done->count; i++)
        free(done->earlier[i]);
    free(done->earlier);
}
