/* Stores and loads the words of an archive. */
#include "io/write/archive.h"

#include "base/memory.h"
#include "base/random.h"
#include "io/read/source.h"

uint64_t mss_archive_checksum(const uint8_t *bytes, size_t size) {
    uint64_t sum = 0;
    for (size_t i = 0; i + MSS_WORD <= size; i += MSS_WORD) {
        uint64_t state = sum ^ mss_load_unsigned(bytes + i, MSS_WORD, false);
        sum = mss_random_bits(&state);
    }
    return sum;
}

uint64_t mss_archive_word(mss_archive *file, uint64_t value) {
    if (file->output) {
        mss_put_little_endian(file->output, value, MSS_WORD);
        return value;
    }
    file->is_damaged |= file->end - file->next < MSS_WORD;
    return file->is_damaged
               ? 0
               : mss_load_unsigned((file->next += MSS_WORD) - MSS_WORD, MSS_WORD, false);
}

size_t mss_archive_count(mss_archive *file, size_t count, size_t words) {
    const uint64_t value = mss_archive_word(file, count);
    file->is_damaged |=
        !file->output && value > (uint64_t)(file->end - file->next) / MSS_WORD / words;
    return file->is_damaged ? 0 : (size_t)value;
}

/* What is stored is only read, as other threads may share it. */
void mss_archive_words(mss_archive *file, void *values, size_t size) {
    for (char *at = values; at < (char *)values + size; at += MSS_WORD) {
        uint64_t value;
        memcpy(&value, at, MSS_WORD);
        value = mss_archive_word(file, value);
        if (!file->output)
            memcpy(at, &value, MSS_WORD);
    }
}

mss_status mss_archive_check(const mss_archive *file) {
    return file->is_damaged
               ? MSS_FAIL(file->context, MSS_ERROR_FORMAT,
                          "these are not the bytes of a %s, or they are truncated or damaged",
                          file->name)
               : MSS_OK;
}

mss_status mss_archive_array(mss_archive *file, void *pointer, size_t *count, size_t size) {
    void *values;
    memcpy(&values, pointer, sizeof values);
    *count = mss_archive_count(file, *count, size / MSS_WORD);
    if (!file->output && *count) {
        values = mss_allocate(file->context, *count, size);
        memcpy(pointer, &values, sizeof values);
        if (!values)
            return MSS_ERROR_MEMORY;
    }
    if (*count)
        mss_archive_words(file, values, *count * size);
    return mss_archive_check(file);
}

mss_status mss_archive_store(mss_archive file, mss_transfer *transfer, void *state, char **data,
                             size_t *size) {
    mss_output output = mss_output_to_memory(file.context);
    file.output = &output;
    mss_archive_word(&file, file.mark);
    const mss_status status = transfer(&file, state);
    mss_archive_word(&file, mss_archive_checksum((const uint8_t *)output.data, output.size));
    MSS_TRY(mss_output_close(&output, status));
    *data = output.data, *size = output.size;
    return MSS_OK;
}

mss_status mss_archive_load(mss_archive file, mss_transfer *transfer, void *state, const void *data,
                            size_t size) {
    const size_t body = size > MSS_WORD ? size - MSS_WORD : 0;
    file.next = data, file.end = file.next + body;
    file.is_damaged =
        mss_archive_word(&file, 0) != file.mark ||
        mss_archive_checksum(data, body) != mss_load_unsigned(file.end, MSS_WORD, false);
    return transfer(&file, state);
}
