/* Reads MATLAB's Level 5 MAT-files, as versions 5 to 7 write them (MathWorks, "MAT-File Format").
 * The volume is a variable or a struct's field. A `voxel_size` beside it gives its spacing, as in
 * the files of CLUMP (Angelidakis et al. 2021, SoftwareX 15, 100735). */
#include "io/read/choice.h"
#include "io/read/inflate.h"
#include "io/read/volume.h"

enum { HEADER_SIZE = 128, TAG_SIZE = 8, MAX_DIMENSIONS = 16, MAX_DEPTH = 4, MAX_NAME = 256 };
enum { MI_INT32 = 5, MI_MATRIX = 14, MI_COMPRESSED = 15 };
enum { MX_STRUCT = 2, MX_DOUBLE = 6, MX_UINT64 = 15, COMPLEX_FLAG = 0x800 };

typedef struct element {
    uint64_t type, start, size;
} element;

/* The part of a source that is yet to be read. */
typedef struct stretch {
    mss_source *source;
    uint64_t at, end;
} stretch;

typedef struct matrix {
    uint64_t flags;
    double sides[MAX_DIMENSIONS], count;
    size_t dimensions;
    char name[MAX_NAME]; /* With those of its structs, as in "vox.img". */
} matrix;

typedef struct reader {
    mss_volume *volume;
    mss_choice choice;
    bool big_endian;
} reader;

static mss_status fail_damaged(const stretch *rest) {
    return MSS_FAIL(rest->source->context, MSS_ERROR_FORMAT,
                    "the MATLAB file is truncated or damaged; copy or save it again");
}

static mss_status read_word(const reader *file, const stretch *rest, uint64_t offset,
                            uint64_t *value) {
    uint8_t bytes[4];
    MSS_TRY(mss_source_read(rest->source, offset, sizeof bytes, bytes));
    *value = mss_load_unsigned(bytes, sizeof bytes, file->big_endian);
    return MSS_OK;
}

static mss_status next_element(const reader *file, stretch *rest, element *found) {
    if (rest->at + TAG_SIZE > rest->end)
        return fail_damaged(rest);
    MSS_TRY(read_word(file, rest, rest->at, &found->type));
    if (found->type >> 16) { /* Up to four bytes share the tag. */
        *found = (element){found->type & 0xffff, rest->at + 4, found->type >> 16};
        rest->at += TAG_SIZE;
        return found->size <= 4 ? MSS_OK : fail_damaged(rest);
    }
    MSS_TRY(read_word(file, rest, rest->at + 4, &found->size));
    found->start = rest->at + TAG_SIZE;
    rest->at =
        found->start + (found->type == MI_COMPRESSED ? found->size : (found->size + 7) / 8 * 8);
    return found->start + found->size <= rest->end ? MSS_OK : fail_damaged(rest);
}

static mss_status append_name(const stretch *rest, uint64_t offset, uint64_t size,
                              char name[MAX_NAME]) {
    const size_t used = strlen(name), length = (size_t)MSS_MIN(size, MAX_NAME - 1 - used);
    name[used + length] = '\0';
    return mss_source_read(rest->source, offset, length, name + used);
}

static mss_status describe(const reader *file, stretch *rest, matrix *found) {
    element part;
    MSS_TRY(next_element(file, rest, &part));
    MSS_TRY(read_word(file, rest, part.start, &found->flags));
    if ((found->flags & 0xff) > MX_UINT64) /* Functions and objects have no published layout. */
        return MSS_OK;
    MSS_TRY(next_element(file, rest, &part));
    if (part.type != MI_INT32 || part.size / 4 > MAX_DIMENSIONS)
        return fail_damaged(rest);
    for (found->count = 1; found->dimensions < part.size / 4; found->dimensions++) {
        uint64_t side;
        MSS_TRY(read_word(file, rest, part.start + 4 * found->dimensions, &side));
        found->count *= found->sides[found->dimensions] = (double)side;
    }
    MSS_TRY(next_element(file, rest, &part));
    return append_name(rest, part.start, part.size, found->name);
}

/* MATLAB stores values in the smallest type that holds them, whatever their class. */
static mss_status load_values(const reader *file, stretch *rest, mss_volume *volume) {
    static const struct {
        uint64_t code;
        mss_type type;
    } types[] = {{1, MSS_TYPE_INT8},    {2, MSS_TYPE_UINT8},   {3, MSS_TYPE_INT16},
                 {4, MSS_TYPE_UINT16},  {5, MSS_TYPE_INT32},   {6, MSS_TYPE_UINT32},
                 {7, MSS_TYPE_FLOAT32}, {9, MSS_TYPE_FLOAT64}, {12, MSS_TYPE_INT64},
                 {13, MSS_TYPE_UINT64}};
    element values;
    MSS_TRY(next_element(file, rest, &values));
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        volume->array.type = types[i].type;
        if (types[i].code != values.type || mss_array_bytes(&volume->array) != (double)values.size)
            continue;
        mss_volume_set_first_index_fastest(volume);
        return mss_volume_load(rest->source, values.start, file->big_endian, volume);
    }
    return fail_damaged(rest);
}

