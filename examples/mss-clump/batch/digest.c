/* Digests bytes, files and folders. */
#include "batch/digest.h"

#include "support/system.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { BLOCK = 1 << 15, PIECE = 1 << 24 };

/* One to one in each argument, so that a change to one word always shows. */
static uint64_t mix(uint64_t digest, uint64_t word) {
    digest = (digest ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return digest ^ digest >> 29;
}

uint64_t digest_bytes(uint64_t digest, const void *data, size_t size) {
    if (digest == NO_DIGEST)
        return NO_DIGEST;
    const char *bytes = data;
    uint64_t word, rest = 0;
    for (size_t i = 0; i + sizeof word <= size; i += sizeof word) {
        memcpy(&word, bytes + i, sizeof word);
        digest = mix(digest, word);
    }
    memcpy(&rest, bytes + size - size % sizeof word, size % sizeof word);
    digest = mix(mix(digest, rest), ~(uint64_t)size);
    return digest + (digest == NO_DIGEST);
}

uint64_t digest_text(uint64_t digest, const char *text) {
    return digest_bytes(digest, text, strlen(text));
}

/* At most `blocks` blocks, from `offset` on. */
static uint64_t digest_part(uint64_t digest, const char *path, off_t offset, size_t blocks) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return NO_DIGEST;
    char block[BLOCK];
    const bool found = fseeko(file, offset, SEEK_SET) == 0;
    for (size_t size; found && blocks-- && (size = fread(block, 1, BLOCK, file));)
        digest = digest_bytes(digest, block, size);
    const bool good = found && !ferror(file);
    fclose(file);
    return good ? digest : NO_DIGEST;
}

static void add_entry(const char *path, void *sum) {
    if (*file_name(path) != '.')
        *(uint64_t *)sum += digest_path(digest_text(1, file_name(path)), path);
}

uint64_t digest_path(uint64_t digest, const char *path) {
    const file_kind kind = kind_of(path);
    if (kind != FOLDER)
        return kind == REGULAR ? digest_part(digest, path, 0, SIZE_MAX) : NO_DIGEST;
    uint64_t sum = 0;
    visit_folder(path, add_entry, &sum);
    return digest_bytes(digest, &sum, sizeof sum);
}

typedef struct large_file {
    const char *path;
    uint64_t *pieces;
} large_file;

static mss_status digest_piece(void *user, mss_context *context, size_t index) {
    (void)context;
    const large_file *file = user;
    file->pieces[index] = digest_part(1, file->path, (off_t)index * PIECE, PIECE / BLOCK);
    return file->pieces[index] == NO_DIGEST ? MSS_ERROR_IO : MSS_OK;
}

void digest_large_file(mss_context *context, uint64_t *digests, size_t digest_count,
                       const char *path) {
    struct stat about;
    const bool is_regular = stat(path, &about) == 0 && S_ISREG(about.st_mode);
    const size_t count = is_regular ? (size_t)(about.st_size / PIECE) + 1 : 1;
    large_file file = {path, allocate(count, sizeof *file.pieces)};
    const bool is_read =
        is_regular && mss_batch_run(context, count, digest_piece, NULL, &file) == MSS_OK;
    for (size_t i = 0; i < digest_count; i++)
        digests[i] = is_read ? digest_bytes(digests[i], file.pieces, count * sizeof *file.pieces)
                             : NO_DIGEST;
    free(file.pieces);
}

uint64_t digest_detached(uint64_t digest, const char *path) {
    return has_extension(path, ".mhd .nhdr") ? NO_DIGEST : digest;
}
