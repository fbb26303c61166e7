/* Reads a clump from a table, or from any other file of spheres that the library writes. */
#include "io/read/spheres.h"

#include "io/read/vtk.h"

mss_status mss_spheres_add(mss_context *context, mss_clump *list, mss_sphere sphere) {
    const size_t count = list->count + 1;
    MSS_TRY(
        mss_check_memory(context, (double)count * sizeof sphere, "the table", "use fewer spheres"));
    MSS_TRY(MSS_RESERVE(context, list->spheres, list->capacity, count));
    list->spheres[list->count++] = sphere;
    return MSS_OK;
}

static mss_status fail_damaged(mss_context *context, const char *format) {
    return MSS_FAIL(context, MSS_ERROR_FORMAT,
                    "the %s lacks some of its spheres' centres or sizes; check that it is whole, "
                    "and of one clump",
                    format);
}

static mss_status take_points(mss_context *context, const mss_vtk_dataset *dataset,
                              mss_clump *list) {
    const mss_vtk_array *sizes = dataset->radii.count ? &dataset->radii : &dataset->diameters,
                        *ids = &dataset->ids;
    if (!sizes->count || 3 * sizes->count != dataset->points.count)
        return MSS_FAIL(context, MSS_ERROR_FORMAT,
                        "this is a VTK file with no array \"radius\" on its points, not a table of "
                        "spheres; check that it is the right file");
    size_t repeats = 0;
    for (size_t i = 1; i < ids->count; i++)
        repeats += ids->values[i] == ids->values[i - 1];
    if (repeats && repeats + 1 < ids->count)
        return MSS_FAIL(
            context, MSS_ERROR_FORMAT,
            "the points have several ids, so the file may hold several clumps; keep those of one");
    for (size_t i = 0; i < sizes->count; i++) {
        const double *at = dataset->points.values + 3 * i;
        MSS_TRY(mss_spheres_add(context, list,
                                (mss_sphere){{at[0], at[1], at[2]},
                                             sizes->values[i] / (dataset->radii.count ? 1 : 2)}));
    }
    return MSS_OK;
}

static mss_status read_vtk(mss_source *source, mss_kind kind, mss_clump *list) {
    mss_vtk_dataset dataset = {.points.count = 0};
    mss_status status = mss_vtk_read(source, kind, &dataset);
    if (status == MSS_OK)
        status = take_points(source->context, &dataset, list);
    mss_vtk_free(&dataset);
    return status;
}

/* What follows the first `keyword` that starts a line. */
static mss_word after_keyword(mss_word text, const char *keyword) {
    while (
        text.length &&
        !mss_word_starts(mss_word_trim((mss_word){text.start, MSS_MIN(text.length, 64)}), keyword))
        mss_word_take(&text, "\n");
    text = mss_word_trim(text);
    return mss_word_after(text, MSS_MIN(strlen(keyword), text.length));
}

/* The array "spheres" has an object of x, y, z and r for each. Discs have no z. */
static mss_status read_json(mss_context *context, mss_word text, mss_clump *list) {
    static const char keys[] = "xyzr";
    do {
        text = mss_word_find(text, "\"spheres\"");
        mss_word_next(&text, ":");
    } while (text.length && !mss_word_starts(mss_word_trim(text), ":"));
    if (mss_word_take(&text, "[").length != 1 || !text.length)
        return MSS_FAIL(context, MSS_ERROR_FORMAT,
                        "this is JSON with no array \"spheres\"; a report has none, so give the "
                        "clump's own file");
    while (mss_word_take(&text, "{]"), text.length && text.start[-1] == '{') {
        mss_word members = mss_word_take(&text, "}");
        double values[4] = {NAN, NAN, NAN, NAN};
        while (members.length) {
            mss_word member = mss_word_take(&members, ",");
            const mss_word key = mss_word_next(&member, "\":");
            mss_word_take(&member, ":");
            const char *place = key.length == 1 && *key.start ? strchr(keys, *key.start) : NULL;
            if (place && !mss_word_numbers(member, &values[place - keys], 1))
                return fail_damaged(context, "JSON file");
        }
        if (!list->count)
            list->planar = isnan(values[2]);
        values[2] = list->planar && isnan(values[2]) ? 0 : values[2];
        if (isnan(values[0] + values[1] + values[2] + values[3]))
            return fail_damaged(context, "JSON file");
        MSS_TRY(mss_spheres_add(context, list,
                                (mss_sphere){{values[0], values[1], values[2]}, values[3]}));
    }
    return text.length ? MSS_OK : fail_damaged(context, "JSON file");
}

