/* Reads NumPy's .npy, versions 1 to 3: a Python dictionary, and then the packed values. */
#include "base/memory.h"
#include "base/number.h"
#include "io/read/volume.h"
#include "io/read/word.h"

#include <inttypes.h>
#include <math.h>

enum { VERSION_OFFSET = 6, LENGTH_OFFSET = 8, MAX_AXES = 64 };

typedef struct npy_header {
    uint64_t data_offset;
    bool big_endian, fortran_order, half_precision;
} npy_header;

static mss_status fail_header(mss_context *context, const char *key) {
    return MSS_FAIL(context, MSS_ERROR_FORMAT,
                    "the .npy header has no valid '%s'; save the array again with numpy.save", key);
}

/* The text from a key's value on, which is empty if there is no such key. */
static mss_word find_value(mss_word dictionary, const char *key) {
    for (; dictionary.length; dictionary = mss_word_after(dictionary, 1)) {
        const char *colon = mss_word_starts(dictionary, key)
                                ? memchr(dictionary.start, ':', dictionary.length)
                                : NULL;
        if (colon)
            return mss_word_trim(
                mss_word_after(dictionary, (size_t)(colon + 1 - dictionary.start)));
    }
    return dictionary;
}

static mss_status parse_type(mss_context *context, mss_word value, npy_header *header,
                             mss_type *type) {
    static const char *const codes[] = {
        [MSS_TYPE_UINT8] = "u1 b1 ?", [MSS_TYPE_INT8] = "i1",   [MSS_TYPE_UINT16] = "u2",
        [MSS_TYPE_INT16] = "i2",      [MSS_TYPE_UINT32] = "u4", [MSS_TYPE_INT32] = "i4",
        [MSS_TYPE_UINT64] = "u8",     [MSS_TYPE_INT64] = "i8",  [MSS_TYPE_FLOAT32] = "f4",
        [MSS_TYPE_FLOAT64] = "f8"};
    if (!value.length)
        return fail_header(context, "descr");
    const bool structured = mss_word_take(&value, "'\"").length;
    const mss_word name = structured ? mss_word_of("structured") : mss_word_take(&value, "'\"");
    const mss_word code = mss_word_after(name, name.length && strchr("<>|=", *name.start));
    header->big_endian =
        mss_word_starts(name, ">") || (!mss_word_starts(name, "<") && mss_host_is_big_endian());
    header->half_precision = mss_word_is(code, "f2");
    /* Letter case matters here: U is a string of characters. */
    for (int t = 0; t <= MSS_TYPE_FLOAT64 && code.length && *code.start != 'U'; t++)
        if (mss_word_among(header->half_precision ? mss_word_of("u2") : code, codes[t])) {
            *type = (mss_type)t;
            return MSS_OK;
        }
    return MSS_FAIL(context, MSS_ERROR_FORMAT,
                    "the array's type is %s; save booleans, integers or floats of up to 64 bits",
                    MSS_QUOTE(name));
}

static mss_status parse_shape(mss_context *context, mss_word value, mss_volume *volume) {
    if (!mss_word_starts(value, "(") || !memchr(value.start, ')', value.length))
        return fail_header(context, "shape");
    value = mss_word_after(value, 1);
    const mss_word tuple = mss_word_take(&value, ")");
    double sides[MAX_AXES];
    size_t count = 0;
    for (mss_word rest = tuple; rest.length; count++) {
        mss_word side = mss_word_take(&rest, ",");
        side.length -= side.length && side.start[side.length - 1] == 'L'; /* From Python 2. */
        int64_t length;
        if (count == MAX_AXES || !mss_word_integer(side, &length) || length < 0)
            return fail_header(context, "shape");
        sides[count] = (double)length;
    }
    return mss_volume_set_shape(context, volume, sides, count);
}

