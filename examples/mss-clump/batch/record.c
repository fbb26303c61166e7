/* Makes, copies and reads records. */
#include "batch/record.h"

#include "batch/digest.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_RECORD = 1 << 28 };

static uint64_t checksum_of(const record *result) {
    return digest_bytes(1, (const char *)result + sizeof result->checksum,
                        (size_t)result->size - sizeof result->checksum);
}

static char *append(char *end, const void *data, size_t size) {
    memcpy(end, data, size);
    return end + size;
}

record *record_make(const record *head, const mss_context *context, const mss_clump *clump,
                    const mss_mass_properties *grain) {
    const char *error = head->status == MSS_OK ? "" : mss_context_error(context);
    const size_t spheres = clump ? mss_clump_count(clump) : 0;
    const size_t warnings = mss_context_warning_count(context);
    size_t size = sizeof *head + spheres * sizeof(mss_sphere) + strlen(error) + 1 +
                  (grain ? sizeof *grain : 0);
    for (size_t i = 0; i < warnings; i++)
        size += strlen(mss_context_warning(context, i)) + 1;

    record *made = allocate(1, size);
    char *end = append((char *)made, head, sizeof *head);
    if (clump)
        end = append(end, mss_clump_spheres(clump), spheres * sizeof(mss_sphere));
    end = append(end, error, strlen(error) + 1);
    for (size_t i = 0; i < warnings; i++) {
        const char *warning = mss_context_warning(context, i);
        end = append(end, warning, strlen(warning) + 1);
    }
    if (grain)
        append(end, grain, sizeof *grain);
    made->size = size;
    made->spheres_held = spheres;
    made->warning_count = (uint32_t)warnings;
    made->checksum = checksum_of(made);
    return made;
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
    char *rest = append((char *)whole, &head, sizeof head);
    if (fread(rest, (size_t)head.size - sizeof head, 1, file) == 1 &&
        whole->checksum == checksum_of(whole))
        return whole;
    free(whole);
    return NULL;
}

const char *record_next_message(const char *message) {
    return message + strlen(message) + 1;
}

bool record_grain(const record *result, mss_mass_properties *grain) {
    const char *end = record_error(result);
    for (size_t i = 0; i <= result->warning_count; i++)
        end = record_next_message(end);
    const bool has_grain = (size_t)((const char *)result + result->size - end) == sizeof *grain;
    if (has_grain)
        memcpy(grain, end, sizeof *grain);
    return has_grain;
}
