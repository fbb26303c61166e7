/* Parses VTK's legacy files, text or binary, up to version 5.1. */
#include "io/read/vtk.h"

typedef struct parser {
    mss_context *context;
    mss_vtk_dataset *dataset;
    mss_word rest, line; /* What follows the current keyword's line, and the rest of that line. */
    bool is_binary, in_point_data;
    size_t tuples; /* Of each attribute. */
} parser;

static mss_word next_keyword(parser *file) {
    do
        file->line = mss_word_take(&file->rest, "\n");
    while (!file->line.length && file->rest.length);
    return mss_word_next(&file->line, "");
}

static mss_status next_count(parser *file, size_t *count) {
    int64_t value;
    if (!mss_word_integer(mss_word_next(&file->line, ""), &value) || value < 0 || value > INT32_MAX)
        return MSS_VTK_DAMAGED(file->context, "a count");
    *count = (size_t)value;
    return MSS_OK;
}

static mss_status take(parser *file, size_t count, mss_word type, mss_vtk_array *array) {
    if (file->is_binary)
        return mss_vtk_take_binary(file->context, &file->rest, count, type, true, array);
    return mss_vtk_take_text(file->context, &file->rest, count, array);
}

static mss_status take_typed(parser *file, size_t count, mss_vtk_array *array) {
    return take(file, count, mss_word_next(&file->line, ""), array);
}

/* Notes on an array run to the next blank line. */
static mss_word keyword_after_metadata(parser *file) {
    const mss_word keyword = next_keyword(file);
    if (!mss_word_is(keyword, "metadata"))
        return keyword;
    while (mss_word_take(&file->rest, "\n").length)
        ;
    return next_keyword(file);
}

/* Before version 5, each cell's points follow their count. */
static mss_status split_counts(mss_context *context, mss_vtk_array *points,
                               mss_vtk_array *offsets) {
    size_t kept = 0;
    for (size_t at = 0; at < points->count;) {
        const double size = points->values[at++];
        if (size < 1 || size > (double)(points->count - at))
            return MSS_VTK_DAMAGED(context, "its cells");
        for (const size_t end = at + (size_t)size; at < end;)
            points->values[kept++] = points->values[at++];
        MSS_TRY(mss_vtk_append(context, offsets, (double)kept));
    }
    points->count = kept;
    return MSS_OK;
}

static mss_status parse_cells(parser *file, mss_vtk_array *points, mss_vtk_array *offsets) {
    size_t count, size;
    MSS_TRY(next_count(file, &count));
    MSS_TRY(next_count(file, &size));
    if (!mss_word_starts(file->rest, "offsets")) {
        MSS_TRY(take(file, size, mss_word_of("int"), points));
        return points ? split_counts(file->context, points, offsets) : MSS_OK;
    }
    next_keyword(file);
    MSS_TRY(take_typed(file, count, offsets));
    if (!mss_word_is(keyword_after_metadata(file), "connectivity"))
        return MSS_VTK_DAMAGED(file->context, "its cells");
    return take_typed(file, size, points);
}

static mss_vtk_array *attribute(parser *file, mss_word name, size_t components) {
    return file->in_point_data && components == 1 ? mss_vtk_point_array(file->dataset, name) : NULL;
}

static mss_status parse_field(parser *file) {
    size_t arrays, components, tuples;
    mss_word_next(&file->line, "");
    MSS_TRY(next_count(file, &arrays));
    for (size_t i = 0; i < arrays; i++) {
        const mss_word name = keyword_after_metadata(file);
        MSS_TRY(next_count(file, &components));
        MSS_TRY(next_count(file, &tuples));
        MSS_TRY(take_typed(file, components * tuples, attribute(file, name, components)));
    }
    return MSS_OK;
}

static mss_status parse_scalars(parser *file) {
    const mss_word name = mss_word_next(&file->line, ""), type = mss_word_next(&file->line, "");
    size_t components = 1;
    if (file->line.length)
        MSS_TRY(next_count(file, &components));
    if (mss_word_starts(file->rest, "lookup_table"))
        next_keyword(file);
    return take(file, components * file->tuples, type, attribute(file, name, components));
}

static mss_status parse_section(parser *file, mss_word keyword) {
    static const char *const lists[] = {[MSS_VTK_CELLS] = "cells",
                                        [MSS_VTK_POLYGONS] = "polygons",
                                        [MSS_VTK_STRIPS] = "triangle_strips",
                                        [MSS_VTK_LINES] = "lines"};
    mss_vtk_dataset *dataset = file->dataset;
    size_t count;
    for (int list = 0; list < MSS_VTK_CELL_LISTS; list++)
        if (mss_word_is(keyword, lists[list]))
            return parse_cells(file, &dataset->cells[list].connectivity,
                               &dataset->cells[list].offsets);
    if (mss_word_is(keyword, "vertices"))
        return parse_cells(file, NULL, NULL);
    if (mss_word_is(keyword, "dataset"))
        return mss_vtk_check_type(file->context, mss_word_next(&file->line, ""));
    if (mss_word_is(keyword, "field"))
        return parse_field(file);
    if (mss_word_is(keyword, "scalars"))
        return parse_scalars(file);
    if (mss_word_among(keyword, "vectors normals tensors")) {
        mss_word_next(&file->line, "");
        return take_typed(file, (mss_word_is(keyword, "tensors") ? 9 : 3) * file->tuples, NULL);
    }
    if (mss_word_among(keyword, "point_data cell_data")) {
        file->in_point_data = mss_word_is(keyword, "point_data");
        return next_count(file, &file->tuples);
    }
    if (mss_word_among(keyword, "points cell_types")) {
        MSS_TRY(next_count(file, &count));
        return mss_word_is(keyword, "points")
                   ? take_typed(file, 3 * count, &dataset->points)
                   : take(file, count, mss_word_of("int"), &dataset->types);
    }
    /* Attributes come last, and the other kinds say nothing of the shape. */
    file->rest.length = 0;
    return file->tuples ? MSS_OK
                        : MSS_FAIL(file->context, MSS_ERROR_FORMAT,
                                   "the VTK file has the unknown section %s; export it again",
                                   MSS_QUOTE(keyword));
}

mss_status mss_vtk_parse_legacy(mss_context *context, mss_word text, mss_vtk_dataset *dataset) {
    parser file = {.context = context, .dataset = dataset, .rest = text};
    mss_word_take(&file.rest, "\n");
    mss_word_take(&file.rest, "\n");
    const mss_word encoding = next_keyword(&file);
    if (!mss_word_among(encoding, "ascii binary"))
        return MSS_VTK_DAMAGED(context, "its header");
    file.is_binary = mss_word_is(encoding, "binary");
    for (mss_word keyword; (keyword = keyword_after_metadata(&file)).length;)
        MSS_TRY(parse_section(&file, keyword));
    return MSS_OK;
}
