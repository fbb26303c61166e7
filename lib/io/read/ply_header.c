/* Parses and checks the header of a PLY file. */
#include "io/read/ply_header.h"

#include "base/memory.h"
#include "base/number.h"
#include "io/read/faces.h"

#include <inttypes.h>

enum { ALL_AXES = 1 << MSS_PLY_X | 1 << MSS_PLY_Y | 1 << MSS_PLY_Z };

static mss_status parse_type(const mss_text *text, mss_word word, mss_ply_type *type) {
    static const struct {
        const char *names;
        mss_ply_type type;
    } types[] = {
        {"char int8", {1, 'i'}},      {"uchar uint8", {1, 'u'}}, {"short int16", {2, 'i'}},
        {"ushort uint16", {2, 'u'}},  {"int int32", {4, 'i'}},   {"uint uint32", {4, 'u'}},
        {"int64", {8, 'i'}},          {"uint64", {8, 'u'}},      {"float float32", {4, 'f'}},
        {"double float64", {8, 'f'}},
    };
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (mss_word_among(word, types[i].names)) {
            *type = types[i].type;
            return MSS_OK;
        }
    return MSS_TEXT_FAIL(text, "%s is not a PLY type; use one such as uchar, int or float",
                         MSS_QUOTE(word));
}

static mss_status parse_format(mss_text *text, mss_ply_header *header) {
    const mss_word name = mss_text_word(text);
    header->big_endian = mss_word_is(name, "binary_big_endian");
    header->binary = header->big_endian || mss_word_is(name, "binary_little_endian");
    if (!header->binary && !mss_word_is(name, "ascii"))
        return MSS_TEXT_FAIL(text,
                             "%s is not a PLY format; export ascii, binary_little_endian or "
                             "binary_big_endian",
                             MSS_QUOTE(name));
    if (header->binary && text->encoding.unit > 1)
        return MSS_TEXT_FAIL(text, "this binary file was saved as text, which ruined it; export "
                                   "it again");
    return MSS_OK;
}

static mss_status parse_element(mss_text *text, mss_ply_header *header) {
    const mss_word name = mss_text_word(text);
    mss_ply_element element = {.first_property = header->property_count};
    element.kind = mss_word_among(name, "vertex vertices") ? MSS_PLY_VERTEX
                   : mss_word_among(name, "face faces")    ? MSS_PLY_FACE
                   : mss_word_is(name, "tristrips")        ? MSS_PLY_TRISTRIPS
                                                           : MSS_PLY_OTHER;
    MSS_TRY(mss_text_count(text, mss_text_word(text), "a number of elements", &element.count));
    MSS_TRY(MSS_RESERVE(text->context, header->elements, header->element_capacity,
                        header->element_count + 1));
    header->elements[header->element_count++] = element;
    return MSS_OK;
}

static mss_ply_role find_role(const mss_ply_element *element, mss_word name, bool list) {
    if (!list && element->kind == MSS_PLY_VERTEX && mss_word_among(name, "x y z"))
        return (mss_ply_role)(mss_lower_case(*name.start) - 'x');
    if (!list || !(mss_word_starts(name, "vertex_ind") || mss_word_among(name, "indices vertices")))
        return MSS_PLY_UNUSED;
    return element->kind == MSS_PLY_FACE        ? MSS_PLY_POLYGON
           : element->kind == MSS_PLY_TRISTRIPS ? MSS_PLY_STRIPS
                                                : MSS_PLY_UNUSED;
}

static mss_status parse_property(mss_text *text, mss_ply_header *header) {
    if (!header->element_count)
        return MSS_TEXT_FAIL(text, "a property comes before any element; export the file again");
    mss_ply_element *element = &header->elements[header->element_count - 1];
    mss_ply_property property = {.role = MSS_PLY_UNUSED};
    mss_word word = mss_text_word(text);
    const bool list = mss_word_is(word, "list");
    if (list) {
        MSS_TRY(parse_type(text, mss_text_word(text), &property.length_type));
        word = mss_text_word(text);
    }
    MSS_TRY(parse_type(text, word, &property.type));
    word = mss_text_word(text);
    property.role = find_role(element, word, list);
    if (property.role != MSS_PLY_UNUSED && element->roles >> property.role & 1)
        return MSS_TEXT_FAIL(text, "the element has %s twice; rename one", MSS_QUOTE(word));
    MSS_TRY(MSS_RESERVE(text->context, header->properties, header->property_capacity,
                        header->property_count + 1));
    header->properties[header->property_count++] = property;
    element->property_count++;
    element->roles |= 1U << property.role;
    return MSS_OK;
}

/* The fewest bytes that one of an element takes: in text, a digit and a space for each value. */
static double least_size(const mss_ply_header *header, const mss_ply_element *element) {
    size_t size = 0;
    for (size_t i = 0; i < element->property_count; i++) {
        const mss_ply_property *property = &header->properties[element->first_property + i];
        const size_t length_size = property->length_type.size;
        size += !header->binary ? 2 : length_size ? length_size : property->type.size;
    }
    return (double)size;
}

static mss_status check_elements(const mss_text *text, mss_ply_header *header) {
    double bytes = 0, vertices = 0, faces = 0;
    for (size_t i = 0; i < header->element_count; i++) {
        const mss_ply_element *element = &header->elements[i];
        if (!element->count)
            continue;
        if (element->kind == MSS_PLY_VERTEX && (element->roles & ALL_AXES) != ALL_AXES)
            return MSS_TEXT_FAIL(text, "the vertices lack a property x, y or z; export all three");
        if (element->kind == MSS_PLY_FACE && !(element->roles >> MSS_PLY_POLYGON & 1))
            return MSS_TEXT_FAIL(text, "the faces have no list named vertex_indices; rename it");
        bytes += (double)element->count * least_size(header, element);
        vertices += element->kind == MSS_PLY_VERTEX ? (double)element->count : 0;
        faces += element->kind == MSS_PLY_FACE ? (double)element->count : 0;
    }
    const uint64_t held = text->source->size - (header->binary ? mss_text_offset(text) : 0);
    if (bytes > (double)held)
        return MSS_TEXT_FAIL(text,
                             "the header claims %s vertices and %s faces, more than %" PRIu64
                             " bytes hold; the file is truncated, so copy or export it again",
                             MSS_EXACT(vertices), MSS_EXACT(faces), held);
    header->vertex_count = (uint64_t)vertices;
    return mss_faces_check_size(text->context, vertices, faces);
}

mss_status mss_ply_parse_header(mss_text *text, mss_ply_header *header) {
    /* Lines of any other kind are comments, which not every writer marks as such. */
    while (mss_text_next_line(text)) {
        const mss_word keyword = mss_text_word(text);
        if (mss_word_is(keyword, "format"))
            MSS_TRY(parse_format(text, header));
        else if (mss_word_is(keyword, "element"))
            MSS_TRY(parse_element(text, header));
        else if (mss_word_is(keyword, "property"))
            MSS_TRY(parse_property(text, header));
        else if (mss_word_is(keyword, "end_header"))
            return check_elements(text, header);
    }
    return MSS_TEXT_FAIL(text, "the file ends before \"end_header\"; it is truncated, so copy or "
                               "export it again");
}
