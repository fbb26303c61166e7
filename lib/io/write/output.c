/* Gathers what writers put out, and passes it on in large blocks. */
#include "io/write/output.h"

#include "base/memory.h"

#include <stdarg.h>
#include <string.h>

enum { BLOCK_SIZE = 1 << 16, USUAL_LINE = 256 };

static void record(mss_output *output, mss_status status) {
    output->status = status;
    if (status != MSS_OK && output->path)
        mss_prefix_error(output->context, output->path);
}

mss_output mss_output_to_memory(mss_context *context) {
    return (mss_output){.context = context};
}

mss_output mss_output_to_stream(mss_context *context, FILE *stream) {
    return (mss_output){.context = context, .file.stream = stream};
}

mss_output mss_output_to_path(mss_context *context, const char *path) {
    mss_output output = {.context = context, .path = *path ? path : NULL};
    record(&output, mss_file_open(context, path, &output.file));
    return output;
}

static void drain(mss_output *output) {
    record(output, mss_file_write(output->context, &output->file, output->data, output->size));
    output->size = 0;
}

/* Makes room for `size` more bytes and a NUL, unless the output has failed. */
static bool make_room(mss_output *output, size_t size) {
    if (output->status == MSS_OK && output->file.stream && output->size >= BLOCK_SIZE)
        drain(output);
    if (output->status == MSS_OK)
        output->status =
            MSS_RESERVE(output->context, output->data, output->capacity, output->size + size + 1);
    return output->status == MSS_OK;
}

void mss_put(mss_output *output, const void *bytes, size_t size) {
    if (!make_room(output, size))
        return;
    memcpy(output->data + output->size, bytes, size);
    output->size += size;
    output->data[output->size] = '\0';
}

void mss_print(mss_output *output, const char *format, ...) {
    for (size_t length = USUAL_LINE; make_room(output, length);) {
        const size_t room = output->capacity - output->size;
        va_list arguments;
        va_start(arguments, format);
        length = (size_t)vsnprintf(output->data + output->size, room, format, arguments);
        va_end(arguments);
        if (length < room) {
            output->size += length;
            return;
        }
    }
}

void mss_put_little_endian(mss_output *output, uint64_t value, int size) {
    unsigned char bytes[sizeof value];
    for (int i = 0; i < size; i++)
        bytes[i] = (unsigned char)(value >> (8 * i));
    mss_put(output, bytes, (size_t)size);
}

static mss_status finish(mss_output *output) {
    mss_put(output, "", 0);
    if (output->status == MSS_OK && output->file.stream)
        drain(output);
    if (output->status == MSS_OK)
        record(output, mss_file_finish(output->context, &output->file));
    return output->status;
}

void mss_put_double(mss_output *output, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    mss_put_little_endian(output, bits, sizeof bits);
}

mss_status mss_outputs_close(mss_output *outputs, size_t count, mss_status status) {
    for (size_t i = 0; i < count && status == MSS_OK; i++)
        status = finish(&outputs[i]);
    for (size_t i = 0; i < count && status == MSS_OK; i++) {
        status = mss_file_commit(outputs[i].context, &outputs[i].file);
        record(&outputs[i], status);
    }
    for (mss_output *output = outputs; output < outputs + count; output++) {
        if (status != MSS_OK || output->path || output->file.stream) {
            free(output->data);
            output->data = NULL;
            output->size = 0;
        }
        mss_file_release(&output->file);
    }
    return status;
}

mss_status mss_output_close(mss_output *output, mss_status status) {
    return mss_outputs_close(output, 1, status);
}

mss_status mss_file_replace(mss_context *context, const char *path, const void *data, size_t size) {
    MSS_REQUIRE(context, path);
    if (size)
        MSS_REQUIRE(context, data);
    mss_output output = mss_output_to_path(context, path);
    if (size)
        mss_put(&output, data, size);
    return mss_output_close(&output, MSS_OK);
}
