/* Reads NRRD, attached or detached, raw or gzipped (Kindlmann, "Definition of NRRD File Format").
 */
#include "io/read/header_fields.h"

static const char *const type_names[] = {
    [MSS_TYPE_UINT8] = "uchar unsignedchar uint8 uint8_t",
    [MSS_TYPE_INT8] = "signedchar int8 int8_t",
    [MSS_TYPE_UINT16] = "ushort unsignedshort unsignedshortint uint16 uint16_t",
    [MSS_TYPE_INT16] = "short shortint signedshort signedshortint int16 int16_t",
    [MSS_TYPE_UINT32] = "uint unsignedint uint32 uint32_t",
    [MSS_TYPE_INT32] = "int signedint int32 int32_t",
    [MSS_TYPE_UINT64] = "ulonglong unsignedlonglong unsignedlonglongint uint64 uint64_t",
    [MSS_TYPE_INT64] = "longlong longlongint signedlonglong signedlonglongint int64 int64_t",
    [MSS_TYPE_FLOAT32] = "float",
    [MSS_TYPE_FLOAT64] = "double",
};

static mss_status place(mss_context *context, const mss_header *header, size_t dimensions,
                        mss_volume *volume) {
    double spacings[3] = {1, 1, 1}, directions[9];
    MSS_TRY(mss_header_numbers(context, header, "spacings", spacings, dimensions));
    vec3 steps[3] = {vec3_of(spacings[0], 0, 0), vec3_of(0, spacings[1], 0),
                     vec3_of(0, 0, spacings[2])};
    if (mss_header_value(header, "spacedirections").length) {
        MSS_TRY(mss_header_numbers(context, header, "spacedirections", directions,
                                   dimensions * dimensions));
        for (size_t i = 0; i < dimensions * dimensions; i++)
            steps[i / dimensions].at[i % dimensions] = directions[i];
    }
    vec3 centre = vec3_of(0, 0, 0);
    MSS_TRY(mss_header_numbers(context, header, "spaceorigin axismins", centre.at, dimensions));
    /* An axis starts at the edge of its first cell, unless its samples are nodes. */
    if (mss_header_value(header, "axismins").length &&
        !mss_word_starts(mss_header_value(header, "centers centerings"), "node"))
        centre = vec3_along(centre, vec3_load(spacings), 0.5);
    mss_word units = mss_header_value(header, "spaceunits units");
    mss_volume_set_unit(volume, mss_word_next(&units, "\""));
    return mss_volume_place(context, volume, steps, centre);
}

mss_status mss_read_nrrd(mss_source *source, mss_volume *volume) {
    mss_context *context = source->context;
    mss_header header;
    size_t dimensions;
    MSS_TRY(mss_header_read(source, ':', "", &header));
    MSS_TRY(mss_header_array(context, mss_header_value(&header, "sizes"),
                             mss_header_value(&header, "type"), type_names, volume, &dimensions));
    MSS_TRY(place(context, &header, dimensions, volume));

    const mss_word encoding = mss_header_value(&header, "encoding"),
                   order = mss_header_value(&header, "endian");
    double lines = 0, bytes = 0;
    MSS_TRY(mss_header_numbers(context, &header, "lineskip", &lines, 1));
    MSS_TRY(mss_header_numbers(context, &header, "byteskip", &bytes, 1));
    if (!mss_word_among(encoding, "raw gz gzip") || lines != 0 || fabs(bytes) > 1e15)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                        "the NRRD file has the encoding %s%s; save it as raw or gzip",
                        MSS_QUOTE(encoding), lines != 0 ? ", after skipped lines" : "");
    if (mss_type_size(volume->array.type) > 1 && !mss_word_among(order, "little big"))
        return MSS_FAIL(
            context, MSS_ERROR_FORMAT,
            "the NRRD header lacks its byte order; add \"endian: little\" or \"endian: big\"");
    const mss_payload payload = {.file = mss_header_value(&header, "datafile"),
                                 .offset = header.size,
                                 .skip = (int64_t)bytes,
                                 .compressed = !mss_word_is(encoding, "raw"),
                                 .big_endian = mss_word_is(order, "big")};
    return mss_volume_load_payload(source, &payload, volume);
}
