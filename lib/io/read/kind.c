/* Recognises formats by their signatures, sizes and keywords. */
#include "io/read/kind.h"

#include "io/read/off.h"
#include "io/read/stl.h"
#include "io/read/text.h"

enum { HEAD_SIZE = 512, LINES_TO_JUDGE = 100 };

typedef struct head {
    uint8_t bytes[HEAD_SIZE];
    size_t size;
} head;

typedef struct signature {
    const char *bytes;
    size_t length, offset;
} signature;

#define SIGNATURE_AT(offset, literal)                                                              \
    { literal, sizeof(literal) - 1, offset }
#define SIGNATURE(literal) SIGNATURE_AT(0, literal)

static bool bears(const head *start, signature mark) {
    return mark.offset + mark.length <= start->size &&
           memcmp(start->bytes + mark.offset, mark.bytes, mark.length) == 0;
}

static bool find_own_signature(const head *start, mss_kind *kind) {
    static const struct {
        signature mark;
        mss_kind kind;
    } own[] = {
        {SIGNATURE("\x93NUMPY"), MSS_KIND_NPY}, {SIGNATURE("II*\0"), MSS_KIND_TIFF},
        {SIGNATURE("MM\0*"), MSS_KIND_TIFF},    {SIGNATURE("II+\0"), MSS_KIND_TIFF},
        {SIGNATURE("MM\0+"), MSS_KIND_TIFF},
    };
    for (size_t i = 0; i < sizeof own / sizeof *own; i++)
        if (bears(start, own[i].mark)) {
            *kind = own[i].kind;
            return true;
        }
    return false;
}

static mss_status refuse_foreign(mss_context *context, const head *start) {
    static const char unpack[] = "unpack it first";
    static const char to_mesh[] = "export it as STL, OBJ, PLY or OFF";
    static const char to_volume[] = "convert it to .npy or a multi-page TIFF";
    static const struct {
        signature mark;
        const char *name, *remedy;
    } foreign[] = {
        {SIGNATURE("version https://git-lfs"), "a Git LFS pointer, not the file itself",
         "run \"git lfs pull\""},
        {SIGNATURE("/annex/objects/"), "a git-annex pointer, not the file itself",
         "run \"git annex get\""},
        {SIGNATURE("\x1f\x8b"), "a gzip archive", unpack},
        {SIGNATURE("PK\3\4"), "a zip archive, as .npz, .3mf and .xlsx files are too",
         "unpack it, or save it as .npy, STL or CSV"},
        {SIGNATURE_AT(4, "1AY&SY"), "a bzip2 archive", unpack},
        {SIGNATURE("\3757zXZ"), "an xz archive", unpack},
        {SIGNATURE("\x28\xb5\x2f\xfd"), "a Zstandard archive", unpack},
        {SIGNATURE("7z\xbc\xaf"), "a 7-Zip archive", unpack},
        {SIGNATURE("Rar!\x1a"), "a RAR archive", unpack},
        {SIGNATURE_AT(257, "ustar"), "a tar archive", unpack},
        {SIGNATURE("\0\5\x16\7"), "macOS metadata", "name the file without \"._\" in front"},
        {SIGNATURE("\xd0\xcf\x11\xe0"), "an Office or CAD document", "save it as CSV or STL"},
        {SIGNATURE("%PDF-"), "a PDF document", "name a mesh or a volume"},
        {SIGNATURE("glTF"), "a glTF model", to_mesh},
        {SIGNATURE("Kaydara FBX"), "an FBX model", to_mesh},
        {SIGNATURE("BLENDER"), "a Blender project", to_mesh},
        {SIGNATURE("ISO-10303-21"), "a STEP model", to_mesh},
        {SIGNATURE("$MeshFormat"), "a Gmsh mesh", to_mesh},
        {SIGNATURE("#VRML"), "a VRML model", to_mesh},
        {SIGNATURE("OFF BINARY"), "binary OFF", "export it as text, or as STL or PLY"},
        {SIGNATURE("# vtk DataFile"), "a VTK file", "save it as STL, PLY, TIFF or CSV"},
        {SIGNATURE("\x89PNG"), "a PNG image", "join the slices into a multi-page TIFF"},
        {SIGNATURE("\xff\xd8\xff"), "a JPEG image", "join the slices into a multi-page TIFF"},
        {SIGNATURE("\x89HDF"), "an HDF5 file", to_volume},
        {SIGNATURE("MATLAB "), "a MATLAB file", to_volume},
        {SIGNATURE("NRRD0"), "an NRRD volume", to_volume},
        {SIGNATURE("ObjectType ="), "a MetaImage header", to_volume},
        {SIGNATURE("# AmiraMesh"), "an Amira file", to_volume},
        {SIGNATURE("# Avizo "), "an Avizo file", to_volume},
        {SIGNATURE_AT(128, "DICM"), "a DICOM image", to_volume},
        {SIGNATURE_AT(344, "n+1\0"), "a NIfTI volume", to_volume},
    };
    for (size_t i = 0; i < sizeof foreign / sizeof *foreign; i++)
        if (bears(start, foreign[i].mark))
            return MSS_FAIL(context, MSS_ERROR_FORMAT, "this is %s; %s", foreign[i].name,
                            foreign[i].remedy);
    return MSS_OK;
}