static mss_status read_spacing(const reader *file, stretch rest, size_t count, double spacing[3]) {
    mss_source borrowed = *rest.source; /* The values must not take the source's storage. */
    borrowed.storage = NULL;
    rest.source = &borrowed;
    mss_volume sizes = {.array.shape = {count, 1, 1}};
    const mss_status status = load_values(file, &rest, &sizes);
    if (status == MSS_OK)
        mss_array_read_row(&sizes.array, (size_t[3]){0}, 0, count, spacing);
    free(sizes.storage);
    MSS_TRY(status);
    for (size_t a = 0; a < 3; a++) {
        spacing[a] = spacing[a < count ? a : 0];
        if (!(spacing[a] > 1e-30 && spacing[a] < 1e30))
            return MSS_FAIL(borrowed.context, MSS_ERROR_FORMAT,
                            "voxel_size is not positive or is out of range; correct it");
    }
    return MSS_OK;
}

static mss_status read_numeric(reader *file, stretch *rest, const matrix *found,
                               double spacing[3]) {
    const char *dot = strrchr(found->name, '.');
    if (mss_word_among(mss_word_of(dot ? dot + 1 : found->name), "voxel_size voxelsize") &&
        found->count >= 1 && found->count <= 3)
        return read_spacing(file, *rest, (size_t)found->count, spacing);
    const bool is_image = found->dimensions == 2 && found->sides[0] > 1 && found->sides[1] > 1;
    const bool fits = file->volume->options->planar ? is_image : found->dimensions >= 3;
    if (!fits || !mss_choice_offer(&file->choice, mss_word_of(found->name)))
        return MSS_OK;
    MSS_TRY(
        mss_volume_set_shape(rest->source->context, file->volume, found->sides, found->dimensions));
    return load_values(file, rest, file->volume);
}

/* Gives the volume the spacing found beside it, if it was chosen since `matches` were counted. */
static void adopt_spacing(const reader *file, size_t matches, const double spacing[3]) {
    double *own = file->volume->geometry.spacing;
    if (!matches && file->choice.matches && own[0] == 0)
        memcpy(own, spacing, sizeof(double[3]));
}

/* NOLINTNEXTLINE(misc-no-recursion): structs nest, to MAX_DEPTH. */
static mss_status read_matrix(reader *file, stretch rest, matrix found, int depth,
                              double spacing[3]) {
    if (rest.at == rest.end)
        return MSS_OK;
    MSS_TRY(describe(file, &rest, &found));
    const uint64_t kind = found.flags & 0xff;
    if (kind >= MX_DOUBLE && kind <= MX_UINT64 && !(found.flags & COMPLEX_FLAG))
        return read_numeric(file, &rest, &found, spacing);
    if (kind != MX_STRUCT || found.count != 1 || depth == MAX_DEPTH)
        return MSS_OK;

    element part, names;
    uint64_t name_size;
    MSS_TRY(next_element(file, &rest, &part));
    MSS_TRY(read_word(file, &rest, part.start, &name_size));
    MSS_TRY(next_element(file, &rest, &names));
    const size_t matches = file->choice.matches;
    double own_spacing[3] = {0};
    for (uint64_t at = 0; name_size && at + name_size <= names.size; at += name_size) {
        matrix field = {.flags = 0};
        snprintf(field.name, MAX_NAME, "%.*s.", MAX_NAME - 2, found.name);
        MSS_TRY(append_name(&rest, names.start + at, name_size, field.name));
        MSS_TRY(next_element(file, &rest, &part));
        MSS_TRY(read_matrix(file, (stretch){rest.source, part.start, part.start + part.size}, field,
                            depth + 1, own_spacing));
    }
    adopt_spacing(file, matches, own_spacing);
    return MSS_OK;
}

static mss_status read_variable(reader *file, stretch rest, double spacing[3]) {
    element found;
    MSS_TRY(next_element(file, &rest, &found));
    if (found.type != MI_MATRIX)
        return MSS_OK;
    return read_matrix(file, (stretch){rest.source, found.start, found.start + found.size},
                       (matrix){.flags = 0}, 0, spacing);
}

mss_status mss_read_matlab(mss_source *source, mss_volume *volume) {
    uint8_t order;
    MSS_TRY(mss_source_read(source, HEADER_SIZE - 2, 1, &order));
    reader file = {.volume = volume, .choice.options = volume->options, .big_endian = order == 'M'};
    double spacing[3] = {0};
    for (stretch rest = {source, HEADER_SIZE, source->size}; rest.at < rest.end;) {
        const stretch variable = rest;
        element found;
        MSS_TRY(next_element(&file, &rest, &found));
        if (found.type == MI_COMPRESSED) {
            mss_source inflated;
            MSS_TRY(mss_inflate(source, found.start, found.size, MSS_WRAPPING_HEADER, SIZE_MAX,
                                &inflated));
            MSS_TRY(mss_source_close(
                &inflated, read_variable(&file, (stretch){&inflated, 0, inflated.size}, spacing)));
        } else {
            MSS_TRY(read_variable(&file, variable, spacing));
        }
    }
    adopt_spacing(&file, 0, spacing);
    return mss_choice_settle(source->context, &file.choice);
}
