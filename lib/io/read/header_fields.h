/* The "key: value" lines that NRRD and MetaImage put before their values. */
#ifndef MSS_IO_READ_HEADER_FIELDS_H
#define MSS_IO_READ_HEADER_FIELDS_H

#include "io/read/volume.h"

typedef struct mss_header {
    char text[MSS_SOURCE_WINDOW];
    size_t size; /* Up to the end of its last line, once the reader has found that. */
    char separator[2];
} mss_header;

/* Copies the start of a file. The header ends with the first line whose key is `last_key`, which
 * may be empty, or with the file. */
mss_status mss_header_read(mss_source *source, char separator, const char *last_key,
                           mss_header *header);

/* The value of the first of `keys` that is there, or an empty word. Keys are in lower case without
 * spaces, and single spaces divide them. */
mss_word mss_header_value(const mss_header *header, const char *keys);

/* Reads `count` numbers. If the key is absent, they stay as they are. */
mss_status mss_header_numbers(mss_context *context, const mss_header *header, const char *keys,
                              double *values, size_t count);

/* Sets the shape and the type. `type_names` has each type's names, as keys are given. */
mss_status mss_header_array(mss_context *context, mss_word sides, mss_word type,
                            const char *const type_names[], mss_volume *volume, size_t *dimensions);

#endif
