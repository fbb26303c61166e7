/* Makes, copies and reads records. */
#include "batch/record.h"

#include "batch/digest.h"
#include "support/buffer.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_RECORD = 1 << 28 };

static uint64_t checksum_of(const record *result) {
    return digest_bytes(1, (const char *)result + sizeof result->checksum,
                        (size_t)result->size - sizeof result->checksum);
}

record *record_seal(record *result) {
    result->checksum = checksum_of(result);
    return result;
}

record *record_make(const record *head, const mss_context *context, const shapes *described,
                    const char *clump, size_t size) {
    const char *error = head->status == MSS_OK ? "" : mss_context_error(context);
    const size_t warnings = mss_context_warning_count(context);
    buffer bytes = {0};
    buffer_append(&bytes, head, sizeof *head);
    for (size_t i = 0; i <= warnings; i++) {
        const char *message = i ? mss_context_warning(context, i - 1) : error;
        buffer_append(&bytes, message, strlen(message) + 1);
    }
    buffer_append(&bytes, described, sizeof *described);
    buffer_append(&bytes, clump ? clump : "", size);
    record *made = (record *)bytes.data;
    made->size = bytes.size, made->warning_count = (uint32_t)warnings;
    return record_seal(made);
}

record *record_copy(const record *original) {
    return memcpy(allocate(1, (size_t)original->size), original, (size_t)original->size);
}

record *record_read(FILE *file) {
    record head;
    if (fread(&head, sizeof head, 1, file) != 1 || head.size <= sizeof head ||
        head.size > LARGEST_RECORD)
        return NULL;
    record *whole = allocate(1, (size_t)head.size);
    memcpy(whole, &head, sizeof head);
    if (fread(whole->spheres, (size_t)head.size - sizeof head, 1, file) == 1 &&
        whole->checksum == checksum_of(whole))
        return whole;
    free(whole);
    return NULL;
}

const char *record_next_message(const char *message) {
    return message + strlen(message) + 1;
}

/* What follows the messages. */
static const char *tail_of(const record *result, size_t *size) {
    const char *end = record_error(result);
    for (size_t i = 0; i <= result->warning_count; i++)
        end = record_next_message(end);
    *size = (size_t)((const char *)result + result->size - end);
    return end;
}

shapes record_shapes(const record *result) {
    shapes described = {.target.size = 0};
    size_t size;
    const char *tail = tail_of(result, &size);
    if (size >= sizeof described)
        memcpy(&described, tail, sizeof described);
    return described;
}

const char *record_clump(const record *result, size_t *size) {
    const char *tail = tail_of(result, size);
    const size_t skipped = *size < sizeof(shapes) ? *size : sizeof(shapes);
    *size -= skipped;
    return tail + skipped;
}