/* Whether the line is `keyword` and then a number, which a title or a table's header is not. */
static bool is_statement(mss_text *text, mss_word first, const char *keyword) {
    double number;
    char mark;
    return mss_word_is(first, keyword) && mss_word_number(mss_text_word(text), &number, &mark);
}

/* Judges from the current line on. */
static mss_kind judge_lines(mss_text *text) {
    mss_word word = mss_text_word(text);
    if (mss_word_is(word, "ply"))
        return MSS_KIND_PLY;
    if (mss_off_keyword_length(word))
        return MSS_KIND_OFF;
    const bool solid = mss_word_starts(word, "solid");
    for (int line = 0; line < LINES_TO_JUDGE && word.length; line++) {
        if (mss_word_among(word, "facet endsolid"))
            return MSS_KIND_ASCII_STL;
        if (mss_word_among(word, "mtllib usemtl vn vt") || is_statement(text, word, "v"))
            return MSS_KIND_OBJ;
        mss_text_next_line(text);
        word = mss_text_word(text);
    }
    return solid ? MSS_KIND_ASCII_STL : MSS_KIND_OTHER_TEXT;
}

static mss_status judge_text(mss_text *text, void *result) {
    mss_kind *kind = result;
    text->comments = true;
    if (!mss_text_next_line(text) && text->status == MSS_OK)
        return MSS_FAIL(text->context, MSS_ERROR_FORMAT,
                        "the file is empty but for blanks and comments; check that it was written "
                        "or copied in full");
    if (mss_word_starts(mss_word_trim(mss_word_of(text->at)), "<"))
        return MSS_FAIL(text->context, MSS_ERROR_FORMAT,
                        "this is a web page or other XML; if it stands for a download, get the "
                        "raw file, and otherwise export STL, OBJ, PLY or OFF");
    *kind = judge_lines(text);
    /* Only these two may start without a keyword. */
    if (*kind == MSS_KIND_OTHER_TEXT && mss_source_named(text->source, ".obj"))
        *kind = MSS_KIND_OBJ;
    if (*kind == MSS_KIND_OTHER_TEXT && mss_source_named(text->source, ".off"))
        *kind = MSS_KIND_OFF;
    return MSS_OK;
}

/* Binary PLY starts as text. */
static bool starts_as_ply(const head *start) {
    mss_word word = {(const char *)start->bytes, start->size};
    if (bears(start, (signature)SIGNATURE("\xef\xbb\xbf")))
        word = mss_word_after(word, 3);
    word = mss_word_trim(word);
    return mss_word_starts(word, "ply") && word.length > 3 && mss_is_space(word.start[3]);
}

mss_status mss_kind_detect(mss_source *source, mss_kind *kind) {
    head start = {.size = (size_t)MSS_MIN(source->size, HEAD_SIZE)};
    MSS_TRY(mss_source_read(source, 0, start.size, start.bytes));
    if (find_own_signature(&start, kind))
        return MSS_OK;
    /* The first 80 bytes of a binary STL may be anything, so it goes before other signatures. */
    *kind = MSS_KIND_BINARY_STL;
    if (mss_stl_size_matches(start.bytes, source->size))
        return MSS_OK;
    if (starts_as_ply(&start)) {
        *kind = MSS_KIND_PLY;
        return MSS_OK;
    }
    const bool text = mss_encoding_is_text(start.bytes, start.size);
    if (!text && mss_stl_starts_well(start.bytes, source->size))
        return MSS_OK;
    MSS_TRY(refuse_foreign(source->context, &start));
    if (text)
        return mss_text_parse(source, judge_text, kind);
    if (!mss_source_named(source, ".stl") && !bears(&start, (signature)SIGNATURE("solid")))
        *kind = MSS_KIND_OTHER_BINARY;
    return MSS_OK;
}

void mss_kind_set_error(mss_context *context, mss_kind kind, const char *wanted) {
    static const char *const names[] = {
        [MSS_KIND_BINARY_STL] = "an STL mesh",
        [MSS_KIND_ASCII_STL] = "an STL mesh",
        [MSS_KIND_OBJ] = "an OBJ mesh",
        [MSS_KIND_PLY] = "a PLY mesh",
        [MSS_KIND_OFF] = "an OFF mesh",
        [MSS_KIND_NPY] = "a NumPy array",
        [MSS_KIND_TIFF] = "a TIFF volume",
        [MSS_KIND_OTHER_TEXT] = "text of an unknown format",
        [MSS_KIND_OTHER_BINARY] = "binary data of an unknown format",
    };
    mss_set_error(context, "this is %s, not %s; %s", names[kind], wanted,
                  kind == MSS_KIND_OTHER_BINARY
                      ? "a raw volume needs its dimensions and type to be given"
                      : "check that it is the right file, or convert it");
}
