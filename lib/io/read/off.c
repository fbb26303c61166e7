/* Reads Geomview's OFF in text form. Colours, normals and texture coordinates end their lines, and
 * are skipped. */
#include "io/read/off.h"

#include "io/read/faces.h"

#include <inttypes.h>

/* The least text that a vertex and a face take: "0 0 0\n" and "0\n". */
enum { MIN_VERTEX_BYTES = 6, MIN_FACE_BYTES = 2 };

size_t mss_off_keyword_length(mss_word word) {
    size_t prefix = 0;
    while (prefix < word.length && strchr("stcn4", mss_lower_case(word.start[prefix])))
        prefix++;
    const size_t length = prefix + strlen("off");
    return mss_word_starts(mss_word_after(word, prefix), "off") &&
                   (length == word.length || mss_is_digit(word.start[length]))
               ? length
               : 0;
}

static mss_status parse_header(mss_text *text, uint64_t *vertices, uint64_t *faces) {
    mss_word word = mss_text_any_word(text);
    const mss_word keyword = {word.start, mss_off_keyword_length(word)};
    if (memchr(keyword.start, '4', keyword.length) ||
        (keyword.length > 3 && memcmp(keyword.start + keyword.length - 4, "nOFF", 4) == 0))
        return MSS_TEXT_FAIL(text, "%s is not three-dimensional; export plain OFF",
                             MSS_QUOTE(keyword));
    word = keyword.length < word.length ? mss_word_after(word, keyword.length)
                                        : mss_text_any_word(text);
    MSS_TRY(mss_text_count(text, word, "the number of vertices", vertices));
    MSS_TRY(mss_text_count(text, mss_text_any_word(text), "the number of faces", faces));
    if (*vertices * MIN_VERTEX_BYTES + *faces * MIN_FACE_BYTES > text->source->size)
        return MSS_TEXT_FAIL(text,
                             "the header claims %" PRIu64 " vertices and %" PRIu64 " faces, more "
                             "than the file holds; it is truncated, so copy or export it again",
                             *vertices, *faces);
    return mss_faces_check_size(text->context, (double)*vertices, (double)*faces);
}

static mss_status start_record(mss_text *text, const char *kind, uint64_t done, uint64_t count) {
    if (mss_text_next_line(text))
        return MSS_OK;
    return MSS_TEXT_FAIL(text,
                         "the file ends after %" PRIu64 " of %" PRIu64 " %s; it is truncated, so "
                         "copy or export it again",
                         done, count, kind);
}

static mss_status parse_face(mss_text *text, mss_faces *mesh) {
    uint64_t corners, index;
    MSS_TRY(mss_text_count(text, mss_text_word(text), "a number of corners", &corners));
    for (uint64_t i = 0; i < corners; i++) {
        MSS_TRY(mss_text_count(text, mss_text_any_word(text), "a vertex index", &index));
        if (index >= mesh->vertex_count)
            return MSS_TEXT_FAIL(text,
                                 "a face uses vertex %" PRIu64 ", but there are %zu; OFF counts "
                                 "from 0, so correct the index or the header",
                                 index, mesh->vertex_count);
        MSS_TRY(mss_faces_add_corner(text->context, mesh, (uint32_t)index));
    }
    return mss_faces_end_face(text->context, mesh);
}

mss_status mss_parse_off(mss_text *text, void *result) {
    mss_faces *mesh = result;
    uint64_t vertices, faces;
    text->comments = true;
    MSS_TRY(parse_header(text, &vertices, &faces));
    for (uint64_t i = 0; i < vertices; i++) {
        vec3 vertex;
        MSS_TRY(start_record(text, "vertices", i, vertices));
        MSS_TRY(mss_text_point(text, mss_text_word, &vertex));
        MSS_TRY(mss_faces_add_vertex(text->context, mesh, vertex));
    }
    for (uint64_t i = 0; i < faces; i++) {
        MSS_TRY(start_record(text, "faces", i, faces));
        MSS_TRY(parse_face(text, mesh));
    }
    if (mss_text_next_line(text))
        mss_warn(text->context,
                 "ignored line %zu and on, which follow the %" PRIu64 " faces of the OFF header",
                 text->line, faces);
    return MSS_OK;
}
