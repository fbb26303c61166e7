/* Finds the end of a text header, and the values of its keys. */
#include "io/read/header_fields.h"

enum { MAX_KEY = 64, MAX_DIMENSIONS = 16 };

static bool is_among(mss_word word, const char *keys) {
    char letters[MAX_KEY];
    mss_word packed = {letters, 0};
    for (size_t i = 0; i < word.length && packed.length < MAX_KEY; i++)
        if (word.start[i] != ' ')
            letters[packed.length++] = word.start[i];
    return packed.length && mss_word_among(packed, keys);
}

mss_status mss_header_read(mss_source *source, char separator, const char *last_key,
                           mss_header *header) {
    header->size = (size_t)MSS_MIN(source->size, sizeof header->text);
    header->separator[0] = separator, header->separator[1] = '\0';
    MSS_TRY(mss_source_read(source, 0, header->size, header->text));
    for (mss_word rest = {header->text, header->size}; rest.length;) {
        mss_word line = mss_word_take(&rest, "\n");
        if (*last_key ? is_among(mss_word_take(&line, header->separator), last_key)
                      : !line.length) {
            header->size -= rest.length;
            return MSS_OK;
        }
    }
    if (header->size == source->size)
        return MSS_OK;
    return MSS_FAIL(
        source->context, MSS_ERROR_FORMAT,
        "the header does not end within %zu bytes; save the volume again, without its notes",
        header->size);
}

mss_word mss_header_value(const mss_header *header, const char *keys) {
    for (mss_word rest = {header->text, header->size}; rest.length;) {
        mss_word line = mss_word_take(&rest, "\n");
        /* NRRD's "key:=value" is a user's own note. */
        if (is_among(mss_word_take(&line, header->separator), keys) && !mss_word_starts(line, "="))
            return mss_word_trim(line);
    }
    return mss_word_of("");
}

mss_status mss_header_numbers(mss_context *context, const mss_header *header, const char *keys,
                              double *values, size_t count) {
    const mss_word value = mss_header_value(header, keys);
    if (!value.length || mss_word_starts(value, "nan") ||
        mss_word_numbers(value, values, count) == count)
        return MSS_OK;
    return MSS_FAIL(context, MSS_ERROR_FORMAT,
                    "the header's %.*s is %s, not %zu numbers; correct it", (int)strcspn(keys, " "),
                    keys, MSS_QUOTE(value), count);
}

mss_status mss_header_array(mss_context *context, mss_word sides, mss_word type,
                            const char *const type_names[], mss_volume *volume,
                            size_t *dimensions) {
    double lengths[MAX_DIMENSIONS];
    *dimensions = mss_word_numbers(sides, lengths, MAX_DIMENSIONS);
    while (*dimensions > 3 && lengths[*dimensions - 1] == 1)
        --*dimensions;
    if (*dimensions > 3)
        return MSS_FAIL(context, MSS_ERROR_FORMAT,
                        "the volume has the sizes %s; save one channel and one time of it",
                        MSS_QUOTE(sides));
    MSS_TRY(mss_volume_set_shape(context, volume, lengths, *dimensions));
    for (int t = 0; t <= MSS_TYPE_FLOAT64; t++)
        if (is_among(type, type_names[t])) {
            volume->array.type = (mss_type)t;
            return MSS_OK;
        }
    return MSS_FAIL(context, MSS_ERROR_FORMAT, "the volume's type is %s; save integers or floats",
                    MSS_QUOTE(type));
}
