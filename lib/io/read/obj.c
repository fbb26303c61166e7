/* Reads the vertices and faces of Wavefront OBJ. */
#include "io/read/faces.h"

#include <inttypes.h>

/* A face may name vertices that come later, so the largest index is checked at the end. */
typedef struct reach {
    int64_t index;
    size_t line;
} reach;

/* The next word of a statement, which a backslash continues on the next line. */
static mss_word next_word(mss_text *text) {
    for (;;) {
        mss_word word = mss_text_word(text);
        if (!word.length || word.start[word.length - 1] != '\\' ||
            mss_word_trim(mss_word_of(text->at)).length)
            return word;
        if (--word.length) {
            text->at--;
            return word;
        }
        if (!mss_text_next_line(text))
            return mss_word_of("\\");
    }
}

static mss_status parse_face(mss_text *text, mss_faces *mesh, reach *furthest) {
    for (mss_word word; (word = next_word(text)).length;) {
        const char *slash = memchr(word.start, '/', word.length);
        const mss_word first = {word.start, slash ? (size_t)(slash - word.start) : word.length};
        int64_t index;
        if (!mss_word_integer(first, &index)) {
            uint64_t count;
            MSS_TRY(mss_text_count(text, word, "a vertex index", &count));
            index = (int64_t)count;
        }
        if (index == 0 || -index > (int64_t)mesh->vertex_count)
            return MSS_TEXT_FAIL(text,
                                 "there is no vertex %" PRId64 "; OBJ counts from 1, or back from "
                                 "-1, so correct the index",
                                 index);
        if (index > furthest->index)
            *furthest = (reach){index, text->line};
        index += index < 0 ? (int64_t)mesh->vertex_count : -1;
        MSS_TRY(mss_faces_add_corner(text->context, mesh, (uint32_t)index));
    }
    /* Some writers store a loose edge as a face, but on the last line it is more likely a cut. */
    if (mesh->open_corners < 3 && mss_text_is_cut(text))
        return MSS_TEXT_FAIL(text, "the last face has fewer than three corners; the file seems "
                                   "truncated, so copy or export it again");
    return mss_faces_end_face(text->context, mesh);
}

mss_status mss_parse_obj(mss_text *text, void *result) {
    mss_faces *mesh = result;
    reach furthest = {0, 0};
    text->comments = true;
    while (mss_text_next_line(text)) {
        const mss_word keyword = mss_text_word(text);
        if (mss_word_is(keyword, "v")) {
            vec3 vertex;
            MSS_TRY(mss_text_point(text, next_word, &vertex));
            MSS_TRY(mss_faces_add_vertex(text->context, mesh, vertex));
        } else if (mss_word_is(keyword, "f") || mss_word_is(keyword, "fo")) {
            MSS_TRY(parse_face(text, mesh, &furthest));
        } else if (mss_word_is(keyword, "surf")) {
            return MSS_TEXT_FAIL(text, "the file has free-form (NURBS) surfaces; export them as a "
                                       "polygon mesh");
        } else if (keyword.length > 1 && strchr("vf", mss_lower_case(*keyword.start)) &&
                   strchr(",;-0123456789", keyword.start[1])) {
            /* Skipping a vertex as unknown would shift every later index. */
            return MSS_TEXT_FAIL(text, "%s is not an OBJ statement; divide its parts with spaces",
                                 MSS_QUOTE(keyword));
        }
    }
    if (furthest.index > (int64_t)mesh->vertex_count) {
        text->line = furthest.line;
        return MSS_TEXT_FAIL(text,
                             "a face uses vertex %" PRId64 ", but the file has %zu; it is damaged "
                             "or truncated, so export it again",
                             furthest.index, mesh->vertex_count);
    }
    return MSS_OK;
}
