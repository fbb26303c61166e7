/* Takes the bonds between spheres that have been read. */
#include "clump/bonds.h"

#include "base/number.h"
#include "io/read/spheres.h"
#include "io/read/table_layout.h"

/* A stated gap may differ from the spheres' by this share of the smaller radius. */
#define GAP_TOLERANCE 1e-3

mss_status mss_spheres_bond(mss_sphere_file *file, double first, double second) {
    if (!mss_is_id(first) || !mss_is_id(second) || fmin(first, second) < 1 ||
        fmax(first, second) > (double)file->count || first == second)
        return MSS_FAIL(file->context, MSS_ERROR_FORMAT,
                        "a bond joins spheres %s and %s, which are not two of the %zu that there "
                        "are; check that the file is whole",
                        MSS_EXACT(first), MSS_EXACT(second), file->count);
    const mss_sphere_place a = file->places[(size_t)first - 1],
                           b = file->places[(size_t)second - 1];
    if (a.clump != b.clump)
        return MSS_FAIL(file->context, MSS_ERROR_FORMAT,
                        "a bond joins spheres %s and %s, which have different ids; give the "
                        "spheres of a bonded body one id",
                        MSS_EXACT(first), MSS_EXACT(second));
    return mss_bonds_add(file->context, &file->list->all[a.clump].clump.bonds,
                         (mss_bond){a.sphere, b.sphere});
}

static mss_status take_comments(mss_sphere_file *file, bool *has_any) {
    for (mss_word rest = file->text; rest.length;) {
        const mss_word line = mss_word_take(&rest, "\n");
        double rows[3];
        if (!mss_word_starts(line, "# bond ") ||
            mss_word_numbers(mss_word_after(line, strlen("# bond ")), rows, 3) != 2)
            continue;
        MSS_TRY(mss_spheres_bond(file, rows[0], rows[1]));
        *has_any = true;
    }
    return MSS_OK;
}

/* How far a stated gap is from that of the bond that was added last, by the smaller radius. */
static double gap_error(const mss_sphere_file *file, size_t row, double stated) {
    const mss_clump *clump = &file->list->all[file->places[row - 1].clump].clump;
    const mss_bond bond = clump->bonds.all[clump->bonds.count - 1];
    return mss_bond_gap(clump->spheres, bond) -
           stated / fmin(clump->spheres[bond.first].radius, clump->spheres[bond.second].radius);
}

/* A row has two spheres, and may have their gap, which shows whether they are the right ones. */
static mss_status parse_row(mss_text *text, mss_sphere_file *file) {
    mss_word cells[3];
    double row[3];
    const size_t found = mss_split_line(text->at, cells, 3), count = MSS_MIN(found, 3);
    for (size_t i = 0; i < count; i++)
        MSS_TRY(mss_text_number(text, cells[i], &row[i]));
    if (count < 2)
        return MSS_TEXT_FAIL(text,
                             "a bond needs the rows of two spheres; check that the file is whole");
    MSS_TRY(mss_spheres_bond(file, row[0], row[1]));
    if (count == 3 && !(fabs(gap_error(file, (size_t)row[0], row[2])) < GAP_TOLERANCE))
        return MSS_TEXT_FAIL(
            text, "the spheres do not have that gap, so these are the bonds of another table, or "
                  "of a periodic cell; write both files again, or remove this one");
    return MSS_OK;
}

/* A title or a header has at most one number among its first three cells. */
static bool is_heading(const char *line) {
    mss_word cells[3];
    const size_t count = mss_split_line(line, cells, 3);
    int numbers = 0;
    for (size_t i = 0; i < count && i < 3; i++)
        numbers += mss_word_number(cells[i], &(double){0}, &(char){0});
    return numbers < 2;
}

/* The ids of a bonded fill only number its spheres. */
static mss_status merge_numbered(mss_sphere_file *file) {
    if (file->list->count == 1 || file->list->count < file->count)
        return MSS_OK;
    mss_clump_list numbered = *file->list;
    *file->list = (mss_clump_list){.count = 0};
    file->count = 0;
    mss_status status = MSS_OK;
    for (size_t i = 0; i < numbered.count && status == MSS_OK; i++)
        status = mss_spheres_add(file, 1, *numbered.all[i].clump.spheres);
    mss_list_free(&numbered);
    return status;
}

static bool is_header(const char *line) {
    mss_word cells[2];
    return mss_split_line(line, cells, 2) >= 2 && mss_word_is(cells[0], "first") &&
           mss_word_is(cells[1], "second");
}

/* A file of that name with another header is the user's own, and does not stop the reading. */
static mss_status parse_bonds(mss_text *text, void *file) {
    text->quotes = text->comments = true;
    bool has_header = false;
    size_t rows = 0;
    while (mss_text_next_line(text)) {
        has_header |= !rows && is_header(text->at);
        if (mss_table_skips_line(text) || (!rows && is_heading(text->at)))
            continue;
        if (!has_header)
            break;
        MSS_TRY(rows++ ? MSS_OK : merge_numbered(file));
        MSS_TRY(parse_row(text, file));
    }
    if (!rows)
        mss_warn(text->context,
                 "%s lists no bond under a header of first,second, so the spheres are rigid",
                 text->source->path);
    return MSS_OK;
}

static bool has_content(const char *path) {
    FILE *file = fopen(path, "rb");
    const bool has_byte = file && fgetc(file) != EOF;
    if (file)
        fclose(file);
    return has_byte;
}

static mss_status read_bond_table(mss_sphere_file *file, const char *path) {
    mss_source source;
    MSS_TRY(mss_source_open(file->context, path, &source));
    return mss_source_close(&source, mss_text_parse(&source, parse_bonds, file));
}

mss_status mss_take_table_bonds(mss_sphere_file *file) {
    bool has_any = false;
    MSS_TRY(take_comments(file, &has_any));
    if (has_any || !file->source->path)
        return MSS_OK;
    char *path;
    MSS_TRY(mss_bond_table_path(file->context, file->source->path, &path));
    const mss_status status = has_content(path) ? read_bond_table(file, path) : MSS_OK;
    free(path);
    return status;
}