/* The next line with `count` numbers, after any blank lines and comments. */
static bool next_row(mss_word *rest, double *values, size_t count) {
    mss_word line;
    do
        line = mss_word_take(rest, "\n");
    while (rest->length && (!line.length || *line.start == '#'));
    return mss_word_numbers(line, values, count) == count;
}

/* A LAMMPS molecule template has a section of numbered rows for each property. */
static mss_status read_molecule(mss_context *context, mss_word text, mss_clump *list) {
    mss_word centres = after_keyword(text, "coords"), diameters = after_keyword(text, "diameters");
    double row[4], size[2];
    while (next_row(&centres, row, 4)) {
        if (!next_row(&diameters, size, 2) || size[0] != row[0])
            return fail_damaged(context, "LAMMPS template");
        MSS_TRY(
            mss_spheres_add(context, list, (mss_sphere){{row[1], row[2], row[3]}, size[1] / 2}));
    }
    return next_row(&diameters, size, 2) ? fail_damaged(context, "LAMMPS template") : MSS_OK;
}

/* PFC's template has the count of its pebbles, and then a line for each, with its radius first. */
static mss_status read_pfc(mss_context *context, mss_word text, mss_clump *list) {
    double count;
    text = after_keyword(text, "pebbles");
    if (!next_row(&text, &count, 1) || after_keyword(text, "pebbles").length)
        return fail_damaged(context, "PFC file");
    while ((double)list->count < count) {
        double row[4] = {0};
        const size_t found = mss_word_numbers(mss_word_take(&text, "\n"), row, 4);
        list->planar |= !list->count && found == 3;
        if (found != (list->planar ? 3U : 4U))
            return fail_damaged(context, "PFC file");
        MSS_TRY(mss_spheres_add(context, list, (mss_sphere){{row[1], row[2], row[3]}, row[0]}));
    }
    return MSS_OK;
}

static mss_status read_list(mss_source *source, mss_clump *list) {
    mss_context *context = source->context;
    mss_kind kind;
    mss_word text;
    MSS_TRY(mss_kind_detect(source, &kind));
    if (mss_kind_is_vtk(kind))
        return read_vtk(source, kind, list);
    if (kind != MSS_KIND_OTHER_TEXT)
        return MSS_WRONG_KIND(context, kind, "a table of spheres (x, y, z, r)");
    MSS_TRY(mss_source_hold(source, &text));
    if (mss_word_starts(mss_word_trim(text), "{"))
        return read_json(context, text, list);
    if (after_keyword(text, "coords").length && after_keyword(text, "diameters").length)
        return read_molecule(context, text, list);
    if (after_keyword(text, "clump template create").length)
        return read_pfc(context, text, list);
    return mss_text_parse(source, mss_parse_table, list);
}

static mss_status read_clump(mss_source *source, mss_clump **clump) {
    mss_clump list = {.count = 0};
    mss_status status = read_list(source, &list);
    if (status == MSS_OK)
        status = mss_clump_create(source->context, list.spheres, list.count, clump);
    if (status == MSS_ERROR_ARGUMENT) /* The fault is the file's. */
        status = MSS_ERROR_FORMAT;
    if (status == MSS_OK)
        (*clump)->planar = list.planar;
    free(list.spheres);
    return status;
}

mss_status mss_clump_read(mss_context *context, const char *path, mss_clump **clump) {
    MSS_REQUIRE_OUTPUT(context, clump);
    MSS_REQUIRE(context, path);
    mss_source source;
    MSS_TRY(mss_source_open(context, path, &source));
    return mss_source_close(&source, read_clump(&source, clump));
}

mss_status mss_clump_read_memory(mss_context *context, const void *data, size_t size,
                                 mss_clump **clump) {
    MSS_REQUIRE_OUTPUT(context, clump);
    MSS_REQUIRE(context, data);
    mss_source source;
    MSS_TRY(mss_source_open_memory(context, data, size, &source));
    return mss_source_close(&source, read_clump(&source, clump));
}