static mss_status parse_header(mss_source *source, npy_header *header, mss_volume *volume) {
    mss_context *context = source->context;
    const uint8_t *bytes;
    MSS_TRY(mss_source_view(source, 0, LENGTH_OFFSET + 4, &bytes));
    const int version = bytes[VERSION_OFFSET];
    if (version < 1 || version > 3)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                        "offset %d: this is .npy version %d; save it as version 1, 2 or 3",
                        VERSION_OFFSET, version);
    const size_t length_size = version == 1 ? 2 : 4, start = LENGTH_OFFSET + length_size;
    const uint64_t length = mss_load_unsigned(bytes + LENGTH_OFFSET, length_size, false);
    header->data_offset = start + length;

    /* Whatever lies past one window is padding, or the fields of a type that is refused anyway. */
    const size_t seen = length < MSS_SOURCE_WINDOW ? (size_t)length : MSS_SOURCE_WINDOW;
    MSS_TRY(mss_source_view(source, header->data_offset, 0, &bytes));
    MSS_TRY(mss_source_view(source, start, seen, &bytes));
    const mss_word dictionary = {(const char *)bytes, seen};
    MSS_TRY(parse_type(context, find_value(dictionary, "descr"), header, &volume->array.type));
    const mss_word order = find_value(dictionary, "fortran_order");
    header->fortran_order = mss_word_starts(order, "true");
    if (!header->fortran_order && !mss_word_starts(order, "false"))
        return fail_header(context, "fortran_order");
    return parse_shape(context, find_value(dictionary, "shape"), volume);
}

static float widen_half(uint16_t bits) {
    const int exponent = bits >> 10 & 31, fraction = bits & 1023;
    const float magnitude = exponent == 31 ? (fraction ? NAN : INFINITY)
                            : exponent
                                ? (float)(fraction + 1024) * (float)(1 << exponent) * 0x1p-25F
                                : (float)fraction * 0x1p-24F;
    return bits >> 15 ? -magnitude : magnitude;
}

static mss_status load_halves(mss_source *source, const npy_header *header, mss_volume *volume) {
    volume->array.type = MSS_TYPE_FLOAT32;
    MSS_TRY(mss_volume_allocate(source->context, volume));
    float *values = volume->storage;
    const size_t count = (size_t)mss_array_voxels(&volume->array);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *bytes;
        MSS_TRY(mss_source_view(source, header->data_offset + 2 * (uint64_t)i, 2, &bytes));
        values[i] = widen_half((uint16_t)mss_load_unsigned(bytes, 2, header->big_endian));
    }
    return MSS_OK;
}

mss_status mss_read_npy(mss_source *source, mss_volume *volume) {
    mss_array *array = &volume->array;
    npy_header header;
    MSS_TRY(parse_header(source, &header, volume));
    const uint64_t held = source->size - header.data_offset;
    const double needed = mss_array_bytes(array);
    if (needed > (double)held)
        return MSS_FAIL(source->context, MSS_ERROR_FORMAT,
                        "offset %" PRIu64 ": the header claims %zu x %zu x %zu voxels in %s bytes, "
                        "but %" PRIu64 " follow; the file is truncated, so copy or save it again",
                        header.data_offset, array->shape[0], array->shape[1], array->shape[2],
                        MSS_EXACT(needed), held);
    if (needed < (double)held)
        mss_warn(source->context, "ignored %" PRIu64 " bytes after the array",
                 held - (uint64_t)needed);
    MSS_TRY(header.half_precision
                ? load_halves(source, &header, volume)
                : mss_volume_load(source, header.data_offset, header.big_endian, volume));
    if (header.fortran_order)
        mss_volume_set_first_index_fastest(volume);
    return MSS_OK;
}

bool mss_npy_is_volume(mss_source *source, const mss_options *options) {
    mss_context quiet = {.threads = 1};
    mss_source peek = *source;
    peek.context = &quiet;
    mss_volume volume = {.options = options};
    npy_header header;
    return parse_header(&peek, &header, &volume) == MSS_OK;
}
