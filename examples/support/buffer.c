/* Grows and saves a buffer. */
#include "support/buffer.h"

#include "support/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

void buffer_append(buffer *bytes, const void *data, size_t size) {
    bytes->data = make_room(bytes->data, bytes->size + size, &bytes->capacity, 1);
    memcpy(bytes->data + bytes->size, data, size);
    bytes->size += size;
}

void buffer_print(buffer *bytes, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = text_of_list(format, arguments);
    va_end(arguments);
    buffer_append(bytes, text, strlen(text));
    free(text);
}

static outcome print(const buffer *bytes) {
    console_clear();
    const bool written =
        fwrite(bytes->data, 1, bytes->size, stdout) == bytes->size && fflush(stdout) == 0;
    return written ? DONE : fail("cannot write to standard output: %s", strerror(errno));
}

outcome buffer_save(mss_context *context, buffer *bytes, const char *path) {
    const outcome result =
        is_standard(path)
            ? print(bytes)
            : relay(context, mss_file_replace(context, path, bytes->data, bytes->size));
    free(bytes->data);
    return result;
}
