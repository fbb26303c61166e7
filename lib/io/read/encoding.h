/* How a file stores its characters. */
#ifndef MSS_IO_READ_ENCODING_H
#define MSS_IO_READ_ENCODING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Keywords and numbers are ASCII, so UTF-8 and the legacy code pages need not be told apart. */
typedef struct mss_encoding {
    size_t unit; /* Bytes in a code unit: 1, 2 or 4. */
    bool big_endian;
} mss_encoding;

/* Judges from the first bytes of a file, with or without a byte-order mark. */
mss_encoding mss_encoding_detect(const uint8_t *head, size_t size);

/* Whether those bytes are text rather than binary data. */
bool mss_encoding_is_text(const uint8_t *head, size_t size);

/* Writes whole code units as UTF-8, in at most twice `size` bytes, and returns how many. */
size_t mss_encoding_decode(mss_encoding encoding, const uint8_t *bytes, size_t size, char *text);

/* Rewrites a string with ASCII for typographic spaces, minus signs and quotes, and without
 * byte-order marks, which joining files leaves in the middle too. */
void mss_encoding_simplify(char *text);

#endif
