/* Reads the data of a PLY file, as text or in either byte order. */
#include "base/memory.h"
#include "base/number.h"
#include "io/read/faces.h"
#include "io/read/ply_header.h"

#include <inttypes.h>

typedef struct ply_reader {
    mss_text *text;
    mss_faces *mesh;
    mss_ply_header header;
    uint64_t offset; /* Of the next binary value. */
} ply_reader;

static mss_status fail_value(const ply_reader *reader, const char *cause) {
    return MSS_FAIL(reader->text->context, MSS_ERROR_FORMAT,
                    "%s %" PRIu64 ": %s; the data does not match the header, so export the file "
                    "again",
                    reader->header.binary ? "offset" : "line",
                    reader->header.binary ? reader->offset : (uint64_t)reader->text->line, cause);
}

static mss_status read_value(ply_reader *reader, mss_ply_type type, double *value) {
    if (!reader->header.binary)
        return mss_text_number(reader->text, mss_text_any_word(reader->text), value);
    const uint8_t *bytes;
    MSS_TRY(mss_source_view(reader->text->source, reader->offset, type.size, &bytes));
    const bool big_endian = reader->header.big_endian;
    if (type.kind != 'f') {
        const uint64_t bits = mss_load_unsigned(bytes, type.size, big_endian);
        const uint64_t sign = (uint64_t)(type.kind == 'i') << (8 * type.size - 1) % 64;
        *value = bits & sign ? -(double)(sign - (bits ^ sign)) : (double)bits;
    } else if (!mss_load_finite(bytes, type.size, big_endian, value)) {
        return fail_value(reader, "a value is not a finite number");
    }
    reader->offset += type.size;
    return MSS_OK;
}

/* What is skipped may be anything, such as the NaN that stands for a missing normal. */
static mss_status skip_values(ply_reader *reader, mss_ply_type type, uint64_t count) {
    if (reader->header.binary) {
        const uint8_t *nothing;
        reader->offset += count * type.size;
        return mss_source_view(reader->text->source, reader->offset, 0, &nothing);
    }
    for (uint64_t i = 0; i < count; i++)
        if (!mss_text_any_word(reader->text).length)
            return MSS_TEXT_FAIL(reader->text, "a value is missing; the file is truncated, so "
                                               "copy or export it again");
    return MSS_OK;
}

static bool is_whole_below(double value, double limit) {
    return value >= 0 && value < limit && value == (double)(int64_t)value;
}

static mss_status check_index(const ply_reader *reader, double index) {
    if (is_whole_below(index, (double)reader->header.vertex_count))
        return MSS_OK;
    char cause[128];
    snprintf(cause, sizeof cause, "a face uses vertex %s, but there are %" PRIu64 ", from 0",
             MSS_EXACT(index), reader->header.vertex_count);
    return fail_value(reader, cause);
}

static mss_status read_polygon(ply_reader *reader, mss_ply_type type, uint64_t count) {
    mss_context *context = reader->text->context;
    for (uint64_t i = 0; i < count; i++) {
        double index;
        MSS_TRY(read_value(reader, type, &index));
        MSS_TRY(check_index(reader, index));
        MSS_TRY(mss_faces_add_corner(context, reader->mesh, (uint32_t)index));
    }
    return mss_faces_end_face(context, reader->mesh);
}

/* Each index makes a triangle with the two before it, and -1 starts a new strip. */
static mss_status read_strips(ply_reader *reader, mss_ply_type type, uint64_t count) {
    mss_context *context = reader->text->context;
    uint32_t corners[3] = {0};
    for (uint64_t i = 0, length = 0; i < count; i++) {
        double index;
        MSS_TRY(read_value(reader, type, &index));
        if (index == -1) {
            length = 0;
            continue;
        }
        MSS_TRY(check_index(reader, index));
        corners[2] = (uint32_t)index;
        if (length >= 2 && corners[0] != corners[1] && corners[1] != corners[2] &&
            corners[2] != corners[0]) {
            for (int c = 0; c < 3; c++)
                MSS_TRY(mss_faces_add_corner(context, reader->mesh, corners[c]));
            MSS_TRY(mss_faces_end_face(context, reader->mesh));
        }
        /* Replacing the first two corners by turns keeps the winding. */
        corners[length++ % 2] = corners[2];
    }
    return MSS_OK;
}

static mss_status read_list(ply_reader *reader, const mss_ply_property *property) {
    double length;
    MSS_TRY(read_value(reader, property->length_type, &length));
    if (!is_whole_below(length, UINT32_MAX))
        return fail_value(reader, "the length of a list is not a count");
    if (property->role == MSS_PLY_POLYGON)
        return read_polygon(reader, property->type, (uint64_t)length);
    if (property->role == MSS_PLY_STRIPS)
        return read_strips(reader, property->type, (uint64_t)length);
    return skip_values(reader, property->type, (uint64_t)length);
}

static mss_status read_record(ply_reader *reader, const mss_ply_element *element) {
    vec3 vertex = vec3_of(0, 0, 0);
    for (size_t i = 0; i < element->property_count; i++) {
        const mss_ply_property *property = &reader->header.properties[element->first_property + i];
        if (property->length_type.size)
            MSS_TRY(read_list(reader, property));
        else if (property->role == MSS_PLY_UNUSED)
            MSS_TRY(skip_values(reader, property->type, 1));
        else
            MSS_TRY(read_value(reader, property->type, &vertex.at[property->role]));
    }
    /* Values left on the line would shift all that follow. */
    if (!reader->header.binary && mss_text_word(reader->text).length)
        return fail_value(reader, "an element ends in the middle of the line");
    return element->kind == MSS_PLY_VERTEX
               ? mss_faces_add_vertex(reader->text->context, reader->mesh, vertex)
               : MSS_OK;
}

static mss_status read_file(ply_reader *reader) {
    const mss_ply_header *header = &reader->header;
    mss_text *text = reader->text;
    MSS_TRY(mss_ply_parse_header(text, &reader->header));
    reader->offset = mss_text_offset(text);
    text->at = "";
    text->comments = true;
    for (size_t e = 0; e < header->element_count; e++) {
        const mss_ply_element *element = &header->elements[e];
        for (uint64_t i = 0; element->property_count && i < element->count; i++)
            MSS_TRY(read_record(reader, element));
    }
    /* A line end after binary data is harmless. */
    if (header->binary ? text->source->size - reader->offset > 2 : mss_text_next_line(text))
        mss_warn(text->context, "ignored data after the elements that the PLY header counts");
    return MSS_OK;
}

mss_status mss_parse_ply(mss_text *text, void *result) {
    ply_reader reader = {.text = text, .mesh = result};
    const mss_status status = read_file(&reader);
    free(reader.header.elements);
    free(reader.header.properties);
    return status;
}
